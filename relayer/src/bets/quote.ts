import { ZeroAddress } from "ethers";
import {
  BPS,
  Direction,
  InvalidInputError,
  MAX_ORDERS,
  min,
  RevertError,
  ShortfallError,
  SwapAndBet__factory,
} from "../../../sdk/core";
import { packOrder, Simulation } from "../../../sdk/exchange";
import type { BetQuote, BetRequest } from "../../../sdk/relayer";
import type { View } from "../chain/view";
import { factsOf, Refusal } from "../core/refusal";
import type { EngineOf } from "../swaps/engine";
import { readSide, type Sources } from "./depth";
import { requireListing } from "./listing";
import { payWithSwap, type SwapTerms } from "./payment";
import type { OutcomeRow } from "./queries/listings";

interface Offer extends Omit<BetQuote, "shortfall" | "approvalTarget"> {
  /** What the taker's wallet must cover. */
  needed: bigint;
  /** The calldata for SwapAndBet. */
  afterSwap(swap: SwapTerms): string;
}

const SWAP_AND_BET = SwapAndBet__factory.createInterface();

const QUOTE_LIFE = 600n;

/** The better of the book and the AMM: the one that leaves the taker more if it wins, counting what is not spent. */
export async function quoteBet(
  sources: Sources,
  view: View,
  engineOf: EngineOf,
  request: BetRequest,
  keyName?: string,
): Promise<BetQuote> {
  const { outcome } = await requireListing(sources.db, view, request.matchId);
  const offers = await Promise.all([
    fromBook(sources, view, request),
    outcome && fromAmm(sources, view, request, outcome),
  ]);
  const [best] = offers
    .filter((offer) => offer !== undefined)
    .sort((a, b) => Number(b.payout - b.cost - (a.payout - a.cost)));
  if (!best) throw new Refusal("NO_LIQUIDITY", "Nothing would fill on that side for that amount.");

  const { needed, afterSwap: encode, ...offer } = best;
  const { taker: account, token, payWith = token } = request;
  if (payWith !== token)
    return {
      ...offer,
      ...(await payWithSwap(engineOf(), { ...request, payWith }, { cost: offer.cost, encode }, keyName)),
    };

  const spender = offer.transaction.to;
  const quote = { ...offer, approvalTarget: spender };
  const funds = await view.funds(token, account, spender);
  if (min(funds.balance, funds.allowance) >= needed) return quote;
  return { ...quote, shortfall: factsOf(new ShortfallError({ ...funds, account, token, spender, needed })) };
}

async function fromBook(sources: Sources, view: View, request: BetRequest): Promise<Offer | undefined> {
  const { matchId, token, amount, taker, integrator = ZeroAddress } = request;
  const direction = request.side === "long" ? Direction.Short : Direction.Long;
  const { snapshot } = await readSide(sources, view, { matchId, token, direction }, MAX_ORDERS, taker);
  snapshot.accounts.set(taker, await view.account(matchId, token, taker));
  const payer = { payer: taker, account: taker, amount, feeBps: snapshot.feeBps };
  const { outcome, filledOrders, needed } = new Simulation(snapshot, payer, snapshot.orders, true);
  if (outcome.size === 0n) return undefined;

  const { contract, address: to } = sources.chain.exchange;
  const [cost, minPayout] = [outcome.stake + outcome.fee, lessSlippage(outcome.size, request)];
  const packed = filledOrders.map(({ order }) => packOrder(order));
  const terms = [amount, view.now + QUOTE_LIFE, matchId, token, packed, minPayout, integrator, taker] as const;
  const data = contract.interface.encodeFunctionData("tradeWith", [...terms]);
  const bet = { matchId, token, amount: cost, packedOrders: packed, minFill: minPayout, integrator };
  return {
    ...{ venue: "book", payout: outcome.size, minPayout, cost, fee: outcome.fee, needed, transaction: { to, data } },
    afterSwap: (swap) => SWAP_AND_BET.encodeFunctionData("swapAndTrade", [swap, bet]),
  };
}

/** The AMM only sells an outcome. In a market of two, that of the other is the short side. */
async function fromAmm(
  { chain }: Sources,
  view: View,
  request: BetRequest,
  row: OutcomeRow,
): Promise<Offer | undefined> {
  if (row.token !== request.token || (request.side === "short" && row.outcomeCount !== 2)) return undefined;
  const { marketId } = row;
  const outcome = request.side === "long" ? row.outcome : 1 - row.outcome;
  const quote = await chain.markets.quoteBuy({ marketId, outcome, budget: request.amount }).catch((error) => {
    // The pool is unseeded or closed, or the budget is out of its range.
    if (error instanceof RevertError || error instanceof InvalidInputError) return undefined;
    throw error;
  });
  if (!quote) return undefined;

  const unit = 10n ** BigInt((await view.token(row.token)).decimals);
  const shares = lessSlippage(quote.shares, request);
  const [payout, minPayout] = [quote.shares, shares].map((count) => (count * unit) / 10n ** 18n);
  const data = chain.markets.amm.interface.encodeFunctionData("buyFor", [
    marketId,
    outcome,
    shares,
    request.amount,
    request.taker,
  ]);
  const transaction = { to: chain.markets.ammAddress, data };
  if (payout === 0n) return undefined;

  const { cost, fee } = quote;
  const purchase = {
    marketId,
    outcomeIndex: outcome,
    amount: cost,
    minShares: shares,
    integrator: request.integrator ?? ZeroAddress,
  };
  return {
    ...{ venue: "amm", payout, minPayout, cost, fee, needed: cost, transaction },
    afterSwap: (swap) => SWAP_AND_BET.encodeFunctionData("swapAndBuy", [swap, purchase]),
  };
}

function lessSlippage(amount: bigint, { slippageBps = 0 }: BetRequest): bigint {
  return amount - (amount * BigInt(slippageBps)) / BPS;
}
