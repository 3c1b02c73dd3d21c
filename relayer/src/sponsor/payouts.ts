import { BPS, MatchStatus, mulDivUp } from "../../../sdk/core";
import { computePayout, refundTermsOf } from "../../../sdk/exchange";
import type { BetVenue, ClaimRequest } from "../../../sdk/relayer";
import type { Sources } from "../bets/depth";
import { requireListing } from "../bets/listing";
import type { View } from "../chain/view";

/** What a venue owes an account, and the call with which anyone can have it paid. */
export interface Payout {
  venue: BetVenue;
  payout: bigint;
  /** What it is owed on: the match, or the whole market. */
  subject: bigint;
  call: { to: string; data: string };
}

export async function readPayouts({ chain, db }: Sources, view: View, request: ClaimRequest): Promise<Payout[]> {
  const { matchId, token, account } = request;
  const [{ outcome }, match] = await Promise.all([requireListing(db, view, matchId), view.match(matchId)]);
  if (Number(match.status) !== MatchStatus.Finalized) return [];

  const { position, net } = await view.account(matchId, token, account);
  const gross = computePayout(position, net, { finalPrice: match.price, ...refundTermsOf(matchId, match) });
  const data = chain.exchange.contract.interface.encodeFunctionData("claimFor", [matchId, token, [account]]);
  const payout = gross - mulDivUp(gross, match.graderFee, BPS);
  const payouts: Payout[] = [{ venue: "book", payout, subject: matchId, call: { to: chain.exchange.address, data } }];

  if (chain.markets && outcome?.token === token) {
    const [{ amm, ammAddress: to }, { marketId }] = [chain.markets, outcome];
    payouts.push({
      venue: "amm",
      payout: await view.ask(`redeemable ${marketId} ${account}`, () =>
        amm.redeemable(marketId, account, { blockTag: view.block.number }),
      ),
      subject: marketId,
      call: { to, data: amm.interface.encodeFunctionData("redeemFor", [marketId, account]) },
    });
  }
  return payouts.filter((each) => each.payout !== 0n);
}
