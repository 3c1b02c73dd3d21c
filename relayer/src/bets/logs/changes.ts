import type { LogDescription } from "ethers";
import { type Order, orderFillHash } from "../../../../sdk/exchange";
import type { Rows } from "../../store/history";
import type { Place } from "./stamp";

/** The exchange's logs that move no money: cancellations, and the steps of a match. */
export function addChange(rows: Rows, place: Place, { name, args }: LogDescription): void {
  const cancel = (kind: Rows["cancellations"][number]["kind"], value: bigint): number =>
    rows.cancellations.push({ ...place, maker: args[0], kind, value });

  if (name === "NonceCancelled") cancel("nonce", args.nonce);
  if (name === "NonceCancelledUpTo") cancel("below", args.nonce);
  if (name === "LogCancelAll") cancel("all", args.timestamp);
  if (name === "LogCancel") {
    const { account: maker, token, amount, orderGroup } = args;
    cancel("group", orderFillHash({ maker, token, amount, orderGroup } as Order));
  }
  if (name === "FinalizationRequested")
    rows.results.push({ ...place, matchId: args.matchId, unlockTime: args.unlockTime });
  if (name === "LogFinalizeMatch") rows.results.push({ ...place, matchId: args.matchId, finalPrice: args.finalPrice });
  // It follows its own result.
  if (name === "MatchRefunded") rows.results[rows.results.length - 1].refundShare = args.refundShare;
  if (name === "RefundableOpened") rows.refundables.push({ block: place.block, matchId: args.matchId });
  if (name === "MatchRescheduled")
    rows.reschedules.push({ ...place, matchId: args.matchId, voidedUpTo: args.voidedUpTo });
}
