import type { ContractRunner, TypedDataDomain } from "ethers";
import { type BatchSettlement, BatchSettlement__factory } from "../../typechain-types";
import { bind } from "../core/bind";
import { Client, type Sent } from "../core/client";
import { type Deployment, locate, type Location, signerOf } from "../core/connection";
import { withTypedErrors } from "../core/reverts";
import { domain, type Order, orderUid } from "./batch/order";
import type { EncodedSettlement } from "./batch/settlement";
import { type EcdsaSignature, SigningScheme, signOrder } from "./batch/signing";

/** A connection to the BatchSettlement. Traders approve the proxy, never this address. */
export class Batches extends Client {
  readonly contract: BatchSettlement;
  readonly domain: TypedDataDomain;

  private constructor(location: Location, runner: ContractRunner) {
    super(location, runner);
    this.contract = bind(BatchSettlement__factory, location.address, runner);
    this.domain = domain(location.chainId, location.address);
  }

  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<Batches> {
    return withTypedErrors(async () => new Batches(await locate("BatchSettlement", deployment, runner), runner));
  }

  withRunner(runner: ContractRunner): Batches {
    return new Batches(this.location, runner);
  }

  sign(order: Order, scheme: EcdsaSignature["scheme"] = SigningScheme.EIP712): Promise<EcdsaSignature> {
    return withTypedErrors(() => signOrder(this.domain, order, signerOf(this.runner), scheme));
  }

  /** Signs the signer's order on chain, or takes that back. */
  preSign(uid: string, signed = true): Sent {
    return this.send(() => this.contract.setPreSignature(orderUid(uid), signed));
  }

  invalidate(uid: string): Sent {
    return this.send(() => this.contract.invalidateOrder(orderUid(uid)));
  }

  /** Solvers only. */
  settle(settlement: EncodedSettlement): Sent {
    return this.send(() => this.contract.settle(...settlement));
  }
}
