// What an account holds, with what it cost and what it is worth.
import { MAX_PRICE } from "../../../sdk/core";
import { computePayout, feeUp } from "../../../sdk/exchange";
import { MarketStatus } from "../../../sdk/markets";
import type { AccountPosition, PoolPosition, PositionState, Worth } from "../../../sdk/relayer";
import type { View } from "../chain/view";
import { marketsOf } from "./deployed";
import type { Sources } from "./depth";
import { readPool } from "./pools";
import type { Holding, Purchase } from "./queries/accounts";
import { type Totals, totalsOf } from "./queries/history";
import { tradedOn } from "./queries/prices";
import { withSubjects } from "./queries/subjects";

const NOTHING = { cost: 0n, paid: 0n, size: 0n, deferred: 0n };

/** What a claim pays, after the grader fee. */
export async function payoutOf(
  view: View,
  { matchId, position, net, finalPrice, refundShare }: Holding,
): Promise<bigint> {
  const payoff = computePayout(position, net ?? 0n, { finalPrice: finalPrice ?? 0n, refundShare: refundShare ?? 0n });
  return payoff === 0n ? 0n : payoff - feeUp(payoff, (await view.match(matchId)).graderFee);
}

export function redeemable({ chain }: Sources, view: View, marketId: bigint, account: string): Promise<bigint> {
  const at = { blockTag: view.block.number };
  return view.ask(`redeemable ${marketId} ${account}`, () => marketsOf(chain).amm.redeemable(marketId, account, at));
}

export async function bookPositions(
  { db }: Sources,
  view: View,
  account: string,
  rows: Holding[],
): Promise<AccountPosition[]> {
  const matchIds = rows.map(({ matchId }) => matchId);
  const tokens = [...new Set(rows.map(({ token }) => token))];
  const [totals, ...traded] = await Promise.all([
    totalsOf(db, account, "book", matchIds),
    ...tokens.map((token) => tradedOn(db, matchIds, token)),
  ]);

  const describe = async (row: Holding): Promise<AccountPosition> => {
    const { matchId, token, position, finalPrice, net, refundShare } = row;
    const own = totals.find((each) => each.matchId === matchId && each.token === token) ?? NOTHING;
    const isFinal = finalPrice !== null;
    const lastPrice = traded[tokens.indexOf(token)].get(matchId)?.lastPrice ?? 0n;
    const value = isFinal
      ? await payoutOf(view, row)
      : computePayout(position, net ?? 0n, { finalPrice: lastPrice, refundShare: 0n });
    return {
      ...{ venue: "book", matchId, token, position, size: own.size, net: net ?? undefined },
      ...(isFinal && { finalPrice, refundShare: refundShare ?? undefined }),
      ...worthOf(own, value, isFinal, position !== 0n),
    };
  };
  return withSubjects(db, await Promise.all(rows.map(describe)));
}

/** One redemption pays for a whole market, so it goes to one of the outcomes bought: the winner, or else the first. */
export async function ammPositions(
  sources: Sources,
  view: View,
  account: string,
  rows: Purchase[],
): Promise<AccountPosition[]> {
  const { db, chain } = sources;
  const totals = await totalsOf(
    db,
    account,
    "amm",
    rows.map(({ marketId }) => marketId),
  );
  const at = { blockTag: view.block.number };

  const describe = async ({
    matchId,
    token,
    marketId,
    outcome,
    isFirstOfMarket,
  }: Purchase): Promise<AccountPosition> => {
    const [position, { status, outcomes, winningOutcome = -1 }, { decimals }] = await Promise.all([
      view.ask(`shares ${matchId} ${account}`, () => marketsOf(chain).amm.sharesOf(marketId, outcome, account, at)),
      view.market(marketId),
      view.token(token),
    ]);
    const of = (id: Totals["matchId"] | undefined): Totals | undefined =>
      totals.find((each) => each.marketId === marketId && each.matchId === id);
    const own = of(matchId) ?? NOTHING;
    const held = { venue: "amm", matchId, token, marketId, position, size: own.size } as const;

    if (status !== MarketStatus.Resolved && status !== MarketStatus.Voided) {
      const value = (position * (outcomes[outcome].price ?? 0n) * 10n ** BigInt(decimals)) / (MAX_PRICE * 10n ** 18n);
      return { ...held, ...worthOf(own, value + own.deferred, false, position !== 0n) };
    }
    const isPaidHere = of(outcomes[winningOutcome]?.matchId) ? outcome === winningOutcome : isFirstOfMarket;
    const [value, paid] = isPaidHere
      ? [await redeemable(sources, view, marketId, account), of(null)?.paid ?? 0n]
      : [0n, 0n];
    return { ...held, ...worthOf({ ...own, paid }, value, true, true) };
  };
  return withSubjects(db, await Promise.all(rows.map(describe)));
}

/** Until a pool has its result, a stake is valued at its cost. */
export async function poolPositions(
  sources: Sources,
  view: View,
  account: string,
  poolIds: bigint[],
): Promise<PoolPosition[]> {
  const totals = await totalsOf(sources.db, account, "pool", poolIds);
  const at = { blockTag: view.block.number };

  const describe = async (poolId: bigint): Promise<PoolPosition> => {
    const { token, title, voided, winningOutcome } = await readPool(sources.chain, view, poolId);
    const own = totals.filter((each) => each.poolId === poolId);
    const bets = own.flatMap(({ outcome, cost: stake }) => (outcome === null ? [] : [{ outcome, stake }]));
    const cost = bets.reduce((sum, { stake }) => sum + stake, 0n);
    const paid = own.find(({ outcome }) => outcome === null)?.paid ?? 0n;
    const isFinal = voided || winningOutcome !== undefined;
    const share = async (): Promise<bigint> =>
      (await sources.chain.pools?.contract.getPoolUserShare(poolId, account, at)) ?? 0n;
    const value = isFinal ? await view.ask(`pool share ${poolId} ${account}`, share) : cost;
    return {
      poolId,
      token,
      title,
      bets: bets.sort((a, b) => a.outcome - b.outcome),
      ...worthOf({ cost, paid }, value, isFinal, true),
    };
  };
  return Promise.all(poolIds.map(describe));
}

function worthOf(
  { cost, paid }: Pick<Totals, "cost" | "paid">,
  value: bigint,
  isFinal: boolean,
  isHeld: boolean,
): Worth {
  const afterResult: PositionState = value > 0n ? "claimable" : "settled";
  return { state: isFinal ? afterResult : isHeld ? "open" : "closed", cost, paid, value, profit: value + paid - cost };
}
