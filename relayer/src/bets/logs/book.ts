import { and, eq, sum } from "drizzle-orm";
import type { LogDescription, Result } from "ethers";
import { Direction, max, MAX_PRICE, min } from "../../../../sdk/core";
import { closable } from "../../../../sdk/exchange";
import type { Database } from "../../store/database";
import type { Rows } from "../../store/history";
import { positions } from "../../store/schema";
import type { Entry, Stamp } from "./stamp";

type Trade = Entry & { size: bigint; matchId: bigint };

/** The exchange's logs that move money. One call logs its fills first, and then what its taker paid for them all. */
export class BookLogs {
  /** The taker's side of the fills of the call under way. */
  private taken: Trade[] = [];
  /** Who sent it, unless it is a `matchOrders`. */
  private caller?: { account: string; stamp: Stamp };
  private matcher?: Entry;

  /** @param routers They pay for a bet with its owner's own money. */
  constructor(
    private readonly rows: Rows,
    private readonly db: Database,
    private readonly routers: ReadonlySet<string>,
  ) {}

  async add(stamp: Stamp, { name, args }: LogDescription): Promise<void> {
    if (name === "LogRequestTrade") {
      this.endCall();
      this.caller = { account: args.sender, stamp };
    }
    if (name === "LogTrade") this.addTrade(stamp, args);
    if (name === "LeftOrderFilled") this.addLeftFill(stamp, args);
    if (name === "LogMatchOrders") this.addMatcher(stamp, args);
    if (name === "SpreadBooked") await this.bookSpread(stamp, args);
    if (name === "FeeCharged") this.addFee(args.amount);
    if (name === "LogClaim") this.addClaim(stamp, args);
  }

  /** If another account paid for the call's bet, moves the cost to that account. */
  endCall(): void {
    const { caller, taken } = this;
    [this.caller, this.matcher, this.taken] = [undefined, undefined, []];
    if (!caller || taken.length === 0 || caller.account === taken[0].account || this.routers.has(caller.account))
      return;

    const [amount, fee] = [total(taken, "amount"), total(taken, "fee")];
    const { matchId, token, time } = taken[0];
    const gift = { kind: "gift", venue: "book", matchId, token, amount, fee, cash: -amount - fee } as const;
    this.rows.entries.push({ ...caller.stamp, time, account: caller.account, ...gift });
    for (const trade of taken) [trade.cash, trade.fee] = [trade.cash + trade.amount + trade.fee, 0n];
  }

  private addTrade(stamp: Stamp, args: Result): void {
    const { block, logIndex, time } = stamp;
    const { matchId, token, price, makerAccount, takerAccount, orderFillHash: fillHash } = args;
    const size: bigint = args.longAmount + args.shortAmount;
    const makersSide = Number(args.orderDirection) === Direction.Long ? "long" : "short";

    for (const [side, amount, position, cash] of [
      ["long", args.longAmount, args.newLongPosition, args.longBalanceDelta],
      ["short", args.shortAmount, args.newShortPosition, args.shortBalanceDelta],
    ] as ["long" | "short", bigint, bigint, bigint][]) {
      const [isMaker, isLong] = [side === makersSide, side === "long"];
      const holding = { account: isMaker ? makerAccount : takerAccount, matchId, token };
      const closed = min(size, closable(position + (isLong ? -size : size), isLong));
      const trade: Trade = {
        ...{ ...stamp, ...holding, kind: "trade", venue: "book", role: isMaker ? "maker" : "taker" },
        ...{ side, size, amount, price, fee: 0n, cash, orderMaker: makerAccount, fillHash },
        volume: isMaker ? size : undefined,
      };
      this.rows.entries.push(trade);
      this.rows.positions.push({ block, logIndex, ...holding, position, netChange: amount - closed });
      if (isMaker) this.rows.fills.push({ block, logIndex, time, maker: makerAccount, fillHash, stake: amount });
      else this.taken.push(trade);
    }
  }

  private addLeftFill({ block, logIndex, time }: Stamp, { orderFillHash: fillHash, stake }: Result): void {
    this.rows.fills.push({ block, logIndex, time, maker: this.taken[this.taken.length - 1].account, fillHash, stake });
  }

  /** The left order staked at its own price, of which `LogTrade` says nothing. */
  private addMatcher(stamp: Stamp, { caller, matchId, token, leftFilled, rightFilled, callerDelta }: Result): void {
    // Its own fills are the last, whose makers' stakes add up to `rightFilled`. Any before them are another call's.
    const own: Trade[] = [];
    while (total(own, "size") - total(own, "amount") < rightFilled) own.unshift(this.taken.pop() as Trade);
    this.endCall();

    const size = total(own, "size");
    const sidePrice = (leftFilled * MAX_PRICE) / size;
    const { maker: orderMaker, fillHash } = this.rows.fills[this.rows.fills.length - 1];
    const stakes = apportion(
      leftFilled,
      own.map((trade) => trade.size),
    );
    for (const [index, trade] of own.entries()) {
      const price = trade.side === "long" ? sidePrice : MAX_PRICE - sidePrice;
      Object.assign(trade, { role: "crossed", amount: stakes[index], price, orderMaker, fillHash });
    }

    const amount = leftFilled + rightFilled - size;
    const fee = amount - callerDelta;
    this.matcher = {
      ...stamp,
      account: caller,
      kind: "spread",
      venue: "book",
      matchId,
      token,
      amount,
      fee,
      cash: callerDelta,
    };
    if (amount !== 0n || fee !== 0n) this.rows.entries.push(this.matcher);
  }

  /** On a refundable match the spread is part of the left order's net, and comes off the matcher's. */
  private async bookSpread(
    { block, logIndex }: Stamp,
    { matcher, matchId, token, spread, position }: Result,
  ): Promise<void> {
    const { positions: changes, fills } = this.rows;
    for (const row of changes.slice(-2))
      if (row.account === fills[fills.length - 1].maker) row.netChange = (row.netChange ?? 0n) + spread;

    const holding = { account: matcher, matchId, token };
    const entry = this.matcher as Entry;
    entry.cash = min(spread, max(0n, await this.netOf(holding))) - entry.fee;
    changes.push({ block, logIndex, ...holding, position, netChange: -BigInt(spread) });
  }

  /** A matcher's fee is in its own log. */
  private addFee(fee: bigint): void {
    const fees = apportion(
      fee,
      this.taken.map(({ amount }) => amount),
    );
    for (const [index, trade] of this.taken.entries())
      [trade.fee, trade.cash] = [fees[index], trade.cash - fees[index]];
    this.endCall();
  }

  private addClaim(stamp: Stamp, { account, matchId, token, amount: cash, graderFee: fee }: Result): void {
    this.rows.positions.push({ block: stamp.block, logIndex: stamp.logIndex, account, matchId, token, position: 0n });
    this.rows.entries.push({
      ...stamp,
      account,
      kind: "payout",
      venue: "book",
      matchId,
      token,
      amount: cash + fee,
      fee,
      cash,
    });
  }

  private async netOf({
    account,
    matchId,
    token,
  }: {
    account: string;
    matchId: bigint;
    token: string;
  }): Promise<bigint> {
    const [{ stored }] = await this.db
      .select({ stored: sum(positions.netChange) })
      .from(positions)
      .where(and(eq(positions.account, account), eq(positions.matchId, matchId), eq(positions.token, token)));
    return this.rows.positions
      .filter((row) => row.account === account && row.matchId === matchId && row.token === token)
      .reduce((net, { netChange }) => net + (netChange ?? 0n), BigInt(stored ?? 0));
  }
}

function total(trades: Trade[], field: "size" | "amount" | "fee"): bigint {
  return trades.reduce((all, trade) => all + trade[field], 0n);
}

/** Parts of `whole` in proportion to the weights, which add up to it exactly. */
function apportion(whole: bigint, weights: bigint[]): bigint[] {
  let [left, weightLeft] = [whole, weights.reduce((a, b) => a + b, 0n)];
  return weights.map((weight) => {
    const part = weight === weightLeft ? left : (left * weight) / weightLeft;
    [left, weightLeft] = [left - part, weightLeft - weight];
    return part;
  });
}
