import type { ReactNode } from "react";
import { type ListedEvent, MAX_PRICE, settleLine } from "../../../sdk";
import { YourPositions } from "../bets/YourPositions";
import { Selections } from "../book/Selections";
import { titleOf } from "../core/subjects";
import { formatMoment } from "../core/time";
import { useBetToken } from "../core/tokens";
import { useSubject } from "../core/useSubject";
import { DemoPlay } from "../shell/demoSlot";
import { Page, usePageId } from "../ui/Page";
import { Loaded } from "../ui/States";
import { Text } from "../ui/Text";
import { WhoDecides } from "../ui/WhoDecides";
import { SettleButton } from "./SettleButton";
import { explain, statusOf } from "./status";

export default function EventPage(): ReactNode {
  const query = useSubject({ eventId: usePageId() }, useBetToken().address, 5_000);
  return <Loaded query={query}>{(subject) => subject.kind === "event" && <Event event={subject.event} />}</Loaded>;
}

function Event({ event }: { event: ListedEvent }): ReactNode {
  const [subject, meaning] = [{ kind: "event", event } as const, explain(event)];
  return (
    <Page
      title={titleOf(subject)}
      above={
        <>
          <Text>{event.league || event.sport}</Text> · {formatMoment(event.startsAt)}
        </>
      }
      action={<span className="tag">{statusOf(event)}</span>}
    >
      {meaning && <p className="notice">{meaning}</p>}
      <SettleButton event={event} />
      <YourPositions subject={subject} />
      <Selections subject={subject} resultOf={(matchId) => resultOf(event, matchId)} />
      <section className="card">
        <h2>Who decides</h2>
        <WhoDecides subject={subject} hasAddresses />
      </section>
      <DemoPlay event={event} />
    </Page>
  );
}

function resultOf({ status, score, lines }: ListedEvent, matchId: bigint): string | undefined {
  const line = lines.find((each) => each.matchId === matchId);
  if (!score || !line) return ["voided", "refunded", "abandoned"].includes(status) ? "Void" : undefined;
  const { finalPrice, refundShare } = settleLine(line, score);
  if (refundShare === MAX_PRICE) return "Void";
  return refundShare === 0n ? (finalPrice === 0n ? "Lost" : "Won") : finalPrice === 0n ? "Half lost" : "Half won";
}
