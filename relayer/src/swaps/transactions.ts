// The calls that carry quotes out.
import { type Provider, ZeroAddress } from "ethers";
import { BPS, max } from "../../../sdk/core";
import type { FirmQuote, VenueOrder } from "../../../sdk/swap";
import { IWETH__factory, RfqSettlement__factory } from "../../../typechain-types";
import type { Work } from "../chain/gasSchedule";
import { word } from "../core/signatures";
import type { SwapContracts } from "./contracts";
import type { Hop } from "./pools";
import type { Amounts, Swap } from "./types";

export interface Transaction {
  to: string;
  data: string;
  value: bigint;
}

export interface Bounds {
  maxAmountIn: bigint;
  minAmountOut: bigint;
}

const FILL = RfqSettlement__factory.createInterface().getFunction("tradeRFQT");
const FILL_SELECTOR = FILL.selector;
/** The quote's fields but the last, its signature. */
const FILL_WORDS = (FILL.inputs[0].components ?? []).slice(0, -1).map(({ name }) => name as keyof FirmQuote);
const WETH = IWETH__factory.createInterface();

export const DEFAULT_SLIPPAGE_BPS = 50;
/** How long a transaction over pools stays good. Its bounds are what protect it. */
export const POOL_SECONDS = 600n;
export const WRAP_WORK: Work = { gas: 60_000n, newSlots: 1n };
/** A generous figure for the router's and a venue's own transfers and approvals. */
const VENUE_WORK: Work = { gas: 350_000n, newSlots: 10n };

/** The exact amount, and the other moved against the trader by the slippage. */
export function boundsOf(exact: Swap["exact"], { amountIn, amountOut }: Amounts, slippageBps: number): Bounds {
  const slip = (amount: bigint): bigint => (amount * BigInt(slippageBps)) / BPS;
  return exact === "in"
    ? { maxAmountIn: amountIn, minAmountOut: max(1n, amountOut - slip(amountOut)) }
    : { maxAmountIn: amountIn + slip(amountIn), minAmountOut: amountOut };
}

/** Encoded here, as ethers' encoder would take two fifths of the time spent on a quote. */
export function fillTransaction({ quotes }: SwapContracts, quote: FirmQuote): Transaction {
  const signature = quote.signature.slice(2);
  const words = [32, ...FILL_WORDS.map((name) => quote[name]), 32 * (FILL_WORDS.length + 1), signature.length / 2];
  const data = FILL_SELECTOR + words.map(word).join("") + signature.padEnd(64 * Math.ceil(signature.length / 64), "0");
  return { to: quotes.address, data, value: quote.baseToken === ZeroAddress ? quote.baseTokenAmount : 0n };
}

export function swapTransaction(
  { swapBets }: SwapContracts,
  { tokenIn, tokenOut, exact }: Omit<Swap, "amount">,
  terms: Bounds & { orders: VenueOrder[]; deadline: bigint; permit?: string; recipient?: string },
): Transaction {
  const { maxAmountIn: amountIn, minAmountOut, orders, deadline, permit = "0x", recipient } = terms;
  const swap = { tokenIn, amountIn, minAmountOut, orders, deadline, permit };
  const abi = swapBets.contract.interface;
  const data = recipient
    ? abi.encodeFunctionData("swapTo", [swap, tokenOut, exact === "out", recipient])
    : exact === "in"
      ? abi.encodeFunctionData("swapExactIn", [swap, tokenOut])
      : abi.encodeFunctionData("swapExactOut", [swap, tokenOut]);
  return { to: swapBets.address, data, value: tokenIn === ZeroAddress ? amountIn : 0n };
}

/** Undefined unless the swap is between ETH and WETH. It goes straight to WETH, so it needs no approval. */
export function wrapTransaction({ weth }: SwapContracts, { tokenIn, tokenOut, amount }: Swap): Transaction | undefined {
  if (tokenIn === ZeroAddress && tokenOut === weth)
    return { to: weth, data: WETH.encodeFunctionData("deposit"), value: amount };
  if (tokenIn === weth && tokenOut === ZeroAddress)
    return { to: weth, data: WETH.encodeFunctionData("withdraw", [amount]), value: 0n };
  return undefined;
}

/** Enough for one venue order over these pools, or with none for a maker's quote. */
export function venueWork(hops: Pick<Hop, "gas">[] = []): Work {
  return { ...VENUE_WORK, gas: hops.reduce((sum, { gas }) => sum + gas, VENUE_WORK.gas) };
}

/** The node's estimate with a fifth to spare, if that is more. It has none until the sender's approvals are mined. */
export async function gasLimitFor(
  provider: Provider,
  from: string,
  call: Transaction,
  planned: bigint,
): Promise<bigint> {
  const estimate = await provider.estimateGas({ ...call, from }).catch(() => 0n);
  return max(planned, estimate + estimate / 5n);
}
