import { providerOf } from "../core/connection";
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
  /** Told of each trade that it fails to fill or collect. It tries again at its next pass. */
  onError?(error: unknown): void;
}

/** Pays for a maker's trades once their escrow is certain, and sees that each escrow then reaches the maker. */
export class Filler {
  private readonly open = new Map<string, CrossChainQuote>();
  /** The first block of the last range of logs, and the first after it. Each is read twice, as a node can lag. */
  private range?: [number | undefined, number];

  /** @param listed Gives open trades, on nobody's word. With it, logs from before the first pass are not read. */
  constructor(
    private readonly source: CrossChain,
    private readonly routes: readonly CrossChainRoute[],
    private readonly maker: string,
    private readonly options: FillerOptions,
    private readonly listed?: () => Promise<CrossChainQuote[]>,
  ) {}

  /** Throws if the source cannot be read. */
  async work(): Promise<void> {
    const confirmed = await withTypedErrors(() => this.confirmedBlock());
    const listed = await this.listed?.().catch((error) => void this.options.onError?.(error));
    const fromBlock = this.range ? (this.range[0] ?? this.range[1]) : listed && confirmed;
    const logged = await this.source.opened({ maker: this.maker, fromBlock, toBlock: confirmed });
    this.range = [this.range?.[1] ?? fromBlock, confirmed + 1];

    for (const quote of [...logged, ...(listed ?? [])]) this.note(quote);
    for (const [tradeId, quote] of this.open)
      await withTypedErrors(() => this.serve(tradeId, quote, confirmed)).catch((error) =>
        this.options.onError?.(error),
      );
  }

  private note(quote: CrossChainQuote): void {
    try {
      if (quote.maker === this.maker) this.open.set(crossChainTradeId(quote), quote);
    } catch (error) {
      this.options.onError?.(error);
    }
  }

  private async serve(tradeId: string, quote: CrossChainQuote, confirmed: number): Promise<void> {
    const { wormholeApi, collectAfterSeconds = 3_600 } = this.options;
    const route = this.routes.find((each) => each.serves(quote));
    const progress = await route?.progress(quote);
    if (route && progress?.state === "escrowed") {
      // The escrow proves that this maker signed these very terms.
      const status = await this.source.contract.escrowStatus(tradeId, { blockTag: confirmed });
      if (ESCROW_STATES[Number(status)] === "escrowed") await route.destination.fill(quote);
    } else if (route && progress?.state === "filled" && progress.report) {
      const collectAt = progress.report.reportedAt + BigInt(collectAfterSeconds);
      if ((await timeOn(route.destination)) >= collectAt) await route.advance(quote, wormholeApi);
    } else this.open.delete(tradeId);
  }

  private async confirmedBlock(): Promise<number> {
    const { confirmations = "safe" } = this.options;
    const isDepth = typeof confirmations === "number";
    const block = await providerOf(this.source.contract.runner).getBlock(isDepth ? "latest" : confirmations);
    if (!block) throw new SbetError("REQUEST_FAILED", `The source's node has no "${confirmations}" block.`);
    return Math.max(0, isDepth ? block.number - confirmations + 1 : block.number);
  }
}
