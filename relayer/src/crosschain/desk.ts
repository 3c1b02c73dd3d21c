import { TypedDataEncoder, ZeroAddress } from "ethers";
import { max, min } from "../../../sdk/core";
import {
  CROSS_CHAIN_QUOTE_TYPES,
  type CrossChainQuote,
  type CrossChainRoute,
  crossChainTradeId,
  tradeCall,
} from "../../../sdk/crosschain";
import { type CrossChainLadder, type CrossChainOffer, type QuoteRequest, toWire } from "../../../sdk/relayer";
import { tradeOn } from "../../../sdk/swap";
import { acceptedSignature } from "../chain/signers";
import type { View } from "../chain/view";
import { Refusal } from "../core/refusal";
import type { Database } from "../store/database";
import type { Shared } from "../store/redis";
import type { Engine } from "../swaps/engine";
import type { Answer, ConnectedMaker } from "../swaps/hub";
import { type Claim, LiveQuotes, type Stands } from "../swaps/live";
import type { RfqOptions } from "../swaps/rfq";
import { SharedQuotes } from "../swaps/sharedQuotes";
import type { Swap, Taker } from "../swaps/types";
import { strayFrom } from "../swaps/verify";
import type { Destination, Destinations } from "./destinations";
import { listDefaulters } from "./queries";

/** Gives the desk, or refuses if the deployment has none. */
export type CrossChainOf = () => CrossChainDesk;

/** With the account that pays on the destination. */
export type FundedOffer = CrossChainOffer & { dstAccount: string };

/** The fee is this many times today's cost, as gas can rise while the guardians wait for finality. */
const FEE_MULTIPLE = 2n;
/** A maker that leaves this many trades unpaid in a day is not asked, as each costs its trader the fee. */
const [MAX_REFUNDS, SUSPENSION_SECONDS] = [3, 86_400n];
/** EIP-7702: an account with this code is still a key's, on every chain. */
const DELEGATION = "0xef0100";

/** Firm quotes whose maker pays on another chain. */
export class CrossChainDesk {
  private readonly live: LiveQuotes<FundedOffer>;

  constructor(
    readonly engine: Engine,
    readonly destinations: Destinations,
    private readonly db: Database,
    shared?: Shared,
  ) {
    const stands: Stands<FundedOffer> = async ({ tradeId }) =>
      (await destinations.source.contract.escrowStatus(tradeId)) === 0n;
    this.live = shared ? new SharedQuotes(shared, stands) : new LiveQuotes(stands);
  }

  /** Each maker that has live levels, to one chain or to all. */
  levels(dstChainId?: number): { maker: string; ladders: CrossChainLadder[] }[] {
    return this.engine.rfq.hub.makers
      .map((maker) => ({ maker: maker.name, ladders: laddersOf(maker, dstChainId) }))
      .filter(({ ladders }) => ladders.length > 0);
  }

  /** `effectiveTrader` pays here, and `trader` is paid there. Throws a `Refusal` if there is no quote. */
  async quote(
    swap: Swap,
    dstChainId: number,
    taker: Taker & { effectiveTrader: string },
    options: RfqOptions = {},
  ): Promise<Claim<FundedOffer>> {
    const { view, tokens, rfq } = this.engine;
    const destination = this.destinations.get(dstChainId);
    await Promise.all([tokens.get(swap.tokenIn), destination.token(swap.tokenOut)]);
    const route = await destination.route();
    const [crossChain, suspended] = await Promise.all([
      termsFor(view, destination),
      view.ask("makers with refunds", () => listDefaulters(this.db, view.now - SUSPENSION_SECONDS, MAX_REFUNDS)),
      this.requireRecipient(destination, route, taker.trader, swap.tokenOut),
    ]);
    const request = { ...rfq.requestFor(view, swap, taker, options), crossChain };

    const key = [taker.integrator, taker.effectiveTrader, swap.tokenIn, dstChainId, swap.tokenOut].join();
    return this.live.claim(key, toWire([swap, taker.trader, options]), view.now, () =>
      rfq.ask(request, options, {
        covering: (makers) => makers.filter((maker) => !suspended.includes(maker.account) && ladderFor(maker, request)),
        verify: (maker, answer) => this.verify(route, maker, request, answer),
      }),
    );
  }

  sweep(): void {
    this.live.sweep(BigInt(Math.floor(Date.now() / 1000)));
  }

  /** What is paid is lost if the address is nobody's on that chain, or is a contract that cannot take it. */
  private async requireRecipient(
    destination: Destination,
    route: CrossChainRoute,
    recipient: string,
    token: string,
  ): Promise<void> {
    const { view, chain } = this.engine;
    const refuse = (fault: string): never => {
      throw new Refusal("INVALID_REQUEST", `${recipient} ${fault}. Name a recipient that you control there.`);
    };
    if (recipient === route.destination.address)
      throw new Refusal("INVALID_REQUEST", "The settlement cannot be the recipient.");
    const [here, there] = await Promise.all([
      view.ask(`bytecode ${recipient}`, () => chain.provider.getCode(recipient)),
      destination.ask(`code ${recipient}`, () => destination.provider.getCode(recipient)),
    ]);
    if (there === "0x" && here !== "0x" && !here.startsWith(DELEGATION))
      refuse(`is a contract here, and does not exist on chain ${destination.chainId}`);
    if (there !== "0x" && token === ZeroAddress && !(await destination.takesCoin(recipient)))
      refuse(`does not take ETH on chain ${destination.chainId}`);
  }

  private async verify(
    { source, destination }: CrossChainRoute,
    maker: ConnectedMaker,
    request: QuoteRequest & Required<Pick<QuoteRequest, "crossChain">>,
    answer: Answer,
  ): Promise<FundedOffer | string> {
    const fault = strayFrom(request, answer);
    if (fault) return fault;

    const { baseToken, quoteToken, crossChain, id: txid } = request;
    const { baseTokenAmount, quoteTokenAmount, quoteExpiry } = answer;
    const terms: CrossChainQuote = {
      ...{ srcChainId: source.chainId, srcSettlement: source.address, dstSettlement: destination.address },
      ...{ maker: maker.account, srcTrader: request.effectiveTrader, dstTrader: request.trader },
      ...{ baseToken, quoteToken, baseTokenAmount, quoteTokenAmount, quoteExpiry, txid, ...crossChain },
    };
    const signature = await acceptedSignature(this.engine.chain, this.engine.view, {
      signer: maker.account,
      digest: TypedDataEncoder.hash(source.domain, CROSS_CHAIN_QUOTE_TYPES, terms),
      signature: answer.signature,
      verifier: source.address,
    });
    if (signature === undefined) return "signature";

    const dstAccount = ladderFor(maker, request)?.dstAccount ?? maker.account;
    const { balance, allowance } = await this.destinations
      .get(destination.chainId)
      .ask(`funds ${quoteToken} ${dstAccount}`, () => destination.funds(quoteToken, dstAccount));
    if (min(balance, allowance) < quoteTokenAmount) return "funds";

    const quote = { ...terms, signature };
    return {
      ...{ tradeId: crossChainTradeId(terms), maker: maker.name, quote, dstAccount },
      ...{ approvalTarget: source.address, transaction: tradeCall(quote) },
    };
  }
}

async function termsFor(view: View, destination: Destination): Promise<NonNullable<QuoteRequest["crossChain"]>> {
  const { chainId: dstChainId, provider, settings } = destination;
  const [{ total: cost }, block] = await Promise.all([
    destination.messageCosts(),
    destination.ask("latest block", () => provider.getBlock("latest")),
  ]);
  const fillDeadline = max(view.now, BigInt(block?.timestamp ?? 0)) + BigInt(settings.fillSeconds);
  return { dstChainId, xChainFee: FEE_MULTIPLE * cost, fillDeadline };
}

function laddersOf({ crossChain }: ConnectedMaker, dstChainId?: number): CrossChainLadder[] {
  if (!crossChain || Date.now() >= crossChain.until) return [];
  return crossChain.ladders.filter((ladder) => dstChainId === undefined || ladder.dstChainId === dstChainId);
}

/** The one that covers a request. */
function ladderFor(maker: ConnectedMaker, request: QuoteRequest): CrossChainLadder | undefined {
  return laddersOf(maker, request.crossChain?.dstChainId).find(
    (ladder) =>
      ladder.baseToken === request.baseToken && ladder.quoteToken === request.quoteToken && tradeOn(ladder, request),
  );
}
