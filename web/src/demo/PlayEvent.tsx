import { useMutation, useQueryClient } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Ruling } from "../../../sdk";
import { adviceFor } from "../core/advice";
import { useSite } from "../core/context";
import { scoreOf } from "../grading/rulings";
import { ScoreFields } from "../grading/ScoreFields";
import type { EventProps } from "../shell/demoSlot";
import { play, winningScore } from "./play";

export function PlayEvent({ event, bet }: EventProps): ReactNode {
  const [site, queries] = [useSite(), useQueryClient()];
  const [typed, setTyped] = useState(() => {
    const { home, away } = winningScore(bet);
    return { home: `${home}`, away: `${away}` };
  });
  const { mutate, isPending, isSuccess, error } = useMutation({
    mutationFn: (ruling: Ruling) => play(site, event.eventId, ruling),
    onSettled: () => void queries.invalidateQueries(),
  });
  const score = scoreOf(typed.home, typed.away);

  if (isSuccess)
    return (
      <p className="notice" role="status">
        The event is over, and whoever won is being paid.
      </p>
    );
  if (!["open", "suspended", "started"].includes(event.status) && !isPending) return null;
  return (
    <fieldset className="demo" disabled={isPending}>
      <legend>Demo: choose the score</legend>
      <ScoreFields event={event} score={typed} onChange={setTyped} />
      <div className="actions">
        <button
          type="button"
          className="primary"
          disabled={!score}
          onClick={() => score && mutate({ kind: "score", ...score })}
        >
          {isPending ? "Playing…" : "Play to the end"}
        </button>
        <button type="button" onClick={() => mutate({ kind: "void" })}>
          Call it off
        </button>
      </div>
      {error && (
        <p className="notice danger" role="alert">
          {adviceFor(error)}
        </p>
      )}
    </fieldset>
  );
}
