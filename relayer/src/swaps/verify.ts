import { ZeroAddress } from "ethers";
import { max } from "../../../sdk/core";
import type { QuoteRequest } from "../../../sdk/relayer";
import { FIRM_QUOTE_TYPES, type FirmQuote } from "../../../sdk/swap";
import type { Chain } from "../chain/connect";
import { acceptedSignature } from "../chain/signers";
import type { View } from "../chain/view";
import { structHasher } from "../core/signatures";
import type { SwapContracts } from "./contracts";
import type { Answer } from "./hub";
import { Nonces, type Parties } from "./nonces";
import type { Amounts } from "./types";

/** A maker's quote that would settle. */
export interface Offer extends Amounts {
  maker: string;
  quote: FirmQuote;
  /** The least `amountIn` that it fills. */
  minFill: bigint;
  /** The token that the maker pays, and how much of it a swap could take. */
  paidIn: string;
  funds: bigint;
}

/** Any more, and a maker could win with a quote that is gone before the next block. */
const EXPIRY_LEEWAY_SECONDS = 2n;
const MIN_FILL_HEX = 66;

/** How an answer differs from what was asked, if it does. */
export function strayFrom(request: QuoteRequest, answer: Answer): "amounts" | "expiry" | undefined {
  const { baseTokenAmount: amountIn, quoteTokenAmount: amountOut, quoteExpiry } = answer;
  if ((request.baseTokenAmount ?? amountIn) !== amountIn || (request.quoteTokenAmount ?? amountOut) !== amountOut)
    return "amounts";
  const isTimely = quoteExpiry <= request.quoteExpiry && quoteExpiry >= request.quoteExpiry - EXPIRY_LEEWAY_SECONDS;
  return isTimely ? undefined : "expiry";
}

/** Checks of a maker's answer what the settlement will check of its quote. */
export class Verifier {
  private readonly hash: (terms: Omit<FirmQuote, "signature"> & { minBaseTokenAmount: bigint }) => string;
  private readonly nonces: Nonces;

  constructor(
    private readonly chain: Chain,
    private readonly contracts: SwapContracts,
  ) {
    this.hash = structHasher(contracts.quotes.domain, FIRM_QUOTE_TYPES);
    this.nonces = new Nonces(chain.provider, contracts.quotes);
  }

  /** The offer, or what is wrong with the answer. */
  async verify(
    view: View,
    maker: { name: string; account: string },
    request: QuoteRequest,
    answer: Answer,
  ): Promise<Offer | "amounts" | "expiry" | "signature" | "funds" | "nonce"> {
    const { trader, effectiveTrader, baseToken, quoteToken, nonce, id: txid } = request;
    const { baseTokenAmount: amountIn, quoteTokenAmount: amountOut, quoteExpiry } = answer;
    const signedMinimum = BigInt(answer.signature.slice(0, MIN_FILL_HEX));
    const fault = signedMinimum > amountIn ? "amounts" : strayFrom(request, answer);
    if (fault) return fault;

    const terms = {
      pool: maker.account,
      externalAccount: ZeroAddress,
      trader,
      effectiveTrader,
      baseToken,
      quoteToken,
      effectiveBaseTokenAmount: amountIn,
      baseTokenAmount: amountIn,
      quoteTokenAmount: amountOut,
      quoteExpiry,
      nonce,
      txid,
    };
    const signature = await acceptedSignature(this.chain, view, {
      signer: maker.account,
      digest: this.hash({ ...terms, minBaseTokenAmount: signedMinimum }),
      signature: `0x${answer.signature.slice(MIN_FILL_HEX)}`,
      verifier: this.contracts.quotes.address,
    });
    if (signature === undefined) return "signature";

    const [funds, used] = await Promise.all([this.funds(view, maker.account, quoteToken), this.usedNonce(view, terms)]);
    if (funds < amountOut) return "funds";
    if (used >= nonce) return "nonce";
    // A fill that would bring nothing reverts.
    const dust = (amountIn + amountOut - 1n) / amountOut;
    const quote = { ...terms, signature: answer.signature.slice(0, MIN_FILL_HEX) + signature.slice(2) };
    return {
      maker: maker.name,
      amountIn,
      amountOut,
      quote,
      minFill: max(signedMinimum, dust),
      paidIn: this.contracts.wrapped(quoteToken),
      funds,
    };
  }

  /** Starts the reads that `verify` will need, so that they overlap the wait for the maker. */
  prepare(view: View, pool: string, { quoteToken, trader, effectiveTrader }: QuoteRequest): void {
    void Promise.allSettled([
      this.funds(view, pool, quoteToken),
      this.usedNonce(view, { pool, trader, effectiveTrader }),
    ]);
  }

  /** Whether it is unfilled and funded at the node's latest block, which can be ahead of the view. */
  async stands({ quote }: Offer): Promise<boolean> {
    const { spendable, wrapped } = this.contracts;
    const [funds, used] = await Promise.all([
      spendable(wrapped(quote.quoteToken), quote.pool),
      this.nonces.last(quote),
    ]);
    return funds >= quote.quoteTokenAmount && used < quote.nonce;
  }

  private funds(view: View, account: string, asset: string): Promise<bigint> {
    return this.contracts.spendable(this.contracts.wrapped(asset), account, view);
  }

  private usedNonce(view: View, parties: Parties): Promise<bigint> {
    return view.ask(`nonce ${parties.pool} ${parties.trader} ${parties.effectiveTrader}`, () =>
      this.nonces.last(parties),
    );
  }
}
