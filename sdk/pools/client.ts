import type { BigNumberish, ContractRunner } from "ethers";
import { type SBETPool, SBETPool__factory } from "../../typechain-types";
import { bind } from "../core/bind";
import { Client, type Done, type Sent } from "../core/client";
import { type Deployment, locate, type Location } from "../core/connection";
import { MIN_AMOUNT } from "../core/constants";
import { address, integer, uint } from "../core/input";
import { eventIn } from "../core/logs";
import { withTypedErrors } from "../core/reverts";

export interface Pool {
  poolId: bigint;
  token: string;
  /** The stakes on each outcome. */
  stakes: bigint[];
  total: bigint;
  /** The first second in which bets are refused, once there is one. */
  closesAt?: bigint;
  /** From when anyone can void it, if it has no result. */
  overdueAt: bigint;
  voided: boolean;
  winningOutcome?: number;
}

export interface PoolBet {
  poolId: BigNumberish;
  /** The outcome's index. */
  outcome: number;
  amount: BigNumberish;
}

/** A connection to the parimutuel pools. Approve `address` to bet. */
export class Pools extends Client {
  readonly contract: SBETPool;

  private constructor(location: Location, runner: ContractRunner) {
    super(location, runner);
    this.contract = bind(SBETPool__factory, location.address, runner);
  }

  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<Pools> {
    return withTypedErrors(async () => new Pools(await locate("SBETPool", deployment, runner), runner));
  }

  withRunner(runner: ContractRunner): Pools {
    return new Pools(this.location, runner);
  }

  /** Without `closesAt`, bets go on until the owner closes the pool. */
  async create(params: { token: string; outcomes: number; closesAt?: BigNumberish }): Done<{ poolId: bigint }> {
    const [token, outcomes] = [address("token", params.token), integer("outcomes", params.outcomes, 2n, 64n)];
    const { closesAt } = params;
    const receipt = await this.send(() =>
      closesAt === undefined
        ? this.contract.createPool(token, outcomes)
        : this.contract.createTimedPool(token, outcomes, uint("closesAt", closesAt, 40)),
    );
    return { poolId: eventIn(receipt, this.contract, "PoolCreated").poolId, receipt };
  }

  get(id: BigNumberish): Promise<Pool> {
    return withTypedErrors(async () => {
      const poolId = uint("poolId", id);
      const at = await this.latest();
      const [info, times, voided] = await Promise.all([
        this.contract.getPoolInfo(poolId, at),
        this.contract.getPoolTimes(poolId, at),
        this.contract.isPoolVoided(poolId, at),
      ]);
      const outcomes = Array.from({ length: Number(info.numOutcomes) }, (_, outcome) => outcome);
      return {
        ...{ poolId, token: info.token, total: info.totalStaked, overdueAt: times.overdueAt, voided },
        stakes: await Promise.all(outcomes.map((outcome) => this.contract.getPoolOutcomeStake(poolId, outcome, at))),
        closesAt: times.closesAt === 0n ? undefined : times.closesAt,
        winningOutcome: info.finalized && !voided ? Number(info.outcome) : undefined,
      };
    });
  }

  /** What this bet would pay if its outcome won and nobody else joined. Later bets change it. */
  async quote(bet: PoolBet): Promise<bigint> {
    const { pool, outcome, amount } = await this.check(bet);
    return (amount * (pool.total + amount)) / (pool.stakes[outcome] + amount);
  }

  join(bet: PoolBet): Sent {
    return this.send(async () => {
      const { pool, outcome, amount } = await this.check(bet);
      await this.requireFunds(pool.token, this.address, amount);
      return this.contract.joinPoolBet(pool.poolId, outcome, amount);
    });
  }

  /** Stops bets, as the owner. */
  close(poolId: BigNumberish): Sent {
    return this.send(() => this.contract.closePool(uint("poolId", poolId)));
  }

  /** Gives the result, as the owner. */
  finalize(poolId: BigNumberish, outcome: number): Sent {
    return this.send(() => this.contract.finalizePool(uint("poolId", poolId), uint("outcome", outcome)));
  }

  void(poolId: BigNumberish): Sent {
    return this.send(() => this.contract.voidPool(uint("poolId", poolId)));
  }

  /** Collects the signer's winnings, or its refund from a void pool. */
  async claim(poolId: BigNumberish): Done<{ payout: bigint }> {
    const receipt = await this.send(() => this.contract.claimPoolWinnings(uint("poolId", poolId)));
    return { payout: eventIn(receipt, this.contract, "PoolClaimed").share, receipt };
  }

  private async check(bet: PoolBet): Promise<{ pool: Pool; outcome: number; amount: bigint }> {
    const pool = await this.get(bet.poolId);
    const outcome = Number(integer("outcome", bet.outcome, 0n, BigInt(pool.stakes.length - 1)));
    return { pool, outcome, amount: integer("amount", bet.amount, MIN_AMOUNT, 2n ** 256n - 1n) };
  }
}
