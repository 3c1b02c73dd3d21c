// What the versions of Hashflow's taker API have in common. Addresses are in lower case, as its client demands.
import { randomBytes } from "node:crypto";
import { ZeroAddress } from "ethers";
import { z } from "zod";
import { formatLevels, type Ladder } from "../../../../sdk/swap";
import type { TokenInfo } from "../../chain/view";
import type { Code } from "../../core/refusal";
import { account, address, word } from "../../http/schemas";
import type { SwapContracts } from "../../swaps/contracts";
import type { Engine } from "../../swaps/engine";
import type { Claim } from "../../swaps/live";
import type { RfqOptions } from "../../swaps/rfq";
import { amount, origin, swapOf } from "../../swaps/routes/schemas";
import { fillTransaction } from "../../swaps/transactions";
import type { Offer } from "../../swaps/verify";

export interface Pair {
  base: TokenInfo;
  quote: TokenInfo;
  ladder: Ladder;
}

/** These are answered with 200 and a status of "fail". */
export const NO_QUOTE: Code[] = ["NO_LIQUIDITY", "QUOTE_LIVE", "UNSUPPORTED_TOKEN", "TRADER_NOT_ALLOWED"];

export const source = z.string().min(1).max(64);
export const names = z.array(z.string().max(64)).max(100);
const oneOrMore = z
  .union([
    z
      .string()
      .max(64)
      .transform((name) => [name]),
    names,
  ])
  .optional();
export const makerFilter = { "marketMakers[]": oneOrMore, marketMakers: oneOrMore, marketMaker: oneOrMore };

export type MakerFilter = { [Name in keyof typeof makerFilter]?: string[] };

const NO_FEE = "A taker's fee is not supported";
/** Levels have no fee in them. */
export const noFee = { feesBps: z.literal("0", NO_FEE).optional() };
/** Each would change who is paid, or how much. */
export const unsupported = {
  feesBps: z.literal(0, NO_FEE).nullish(),
  dstContract: z.null("A call on the destination chain is not supported").optional(),
  dstCalldata: z.literal("0x", "A call on the destination chain is not supported").nullish(),
};

export const rfqEntry = z.object({
  ...{ baseToken: address, quoteToken: address, baseTokenAmount: amount.nullish(), quoteTokenAmount: amount.nullish() },
  ...{ trader: account, effectiveTrader: account.nullish(), marketMakers: names.nullish(), ...origin },
  ...{ marketMaker: z.string().max(64).nullish(), excludeMarketMakers: names.nullish(), ...unsupported },
});

export const quoteFields = {
  ...{ txid: z.string(), pool: address, trader: address, effectiveTrader: address, baseToken: address },
  ...{ quoteToken: address, baseTokenAmount: word, quoteTokenAmount: word, quoteExpiry: z.int(), nonce: z.int() },
};
export const callFields = {
  signature: z.string(),
  targetContract: address,
  calldata: z.string(),
  value: word,
  approvalTarget: address,
};

export function wantedBy(query: MakerFilter, maker: string): boolean {
  return (query["marketMakers[]"] ?? query.marketMakers ?? query.marketMaker)?.includes(maker) !== false;
}

/** @param isStrict Whether to ask no others than the makers that the entry names. */
export function makersFor(entry: z.output<typeof rfqEntry>, isStrict: boolean): RfqOptions {
  const named = [...(entry.marketMakers ?? []), ...(entry.marketMaker ? [entry.marketMaker] : [])];
  return {
    exclude: entry.excludeMarketMakers ?? undefined,
    ...(named.length > 0 && { [isStrict ? "only" : "prefer"]: named }),
  };
}

/** The pairs of each maker that a query names, or of all. A ladder with WETH is listed again for ETH. */
export async function pairsByMaker(
  { contracts, rfq, tokens }: Engine,
  query: MakerFilter,
): Promise<[string, Pair[]][]> {
  const forms = (token: string): string[] => (token === contracts.weth ? [token, ZeroAddress] : [token]);
  const lower = async (token: string): Promise<TokenInfo> => ({
    ...(await tokens.get(token)),
    address: token.toLowerCase(),
  });
  const supported = (await tokens.list()).map((token) => token.address);

  const found: [string, Pair[]][] = [];
  for (const { name, ladders } of rfq.hub.makers.filter((maker) => wantedBy(query, maker.name))) {
    const pairs: Pair[] = [];
    for (const ladder of ladders.filter(
      (each) => supported.includes(each.baseToken) && supported.includes(each.quoteToken),
    ))
      for (const base of forms(ladder.baseToken))
        for (const quote of forms(ladder.quoteToken))
          pairs.push({ base: await lower(base), quote: await lower(quote), ladder });
    found.push([name, pairs]);
  }
  return found;
}

/** Hashflow's first level is the least that a maker trades. */
export function stepsOf(ladder: Ladder, cumulative: boolean): { amount: string; price: string }[] {
  const [{ amount: first, price }, ...rest] = ladder.levels;
  const least = ladder.minBaseTokenAmount;
  const steps = [{ amount: least, price }, ...(first > least ? [{ amount: first - least, price }] : []), ...rest];
  let total = 0n;
  const levels = cumulative ? steps.map((step) => ({ ...step, amount: (total += step.amount) })) : steps;
  return formatLevels({ ...ladder, levels });
}

export function newRfqId(): string {
  return `0x${randomBytes(32).toString("hex")}`;
}

export async function requestQuote(
  { rfq, tokens }: Engine,
  entry: z.output<typeof rfqEntry>,
  from: { integrator: string; source: string },
  options: RfqOptions,
): Promise<Claim> {
  const { baseTokenAmount, quoteTokenAmount, trader, originAddress, originTarget, originSource = from.source } = entry;
  const swap = swapOf(entry.baseToken, entry.quoteToken, { baseTokenAmount, quoteTokenAmount });
  await tokens.requirePair(swap);
  const effectiveTrader = entry.effectiveTrader ?? undefined;
  return rfq.quote(
    swap,
    { integrator: from.integrator, trader, effectiveTrader, originAddress, originTarget, originSource },
    options,
  );
}

export function describeOffer(
  contracts: SwapContracts,
  { quote }: Offer,
): [z.output<z.ZodObject<typeof quoteFields>>, z.output<z.ZodObject<typeof callFields>>] {
  const { txid, baseTokenAmount, quoteTokenAmount, signature } = quote;
  const { to, data, value } = fillTransaction(contracts, quote);
  const [pool, trader, effectiveTrader, baseToken, quoteToken] = [
    quote.pool,
    quote.trader,
    quote.effectiveTrader,
    quote.baseToken,
    quote.quoteToken,
  ].map((each) => each.toLowerCase());
  return [
    {
      ...{ txid, pool, trader, effectiveTrader, baseToken, quoteToken, baseTokenAmount, quoteTokenAmount },
      ...{ quoteExpiry: Number(quote.quoteExpiry), nonce: Number(quote.nonce) },
    },
    { signature, targetContract: to, calldata: data, value, approvalTarget: contracts.approvals.address },
  ];
}
