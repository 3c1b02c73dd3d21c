import type { ContractRunner } from "ethers";
import type { OrderGateway } from "../../typechain-types";
import { OrderGateway__abi } from "../../typechain-types/abis/OrderGateway";
import { SubContractBase__abi } from "../../typechain-types/abis/SubContractBase";
import { bind } from "../core/bind";
import { Client, type Sent } from "../core/client";
import { connectTo, type Deployment, locate, type Location, type Runner, runnerOn } from "../core/connection";
import { RevertError } from "../core/errors";
import { withTypedErrors } from "../core/reverts";
import { type Argument, encodeArguments, parseArguments } from "./argumentList";

/** A connection to the OrderGateway, and through it to any SubContract. Its methods take values by name. */
export class Gateway extends Client {
  readonly contract: OrderGateway;

  private constructor(location: Location, runner: ContractRunner) {
    super(location, runner);
    this.contract = bind(OrderGateway__abi, location.address, runner);
  }

  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<Gateway>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Gateway>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Gateway> {
    return connectTo("OrderGateway", deployment, runner, (location, ready) => new Gateway(location, ready));
  }

  withRunner(runner: ContractRunner): Gateway;
  withRunner(runner: Runner): Gateway;
  withRunner(runner: Runner): Gateway {
    return new Gateway(this.location, runnerOn(this.location.chainId, runner));
  }

  argumentsOf(subContract: string): Promise<{ maker: Argument[]; taker: Argument[] }> {
    return withTypedErrors(async () => {
      await locate("subContract", subContract, this.runner);
      const [maker, taker] = await Promise.all([
        this.contract.makerArguments(subContract),
        this.contract.takerArguments(subContract),
      ]);
      return { maker: parseArguments(maker), taker: parseArguments(taker) };
    });
  }

  isValid(subContract: string, makerValues: object): Promise<boolean> {
    return withTypedErrors(async () => this.contract.isValid(subContract, await this.words(subContract, makerValues)));
  }

  amountRemaining(subContract: string, makerValues: object): Promise<bigint> {
    return withTypedErrors(async () =>
      this.contract.amountRemaining(subContract, await this.words(subContract, makerValues)),
    );
  }

  /** Fills an order as the signer. Where `participate` would return false, this throws. */
  async participate(subContract: string, makerValues: object, takerValues: object): Sent {
    const { maker, taker } = await this.argumentsOf(subContract);
    const data = [encodeArguments(maker, makerValues), encodeArguments(taker, takerValues)] as const;
    try {
      return await this.send(() => this.contract.participateOrRevert(subContract, ...data));
    } catch (error) {
      const failed = error instanceof RevertError && error.errorName === "ParticipationFailed";
      throw (failed && (await this.causeOf(subContract, ...data))) || error;
    }
  }

  private async words(subContract: string, makerValues: object): Promise<string[]> {
    return encodeArguments((await this.argumentsOf(subContract)).maker, makerValues);
  }

  /** Our SubContracts can say why they returned false. */
  private async causeOf(subContract: string, maker: string[], taker: string[]): Promise<RevertError | undefined> {
    const { participateOrRevert } = bind(SubContractBase__abi, subContract, this.runner);
    return withTypedErrors(() => participateOrRevert.staticCall(maker, taker)).then(
      () => undefined,
      (error) => (error instanceof RevertError && error.errorName !== "Unknown" ? error : undefined),
    );
  }
}
