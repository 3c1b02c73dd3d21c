import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import type { Subject as Named } from "../../../sdk";
import { nameOf, pathOf, selectionsOf, type Side, SIDE_NAMES, type Subject, titleOf } from "../core/subjects";
import { isolated } from "../core/text";
import { useSubject } from "../core/useSubject";
import { WhoDecides } from "../ui/WhoDecides";

interface Props {
  bet: Named & { matchId: bigint; token: string };
  side?: Side;
  tag?(subject: Subject): string | undefined;
  /** Whether to say who decides it. */
  isUndecided?: boolean;
  children(subject?: Subject): ReactNode;
}

/** A position or an order, under the name of what it is on. */
export function BetCard({ bet, side, tag, isUndecided, children }: Props): ReactNode {
  const { data } = useSubject(bet, bet.token, isUndecided ? 10_000 : undefined);
  const subject = data && selectionsOf(data).some(({ matchId }) => matchId === bet.matchId) ? data : undefined;
  const name = subject ? nameOf({ ...bet, subject }) : isolated(bet.title ?? "A bet that is not listed here");
  const status = subject && tag?.(subject);
  return (
    <li className="card bet">
      <div className="spread">
        <p className={`picked ${side ?? ""}`}>
          <strong>
            {side && (subject || bet.title) && SIDE_NAMES[side]} {name}
          </strong>
          {subject && <Link to={pathOf(subject)}>{titleOf(subject)}</Link>}
        </p>
        {status && <span className="tag">{status}</span>}
      </div>
      {children(subject)}
      {subject && isUndecided && <WhoDecides subject={subject} />}
    </li>
  );
}
