import { type BigNumberish, type ContractRunner, type TypedDataDomain, concat, dataSlice, ZeroAddress } from "ethers";
import type { RfqSettlement } from "../../typechain-types";
import { RfqSettlement__abi } from "../../typechain-types/abis/RfqSettlement";
import { bind } from "../core/bind";
import { Client, type Done, type Sent } from "../core/client";
import { connectTo, type Deployment, type Location, type Runner, runnerOn, signerOf } from "../core/connection";
import { usableSignature } from "../core/counterfactual";
import { address, fields, hex, uint } from "../core/input";
import { eventIn } from "../core/logs";
import { withTypedErrors } from "../core/reverts";
import { Approvals } from "./approvals";
import { type FirmQuote, type FirmQuoteParams, rfqDomain, signFirmQuote, withFillAmount } from "./quote";

/** A connection to the RfqSettlement. Makers and traders approve the proxy, not this address. */
export class FirmQuotes extends Client {
  readonly contract: RfqSettlement;
  readonly domain: TypedDataDomain;

  private constructor(location: Location, runner: ContractRunner) {
    super(location, runner);
    this.contract = bind(RfqSettlement__abi, location.address, runner);
    this.domain = rfqDomain(location.chainId, location.address);
  }

  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<FirmQuotes>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<FirmQuotes>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<FirmQuotes> {
    return connectTo("RfqSettlement", deployment, runner, (location, ready) => new FirmQuotes(location, ready));
  }

  withRunner(runner: ContractRunner): FirmQuotes;
  withRunner(runner: Runner): FirmQuotes;
  withRunner(runner: Runner): FirmQuotes {
    return new FirmQuotes(this.location, runnerOn(this.location.chainId, runner));
  }

  sign(params: FirmQuoteParams): Promise<FirmQuote> {
    return withTypedErrors(() => signFirmQuote(signerOf(this.runner), this.domain, params));
  }

  /** Fills the quote, or `amount` of it. A `permit` is the trader's, from `Approvals`. */
  fill(quote: FirmQuote, options: { amount?: BigNumberish; permit?: string } = {}): Done<{ received: bigint }> {
    return withTypedErrors(async () => {
      const sized = withFillAmount(
        quote,
        fields("options", options, "amount").amount ?? quote.effectiveBaseTokenAmount,
      );
      // The signature follows the 32 bytes of the least fill.
      const signed = await usableSignature(this.provider, sized.pool, dataSlice(sized.signature, 32));
      sized.signature = concat([dataSlice(sized.signature, 0, 32), signed]);
      const { baseToken, effectiveBaseTokenAmount: amount } = sized;
      const { permit } = options;
      if (permit === undefined)
        await (await Approvals.connect(await this.contract.proxy(), this.runner)).check(baseToken, amount);

      const receipt = await this.send(() =>
        permit === undefined
          ? this.contract.tradeRFQT(sized, { value: baseToken === ZeroAddress ? amount : 0n })
          : this.contract.tradeRFQTWithPermit(sized, hex("permit", permit)),
      );
      return { received: eventIn(receipt, this.contract, "QuoteFilled").quoteTokenAmount, receipt };
    });
  }

  /** Cancels the signer's quotes to a trader and end user, up to and including a nonce. */
  cancel(trader: string, upToNonce: BigNumberish, effectiveTrader = trader): Sent {
    return this.send(() =>
      this.contract.cancelQuotes(
        address("trader", trader),
        address("effectiveTrader", effectiveTrader),
        uint("upToNonce", upToNonce),
      ),
    );
  }
}
