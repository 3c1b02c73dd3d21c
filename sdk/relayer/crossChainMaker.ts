import { ZeroAddress } from "ethers";
import { IERC20Metadata__abi } from "../../typechain-types/abis/IERC20Metadata";
import { bind } from "../core/bind";
import { providerOf, signerOf } from "../core/connection";
import { InvalidInputError } from "../core/errors";
import { address, fields, integer, list } from "../core/input";
import { min } from "../core/math";
import { withTypedErrors } from "../core/reverts";
import { accountOf } from "../core/signing";
import type { CrossChain } from "../crosschain/client";
import { Filler, type FillerOptions } from "../crosschain/filler";
import { Inventory } from "../crosschain/inventory";
import type { CrossChainQuote, SignedCrossChainQuote } from "../crosschain/quote";
import { CrossChainRoute, timeOn } from "../crosschain/route";
import { checkApi } from "../crosschain/wormhole";
import { tradeOn } from "../swap/levels";
import type { CrossChainRelayer } from "./crossChainClient";
import type { CrossChainLadder } from "./crossChainTypes";
import { LEVELS_LIFE_MS, MAX_AHEAD_SECONDS, type MakerOptions } from "./maker";
import type { QuoteRequest } from "./swapTypes";

export interface CrossChainMakerOptions extends FillerOptions, Pick<MakerOptions, "account" | "price"> {
  /** Connected to the signer that signs quotes. Take its address, and the destinations', from a source that you trust. */
  source: CrossChain;
  /** Each is connected to the signer that pays on its chain. That one has approved it. */
  destinations: readonly CrossChain[];
  /** Lists the maker's open trades after a restart, which spares a search of the source's logs. It is not trusted. */
  relayer?: CrossChainRelayer;
  /** How often to look for trades. 5,000 by default. */
  pollMs?: number;
}

/** A maker's side of trades across chains. It fills and collects until `close`, and a `Maker` gives it requests. */
export class CrossChainMaker {
  private book = { ladders: [] as readonly CrossChainLadder[], until: 0 };
  private readonly decimals = new Map<string, number>();
  private readonly filler: Filler;
  private readonly inventories: readonly Inventory[];
  /** How far the source's time is ahead of the clock. Unset while trades cannot be followed, so that none is quoted. */
  private leadSeconds?: bigint;
  private pass: Promise<void> = Promise.resolve();
  private stocktaking: Promise<void> = Promise.resolve();
  private timer?: ReturnType<typeof setTimeout>;
  private isClosed = false;

  private constructor(
    private readonly options: CrossChainMakerOptions,
    private readonly account: string,
    routes: readonly CrossChainRoute[],
  ) {
    this.inventories = routes.map((route) => new Inventory(route));
    const { source, relayer } = options;
    this.filler = new Filler(source, routes, account, options, relayer && (() => listOpen(relayer, account)));
  }

  /** Throws `WRONG_PEER` for a destination whose fills the source would not pay for. */
  static async connect(options: CrossChainMakerOptions): Promise<CrossChainMaker> {
    const { source, destinations, confirmations, wormholeApi } = fields("options", options, "confirmations", "account");
    checkApi(wormholeApi);
    if (confirmations !== undefined && confirmations !== "safe" && confirmations !== "finalized")
      integer("confirmations", confirmations, 1n, 100_000n);
    for (const { contract } of [source, ...list("destinations", destinations)]) signerOf(contract.runner);

    const account = address("account", options.account ?? (await accountOf(signerOf(source.contract.runner))));
    const routes = await Promise.all(destinations.map((destination) => CrossChainRoute.connect(source, destination)));
    const maker = new CrossChainMaker(options, account, routes);
    await maker.work();
    maker.schedule();
    return maker;
  }

  /** Those that have not lapsed. */
  get ladders(): readonly CrossChainLadder[] {
    return Date.now() < this.book.until ? this.book.ladders : [];
  }

  /** For `Maker.publishCrossChain`. The earlier ones end at once, even if these are refused. */
  async setLadders(ladders: readonly CrossChainLadder[]): Promise<void> {
    const book = (this.book = { ladders: [] as readonly CrossChainLadder[], until: Date.now() + LEVELS_LIFE_MS });
    book.ladders = await withTypedErrors(async () => {
      const checked = await Promise.all(list("ladders", ladders).map((each) => this.check(each)));
      const fresh = checked.filter((each) => !this.inventoryOn(each.dstChainId).assets.has(each.quoteToken));
      for (const { dstChainId, quoteToken } of fresh) this.inventoryOn(dstChainId).assets.add(quoteToken);
      if (fresh.length > 0) await this.takeStock();
      return checked;
    });
  }

  /** For `Maker`. It signs only what its ladders cover and it can fill. Undefined declines. */
  async answer(request: QuoteRequest): Promise<SignedCrossChainQuote | undefined> {
    const { crossChain, baseToken, quoteToken, baseTokenAmount, quoteTokenAmount } = request;
    const ladder = this.ladders.find(
      (each) =>
        each.dstChainId === crossChain?.dstChainId && each.baseToken === baseToken && each.quoteToken === quoteToken,
    );
    // With both amounts, the relayer would be naming the price.
    const isOneSided = (baseTokenAmount === undefined) !== (quoteTokenAmount === undefined);
    const listed = ladder && isOneSided ? tradeOn(ladder, request) : undefined;
    const price = listed && this.options.price ? await this.options.price(request, listed) : listed;
    if (!crossChain || !price || this.leadSeconds === undefined || this.isClosed) return undefined;

    const inventory = this.inventoryOn(crossChain.dstChainId);
    const { source, destination } = inventory.route;
    const latest = BigInt(Math.floor(Date.now() / 1000)) + this.leadSeconds + MAX_AHEAD_SECONDS;
    const quote = {
      ...{ srcChainId: source.chainId, srcSettlement: source.address },
      ...{ dstChainId: destination.chainId, dstSettlement: destination.address },
      ...{ maker: this.account, srcTrader: request.effectiveTrader, dstTrader: request.trader, baseToken, quoteToken },
      ...{ baseTokenAmount: price.baseTokenAmount, quoteTokenAmount: price.quoteTokenAmount },
      ...{ xChainFee: crossChain.xChainFee, fillDeadline: crossChain.fillDeadline },
      ...{ quoteExpiry: min(request.quoteExpiry, latest), txid: request.id },
    };
    try {
      const { lagSeconds } = this.filler;
      if (quote.quoteExpiry + lagSeconds > quote.fillDeadline)
        throw new InvalidInputError("confirmations", `take ${lagSeconds} seconds, so the fill deadline would pass`);
      inventory.promise(quote);
    } catch (error) {
      return void this.options.onError?.(error);
    }
    return source.sign(quote);
  }

  /** Stops quoting and filling, once the pass under way has ended. Trades that are left unfilled are refunded. */
  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.pass;
  }

  private async work(): Promise<void> {
    try {
      await this.filler.work();
      const time = await withTypedErrors(() => timeOn(this.options.source));
      await withTypedErrors(() => this.takeStock());
      this.leadSeconds = time - BigInt(Math.floor(Date.now() / 1000));
    } catch (error) {
      this.leadSeconds = undefined;
      throw error;
    }
  }

  private schedule(): void {
    if (this.isClosed) return;
    this.timer = setTimeout(() => {
      this.pass = this.work()
        .catch((error) => this.options.onError?.(error))
        .finally(() => this.schedule());
    }, this.options.pollMs ?? 5_000);
  }

  /** One at a time, so that an older reading never replaces a newer. */
  private takeStock(): Promise<void> {
    const read = async (): Promise<void> => {
      const now = BigInt(Math.floor(Date.now() / 1000)) + (this.leadSeconds ?? 0n);
      for (const inventory of this.inventories) await inventory.refresh(now);
    };
    return (this.stocktaking = this.stocktaking.then(read, read));
  }

  private inventoryOn(chainId: number): Inventory {
    const inventory = this.inventories.find(({ route }) => route.destination.chainId === chainId);
    if (inventory) return inventory;
    throw new InvalidInputError("dstChainId", `must be one of the maker's destinations, but is ${chainId}`);
  }

  /** Wrong decimals would misprice by powers of ten, so each token's own chain is asked. */
  private async check(ladder: CrossChainLadder): Promise<CrossChainLadder> {
    const { source, destination } = this.inventoryOn(ladder.dstChainId).route;
    const checked = { ...ladder, dstAccount: await accountOf(signerOf(destination.contract.runner)) };
    for (const [side, { chainId, contract }] of [["base", source] as const, ["quote", destination] as const]) {
      const token = (checked[`${side}Token`] = address(`${side}Token`, ladder[`${side}Token`]));
      const read = async (): Promise<number> => {
        const provider = providerOf(contract.runner);
        if ((await provider.getCode(token)) === "0x")
          throw new InvalidInputError(
            `${side}Token`,
            `must be a token on chain ${chainId}, where ${token} has no code`,
          );
        return Number(await bind(IERC20Metadata__abi, token, provider).decimals());
      };
      const decimals = token === ZeroAddress ? 18 : (this.decimals.get(`${chainId} ${token}`) ?? (await read()));
      this.decimals.set(`${chainId} ${token}`, decimals);
      if (decimals !== ladder[`${side}Decimals`])
        throw new InvalidInputError(`${side}Decimals`, `must be ${decimals}, as ${token} has on chain ${chainId}`);
    }
    return checked;
  }
}

async function listOpen(relayer: CrossChainRelayer, maker: string): Promise<CrossChainQuote[]> {
  const quotes: CrossChainQuote[] = [];
  // The bound is for a relayer that never ends its list.
  for (let cursor: string | undefined, pages = 0; pages === 0 || (cursor && pages < 50); pages++) {
    const page = await relayer.crossChainTrades({ maker, open: true, cursor, limit: 200 }, { deadlineMs: 10_000 });
    quotes.push(...page.items.map(({ quote }) => quote));
    cursor = page.next;
  }
  return quotes;
}
