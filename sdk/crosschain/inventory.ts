import { ZeroAddress } from "ethers";
import { latestBlock, providerOf, signerOf } from "../core/connection";
import { SbetError, ShortfallError } from "../core/errors";
import { min } from "../core/math";
import { accountOf } from "../core/signing";
import type { CrossChainQuote } from "./quote";
import type { CrossChainRoute } from "./route";

interface Funds {
  account: string;
  gasCost: bigint;
  byToken: Map<string, { balance: bigint; allowance: bigint }>;
}

/** A fill's limit, with its spare gas. */
const FILL_GAS = 1_000_000n;
/** How long past its expiry a quote is kept, in case a node is slow to show its payment. */
const GRACE_SECONDS = 15n;

/** What a maker can still promise on one destination. A quote that it then fails to fill costs its trader the fee. */
export class Inventory {
  /** Those whose funds are read. */
  readonly assets = new Set([ZeroAddress]);
  private funds?: Funds;
  /** Quotes that can still be paid for, or are paid for and not yet filled. */
  private readonly promised = new Set<CrossChainQuote>();

  constructor(readonly route: CrossChainRoute) {}

  /** @param now The source's time. */
  async refresh(now: bigint): Promise<void> {
    const { source, destination } = this.route;
    const { timestamp } = await latestBlock(providerOf(source.contract.runner));
    const ended: CrossChainQuote[] = [];
    for (const quote of [...this.promised]) {
      const state = (await this.route.progress(quote))?.state;
      const hasLapsed = timestamp > quote.quoteExpiry || now > quote.quoteExpiry + GRACE_SECONDS;
      if (state ? state !== "escrowed" : hasLapsed) ended.push(quote);
    }

    // Read after the quotes, so that what a fill has spent is gone from the funds before it leaves the promises.
    const { runner } = destination.contract;
    const account = await accountOf(signerOf(runner));
    const assets = [...this.assets];
    const [fees, ...amounts] = await Promise.all([
      providerOf(runner).getFeeData(),
      ...assets.map((asset) => destination.funds(asset, account)),
    ]);
    const gasCost = FILL_GAS * (fees.maxFeePerGas ?? fees.gasPrice ?? 0n);
    this.funds = { account, gasCost, byToken: new Map(assets.map((asset, at) => [asset, amounts[at]])) };
    for (const quote of ended) this.promised.delete(quote);
  }

  /** Sets the quote's funds aside. Throws if what is left does not cover it. */
  promise(quote: CrossChainQuote): void {
    const { account = ZeroAddress, gasCost = 0n, byToken } = this.funds ?? {};
    const { address: spender, chainId } = this.route.destination;
    const all = [...this.promised, quote];
    const owed = (token: string): bigint =>
      all.reduce((sum, each) => sum + (each.quoteToken === token ? each.quoteTokenAmount : 0n), 0n);

    const [token, needed] = [quote.quoteToken, owed(quote.quoteToken)];
    const { balance = 0n, allowance = 0n } = byToken?.get(token) ?? {};
    if (min(balance, allowance) < needed)
      throw new ShortfallError({ account, token, spender, balance, allowance, needed });
    if ((byToken?.get(ZeroAddress)?.balance ?? 0n) < owed(ZeroAddress) + gasCost)
      throw new SbetError("NO_GAS", `${account} has too little ETH on chain ${chainId} to pay for a fill's gas.`);
    this.promised.add(quote);
  }
}
