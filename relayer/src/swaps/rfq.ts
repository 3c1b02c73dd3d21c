import { randomBytes } from "node:crypto";
import { max, min } from "../../../sdk/core";
import { type QuoteRequest, type Restriction, toWire } from "../../../sdk/relayer";
import { tradeOn } from "../../../sdk/swap";
import type { Chain } from "../chain/connect";
import type { Indexer } from "../chain/indexer";
import type { View } from "../chain/view";
import { LIMITS } from "../core/limits";
import { Refusal } from "../core/refusal";
import type { Metrics } from "../http/metrics";
import type { Shared } from "../store/redis";
import type { SwapContracts } from "./contracts";
import { type Answer, type ConnectedMaker, MakerHub } from "./hub";
import { type Claim, LiveQuotes, type Stands } from "./live";
import { Peers } from "./peers";
import { Restrictions } from "./restrictions";
import { SharedQuotes } from "./sharedQuotes";
import { type Amounts, byPrice, type Swap, type Taker } from "./types";
import { type Offer, Verifier } from "./verify";

export interface RfqOptions {
  /** Names of makers: the only ones to ask, those not to ask, and those whose quotes come first at any price. */
  only?: string[];
  exclude?: string[];
  prefer?: string[];
  /** A quote from every maker, in place of the best alone. */
  all?: boolean;
  /** The latest that a quote may expire. */
  expiry?: bigint;
}

/** What differs from one kind of quote to another. */
export interface Judge<T> {
  /** The makers whose levels cover the request. The likeliest to win comes first. */
  covering(makers: ConnectedMaker[]): ConnectedMaker[];
  /** Starts the reads that `verify` will need. */
  prepare?(maker: ConnectedMaker): void;
  /** The offer, or what is wrong with the answer. */
  verify(maker: ConnectedMaker, answer: Answer): Promise<T | string>;
}

/** An answer, and its check if that has begun. */
interface Bid<T> extends Amounts {
  maker: ConnectedMaker;
  answer: Answer;
  checked?: Promise<T | undefined>;
}

const NO_QUOTE = {
  makers_unavailable: "No maker that could quote this is connected and open to this trader.",
  all_makers_excluded: "The request leaves out every connected maker.",
  no_eligible_price_levels: "No maker's levels cover this pair and amount.",
  quote_deadline: `No maker gave a usable quote within ${LIMITS.quoteWaitMs} ms.`,
};

export type NoQuoteReason = keyof typeof NO_QUOTE;

/** Firm quotes from the connected makers. */
export class Rfq {
  readonly hub = new MakerHub();
  readonly restrictions: Restrictions;
  /** Unset without Redis. */
  readonly peers?: Peers;
  private readonly verifier: Verifier;
  private readonly live: LiveQuotes<Offer>;
  private readonly allowed?: Set<string>;
  private lastNonce = 0n;

  constructor(
    chain: Chain,
    private readonly indexer: Indexer,
    private readonly contracts: SwapContracts,
    private readonly answers: Metrics["makerAnswers"],
    allowlist?: readonly string[],
    shared?: Shared,
  ) {
    this.verifier = new Verifier(chain, contracts);
    const stands: Stands<Offer> = (offer) => this.verifier.stands(offer);
    this.live = shared ? new SharedQuotes(shared, stands) : new LiveQuotes(stands);
    this.restrictions = new Restrictions(shared);
    this.peers = shared && new Peers(shared, this.hub);
    this.allowed = allowlist && new Set(allowlist);
  }

  /** Throws a `Refusal` if there is none. */
  async quote(swap: Swap, taker: Taker, options: RfqOptions = {}): Promise<Claim> {
    const { view } = this.indexer;
    if (taker.trader === this.contracts.quotes.address)
      throw new Refusal("INVALID_REQUEST", "The settlement cannot be the trader.", { field: "trader" });
    const request = this.requestFor(view, swap, taker, options);
    const { integrator, effectiveTrader } = request;

    // The key is in it, or one integrator could hold up another's users by asking in their name.
    const key = [integrator, effectiveTrader, ...[swap.tokenIn, swap.tokenOut].map(this.contracts.wrapped)].join();
    const terms = toWire([swap, taker.trader, { ...options, expiry: undefined }]);
    return this.live.claim(key, terms, view.now, () =>
      this.ask(request, options, {
        covering: (makers) => this.listed(swap, makers).map(({ maker }) => maker),
        prepare: ({ account }) => this.verifier.prepare(view, account, request),
        verify: (maker, answer) => this.verifier.verify(view, maker, request, answer),
      }),
    );
  }

  /** Nonces rise in the order of the calls. */
  requestFor(view: View, swap: Swap, taker: Taker, options: RfqOptions): QuoteRequest {
    const { integrator, trader, originAddress, originTarget, originSource } = taker;
    const effectiveTrader = taker.effectiveTrader ?? originAddress ?? trader;
    if (this.allowed?.has(effectiveTrader) === false)
      throw new Refusal("TRADER_NOT_ALLOWED", `${effectiveTrader} is not among the traders that makers quote to here.`);

    const latest = view.now + BigInt(LIMITS.quoteSeconds);
    return {
      id: `0x${randomBytes(32).toString("hex")}`,
      ...{ integrator, trader, effectiveTrader, originAddress, originTarget, originSource },
      ...{ baseToken: swap.tokenIn, quoteToken: swap.tokenOut },
      ...givenIn(swap),
      quoteExpiry: min(latest, options.expiry ?? latest),
      nonce: (this.lastNonce = max(this.lastNonce + 1n, BigInt(Date.now()))),
    };
  }

  /** What each maker's levels say of a swap, best first. */
  listed(swap: Swap, makers = this.hub.makers): (Amounts & { maker: ConnectedMaker })[] {
    const [base, paid] = [swap.tokenIn, swap.tokenOut].map(this.contracts.wrapped);
    return makers
      .flatMap((maker) => {
        const ladder = maker.ladders.find(({ baseToken, quoteToken }) => baseToken === base && quoteToken === paid);
        const trade = ladder && tradeOn(ladder, givenIn(swap));
        return trade ? [{ maker, amountIn: trade.baseTokenAmount, amountOut: trade.quoteTokenAmount }] : [];
      })
      .sort(byPrice);
  }

  sweep(now: bigint): void {
    this.restrictions.sweep();
    this.live.sweep(now);
  }

  /** The offers that pass the judge, best first. Throws a `Refusal` if there is none. */
  async ask<T extends object>(request: QuoteRequest, options: RfqOptions, judge: Judge<T>): Promise<T[]> {
    const { trader, effectiveTrader, originAddress, originTarget } = request;
    const accounts = [...new Set([trader, effectiveTrader, originAddress, originTarget])];
    const restricting = await Promise.all(accounts.map((account) => (account ? this.restrictions.of(account) : [])));
    const makers = this.eligible(judge, restricting.flat(), options);
    const asking = this.hub.ask(makers, request, LIMITS.quoteWaitMs);
    for (const maker of options.all ? makers : makers.slice(0, 1)) judge.prepare?.(maker);

    const bids = asking.map(async (ending, index): Promise<Bid<T>[]> => {
      const [maker, answer] = [makers[index], await ending];
      this.count(maker, typeof answer === "string" ? answer : "answered");
      if (typeof answer === "string") return [];
      // Where every answer will be checked, none waits for the slowest maker.
      const checked = options.all ? this.check(judge, maker, request, answer) : undefined;
      return [{ maker, answer, checked, amountIn: answer.baseTokenAmount, amountOut: answer.quoteTokenAmount }];
    });
    const rank = ({ name }: ConnectedMaker): number => Number(!options.prefer?.includes(name));
    const ranked = (await Promise.all(bids)).flat().sort((a, b) => rank(a.maker) - rank(b.maker) || byPrice(a, b));

    const offers: T[] = [];
    for (const { maker, answer, checked } of ranked) {
      const offer = await (checked ?? this.check(judge, maker, request, answer));
      if (offer) offers.push(offer);
      if (offer && !options.all) break;
    }
    return offers.length > 0 ? offers : noQuote("quote_deadline");
  }

  /** Undefined if the quote would not settle, which its maker is told. */
  private async check<T extends object>(
    judge: Judge<T>,
    maker: ConnectedMaker,
    request: QuoteRequest,
    answer: Answer,
  ): Promise<T | undefined> {
    const verdict = await judge
      .verify(maker, answer)
      .catch((error) => (error?.code === "WALLET_NOT_DEPLOYED" ? "deploy the wallet first" : "unverified"));
    if (typeof verdict !== "string") return verdict;
    this.count(maker, verdict);
    const error = new Refusal("WOULD_REVERT", `The quote was left out: ${verdict}.`, { reason: verdict });
    maker.send({ type: "refused", id: request.id, error });
    return undefined;
  }

  private eligible(judge: Judge<object>, restricting: Restriction[], { only, exclude }: RfqOptions): ConnectedMaker[] {
    const { makers } = this.hub;
    if (makers.length === 0) noQuote("makers_unavailable");
    const chosen = makers.filter(({ name }) => only?.includes(name) !== false && !exclude?.includes(name));
    if (chosen.length === 0) noQuote("all_makers_excluded");
    const covering = judge.covering(chosen);
    if (covering.length === 0) noQuote("no_eligible_price_levels");

    const open = covering.filter(({ name }) => !restricting.some(({ maker }) => maker === name));
    return open.length > 0 ? open : noQuote("makers_unavailable");
  }

  private count({ name }: ConnectedMaker, outcome: string): void {
    this.answers.inc({ maker: name, outcome });
  }
}

function givenIn({ exact, amount }: Swap): Pick<QuoteRequest, "baseTokenAmount" | "quoteTokenAmount"> {
  return exact === "in" ? { baseTokenAmount: amount } : { quoteTokenAmount: amount };
}

function noQuote(reason: NoQuoteReason): never {
  throw new Refusal("NO_LIQUIDITY", NO_QUOTE[reason], { reason });
}
