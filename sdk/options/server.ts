// A market maker's quote server, less the HTTP.
import { randomBytes, type Signer, toBigInt } from "ethers";
import { latestBlock, providerOf } from "../core/connection";
import { InvalidInputError } from "../core/errors";
import { address, fields, integer, quote as quoted } from "../core/input";
import { max, mulDivUp } from "../core/math";
import { withTypedErrors } from "../core/reverts";
import { accountOf } from "../core/signing";
import { optionMark, WAD } from "./blackScholes";
import type { OptionMarket, Options } from "./client";
import { type Instrument, instrumentName, type OptionPosition } from "./instrument";
import { CENT, fromJsonNumber, toJsonNumber } from "./numbers";
import { checkPosition, type OptionQuote } from "./quote";

/** `size` is what the trader buys, or below zero sells. */
export interface OptionInquiry extends OptionPosition {
  market: OptionMarket & { spot: bigint };
  now: bigint;
  /** Of one option. */
  mark: bigint;
  /** These three are unset when the price is only for show. The health factors are the maker's. */
  trader?: string;
  healthFactor?: number;
  projectedHealthFactor?: number;
}

export interface OptionServerSettings {
  /** Connected with the maker's signer. */
  options: Options;
  /** The deployment's name, as the relayer has it: `localhost` locally. */
  network: string;
  /** The maker's account, if it is a contract wallet for which the signer signs. */
  maker?: string;
  /** The premium for the whole size, in dollars with 18 decimals, or undefined for no quote. */
  price(inquiry: OptionInquiry): bigint | undefined | Promise<bigint | undefined>;
  /** The instruments to show in the options chain. */
  instruments?(market: OptionInquiry["market"], now: bigint): Omit<Instrument, "marketId">[];
  /** The last look, before a quote is signed. */
  confirm?(quote: OptionQuote): boolean | Promise<boolean>;
  /** Anyone who can reach the server can cause this call, so check the transaction before acting on it. */
  onTrade?(quote: OptionQuote, transactionHash: string): void;
  /** How long a quote can be accepted, and then how long its signature lasts. 60 by default. */
  quoteSeconds?: number;
}

type Body = Record<string, unknown>;
type Snapshot = { markets: OptionInquiry["market"][]; now: bigint };
type Given = { quote: OptionQuote; givenAt: number; signed?: Promise<object> };

const NO_QUOTE = { quote_available: false };
const MAX_REMEMBERED = 100_000;
/** A signed quote is kept for its confirmation. */
const CONFIRMATION_MS = 600_000;

/** Answers a relayer's five calls from one pricing function. It rounds each price to a cent, in the maker's favour. */
export class OptionServer {
  private readonly given = new Map<unknown, Given>();
  private readonly quoteSeconds: bigint;
  private known?: { hash: string | null; markets: OptionMarket[] };

  constructor(private readonly settings: OptionServerSettings) {
    const { price, network, quoteSeconds = 60 } = fields("settings", settings, "maker");
    if (typeof price !== "function") throw new InvalidInputError("price", "must be a function");
    if (typeof network !== "string") throw new InvalidInputError("network", "must be the deployment's name");
    this.quoteSeconds = integer("quoteSeconds", quoteSeconds, 10n, 3_600n);
  }

  /**
   * Send `body` back as JSON. It throws only if the node, the signer or a function of the settings does.
   * @param path Such as /requestQuote, under any prefix.
   * @param body The request's JSON, parsed.
   */
  async handle(path: string, body?: unknown): Promise<{ status: number; body: object }> {
    const calls = new Map<string | undefined, (body: Body) => object | Promise<object>>([
      ["requestQuote", this.requestQuote],
      ["acceptQuote", this.acceptQuote],
      ["txConfirmation", this.txConfirmation],
      ["listChainsAndMarkets", this.listChainsAndMarkets],
      ["requestMarkets", this.requestMarkets],
    ]);
    const call = calls.get(path.split("?")[0].split("/").at(-1));
    if (!call) return { status: 404, body: { error: `The path must end in one of ${[...calls.keys()].join(", ")}.` } };
    try {
      return { status: 200, body: await call.call(this, Object(body)) };
    } catch (error) {
      if (error instanceof InvalidInputError) return { status: 400, body: { error: error.message } };
      throw error;
    }
  }

  private async requestQuote(body: Body): Promise<object> {
    const { options, network, maker } = this.settings;
    if (body.direction !== "buy" && body.direction !== "sell")
      throw new InvalidInputError("direction", 'must be "buy" or "sell"');
    const terms = checkPosition({
      marketId: 0n,
      expiry: body.expiry_time as bigint,
      strike: amountIn(body, "strike_price", 8),
      isCall: body.is_call as boolean,
      size: amountIn(body, "size", 2) * (body.direction === "buy" ? 1n : -1n),
    });
    const trader = address("address", body.address as string);

    const { markets, now } = await this.snapshot();
    const market = markets.find(({ symbol }) => symbol === body.market);
    this.forgetOld();
    if (body.chain !== network || !market || this.given.size >= MAX_REMEMBERED) return NO_QUOTE;
    const position = { ...terms, marketId: market.marketId };
    const cost = await this.costOf({
      ...{ ...position, market, now, trader },
      healthFactor: Number(body.current_account_health_factor),
      projectedHealthFactor: Number(body.projected_account_health_factor),
    });
    if (cost === undefined || cost % options.toCash(1n) !== 0n) return NO_QUOTE;

    const nonce = toBigInt(randomBytes(6));
    const parties = { maker: maker ?? (await accountOf(options.contract.runner as Signer)), taker: trader };
    const quote = { ...position, ...parties, premium: cost / options.toCash(1n), nonce, deadline: 0n };
    this.given.set(Number(nonce), { quote, givenAt: Date.now() });
    return { quote_available: true, usd_cost: toJsonNumber(cost), quote_identifier: Number(nonce) };
  }

  /** Asked again, it gives the same signature, so that a quote's deadline never moves. */
  private acceptQuote(body: Body): object | Promise<object> {
    const given = this.given.get(body.quote_identifier);
    if (!given || Date.now() - given.givenAt > 1000 * Number(this.quoteSeconds)) return NO_QUOTE;
    return (given.signed ??= this.sign(given.quote));
  }

  private async sign(quote: OptionQuote): Promise<object> {
    const { options, confirm } = this.settings;
    quote.deadline = (await this.snapshot()).now + this.quoteSeconds;
    if (confirm && !(await confirm(quote))) return NO_QUOTE;
    const { signature } = await options.signQuote(quote);
    return { quote_available: true, signature, settlement_deadline: Number(quote.deadline) };
  }

  private txConfirmation({ quote_identifier: identifier, transaction_hash: hash }: Body): object {
    const given = this.given.get(identifier);
    if (given?.signed && this.given.delete(identifier)) this.settings.onTrade?.(given.quote, String(hash));
    return {};
  }

  private async listChainsAndMarkets(): Promise<object> {
    return { [this.settings.network]: (await this.snapshot()).markets.map(({ symbol }) => symbol) };
  }

  private async requestMarkets(body: Body): Promise<object> {
    const { network, instruments } = this.settings;
    const [size, { markets, now }] = [amountIn(body, "size", 2), await this.snapshot()];
    const shown: Record<string, object> = {};
    for (const market of body.chain === network ? markets : [])
      for (const terms of instruments?.(market, now) ?? []) {
        const inquiry = { ...terms, marketId: market.marketId, market, now };
        const costs = await Promise.all([-size, size].map((side) => this.costOf({ ...inquiry, size: side })));
        const [bid, ask] = costs.map((cost) => (cost === undefined ? undefined : toJsonNumber(cost)));
        if (bid ?? ask) shown[instrumentName({ ...terms, symbol: market.symbol })] = { bid, ask };
      }
    return shown;
  }

  private async costOf(inquiry: Omit<OptionInquiry, "mark">): Promise<bigint | undefined> {
    const { market, now, expiry, strike, isCall, size } = inquiry;
    if (expiry <= now) return undefined;
    const mark = optionMark(market.spot, { secondsLeft: expiry - now, strike, isCall, vol: market.vol });
    const price = await this.settings.price({ ...inquiry, mark });
    if (price === undefined) return undefined;
    if (typeof price !== "bigint") throw new TypeError(`price must give a bigint, but gave ${quoted(price)}.`);

    const cost = (size > 0n ? mulDivUp(price, 1n, CENT) : price / CENT) * CENT;
    return cost > 0n && cost < 10n ** 13n * WAD ? cost : undefined;
  }

  /** The markets that trade now. They are read once a block. */
  private snapshot(): Promise<Snapshot> {
    const { options } = this.settings;
    return withTypedErrors(async () => {
      const { number: blockTag, hash, timestamp } = await latestBlock(providerOf(options.contract.runner));
      const known = this.known?.hash === hash ? this.known : { hash, markets: await options.markets({ blockTag }) };
      this.known = known;
      const now = max(BigInt(timestamp), BigInt(Math.floor(Date.now() / 1000)));
      const markets = known.markets.filter(({ spot, opensAt }) => spot !== undefined && opensAt <= now);
      return { markets: markets as Snapshot["markets"], now };
    });
  }

  private forgetOld(): void {
    for (const [identifier, { givenAt }] of this.given) {
      if (Date.now() - givenAt < 2000 * Number(this.quoteSeconds) + CONFIRMATION_MS) return;
      this.given.delete(identifier);
    }
  }
}

function amountIn(body: Body, field: string, places: number): bigint {
  const amount = fromJsonNumber(body[field], places);
  if (amount) return amount;
  throw new InvalidInputError(field, `must be a number above zero with at most ${places} decimals`);
}
