import { useQuery } from "@tanstack/react-query";
import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import type { ListedEvent } from "../../../sdk";
import { useRelayer } from "../core/context";
import { pathOf, titleOf } from "../core/subjects";
import { formatMoment } from "../core/time";
import { SettleButton } from "../events/SettleButton";
import { statusOf } from "../events/status";
import { Loaded } from "../ui/States";
import { Address, Text } from "../ui/Text";
import { useWallet } from "../wallet/useWallet";
import { RulingForm } from "./RulingForm";
import { describe } from "./rulings";

export function GradingCard({ event }: { event: ListedEvent }): ReactNode {
  const [relayer, { account }, subject] = [useRelayer(), useWallet(), { kind: "event", event } as const];
  const tally = useQuery({
    queryKey: ["subject", "rulings", event.eventId, `${event.revision}`],
    queryFn: () => relayer.rulings(event.eventId),
    refetchInterval: 15_000,
  });
  return (
    <li className="card bet">
      <div className="spread">
        <p className="picked">
          <Link to={pathOf(subject)} className="title">
            {titleOf(subject)}
          </Link>
          <small>
            <Text>{event.league || event.sport}</Text> · {formatMoment(event.startsAt)} · {event.quorum} of{" "}
            {event.graders.length} must agree
          </small>
        </p>
        <span className="tag">{statusOf(event)}</span>
      </div>
      <Loaded query={tally}>
        {({ rulings }) => (
          <table className="data">
            <thead>
              <tr>
                <th>Grader</th>
                <th>Has signed</th>
              </tr>
            </thead>
            <tbody>
              {event.graders.map((grader) => {
                const signed = rulings.find(({ graders }) => graders.includes(grader));
                return (
                  <tr key={grader}>
                    <td>
                      <Address address={grader} /> {grader === account && "(you)"}
                    </td>
                    <td>
                      {signed ? `${describe(signed.ruling)}${signed.hasQuorum ? ", agreed" : ""}` : "Nothing yet"}
                    </td>
                  </tr>
                );
              })}
            </tbody>
          </table>
        )}
      </Loaded>
      {(!account || event.graders.includes(account)) && (
        <RulingForm key={`${event.revision} ${account}`} event={event} />
      )}
      <SettleButton event={event} />
    </li>
  );
}
