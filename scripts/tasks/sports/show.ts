import { toBeHex } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import type { SportsEvent } from "../../../sdk";
import { formatTable, printable } from "../../terminal";
import { formatTime } from "../../time";
import { EventListing, type ListingArgs } from "./listing";
import { findEvent } from "./names";

export async function showEvents(
  hre: HardhatRuntimeEnvironment,
  args: ListingArgs & { event?: string },
): Promise<void> {
  const events = await (await EventListing.open(hre, args)).require();
  const teamsOf = ({ home, away }: SportsEvent): string => printable(`${home} v ${away}`);
  if (args.event === undefined) {
    const rows = events.map((event) => [formatTime(event.startsAt), teamsOf(event), stageOf(event), event.eventId]);
    return console.log(formatTable([["Kick-off", "Event", "Stage", "Id"], ...rows]));
  }

  const event = findEvent(events, args.event, ({ status }) => status !== "settled" && status !== "refunded");
  const facts = [
    ["Event", teamsOf(event)],
    ["Competition", printable(`${event.sport} ${event.league}`)],
    ["Kick-off", formatTime(event.startsAt)],
    ["Stage", stageOf(event)],
    ["Deadline", formatTime(event.deadline)],
    ["Graders", `${event.quorum} of ${event.graders.join(", ")}`],
    ["Id", event.eventId],
  ];
  const lines = event.lines.map(({ name, matchId }) => [name, toBeHex(matchId, 32)]);
  console.log(`${formatTable(facts)}\n\n${formatTable([["Line", "Match id"], ...lines])}`);
}

function stageOf({ status, score, settlesAt = 0n }: SportsEvent): string {
  const stage = score ? `${status} ${score.home}-${score.away}` : status;
  return status === "scored" || status === "voided" ? `${stage}, final at ${formatTime(settlesAt)}` : stage;
}
