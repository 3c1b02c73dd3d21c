import { randomBytes } from "node:crypto";
import type { Provider } from "ethers";
import { isWrapped, RevertError, type SbetError, usableSignature, withTypedErrors } from "../../../sdk/core";
import {
  checkPosition,
  instrumentName,
  type OptionPosition,
  type Options,
  type OptionTradePreview,
  parseInstrument,
  previewOptionTrade,
  type SignedOptionQuote,
  WAD,
} from "../../../sdk/options";
import type { AcceptedOption, OptionOffer, OptionRequest } from "../../../sdk/relayer";
import type { Indexer } from "../chain/indexer";
import { LIMITS } from "../core/limits";
import { Refusal } from "../core/refusal";
import type { Database } from "../store/database";
import { abs } from "./basis";
import { whyClosed, whyUntradable } from "./listings";
import * as offers from "./queries/offers";
import { markAt, OptionsView } from "./reader";
import type { Question, QuoteServer } from "./server";

/** Refuses if the deployment has no OptionsExchange. */
export type DeskOf = () => Desk;

type Bid = { server: QuoteServer; premium: bigint; nonce: bigint };

/** A signature that lasts less would lapse in the trader's wallet. */
const MIN_SIGNED_SECONDS = 5n;
const OWN_FAULTS = ["InsufficientCash", "InsufficientMargin", "TooManyPositions"];

/** Takes a trader from the makers' best price to a transaction. All that it remembers is in the store. */
export class Desk {
  constructor(
    private readonly options: Options,
    private readonly db: Database,
    private readonly indexer: Indexer,
    readonly servers: QuoteServer[],
  ) {}

  get chain(): OptionsView {
    return new OptionsView(this.options, this.indexer.view);
  }

  async quote({ trader, instrument, size }: OptionRequest, caller: string): Promise<OptionOffer> {
    const { chain, db } = this;
    const named = parseInstrument(instrument);
    const market = await chain.market(named.symbol);
    const [closed, fault] = [whyClosed(market, chain.now), whyUntradable(named, chain.now)];
    if (fault) throw new Refusal("INVALID_REQUEST", `The instrument ${fault}.`, { field: "instrument" });
    const position = checkPosition({ ...named, marketId: market.marketId, size });
    if (closed) throw new Refusal("OPTION_MARKET_CLOSED", `The ${market.symbol} market ${closed}.`);

    const mark = markAt(market.spot as bigint, chain.now, market, position);
    const leftOut = await offers.decliners(db, caller, trader);
    const asked = this.servers.filter(({ name, maker }) => maker !== trader && !leftOut.includes(name));
    const bids = await Promise.all(
      asked.map((server) => bidOf(chain, server, { ...named, ...position, trader }, mark)),
    );
    const [best] = bids.filter((bid) => bid !== undefined).sort((a, b) => Number((a.premium - b.premium) * size));
    if (!best) throw new Refusal("NO_LIQUIDITY", "No maker has a price for this, and the margin for it.");

    const { server, ...price } = best;
    const parties = { server: server.name, maker: server.maker, taker: trader };
    const offer = { offerId: `0x${randomBytes(32).toString("hex")}`, ...parties, ...position, ...price };
    await offers.saveOffer(db, { ...offer, status: "offered" });
    const exchange = this.options.address;
    return { ...offer, instrument: instrumentName(named), exchange, mark, validSeconds: LIMITS.optionOfferSeconds };
  }

  /**
   * Its maker is asked once, however often this is called. The trade is tried on the chain each time.
   * @param mostUntraded How many the caller may accept in a minute without trading them.
   */
  async accept(offerId: string, caller: string, mostUntraded: number): Promise<AcceptedOption> {
    const found = await offers.findOffer(this.db, offerId);
    const server = this.servers.find(({ name, maker }) => name === found?.server && maker === found.maker);
    if (!found || !server)
      throw new Refusal("NOT_FOUND", "The offer has lapsed, or was never made. Ask for a new quote.");

    const offer = found.status === "offered" ? await this.sign(found, server, caller, mostUntraded) : found;
    if (offer.status === "accepted") throw new Refusal("UNAVAILABLE", "The maker is being asked. Try again.");
    if (offer.status === "declined") throw declined("did not stand by its price");
    const { maker, taker, marketId, expiry, strike, isCall, size, premium, nonce } = offer;
    const signed = { deadline: offer.deadline as bigint, signature: await this.signatureOf(offer) };
    const quote = { maker, taker, marketId, expiry, strike, isCall, size, premium, nonce, ...signed };

    const fault = await this.makersFault(quote);
    if (fault) {
      // A quote that has been handed out may yet trade, and its maker is then told.
      if (offer !== found) await offers.updateOffer(this.db, offerId, { status: "declined" });
      if (offer !== found) server.warn(`acceptQuote: It ${fault}.`);
      throw declined(fault);
    }
    const data = this.options.contract.interface.encodeFunctionData("trade", [quote, quote.signature]);
    return { quote, transaction: { to: this.options.address, data, value: 0n } };
  }

  /** Tells each maker of its trades that have been indexed, at most once. */
  async confirm(): Promise<void> {
    const traded = await offers.claimTraded(this.db);
    const distinct = new Map(traded.map((each) => [`${each.server} ${each.nonce}`, each]));
    await Promise.all(
      [...distinct.values()].map(({ server, nonce, transaction }) =>
        this.servers.find(({ name }) => name === server)?.confirm(nonce, transaction),
      ),
    );
  }

  /** A signature is a free option until its deadline. So it takes a trader who could trade, and few go unused. */
  private async sign(offer: offers.Offer, server: QuoteServer, caller: string, most: number): Promise<offers.Offer> {
    const [{ db, chain }, { offerId, taker }] = [this, offer];
    const { refusal, after } = await preview(chain, taker, offer, this.options.toCash(offer.premium));
    if (refusal) throw tradersFault(refusal, { cash: after.cash, initial: after.initial });

    if (!(await offers.claimOffer(db, offerId, caller))) return { ...offer, status: "accepted" };
    // Counted after the claim, so that requests which come together cannot all pass.
    if ((await offers.countUntraded(db, caller)) > most) {
      await offers.updateOffer(db, offerId, { status: "offered", caller: null, acceptedAt: null });
      throw new Refusal("TOO_MANY_ORDERS", `You have accepted ${most} quotes within a minute without trading them.`);
    }

    const signed = await server.acceptQuote(offer.nonce);
    const change = { ...signed, status: signed ? "signed" : "declined" } as const;
    await offers.updateOffer(db, offerId, change);
    return { ...offer, ...change };
  }

  /** Out of any ERC-6492 wrapper. One that cannot be opened is left for `makersFault`. */
  private async signatureOf({ maker, signature }: offers.Offer): Promise<string> {
    const provider = this.options.contract.runner?.provider as Provider;
    return withTypedErrors(() => usableSignature(provider, maker, signature as string)).catch((error: SbetError) => {
      if (error.code === "REQUEST_FAILED") throw error;
      return signature as string;
    });
  }

  /** The exchange itself judges the signature, the nonce and both margins. What is not the maker's fault is thrown. */
  private async makersFault(quote: SignedOptionQuote): Promise<string | undefined> {
    const { now, at } = this.chain;
    if (quote.deadline < now + MIN_SIGNED_SECONDS) return "gave a deadline that is past, or too near";
    if (isWrapped(quote.signature)) return "gave an ERC-6492 signature, and must deploy its wallet first";
    try {
      const overrides = { ...at, from: quote.taker };
      await withTypedErrors(() => this.options.contract.trade.staticCall(quote, quote.signature, overrides));
      return undefined;
    } catch (error) {
      if (!(error instanceof RevertError)) throw error;
      const { errorName, args } = error;
      if (errorName === "InvalidOptionSignature") return "did not sign these terms";
      if (errorName === "OptionQuoteUsed") return "gave a quote that has been traded or cancelled";
      if (!OWN_FAULTS.includes(errorName)) throw error;
      if (args[0] === quote.taker) throw tradersFault(errorName);
      return "lacks the margin";
    }
  }
}

/** Undefined unless the server gives a price at which its maker could trade. */
async function bidOf(
  chain: OptionsView,
  server: QuoteServer,
  asked: OptionPosition & Pick<Question, "symbol" | "trader">,
  mark: bigint,
): Promise<Bid | undefined> {
  const { options, view, at } = chain;
  const previewAt = (cost: bigint): Promise<OptionTradePreview | undefined> =>
    preview(chain, server.maker, { ...asked, size: -asked.size }, cost).catch((error) => {
      // The maker is short in another market, which has no price.
      if (error instanceof RevertError) return undefined;
      throw error;
    });
  const atMark = (await server.quotes(asked.symbol)) && (await previewAt((mark * abs(asked.size)) / WAD));
  if (!atMark) return undefined;

  const health = { health: atMark.before.healthFactor, projectedHealth: atMark.after.healthFactor };
  const answer = await server.requestQuote({ ...asked, ...health });
  if (!answer) return undefined;

  const [{ cost, nonce }, unit] = [answer, options.toCash(1n)];
  const isUsed = (): Promise<boolean> => options.contract.isQuoteUsed(server.maker, nonce, at);
  const fault =
    (cost % unit !== 0n && "The token has too few decimals for its price") ||
    (await previewAt(cost))?.refusal ||
    ((await view.ask(`optionNonce ${server.maker} ${nonce}`, isUsed)) && "Its identifier has been used");
  if (!fault) return { server, premium: cost / unit, nonce };
  server.warn(`requestQuote: ${fault}.`);
  return undefined;
}

async function preview(
  chain: OptionsView,
  account: string,
  change: OptionPosition,
  cost: bigint,
): Promise<OptionTradePreview> {
  const [holdings, markets] = await Promise.all([chain.holdings(account), chain.markets()]);
  return previewOptionTrade(holdings, change, cost, { markets, now: chain.now });
}

function declined(fault: string): Refusal {
  return new Refusal("QUOTE_DECLINED", `The maker ${fault}. Ask for a new quote.`);
}

function tradersFault(error: string, facts = {}): Refusal {
  if (error === "TooManyPositions")
    return new Refusal("WOULD_REVERT", "The trader would hold more than 32 instruments.", { error });
  const lack = error === "InsufficientCash" ? "the premium" : "its initial margin after the trade";
  return new Refusal("INSUFFICIENT_MARGIN", `The trader's cash does not cover ${lack}. Deposit more.`, {
    error,
    ...facts,
  });
}
