import { type Provider, ZeroAddress } from "ethers";
import { IERC20Metadata__abi } from "../../typechain-types/abis/IERC20Metadata";
import { bind } from "../core/bind";
import { latestBlock, providerOf, signerOf } from "../core/connection";
import { InvalidInputError, SbetError } from "../core/errors";
import { address } from "../core/input";
import { max, min } from "../core/math";
import { withTypedErrors } from "../core/reverts";
import { now } from "../swap/auction/values";
import type { FirmQuotes } from "../swap/firmQuotes";
import { type Ladder, tradeOn } from "../swap/levels";
import type { CrossChainLadder } from "./crossChainTypes";
import type { MakerMessage } from "./messages";
import { isPassing, keepConnected, type Link, type SocketClass } from "./socket";
import type { QuoteRequest } from "./swapTypes";
import { RelayerError } from "./wire";

export interface MakerPrice {
  baseTokenAmount: bigint;
  quoteTokenAmount: bigint;
  /** The least partial fill. By default, the ladder's minimum. */
  minBaseTokenAmount?: bigint;
}

export interface MakerOptions {
  /** Connected to the maker's signer. Take its address from a source that you trust. */
  quotes: FirmQuotes;
  /** The account that trades, if the signer signs for a contract wallet. */
  account?: string;
  /** With an operator's key, the name to trade under. A maker's key has its own. */
  name?: string;
  /** The last word on a request that the levels cover, at the price `listed`. Undefined declines it. */
  price?(request: QuoteRequest, listed: MakerPrice): MakerPrice | undefined | Promise<MakerPrice | undefined>;
  /** A `CrossChainMaker`, which answers the requests for other chains. It is closed apart from this maker. */
  crossChain?: {
    readonly ladders: readonly CrossChainLadder[];
    setLadders(ladders: readonly CrossChainLadder[]): Promise<void>;
    answer(request: QuoteRequest): Promise<object | undefined>;
  };
  /** Told of each quote that the relayer turned down, each failure to price or sign, and a connection's refusal. */
  onError?(error: unknown): void;
}

interface Endpoint {
  url: string;
  apiKey?: string;
  Socket: SocketClass;
}

/** Levels that are not published again within this time lapse, here and at the relayer. */
export const LEVELS_LIFE_MS = 60_000;
/** The relayer proposes each expiry and nonce. Neither is signed if it is further ahead than this. */
export const MAX_AHEAD_SECONDS = 60n;

/** A market maker's connection to a relayer. It signs only what its own levels cover, and reconnects by itself. */
export class Maker {
  private readonly link: Link;
  private readonly waiting = new Map<string, (error?: Error) => void>();
  private book = { ladders: [] as readonly Ladder[], until: 0 };
  /** How far a test chain's time is ahead of the clock. */
  private leadSeconds = 0n;
  private readonly decimals = new Map<string, number>();
  private sent = 0;
  private published = 0;

  private constructor(
    private readonly options: MakerOptions & { account: string; weth: string },
    { url, apiKey, Socket }: Endpoint,
  ) {
    this.link = keepConnected<MakerMessage>(Socket, {
      url: () => url,
      onOpen: () => void this.link.send({ type: "hello", apiKey, account: options.account, name: options.name }),
      onMessage: (message) => this.receive(message),
      onDisconnect: () => queueMicrotask(() => this.abandon(lost())),
      onError: (error) => {
        if (!isPassing(error) || this.waiting.has("welcome")) this.abandon(error);
        options.onError?.(error);
      },
    });
  }

  /** For `Relayer.connectMaker`. */
  static async connect(options: MakerOptions, endpoint: Endpoint): Promise<Maker> {
    const { contract } = options.quotes;
    const [signer, weth] = await withTypedErrors(() =>
      Promise.all([signerOf(contract.runner).getAddress(), contract.weth()]),
    );
    const account = address("account", options.account ?? signer);
    const maker = new Maker({ ...options, account, weth }, endpoint);
    await maker.reply("welcome").catch((error) => {
      maker.close();
      throw error;
    });
    return maker;
  }

  /** Replaces all the maker's levels. They lapse after a minute, so publish them again sooner. */
  async publish(ladders: readonly Ladder[]): Promise<void> {
    const turn = ++this.published;
    const isLatest = (): boolean => turn === this.published;
    try {
      const checked = await Promise.all(ladders.map((ladder) => this.check(ladder)));
      if (!isLatest()) return;
      this.book = { ladders: checked, until: Date.now() + LEVELS_LIFE_MS };
      await Promise.all([this.call({ type: "levels", ladders: checked }), this.readLead()]);
    } catch (error) {
      // The maker has moved on from the old prices, even though the new ones are refused.
      if (isLatest() && (error as SbetError).code !== "REQUEST_FAILED") {
        this.book.until = 0;
        this.link.send({ type: "levels", id: "none", ladders: [] });
      }
      throw error;
    }
  }

  /** `publish`, for the levels whose quote token is on another chain. Neither replaces the other's. */
  async publishCrossChain(ladders: readonly CrossChainLadder[]): Promise<void> {
    const { crossChain } = this.options;
    if (!crossChain) throw new InvalidInputError("crossChain", "must be given to connectMaker first");
    await crossChain
      .setLadders(ladders)
      .finally(() => this.call({ type: "crossChainLevels", ladders: crossChain.ladders }));
  }

  /** Stops an account's requests reaching this maker, for at most a day. Zero lifts that. */
  restrict(trader: string, seconds: number): Promise<void> {
    return this.call({ type: "restrict", trader, seconds });
  }

  close(): void {
    this.link.stop();
    this.abandon(lost());
  }

  private receive(message: MakerMessage): void {
    if (message.type === "request") return void this.answer(message);
    if (message.type === "done") return this.waiting.get(message.id)?.();
    if (message.type === "refused")
      return (this.waiting.get(message.id) ?? this.options.onError)?.(new RelayerError(message.error));
    if (message.type !== "welcome") return;

    this.waiting.get("welcome")?.();
    if (this.ladders.length > 0) this.link.send({ type: "levels", id: "again", ladders: this.ladders });
    const abroad = this.options.crossChain?.ladders;
    if (abroad?.length) this.link.send({ type: "crossChainLevels", id: "again", ladders: abroad });
  }

  private async answer(request: QuoteRequest): Promise<void> {
    const quoting = request.crossChain ? this.options.crossChain?.answer(request) : this.quote(request);
    const quote = await quoting?.catch((error) => void this.options.onError?.(error));
    this.link.send({ type: quote ? "quote" : "decline", id: request.id, ...quote });
  }

  private async quote(request: QuoteRequest): Promise<object | undefined> {
    const { quotes, account: maker, weth } = this.options;
    const { trader, effectiveTrader, baseToken, quoteToken, nonce, id: txid } = request;
    const [base, paid] = [baseToken, quoteToken].map((token) => (token === ZeroAddress ? weth : token));
    const ladder = this.ladders.find((each) => each.baseToken === base && each.quoteToken === paid);
    // With both amounts, the relayer would be naming the price.
    const isOneSided = (request.baseTokenAmount === undefined) !== (request.quoteTokenAmount === undefined);
    const listed = ladder && isOneSided ? tradeOn(ladder, request) : undefined;
    if (!ladder || !listed) return undefined;
    // A nonce far ahead would end every later quote to this trader.
    if (nonce > BigInt(Date.now()) + 1000n * MAX_AHEAD_SECONDS)
      throw new SbetError("NONCE_AHEAD", "The relayer's nonce is over a minute ahead. Check both clocks.");

    const price: MakerPrice | undefined = this.options.price ? await this.options.price(request, listed) : listed;
    if (!price) return undefined;
    const { baseTokenAmount, quoteTokenAmount, quoteExpiry, signature } = await quotes.sign({
      ...{ maker, trader, effectiveTrader, baseToken, quoteToken, nonce, txid },
      baseTokenAmount: price.baseTokenAmount,
      quoteTokenAmount: price.quoteTokenAmount,
      minBaseTokenAmount: price.minBaseTokenAmount ?? min(ladder.minBaseTokenAmount, price.baseTokenAmount),
      quoteExpiry: min(request.quoteExpiry, now() + this.leadSeconds + MAX_AHEAD_SECONDS),
    });
    return { baseTokenAmount, quoteTokenAmount, quoteExpiry, signature };
  }

  private get ladders(): readonly Ladder[] {
    return Date.now() < this.book.until ? this.book.ladders : [];
  }

  private readLead(): Promise<void> {
    return withTypedErrors(async () => {
      const { timestamp } = await latestBlock(this.provider);
      this.leadSeconds = max(0n, BigInt(timestamp) - now());
    });
  }

  /** Wrong decimals would misprice by powers of ten, so the chain is asked, and not only the relayer. */
  private check(ladder: Ladder): Promise<Ladder> {
    return withTypedErrors(async () => {
      const checked = { ...ladder };
      for (const side of ["base", "quote"] as const) {
        const token = (checked[`${side}Token`] = address(`${side}Token`, ladder[`${side}Token`]));
        if (token === ZeroAddress) throw new InvalidInputError(`${side}Token`, "must be WETH, which serves ETH too");
        const decimals =
          this.decimals.get(token) ?? Number(await bind(IERC20Metadata__abi, token, this.provider).decimals());
        this.decimals.set(token, decimals);
        if (decimals !== ladder[`${side}Decimals`])
          throw new InvalidInputError(`${side}Decimals`, `must be ${decimals}, as ${token} has`);
      }
      return checked;
    });
  }

  private get provider(): Provider {
    return providerOf(this.options.quotes.contract.runner);
  }

  private call(message: object): Promise<void> {
    const id = `${++this.sent}`;
    return this.link.send({ ...message, id }) ? this.reply(id) : Promise.reject(lost());
  }

  private reply(id: string): Promise<void> {
    return new Promise((resolve, reject) =>
      this.waiting.set(id, (error) => {
        this.waiting.delete(id);
        if (error) reject(error);
        else resolve();
      }),
    );
  }

  private abandon(error: Error): void {
    for (const settle of [...this.waiting.values()]) settle(error);
  }
}

function lost(): SbetError {
  return new SbetError("REQUEST_FAILED", "The connection to the relayer is not open. Try again.");
}
