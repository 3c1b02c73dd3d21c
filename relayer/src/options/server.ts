import type { Logger } from "pino";
import { z } from "zod";
import { mulDivUp } from "../../../sdk/core";
import { fromJsonNumber, type NamedInstrument, parseInstrument, toJsonNumber } from "../../../sdk/options";
import type { Config } from "../core/config";
import { causeOf } from "../core/log";
import { callServer } from "../http/outbound";
import { bytes } from "../http/schemas";

export type Shown = NamedInstrument & { bid?: bigint; ask?: bigint };

/** `size` is what the trader buys, and the health factors are the maker's. */
export type Question = NamedInstrument & { trader: string; size: bigint; health: bigint; projectedHealth: bigint };

const [MAX_ANSWER_BYTES, MAX_PRICES_BYTES, MAX_SHOWN] = [16_384, 524_288, 5_000];
const [MARKETS_KEPT_MS, PRICES_KEPT_MS] = [30_000, 3_000];
const HEALTH_STEP = 10n ** 14n;

const dollars = z
  .number()
  .transform((value) => fromJsonNumber(value, 2))
  .pipe(z.bigint("Expected dollars, in whole cents"));
const ifAvailable = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<z.output<z.ZodObject<Shape>> | undefined> =>
  z
    .discriminatedUnion("quote_available", [
      z.object({ quote_available: z.literal(false) }),
      z.object({ quote_available: z.literal(true) }).extend(shape) as z.ZodObject,
    ])
    .transform((answer) => (answer.quote_available ? (answer as z.output<z.ZodObject<Shape>>) : undefined));

const QUOTE = ifAvailable({ usd_cost: dollars, quote_identifier: z.int().min(0) });
const SIGNED = ifAvailable({
  signature: bytes(4_096),
  settlement_deadline: z
    .int()
    .min(0)
    .max(2 ** 32),
});
const MARKETS = z.record(z.string(), z.array(z.string()));
const side = dollars.optional().catch(undefined);
const PRICES = z.record(z.string(), z.object({ bid: side, ask: side }).catch({ bid: undefined, ask: undefined }));

/** One maker's quote server. Whatever it does wrong is logged, and counts as no answer. */
export class QuoteServer {
  readonly name: string;
  readonly maker: string;
  private readonly markets = keptFor(MARKETS_KEPT_MS, () => this.ask("listChainsAndMarkets", MARKETS));
  /** What it shows for one of each instrument. It is asked only when somebody looks. */
  readonly prices = keptFor(PRICES_KEPT_MS, () => this.requestMarkets());

  constructor(
    private readonly entry: Config["SBET_OPTION_SERVERS"][number],
    private readonly settings: Pick<Config, "SBET_NETWORK" | "SBET_OPTION_WAIT_MS">,
    private readonly log: Logger,
  ) {
    [this.name, this.maker] = [entry.name, entry.address];
  }

  /** One that did not say which markets it has is asked about all. */
  async quotes(symbol: string): Promise<boolean> {
    const [chains, { SBET_NETWORK: network }] = [await this.markets(), this.settings];
    return !chains || (Object.hasOwn(chains, network) && chains[network].includes(symbol));
  }

  async requestQuote(question: Question): Promise<{ cost: bigint; nonce: bigint } | undefined> {
    const { symbol, expiry, strike, isCall, size, trader, health, projectedHealth } = question;
    const answer = await this.ask("requestQuote", QUOTE, {
      chain: this.settings.SBET_NETWORK,
      market: symbol,
      expiry_time: Number(expiry),
      strike_price: toJsonNumber(strike),
      is_call: isCall,
      size: toJsonNumber(size > 0n ? size : -size),
      direction: size > 0n ? "buy" : "sell",
      address: trader,
      current_account_health_factor: healthNumber(health),
      projected_account_health_factor: healthNumber(projectedHealth),
    });
    return answer && { cost: answer.usd_cost, nonce: BigInt(answer.quote_identifier) };
  }

  async acceptQuote(nonce: bigint): Promise<{ signature: string; deadline: bigint } | undefined> {
    const answer = await this.ask("acceptQuote", SIGNED, { quote_identifier: Number(nonce) });
    return answer && { signature: answer.signature, deadline: BigInt(answer.settlement_deadline) };
  }

  /** A server need not have this route, so a failure is no fault. */
  async confirm(nonce: bigint, transaction: string): Promise<void> {
    const body = { quote_identifier: Number(nonce), transaction_hash: transaction };
    await this.call("txConfirmation", body).catch(() => undefined);
  }

  warn(cause: string): void {
    this.log.warn({ server: this.name, cause }, "A quote server's answer was not used");
  }

  /** A wrong name or price costs only itself. */
  private async requestMarkets(): Promise<Shown[]> {
    const body = { chain: this.settings.SBET_NETWORK, size: 1 };
    const prices = await this.ask("requestMarkets", PRICES, body, MAX_PRICES_BYTES);
    return Object.entries(prices ?? {})
      .slice(0, MAX_SHOWN)
      .flatMap(([name, { bid, ask }]) => {
        try {
          return bid || ask ? [{ ...parseInstrument(name), bid: bid || undefined, ask: ask || undefined }] : [];
        } catch {
          return [];
        }
      });
  }

  private async ask<T>(path: string, schema: z.ZodType<T>, body?: object, maxBytes?: number): Promise<T | undefined> {
    try {
      const { status, text } = await this.call(path, body, maxBytes);
      if (status < 200 || status > 299) throw new Error(`It answered with status ${status}.`);
      const { data, error } = schema.safeParse(JSON.parse(text));
      if (error) throw new Error(`${error.issues[0].path.join(".").slice(0, 80)}: ${error.issues[0].message}.`);
      return data;
    } catch (error) {
      this.warn(`${path}: ${causeOf(error)}`);
      return undefined;
    }
  }

  private call(path: string, body?: object, maxBytes = MAX_ANSWER_BYTES): ReturnType<typeof callServer> {
    return callServer(this.entry, path, { body, maxBytes, waitMs: this.settings.SBET_OPTION_WAIT_MS });
  }
}

/** To four decimals. It rounds up, so that 1 or less still means that the account can be liquidated. */
export function healthNumber(health: bigint): number {
  return toJsonNumber(mulDivUp(health, 1n, HEALTH_STEP) * HEALTH_STEP);
}

/** Callers share one read while it is under way, and for a while after. */
function keptFor<T>(keptMs: number, read: () => Promise<T>): () => Promise<T> {
  let [answer, until]: [Promise<T> | undefined, number] = [undefined, 0];
  return () => {
    if (answer && Date.now() < until) return answer;
    until = Infinity;
    return (answer = read().finally(() => (until = Date.now() + keptMs)));
  };
}
