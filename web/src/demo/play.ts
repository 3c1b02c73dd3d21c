// Plays an event to its end, as its graders. The local node holds their keys.
import {
  type Line,
  MAX_PRICE,
  type Ruling,
  type Score,
  SbetError,
  scheduleRuling,
  settleLine,
  Sports,
} from "../../../sdk";
import type { Site } from "../core/site";
import type { Side } from "../core/subjects";
import { DAY } from "../core/time";
import { refreshFeed } from "./feed";
import { LocalNode } from "./node";

const SCORES = ["2-1", "1-2", "1-1", "1-0", "0-1", "3-0", "0-3", "0-0", "4-3"].map((text) => {
  const [home, away] = text.split("-").map(Number);
  return { home, away };
});

export function winningScore(bet?: { line: Line; side: Side }): Score {
  const wins = (score: Score): boolean => {
    const { finalPrice, refundShare } = settleLine((bet as { line: Line }).line, score);
    return refundShare === 0n && (finalPrice === MAX_PRICE) === (bet?.side === "long");
  };
  return (bet && SCORES.find(wins)) ?? SCORES[0];
}

/** The kick-off is moved to now, so the chain's clock skips only the window for corrections. Other events stay open. */
export async function play(site: Site, eventId: string, ruling: Ruling): Promise<void> {
  const { provider } = new LocalNode(site);
  const signers = await provider.listAccounts();
  const sports = await Sports.connect(site.deployment, signers[signers.length - 1]);
  const listed = await sports.get(eventId);
  const { status, graders, quorum, window } = listed;
  const panel = signers.filter(({ address }) => graders.includes(address)).slice(0, Number(quorum));
  if (panel.length < quorum)
    throw new SbetError("NOT_A_GRADER", "This event's graders are not accounts of the local node.");

  const rule = async (next: Ruling): Promise<void> => {
    const event = await sports.get(eventId);
    await sports.submit(
      eventId,
      next,
      await Promise.all(panel.map((grader) => sports.withRunner(grader).sign(event, next))),
    );
  };
  if (ruling.kind === "score" && (status === "open" || status === "suspended")) {
    const now = (await provider.getBlock("latest"))?.timestamp ?? 0;
    await rule(scheduleRuling(listed, now, BigInt(DAY)));
  }
  await rule(ruling);
  await provider.send("evm_increaseTime", [Number(window) + 1]);
  await refreshFeed(site, signers[signers.length - 1]);
  await sports.settle(eventId).catch(async (error) => {
    // The keeper may have been first.
    if (!["settled", "refunded"].includes((await sports.get(eventId)).status)) throw error;
  });
}
