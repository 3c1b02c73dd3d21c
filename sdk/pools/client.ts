import type { BigNumberish, ContractRunner } from "ethers";
import type { SBETPool } from "../../typechain-types";
import { SBETPool__abi } from "../../typechain-types/abis/SBETPool";
import { bind } from "../core/bind";
import { Client, type Done, type Sent } from "../core/client";
import { connectTo, type Deployment, type Location, type Runner, runnerOn } from "../core/connection";
import { MIN_AMOUNT } from "../core/constants";
import { InvalidInputError, RevertError } from "../core/errors";
import { hasFunction, missingFeature } from "../core/features";
import { address, baseUnits, fields, integer, MAX_UINT40, uint, unixTime } from "../core/input";
import { eventIn } from "../core/logs";
import { withTypedErrors } from "../core/reverts";
import type { Markets } from "../markets/client";
import type { Sports } from "../sports/client";
import { type MatchPoolTerms, type PoolMatches, readMatches, termsOfEvent, termsOfMarket } from "./matches";
import { poolPayout } from "./payout";

export interface Pool extends Partial<PoolMatches> {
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
    this.contract = bind(SBETPool__abi, location.address, runner);
  }

  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<Pools>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Pools>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Pools> {
    return connectTo("SBETPool", deployment, runner, (location, ready) => new Pools(location, ready));
  }

  withRunner(runner: ContractRunner): Pools;
  withRunner(runner: Runner): Pools;
  withRunner(runner: Runner): Pools {
    return new Pools(this.location, runnerOn(this.location.chainId, runner));
  }

  /** Creates a pool on an event's home, draw and away lines. It closes and settles with them. */
  async createFromEvent(params: { sports: Sports; eventId: string; token: string }): Done<{ poolId: bigint }> {
    const { sports, eventId, token } = params;
    await this.requireSameExchange("sports", sports);
    return this.createMatchPool(token, sports.address, termsOfEvent(await sports.get(eventId)));
  }

  /** Creates a pool on a market's outcomes, by default in its token. It closes and settles with them. */
  async createFromMarket(params: {
    markets: Markets;
    marketId: BigNumberish;
    token?: string;
  }): Done<{ poolId: bigint }> {
    await this.requireSameExchange("markets", fields("params", params, "token").markets);
    const market = await params.markets.get(params.marketId);
    return this.createMatchPool(params.token ?? market.token, params.markets.address, termsOfMarket(market));
  }

  /** Creates a pool that the owner decides, and so is trusted with every stake. Without `closesAt`, bets go on until
   * the owner closes it. */
  async create(params: { token: string; outcomes: number; closesAt?: BigNumberish }): Done<{ poolId: bigint }> {
    const [token, outcomes] = [address("token", params.token), integer("outcomes", params.outcomes, 2n, 64n)];
    const { closesAt } = params;
    const receipt = await this.send(() =>
      closesAt === undefined
        ? this.contract.createPool(token, outcomes)
        : this.contract.createTimedPool(token, outcomes, unixTime("closesAt", closesAt, 0n, MAX_UINT40)),
    );
    return { poolId: eventIn(receipt, this.contract, "PoolCreated").poolId, receipt };
  }

  get(id: BigNumberish): Promise<Pool> {
    return withTypedErrors(async () => {
      const poolId = uint("poolId", id);
      const at = await this.latest();
      const [info, times, voided, matches] = await Promise.all([
        this.contract.getPoolInfo(poolId, at),
        this.contract.getPoolTimes(poolId, at),
        this.contract.isPoolVoided(poolId, at),
        this.hasMatchPools ? readMatches(this.contract, poolId, at) : undefined,
      ]);
      const outcomes = Array.from({ length: Number(info.numOutcomes) }, (_, outcome) => outcome);
      return {
        ...{ poolId, token: info.token, total: info.totalStaked, overdueAt: times.overdueAt, voided },
        ...matches,
        stakes: await Promise.all(outcomes.map((outcome) => this.contract.getPoolOutcomeStake(poolId, outcome, at))),
        closesAt: times.closesAt === 0n ? undefined : times.closesAt,
        winningOutcome: info.finalized && !voided ? Number(info.outcome) : undefined,
      };
    });
  }

  /** What this bet would pay if its outcome won and nobody else joined. Later bets change it. */
  async quote(bet: PoolBet): Promise<bigint> {
    const { pool, outcome, amount } = await this.check(bet);
    return poolPayout(amount, { total: pool.total, onOutcome: pool.stakes[outcome] });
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

  /** Gives the result, as the owner. A pool with no closing time is closed first, in a transaction of its own, as
   * anyone who saw the result on its way could still back it. */
  async finalize(poolId: BigNumberish, outcome: number): Sent {
    const winner = uint("outcome", outcome);
    const { closesAt, stakes } = await this.get(poolId);
    if (closesAt === undefined && winner < stakes.length)
      await this.close(poolId).catch((error) => {
        // After 365 days it has closed by itself.
        if (!(error instanceof RevertError && error.errorName === "PoolClosed")) throw error;
      });
    return this.send(() => this.contract.finalizePool(poolId, winner));
  }

  void(poolId: BigNumberish): Sent {
    return this.send(() => this.contract.voidPool(uint("poolId", poolId)));
  }

  /** Collects the signer's winnings, or its refund from a void pool. */
  async claim(poolId: BigNumberish): Done<{ payout: bigint }> {
    const receipt = await this.send(() => this.contract.claimPoolWinnings(uint("poolId", poolId)));
    return { payout: eventIn(receipt, this.contract, "PoolClaimed").share, receipt };
  }

  private get hasMatchPools(): boolean {
    return hasFunction(this.location.code, this.contract, "createMatchPool");
  }

  /** The keys of one deployment's matches can name other matches in another. */
  private requireSameExchange(field: string, client: Sports | Markets): Promise<void> {
    return withTypedErrors(async () => {
      const isSameChain = fields(field, client).domain.chainId === this.location.chainId;
      if (!isSameChain || (await client.contract.exchange()) !== (await this.contract.exchange()))
        throw new InvalidInputError(field, "is connected to another chain or exchange than these pools");
    });
  }

  private async createMatchPool(
    token: string,
    resolver: string,
    { keys, title, labels }: MatchPoolTerms,
  ): Done<{ poolId: bigint }> {
    if (!this.hasMatchPools) throw missingFeature("SBETPool", "match pools");
    const receipt = await this.send(() =>
      this.contract.createMatchPool(address("token", token), resolver, keys, title, labels),
    );
    return { poolId: eventIn(receipt, this.contract, "PoolCreated").poolId, receipt };
  }

  private async check(bet: PoolBet): Promise<{ pool: Pool; outcome: number; amount: bigint }> {
    const pool = await this.get(bet.poolId);
    const outcome = Number(integer("outcome", bet.outcome, 0n, BigInt(pool.stakes.length - 1)));
    return { pool, outcome, amount: baseUnits("amount", bet.amount, MIN_AMOUNT) };
  }
}
