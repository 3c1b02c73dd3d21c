import type { BigNumberish, ContractRunner } from "ethers";
import type { AuctionSettlement } from "../../typechain-types";
import { AuctionSettlement__abi } from "../../typechain-types/abis/AuctionSettlement";
import { bind } from "../core/bind";
import { Client, type Done, type Sent } from "../core/client";
import { connectTo, type Deployment, type Location, type Runner, runnerOn, signerOf } from "../core/connection";
import { usableSignature } from "../core/counterfactual";
import { InvalidInputError } from "../core/errors";
import { baseUnits, fields, hex } from "../core/input";
import { eventIn } from "../core/logs";
import { withTypedErrors } from "../core/reverts";
import { signTyped } from "../core/signing";
import type { FusionOrder } from "./auction/order";

export interface AuctionFill {
  /** The maker's. An order funded in ETH needs none. */
  signature?: string;
  /** How much of the maker asset to buy. By default, all that is left. */
  makingAmount?: BigNumberish;
  /** The most to pay, fees included. */
  maxTakingAmount: BigNumberish;
}

/** A connection to the AuctionSettlement. Makers and resolvers approve the proxy, not this address. */
export class Auctions extends Client {
  readonly contract: AuctionSettlement;

  private constructor(location: Location, runner: ContractRunner) {
    super(location, runner);
    this.contract = bind(AuctionSettlement__abi, location.address, runner);
  }

  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<Auctions>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Auctions>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Auctions> {
    return connectTo("AuctionSettlement", deployment, runner, (location, ready) => new Auctions(location, ready));
  }

  withRunner(runner: ContractRunner): Auctions;
  withRunner(runner: Runner): Auctions;
  withRunner(runner: Runner): Auctions {
    return new Auctions(this.location, runnerOn(this.location.chainId, runner));
  }

  sign(order: FusionOrder): Promise<string> {
    return withTypedErrors(() => {
      const { domain, types, message } = this.own(order).getTypedData(this.location.chainId);
      return signTyped(signerOf(this.runner), domain, { Order: types.Order }, message);
    });
  }

  /** Sends the ETH behind an order from `FusionOrder.fromNative`. That stands for its signature. */
  fund(order: FusionOrder): Sent {
    return this.send(() => this.contract.depositForOrder(this.own(order).build(), { value: order.makingAmount }));
  }

  fill(order: FusionOrder, fill: AuctionFill): Done<{ makingAmount: bigint; takingAmount: bigint }> {
    return withTypedErrors(async () => {
      fields("fill", fill, "makingAmount");
      const signature = await usableSignature(
        this.provider,
        `${order.maker}`,
        hex("signature", fill.signature ?? "0x"),
      );
      const receipt = await this.send(() =>
        this.contract.fillOrder(
          this.own(order).build(),
          order.extension.encode(),
          signature,
          baseUnits("makingAmount", fill.makingAmount ?? order.makingAmount, 1n),
          baseUnits("maxTakingAmount", fill.maxTakingAmount, 1n),
          "0x",
        ),
      );
      const { makingAmount, takingAmount } = eventIn(receipt, this.contract, "OrderFilled");
      return { makingAmount, takingAmount, receipt };
    });
  }

  /** How much of the maker asset is unsold, expiry aside. */
  remaining(order: FusionOrder): Promise<bigint> {
    return withTypedErrors(() => this.contract.remainingAmount(this.own(order).build()));
  }

  /** Ends the signer's order, and returns any ETH behind it. */
  cancel(order: FusionOrder): Sent {
    return this.send(() => this.contract.cancelOrder(this.own(order).build()));
  }

  /** Returns the ETH of anyone's expired order to its maker. */
  refund(order: FusionOrder): Sent {
    return this.send(() => this.contract.refundOrder(this.own(order).build()));
  }

  private own(order: FusionOrder): FusionOrder {
    if (order.extension.settlement.toString() === this.address.toLowerCase()) return order;
    throw new InvalidInputError("order", `is for the settlement at ${order.extension.settlement}, not ${this.address}`);
  }
}
