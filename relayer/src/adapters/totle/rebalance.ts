import { formatUnits, ZeroAddress } from "ethers";
import { z } from "zod";
import { max, mulDivUp } from "../../../../sdk/core";
import type { SwapVenue } from "../../../../sdk/relayer";
import { buildRebalanceTrade, MAX_TRADES, mostCostOf, ONE, type RebalanceTrade } from "../../../../sdk/swap";
import { gasFor, type Work } from "../../chain/gasSchedule";
import { Refusal } from "../../core/refusal";
import { account, address, word } from "../../http/schemas";
import type { Engine } from "../../swaps/engine";
import { amount, origin } from "../../swaps/routes/schemas";
import { gasLimitFor, POOL_SECONDS, venueWork } from "../../swaps/transactions";
import { type Priced, type Wanted, withPrices } from "./pricing";

export const EXCHANGES: { id: number; name: string; venue: SwapVenue }[] = [
  { id: 1, name: "Uniswap V2", venue: "v2" },
  { id: 2, name: "Uniswap V3", venue: "v3" },
  { id: 3, name: "Market makers", venue: "makers" },
];

/** For wrapping, the fee and the change. The slots include what the router wants left before it passes over a failure. */
const REBALANCE_WORK: Work = { gas: 150_000n, newSlots: 16n };

const wanted = z.object({
  ...{ token: account, amount, isOptional: z.boolean().default(false) },
  minFillPercent: z.int().min(0).max(100).default(100),
  minSlippagePercent: z.int().min(0).max(99).default(3),
});

const exchangeList = z.object({ list: z.array(z.int()).max(100), type: z.enum(["white", "black"]) });

export const rebalanceRequest = z.object({
  ...{ address: account, affiliateContract: address.optional(), breakdown: z.boolean().default(false), ...origin },
  exchanges: exchangeList.optional(),
  // Totle's later API has these names.
  partnerContract: address.or(z.literal("")).nullish().describe("Another name for affiliateContract"),
  config: z.object({ exchanges: exchangeList.nullish().describe("As exchanges. Both lists apply") }).nullish(),
  ...{ buys: z.array(wanted).max(MAX_TRADES).default([]), sells: z.array(wanted).max(MAX_TRADES).default([]) },
});

const line = z.object({ token: address, exchange: z.string(), price: z.string(), amount: word, fee: word });
const order = z.object({ exchangeHandler: address, amount: word, genericPayload: z.string() });
const trade = z.object({
  ...{ isSell: z.boolean(), tokenAddress: address, tokenAmount: word, optionalTrade: z.boolean() },
  ...{ minimumExchangeRate: word, minimumAcceptableTokenAmount: word, orders: z.array(order) },
});

export const rebalanceAnswer = z.object({
  ...{ contractAddress: address, approvalTarget: address, ethValue: word },
  summary: z.object({ sells: z.array(line), buys: z.array(line) }),
  payload: z.object({ data: z.string(), breakdown: z.array(trade).optional() }),
  gas: z.object({ price: word, strict: z.boolean(), limit: word }),
});

type Answer = z.output<typeof rebalanceAnswer>;
type Request = z.output<typeof rebalanceRequest>;

/** Sells come first, so that they pay for the buys. */
export async function planRebalance(engine: Engine, request: Request, integrator?: string): Promise<Answer> {
  const { address: trader, exchanges, config, originAddress, originTarget, originSource } = request;
  const all = await tradesIn(engine, request);
  const feeRate = await engine.contracts.rebalances.feePercentage(affiliateOf(request));
  const venues = EXCHANGES.filter(({ id }) =>
    [exchanges, config?.exchanges].every((each) => !each || each.list.includes(id) === (each.type === "white")),
  ).map(({ venue }) => venue);
  if (venues.length === 0) throw new Refusal("INVALID_REQUEST", "exchanges: It leaves none of /totle/exchanges.");

  const shopper = { trader, integrator, venues, originAddress, originTarget, originSource };
  return withPrices(engine, all, shopper, (priced) => assemble(engine, request, priced, feeRate));
}

async function assemble(engine: Engine, request: Request, priced: Priced[], feeRate: bigint): Promise<Answer> {
  const { approvals, rebalances } = engine.contracts;
  const { address: trader } = request;
  const trades = priced.map((each) => tradeOf(engine, each));
  const data = rebalances.contract.interface.encodeFunctionData("performRebalance", [
    trades,
    affiliateOf(request) ?? ZeroAddress,
    engine.view.now + POOL_SECONDS,
  ]);
  const call = {
    to: rebalances.address,
    data,
    value: max(0n, mostCostOf(trades, feeRate) - leastProceedsOf(trades, feeRate)),
  };
  const orders = priced.flatMap(({ choice: { offer, route } }) => [
    ...(offer ? [venueWork()] : []),
    ...(route ? [venueWork(route.hops)] : []),
  ]);
  const planned = await gasFor(engine.chain.provider, REBALANCE_WORK, ...orders);

  const linesOf = (side: Wanted["side"]): Promise<z.output<typeof line>[]> =>
    Promise.all(priced.filter((each) => each.side === side).map((each) => lineOf(engine, each)));
  return {
    ...{ contractAddress: call.to, approvalTarget: approvals.address, ethValue: call.value },
    summary: { sells: await linesOf("sell"), buys: await linesOf("buy") },
    payload: { data, ...(request.breakdown && { breakdown: trades }) },
    gas: {
      price: await engine.gasPrice(),
      strict: false,
      limit: await gasLimitFor(engine.chain.provider, trader, call, planned),
    },
  };
}

function affiliateOf({ affiliateContract, partnerContract }: Request): string | undefined {
  const named = new Set([affiliateContract, partnerContract].filter((each) => each && each !== ZeroAddress));
  if (named.size > 1)
    throw new Refusal("INVALID_REQUEST", "partnerContract: It differs from affiliateContract, and only one is paid.");
  return [...named][0] ?? undefined;
}

async function tradesIn({ contracts, tokens }: Engine, { sells, buys }: Request): Promise<Wanted[]> {
  const all = [
    ...sells.map((each) => ({ ...each, side: "sell" as const })),
    ...buys.map((each) => ({ ...each, side: "buy" as const })),
  ];
  const named = new Set(all.map(({ token }) => token));
  if (all.length === 0 || all.length > MAX_TRADES)
    throw new Refusal("INVALID_REQUEST", `Give 1 to ${MAX_TRADES} buys and sells.`);
  // The first trade in a token would move the price that the second was quoted at.
  if (named.size < all.length) throw new Refusal("INVALID_REQUEST", "A token can be in only one trade.");
  if (named.has(contracts.weth)) throw new Refusal("INVALID_REQUEST", "WETH is not traded against ETH here.");
  await Promise.all([...named].map((token) => tokens.get(token)));
  return all;
}

function tradeOf(engine: Engine, { side, token, amount: size, isOptional, choice, ...limits }: Priced): RebalanceTrade {
  return buildRebalanceTrade({
    ...{ side, token, amount: size, isOptional, orders: engine.ordersOf(choice) },
    quotedEth: side === "sell" ? choice.amountOut : choice.amountIn,
    minFillBps: 100 * limits.minFillPercent,
    slippageBps: 100 * limits.minSlippagePercent,
  });
}

/** What the required sells are sure to leave for the buys. */
function leastProceedsOf(trades: RebalanceTrade[], feeRate: bigint): bigint {
  const proceeds = trades
    .filter(({ isSell, optionalTrade }) => isSell && !optionalTrade)
    .reduce((sum, sell) => sum + (sell.minimumAcceptableTokenAmount * sell.minimumExchangeRate) / ONE, 0n);
  return max(0n, proceeds - mulDivUp(proceeds, feeRate, ONE) - 1n);
}

/** The price is ETH for one whole token. A pool's fee is inside it. */
async function lineOf(
  { tokens }: Engine,
  { side, token, amount: size, choice }: Priced,
): Promise<z.output<typeof line>> {
  const eth = side === "sell" ? choice.amountOut : choice.amountIn;
  const unitPrice = formatUnits((eth * 10n ** BigInt((await tokens.get(token)).decimals)) / size, 18);
  const { name } = EXCHANGES.find(({ venue }) => venue === choice.venue) as (typeof EXCHANGES)[number];
  return { token, exchange: name, price: unitPrice, amount: size, fee: 0n };
}
