import type { ReactNode } from "react";
import type { Subject } from "../core/subjects";
import { isGradedByCreator, whoDecides } from "../core/trust";
import { Address } from "./Text";

/** The sentence, and for a page of its own the addresses behind it. */
export function WhoDecides({ subject, hasAddresses }: { subject: Subject; hasAddresses?: boolean }): ReactNode {
  const market = subject.kind === "market" ? subject.market : undefined;
  return (
    <div className="trust">
      {market && isGradedByCreator(market) && (
        <p className="notice warning">Its creator grades this market, and gains what traders lose.</p>
      )}
      <p>{whoDecides(subject)}</p>
      {hasAddresses && (
        <details>
          <summary>Who they are</summary>
          <dl>
            {Object.entries(rolesIn(subject)).map(([role, addresses]) => (
              <div key={role}>
                <dt>{role}</dt>
                {addresses.map((address) => (
                  <dd key={address}>
                    <Address address={address} />
                  </dd>
                ))}
              </div>
            ))}
          </dl>
        </details>
      )}
    </div>
  );
}

function rolesIn(subject: Subject): Record<string, string[]> {
  if (subject.kind === "price") return { Feed: [subject.bet.feed] };
  if (subject.kind !== "market") return { Graders: (subject.kind === "event" ? subject.event : subject.match).graders };
  const { graders, council, creator } = subject.market;
  return { Graders: graders, Council: council, Creator: [creator] };
}
