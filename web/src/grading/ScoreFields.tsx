import type { ReactNode } from "react";
import type { SportsEvent } from "../../../sdk";
import { isolated } from "../core/text";
import { Field } from "../ui/Fields";
import { scoreOf } from "./rulings";

export type TypedScore = Record<"home" | "away", string>;

interface Props {
  event: SportsEvent;
  score: TypedScore;
  onChange(score: TypedScore): void;
}

export function ScoreFields({ event, score, onChange }: Props): ReactNode {
  return (
    <div className="pair narrow">
      {(["home", "away"] as const).map((team) => (
        <Field
          key={team}
          label={isolated(event[team])}
          inputMode="numeric"
          value={score[team]}
          problem={score[team] === "" || scoreOf(score[team], "0") ? undefined : "Write a whole number."}
          onChange={(goals) => onChange({ ...score, [team]: goals })}
        />
      ))}
    </div>
  );
}
