// Hashflow's levels and quotes, where the quote token is on another chain.
import type { z } from "zod";
import type { TokenInfo } from "../../chain/view";
import type { CrossChainDesk } from "../../crosschain/desk";
import type { Claim } from "../../swaps/live";
import type { RfqOptions } from "../../swaps/rfq";
import { swapOf } from "../../swaps/routes/schemas";
import { type callFields, type MakerFilter, type Pair, type quoteFields, type rfqEntry, wantedBy } from "./shared";

/** One entry of an answer's `quotes`, but for its two chains. */
export type QuoteEntry = z.output<z.ZodObject<typeof callFields>> & {
  quoteData: z.output<z.ZodObject<typeof quoteFields>> & { dstPool?: string; fillDeadline?: number };
  xChainFeeEstimate?: bigint;
  tradeId?: string;
};

export async function pairsAbroad(
  desk: CrossChainDesk,
  chainId: number,
  query: MakerFilter,
): Promise<[string, Pair[]][]> {
  const lower = (token: TokenInfo): TokenInfo => ({ ...token, address: token.address.toLowerCase() });
  const destination = desk.destinations.get(chainId);
  const supported = (await desk.engine.tokens.list()).map(({ address }) => address);

  const found: [string, Pair[]][] = [];
  for (const { maker, ladders } of desk.levels(chainId).filter(({ maker }) => wantedBy(query, maker))) {
    const pairs = ladders
      .filter(({ baseToken }) => BigInt(baseToken) === 0n || supported.includes(baseToken))
      .map(async (ladder) => ({
        base: lower(await desk.engine.tokens.get(ladder.baseToken)),
        quote: lower(await destination.token(ladder.quoteToken)),
        ladder,
      }));
    found.push([maker, await Promise.all(pairs)]);
  }
  return found;
}

/** `trader` is paid on the destination. `effectiveTrader` pays here, and is the trader unless it is named. */
export async function quoteAbroad(
  desk: CrossChainDesk,
  chainId: number,
  entry: z.output<typeof rfqEntry>,
  from: { integrator: string; source: string },
  options: RfqOptions,
): Promise<Claim<QuoteEntry>> {
  const { baseTokenAmount, quoteTokenAmount, trader, originAddress, originTarget, originSource = from.source } = entry;
  const swap = swapOf(entry.baseToken, entry.quoteToken, { baseTokenAmount, quoteTokenAmount });
  const parties = { integrator: from.integrator, trader, effectiveTrader: entry.effectiveTrader ?? trader };
  const { offers, release } = await desk.quote(
    swap,
    chainId,
    { ...parties, originAddress, originTarget, originSource },
    options,
  );

  const { tradeId, quote, dstAccount, approvalTarget, transaction } = offers[0];
  const [pool, dstPool, paid, payer, baseToken, quoteToken] = [
    ...[quote.maker, dstAccount, quote.dstTrader],
    ...[quote.srcTrader, quote.baseToken, quote.quoteToken],
  ].map((each) => each.toLowerCase());
  const quoteData = {
    ...{ txid: quote.txid, pool, dstPool, trader: paid, effectiveTrader: payer, baseToken, quoteToken },
    ...{ baseTokenAmount: quote.baseTokenAmount, quoteTokenAmount: quote.quoteTokenAmount },
    // The txid alone makes such a quote single-use.
    ...{ quoteExpiry: Number(quote.quoteExpiry), fillDeadline: Number(quote.fillDeadline), nonce: 0 },
  };
  const call = { targetContract: transaction.to, calldata: transaction.data, value: transaction.value, approvalTarget };
  return {
    offers: [{ quoteData, signature: quote.signature, ...call, xChainFeeEstimate: quote.xChainFee, tradeId }],
    release,
  };
}
