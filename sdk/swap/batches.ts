import type { BigNumberish, ContractRunner, TypedDataDomain } from "ethers";
import type { BatchSettlement } from "../../typechain-types";
import { BatchSettlement__abi } from "../../typechain-types/abis/BatchSettlement";
import { IBalancerVault__abi } from "../../typechain-types/abis/IBalancerVault";
import { bind } from "../core/bind";
import { Client, type Sent } from "../core/client";
import { connectTo, type Deployment, type Location, type Runner, runnerOn, signerOf } from "../core/connection";
import { InvalidInputError, RevertError, SbetError } from "../core/errors";
import { address, baseUnits, flag } from "../core/input";
import { toSbetError, withTypedErrors } from "../core/reverts";
import {
  type BalancerSupport,
  readBalancer,
  requireBalancerFunds,
  requireSupport,
  sellsFromBalancer,
  usesBalancer,
} from "./batch/balancer";
import { domain, type NormalizedOrder, type Order, orderUid, settleable } from "./batch/order";
import { admitsOwner, ownerAppData } from "./batch/owner";
import type { EncodedSettlement } from "./batch/settlement";
import { type EcdsaSignature, SigningScheme, signOrder } from "./batch/signing";

/** A connection to the BatchSettlement. Traders approve the proxy, never this address. */
export class Batches extends Client {
  readonly contract: BatchSettlement;
  readonly domain: TypedDataDomain;

  private constructor(location: Location, runner: ContractRunner) {
    super(location, runner);
    this.contract = bind(BatchSettlement__abi, location.address, runner);
    this.domain = domain(location.chainId, location.address);
  }

  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<Batches>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Batches>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Batches> {
    return connectTo("BatchSettlement", deployment, runner, (location, ready) => new Batches(location, ready));
  }

  withRunner(runner: ContractRunner): Batches;
  withRunner(runner: Runner): Batches;
  withRunner(runner: Runner): Batches {
    return new Batches(this.location, runnerOn(this.location.chainId, runner));
  }

  /**
   * Signs an order that sells only from the signer, for an encoder or the relayer. Sends nothing.
   * Warning: an `appData` of your own replaces that binding, so see `sign`.
   */
  makeOrder(
    terms: Omit<Order, "appData"> & Partial<Pick<Order, "appData">>,
    scheme: EcdsaSignature["scheme"] = SigningScheme.EIP712,
  ): Promise<{ order: NormalizedOrder; owner: string; signature: EcdsaSignature }> {
    return withTypedErrors(async () => {
      const owner = await this.account();
      const order = settleable({ ...terms, appData: terms.appData ?? (await this.bindingOf(owner)) });
      if (!admitsOwner(order.appData, owner))
        throw new InvalidInputError("appData", `binds the order to an account other than the signer, ${owner}`);
      await this.checkBalancer(order, owner);
      return { order, owner, signature: await signOrder(this.domain, order, signerOf(this.runner), scheme) };
    });
  }

  /**
   * Signs the order as it is. Warning: unless its `appData` is from `batch.ownerAppData`, the signature also sells
   * from each ERC-1271 wallet that accepts the signer's plain signature. Prefer `makeOrder`.
   */
  sign(order: Order, scheme: EcdsaSignature["scheme"] = SigningScheme.EIP712): Promise<EcdsaSignature> {
    return withTypedErrors(async () => {
      const normal = settleable(order);
      // Its owner may be a wallet, so the signer's approval of the relayer says nothing.
      if (usesBalancer(normal)) requireSupport(await this.balancer(), normal);
      return signOrder(this.domain, normal, signerOf(this.runner), scheme);
    });
  }

  /** Whether orders can use Balancer's `external` and `internal` balances, and if not, why. */
  balancer(): Promise<BalancerSupport> {
    return withTypedErrors(() => readBalancer(this.contract, this.runner));
  }

  /** Lets the signer's orders sell from Balancer's Vault, or takes that back. It covers every token. */
  approveBalancer(approved = true): Sent {
    return this.send(async () => {
      const support = await this.balancer();
      if (!("vault" in support)) throw new SbetError("NOT_DEPLOYED", `${support.reason}.`);
      const vault = bind(IBalancerVault__abi, support.vault, this.runner);
      return vault.setRelayerApproval(await this.account(), support.relayer, flag("approved", approved));
    });
  }

  /**
   * Throws an `InvalidInputError` if the order has a Balancer balance that the settlement would now refuse, and a
   * `ShortfallError` if it sells from the Vault and cannot sell `amount`. An order of plain tokens passes.
   */
  checkBalancer(order: Order, owner: string, amount: BigNumberish = 0n): Promise<void> {
    return withTypedErrors(async () => {
      const [normal, need] = [
        settleable(order),
        { account: address("owner", owner), needed: baseUnits("amount", amount) },
      ];
      if (!usesBalancer(normal)) return;
      const support = await this.balancer();
      requireSupport(support, normal);
      if (normal.receiver === support.relayer)
        throw new InvalidInputError("receiver", "cannot be the Balancer relayer");
      if (sellsFromBalancer(normal)) await requireBalancerFunds(this.runner, support, normal, need);
    });
  }

  /** Signs the signer's order on chain, or takes that back. */
  preSign(uid: string, signed = true): Sent {
    return this.send(() => this.contract.setPreSignature(orderUid(uid), flag("signed", signed)));
  }

  invalidate(uid: string): Sent {
    return this.send(() => this.contract.invalidateOrder(orderUid(uid)));
  }

  /** Solvers only. */
  settle(settlement: EncodedSettlement): Sent {
    return this.send(() => this.contract.settle(...settlement));
  }

  private async bindingOf(owner: string): Promise<string> {
    await this.contract.OWNER_MARKER().catch((error: unknown) => {
      if (!(toSbetError(error) instanceof RevertError)) throw error;
      throw new SbetError(
        "NOT_DEPLOYED",
        `The settlement at ${this.address} is from an earlier release, which cannot bind an order to its owner. ` +
          "Give an appData to sign an unbound order.",
      );
    });
    return ownerAppData(owner);
  }
}
