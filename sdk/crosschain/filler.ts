import { latestBlock, providerOf } from "../core/connection";
import { SbetError } from "../core/errors";
import { withTypedErrors } from "../core/reverts";
import type { CrossChain } from "./client";
import { type CrossChainQuote, crossChainTradeId } from "./quote";
import { type CrossChainRoute, ESCROW_STATES, timeOn } from "./route";

export interface FillerOptions {
  /**
   * How deep the trader's payment must be before the maker pays: a number of blocks, its own included, or the node's
   * "safe" (the default) or "finalized" block. If the source then reorganises it away, the maker has paid for nothing.
   */
  confirmations?: number | "safe" | "finalized";
  /** Where Wormhole's signed messages are served. The maker delivers its own if no keeper has, so that it is paid. */
  wormholeApi: string;
  /** How long a keeper has for that. An hour by default. */
  collectAfterSeconds?: number;
  /** Told of each trade that it fails to fill or collect, which it tries again at its next pass. */
  onError?(error: unknown): void;
}

/** How far back one pass searches, so that the trades which are known do not wait. */
const SEARCH_BLOCKS = 5_000;

/**
 * Pays for a maker's trades once their escrow is certain, and sees that each escrow then reaches the maker. The source
 * counts the escrows that it holds for the maker, so neither a relayer nor a node can hide one by leaving it out.
 */
export class Filler {
  /** How long a payment now takes to be confirmed. */
  lagSeconds = 0n;
  private readonly open = new Map<string, CrossChainQuote>();
  /** The confirmed block of the last pass. */
  private readTo?: number;
  /** The earliest block that the search for a missing trade has read. */
  private searchedFrom?: number;

  /** @param listed Gives open trades, on nobody's word. It is asked before the logs are searched. */
  constructor(
    private readonly source: CrossChain,
    private readonly routes: readonly CrossChainRoute[],
    private readonly maker: string,
    private readonly options: FillerOptions,
    private readonly listed?: () => Promise<CrossChainQuote[]>,
  ) {}

  /** Throws if the source cannot be read. */
  work(): Promise<void> {
    return withTypedErrors(async () => {
      const blockTag = await this.confirmedBlock();
      if (this.readTo !== undefined) await this.noteLogs(this.readTo + 1, blockTag);
      this.readTo = blockTag;

      const expected = await this.heldAt(blockTag);
      await this.keepHeld(blockTag);
      if (this.open.size < expected) await this.search(blockTag, expected);
      else this.searchedFrom = undefined;

      for (const quote of this.open.values())
        await withTypedErrors(() => this.serve(quote)).catch((error) => this.options.onError?.(error));
    });
  }

  private async search(blockTag: number, expected: bigint): Promise<void> {
    if (this.searchedFrom === undefined && this.listed) {
      await this.listed()
        .then((quotes) => this.note(quotes))
        .catch((error) => this.options.onError?.(error));
      await this.keepHeld(blockTag);
      if (this.open.size >= expected) return;
    }
    const toBlock = (this.searchedFrom ?? blockTag + 1) - 1;
    const fromBlock = Math.max(0, toBlock - SEARCH_BLOCKS + 1);
    await this.noteLogs(fromBlock, toBlock);
    await this.keepHeld(blockTag);

    this.searchedFrom = fromBlock === 0 ? undefined : fromBlock;
    if (fromBlock === 0 && this.open.size < expected)
      this.options.onError?.(
        new SbetError("REQUEST_FAILED", `The source holds ${expected} escrows, and its logs show ${this.open.size}.`),
      );
  }

  /** The confirmed block can be from before the contract was deployed. */
  private heldAt(blockTag: number): Promise<bigint> {
    const { contract, address } = this.source;
    return contract.heldFor(this.maker, { blockTag }).catch(async (error) => {
      if ((await providerOf(contract.runner).getCode(address, blockTag)) === "0x") return 0n;
      throw error;
    });
  }

  private async noteLogs(fromBlock: number, toBlock: number): Promise<void> {
    if (fromBlock <= toBlock) this.note(await this.source.opened({ maker: this.maker, fromBlock, toBlock }));
  }

  private note(quotes: readonly CrossChainQuote[]): void {
    for (const quote of quotes) if (quote.maker === this.maker) this.open.set(crossChainTradeId(quote), quote);
  }

  /** An escrow proves that this maker signed these very terms. One that is not yet confirmed comes again in the logs. */
  private async keepHeld(blockTag: number): Promise<void> {
    const trades = [...this.open.keys()];
    const statuses = await Promise.all(trades.map((id) => this.source.contract.escrowStatus(id, { blockTag })));
    for (const [at, id] of trades.entries())
      if (ESCROW_STATES[Number(statuses[at])] !== "escrowed") this.open.delete(id);
  }

  private async serve(quote: CrossChainQuote): Promise<void> {
    const { wormholeApi, collectAfterSeconds = 3_600 } = this.options;
    const route = this.routes.find((each) => each.serves(quote));
    const progress = await route?.progress(quote);
    if (route && progress?.state === "escrowed") await route.destination.fill(quote);
    if (route && progress?.state === "filled" && progress.report) {
      const collectAt = progress.report.reportedAt + BigInt(collectAfterSeconds);
      if ((await timeOn(route.destination)) >= collectAt) await route.advance(quote, wormholeApi);
    }
  }

  private async confirmedBlock(): Promise<number> {
    const { confirmations = "safe" } = this.options;
    const isDepth = typeof confirmations === "number";
    const provider = providerOf(this.source.contract.runner);
    const latest = await latestBlock(provider);
    const block = await provider.getBlock(isDepth ? Math.max(0, latest.number - confirmations + 1) : confirmations);
    if (!block) throw new SbetError("REQUEST_FAILED", `The source's node has no "${confirmations}" block.`);
    this.lagSeconds = BigInt(Math.max(0, latest.timestamp - block.timestamp));
    return block.number;
  }
}
