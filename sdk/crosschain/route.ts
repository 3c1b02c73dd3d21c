import { latestBlock, providerOf } from "../core/connection";
import { InvalidInputError, RevertError, SbetError } from "../core/errors";
import { max } from "../core/math";
import { withTypedErrors } from "../core/reverts";
import type { CrossChain } from "./client";
import { checkQuote, type CrossChainQuote, crossChainTradeId } from "./quote";
import { fetchSignedMessage, type MessageId, signedMessageUrl } from "./wormhole";

/**
 * `escrowed`: the maker has yet to pay. `filled`: it has paid. `unfilled`: it can no longer pay.
 * The other three are ends: the escrow went to the maker, came back on a report, or came back after 30 days without one.
 */
export type CrossChainState = "escrowed" | "filled" | "unfilled" | "settled" | "refunded" | "reclaimed";

/** What anyone can send to bring a trade nearer to its end. A `report` goes to the destination. */
export type CrossChainStep = { kind: "report" } | { kind: "deliver"; message: string } | { kind: "reclaim" };

export interface CrossChainProgress {
  state: CrossChainState;
  /** The destination's latest report, until the trade ends. */
  report?: MessageId & { reportedAt: bigint };
}

/** By the contract's `EscrowStatus`. */
export const ESCROW_STATES = [undefined, "escrowed", "settled", "refunded", "reclaimed"] as const;
export const SILENCE_SECONDS = 30n * 86_400n;
const REPORT_INTERVAL_SECONDS = 86_400n;
/** Several times what a block takes to become final. */
const OVERDUE_SECONDS = 7_200n;
const FILLED = 1n;

/** Two chains' contracts, for trades from the first to the second. */
export class CrossChainRoute {
  private constructor(
    readonly source: CrossChain,
    readonly destination: CrossChain,
    private readonly wormholeChainId: number,
  ) {}

  /**
   * Throws `WRONG_PEER` unless the source believes this destination, and nothing else on its chain. Take both
   * addresses from somewhere that you trust.
   */
  static connect(source: CrossChain, destination: CrossChain): Promise<CrossChainRoute> {
    return withTypedErrors(async () => {
      const [peer, own] = await Promise.all([
        source.contract.peers(destination.chainId),
        destination.wormhole.chainId(),
      ]);
      if (peer.settlement === destination.address && peer.wormholeChainId === own)
        return new CrossChainRoute(source, destination, Number(own));

      const found = peer.wormholeChainId ? `${peer.settlement} on Wormhole's chain ${peer.wormholeChainId}` : "not set";
      throw new SbetError(
        "WRONG_PEER",
        `Chain ${source.chainId}'s peer for chain ${destination.chainId} is ${found}, and must be ${destination.address} on Wormhole's chain ${own}.`,
      );
    });
  }

  /** Whether a quote is between this route's two contracts. */
  serves(quote: CrossChainQuote): boolean {
    const [{ source, destination }, terms] = [this, checkQuote(quote)];
    const named = [terms.srcChainId, terms.srcSettlement, terms.dstChainId, terms.dstSettlement];
    return `${named}` === `${[source.chainId, source.address, destination.chainId, destination.address]}`;
  }

  /** Undefined if the trader has not paid. */
  progress(quote: CrossChainQuote): Promise<CrossChainProgress | undefined> {
    return withTypedErrors(async () => {
      const state = ESCROW_STATES[Number(await this.source.contract.escrowStatus(this.idOf(quote)))];
      return state === "escrowed" ? this.atDestination(quote) : state && { state };
    });
  }

  /** For a trade whose escrow is known to be held. It reads only the destination. */
  atDestination(quote: CrossChainQuote): Promise<CrossChainProgress> {
    return withTypedErrors(async () => {
      const { contract, address: emitter } = this.destination;
      const { number: blockTag, timestamp } = await latestBlock(providerOf(contract.runner));
      const { outcome, sequence, reportedAt } = await contract.reports(this.idOf(quote), { blockTag });
      if (outcome === 0n) return { state: timestamp > quote.fillDeadline ? "unfilled" : "escrowed" };
      const report = { chain: this.wormholeChainId, emitter, sequence, reportedAt };
      return { state: outcome === FILLED ? "filled" : "unfilled", report };
    });
  }

  /**
   * Undefined if the trade has ended, or must wait for its maker or for the guardians. It never reclaims an escrow
   * whose maker has paid. It throws once the guardians are overdue, as a wrong URL looks the same.
   * @param wormholeApi Where signed messages are served, such as https://api.testnet.wormholescan.io.
   */
  nextStep(quote: CrossChainQuote, wormholeApi: string): Promise<CrossChainStep | undefined> {
    return withTypedErrors(async () => {
      const { state, report } = (await this.progress(quote)) ?? {};
      if (state !== "escrowed" && state !== "filled" && state !== "unfilled") return undefined;
      if (state === "unfilled" && (await timeOn(this.source)) >= quote.fillDeadline + SILENCE_SECONDS)
        return { kind: "reclaim" };

      const message = report && (await fetchSignedMessage(wormholeApi, report));
      if (message && (await this.accepts(quote, message))) return { kind: "deliver", message };
      const reportableAt = report ? report.reportedAt + REPORT_INTERVAL_SECONDS : quote.fillDeadline + 1n;
      const now = await timeOn(this.destination);
      if (now >= reportableAt) return { kind: "report" };
      if (!report || message || now < report.reportedAt + OVERDUE_SECONDS) return undefined;
      const url = signedMessageUrl(wormholeApi, report);
      throw new SbetError("REQUEST_FAILED", `After two hours there is no signed report at ${url}. Check that URL.`);
    });
  }

  /** Sends the next step, if there is one, and says which it was. The client of that step's chain needs a signer. */
  async advance(quote: CrossChainQuote, wormholeApi: string): Promise<CrossChainStep["kind"] | undefined> {
    const step = await this.nextStep(quote, wormholeApi);
    if (step?.kind === "report") await this.destination.report(quote);
    if (step?.kind === "deliver") await this.source.deliver(quote, step.message);
    if (step?.kind === "reclaim") await this.source.reclaim(quote);
    return step?.kind;
  }

  private idOf(quote: CrossChainQuote): string {
    if (this.serves(quote)) return crossChainTradeId(quote);
    throw new InvalidInputError("quote", "is between other contracts than this route's");
  }

  /** A message lapses a day after the guardians who signed it are replaced. */
  private accepts(quote: CrossChainQuote, message: string): Promise<boolean> {
    return withTypedErrors(() => this.source.contract.deliver.staticCall(checkQuote(quote), message)).then(
      () => true,
      (error) => (error instanceof RevertError ? false : Promise.reject(error)),
    );
  }
}

/** The earliest time of a chain's next block. */
export async function timeOn({ contract }: CrossChain): Promise<bigint> {
  const { timestamp } = await latestBlock(providerOf(contract.runner));
  return max(BigInt(timestamp), BigInt(Math.floor(Date.now() / 1000)));
}
