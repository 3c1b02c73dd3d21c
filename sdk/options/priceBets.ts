import type { BigNumberish, ContractRunner } from "ethers";
import type { PriceResolver } from "../../typechain-types";
import { PriceResolver__abi } from "../../typechain-types/abis/PriceResolver";
import { bind } from "../core/bind";
import { Client, type Done, type Sent } from "../core/client";
import { connectTo, type Deployment, type Location, type Runner, runnerOn } from "../core/connection";
import { InvalidInputError } from "../core/errors";
import { address, fields, integer, MAX_UINT32, uint, unixTime } from "../core/input";
import { eventIn } from "../core/logs";
import { withTypedErrors } from "../core/reverts";

/** "The feed is at or above `price` at `time`". That is the long side of its match. */
export interface PriceBet {
  feed: string;
  /** In the feed's own decimals, which for a price in dollars are usually 8. */
  price: bigint;
  time: bigint;
  /** When trading stops, before `time`. */
  closesAt: bigint;
  /** If the feed's answer at `time` is older than this many seconds, the stakes are refunded. */
  maxAge: bigint;
}

export type NewPriceBet = Record<"price" | "time" | "closesAt", BigNumberish> & {
  feed: string;
  /** From an hour to 2 days. By default 25 hours, which is above the longest usual heartbeat. */
  maxAge?: BigNumberish;
};

const MOST_PRICE = 2n ** 191n;

/** A connection to one PriceResolver. Its bets are refundable matches, which trade and pay on the exchange. */
export class PriceBets extends Client {
  /** The TypeChain binding, for whatever this class does not wrap. */
  readonly contract: PriceResolver;

  private constructor(location: Location, runner: ContractRunner) {
    super(location, runner);
    this.contract = bind(PriceResolver__abi, location.address, runner);
  }

  static connect(deployment: string | Deployment, runner: Runner): Promise<PriceBets> {
    return connectTo("PriceResolver", deployment, runner, (location, ready) => new PriceBets(location, ready));
  }

  withRunner(runner: Runner): PriceBets {
    return new PriceBets(this.location, runnerOn(this.location.chainId, runner));
  }

  async open(terms: NewPriceBet): Done<{ matchId: bigint }> {
    const bet = checkPriceBet(terms);
    const receipt = await this.send(() => this.contract.open(bet));
    return { matchId: eventIn(receipt, this.contract, "PriceBetOpened").matchId, receipt };
  }

  /** Anyone can open a bet on a contract of their own, so check `feed` before betting. */
  get(matchId: BigNumberish): Promise<PriceBet> {
    return withTypedErrors(async () => {
      const { feed, price, time, closesAt, maxAge } = await this.contract.getBet(uint("matchId", matchId));
      return { feed, price, time, closesAt, maxAge };
    });
  }

  /** Anyone can, once its time has passed. */
  settle(matchId: BigNumberish): Sent {
    return this.send(() => this.contract.settle(uint("matchId", matchId)));
  }
}

function checkPriceBet(terms: NewPriceBet): PriceBet {
  fields("terms", terms, "maxAge");
  const bet = {
    feed: address("feed", terms.feed),
    price: integer("price", terms.price, -MOST_PRICE, MOST_PRICE),
    time: unixTime("time", terms.time, 1n, MAX_UINT32),
    closesAt: unixTime("closesAt", terms.closesAt, 1n, MAX_UINT32),
    maxAge: integer("maxAge", terms.maxAge ?? 90_000, 3_600n, 172_800n, "seconds"),
  };
  if (bet.closesAt >= bet.time) throw new InvalidInputError("closesAt", "must be before time");
  return bet;
}
