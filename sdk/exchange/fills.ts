// The twin of SBETFills.sol and Fills.sol: fills a snapshot's orders as the exchange would, to the base unit.
import { BPS, Direction, MAX_POSITION, MAX_PRICE, TradeStatus } from "../core/constants";
import { OrderSkippedError, ShortfallError } from "../core/errors";
import { max, min } from "../core/math";
import { revertError } from "../core/reverts";
import { closable, feeUp, sizeDown, stakeDown, stakeUp, stakeWithin } from "./fillMath";
import { type Order, sidePrice } from "./order";
import { freedBy, held, waiting } from "./refunds";
import type { AccountState, OrderState, Snapshot } from "./snapshot";

/** One order's fill. Amounts are in base units. */
export interface Fill {
  maker: string;
  fillHash: bigint;
  direction: Direction;
  price: bigint;
  /** The payout at stake. */
  size: bigint;
  makerStake: bigint;
  takerStake: bigint;
}

/** What a call does, from the side of its taker: the trader, or the left order of a match. */
export interface TradeOutcome {
  fills: Fill[];
  skipped: OrderSkippedError[];
  /** The sum of the fills' sizes. */
  size: bigint;
  /** The sum of the taker's stakes. */
  stake: bigint;
  /** The protocol fee, which the caller pays. */
  fee: bigint;
  /** What closing the taker's earlier position releases. On a refundable match, profit beyond that waits. */
  freed: bigint;
}

export interface Taker {
  payer: string;
  account: string;
  amount: bigint;
  /** The most that the fills may add up to, as in `tradeExact`. */
  maxSize?: bigint;
  /** The fee that the payer owes on its stakes. */
  feeBps: bigint;
  /** The left order of a match. */
  limit?: Order;
}

/** What the stakes bring in beyond the sizes. It goes to the caller of `matchOrders`. */
export function spreadOf({ fills }: TradeOutcome): bigint {
  return fills.reduce((sum, fill) => sum + fill.makerStake + fill.takerStake - fill.size, 0n);
}

/** One call to the exchange, played out in memory. */
export class Simulation {
  readonly outcome: TradeOutcome = { fills: [], skipped: [], size: 0n, stake: 0n, fee: 0n, freed: 0n };
  /** The order behind each of the outcome's fills. */
  readonly filledOrders: OrderState[] = [];
  /** The most that the payer's wallet has had to cover after any fill. */
  needed = 0n;

  private readonly accounts: Map<string, AccountState>;
  private readonly staked = new Map<bigint, bigint>();
  private readonly maxStake: bigint;
  private readonly funds: bigint;
  private escrow: bigint;

  /** @param unlimited Treats the payer as able to pay the whole amount. */
  constructor(
    private readonly snapshot: Snapshot,
    private readonly taker: Taker,
    orders: OrderState[],
    unlimited = false,
  ) {
    this.accounts = new Map([...snapshot.accounts].map(([account, state]) => [account, { ...state }]));
    this.escrow = snapshot.escrow;
    this.maxStake = stakeWithin(taker.amount, taker.feeBps);
    this.funds = unlimited ? taker.amount : min(taker.amount, this.spendable(taker.payer));

    for (const state of orders) {
      const skip = state.status === TradeStatus.OK ? this.fill(state) : this.skip(state, state.status);
      if (skip) this.outcome.skipped.push(skip);
      else if (this.outcome.stake === this.maxStake || this.outcome.size === taker.maxSize) break;
    }
    const { position } = this.stateOf(taker.account);
    if (!unlimited && max(position, -position) > MAX_POSITION) throw revertError("PositionTooLarge");
    this.outcome.fee = feeUp(this.outcome.stake, snapshot.feeBps);
  }

  /** How much of the spread reaches the matcher at once. On a refundable match the rest waits for the result. */
  spreadPaidTo(matcher: string): bigint {
    const spread = spreadOf(this.outcome);
    return this.snapshot.refundable ? min(spread, held(this.stateOf(matcher).net)) : spread;
  }

  /** What `account` lacks, after the makers have been settled, to pay `needed`. */
  shortfall(account: string, needed: bigint): ShortfallError | undefined {
    const { token, exchange: spender } = this.snapshot;
    if (needed <= this.spendable(account)) return undefined;
    return new ShortfallError({ ...this.stateOf(account), account, token, spender, needed });
  }

  private fill(state: OrderState): OrderSkippedError | undefined {
    const { order, fillHash } = state;
    const { limit, account, payer, maxSize } = this.taker;
    if (order.maker === account || order.maker === payer) return this.skip(state, TradeStatus.SELF_TRADE);

    const makerIsLong = order.direction === Direction.Long;
    const makerPrice = sidePrice(order);
    const takerPrice = limit ? sidePrice(limit) : MAX_PRICE - makerPrice;
    if (limit?.direction === order.direction || makerPrice + takerPrice < MAX_PRICE) {
      return this.skip(state, TradeStatus.INVALID_PRICE_DIR);
    }

    const maker = this.stateOf(order.maker);
    const filled = this.staked.get(fillHash) ?? state.filled;
    let size = min(
      sizeDown(max(0n, order.amount - filled), makerPrice),
      sizeDown(this.maxStake - this.outcome.stake, takerPrice),
      MAX_POSITION + (makerIsLong ? -maker.position : maker.position),
    );
    if (maxSize !== undefined) size = min(size, maxSize - this.outcome.size);
    if (stakeDown(size, makerPrice) === 0n) return this.skip(state, TradeStatus.TRADE_TOO_SMALL);

    size = this.affordable(size, takerPrice, !makerIsLong);
    if (stakeDown(size, makerPrice) === 0n) return this.skip(state, TradeStatus.TAKER_NO_BALANCE);

    const makerCredit = closable(maker.position, makerIsLong) + waiting(maker.net);
    const shortfall = this.shortfall(order.maker, stakeDown(size, makerPrice) - makerCredit);
    if (shortfall) {
      size = this.affordable(sizeDown(this.spendable(order.maker) + makerCredit, makerPrice), takerPrice, !makerIsLong);
      if (stakeDown(size, makerPrice) === 0n) return this.skip(state, TradeStatus.ORDER_NO_BALANCE, shortfall);
    }

    // Makers are paid before the taker pays, so the exchange must hold their proceeds already.
    const makerStake = stakeDown(size, makerPrice);
    if (this.freed(maker, makerIsLong, size, makerStake) - makerStake > this.escrow)
      return this.skip(state, TradeStatus.ORDER_NO_BALANCE);

    const { direction, price } = order;
    const stakes = { makerStake, takerStake: stakeUp(size, takerPrice) };
    this.filledOrders.push(state);
    this.staked.set(fillHash, filled + stakes.makerStake);
    this.record({ maker: order.maker, fillHash, direction, price, size, ...stakes });
    return undefined;
  }

  private record(fill: Fill): void {
    const { outcome, taker } = this;
    const makerIsLong = fill.direction === Direction.Long;
    const [making, taking] = [this.stateOf(fill.maker), this.stateOf(taker.account)];

    const paid = fill.makerStake - this.move(making, makerIsLong, fill.size, fill.makerStake);
    this.escrow += paid;
    making.balance -= paid;
    making.allowance -= max(0n, paid);

    outcome.fills.push(fill);
    outcome.size += fill.size;
    outcome.stake += fill.takerStake;
    outcome.freed += this.move(taking, !makerIsLong, fill.size, fill.takerStake);
    const credit = taker.payer === taker.account ? outcome.freed : 0n;
    this.needed = max(this.needed, outcome.stake + feeUp(outcome.stake, taker.feeBps) - credit);
  }

  /** Adds a fill to an account's position and net, and gives what it frees. */
  private move(state: AccountState, isLong: boolean, size: bigint, stake: bigint): bigint {
    const freed = this.freed(state, isLong, size, stake);
    if (this.snapshot.refundable) state.net += stake - min(size, closable(state.position, isLong));
    state.position += isLong ? size : -size;
    return freed;
  }

  private freed({ position, net }: AccountState, isLong: boolean, size: bigint, stake: bigint): bigint {
    const closed = min(size, closable(position, isLong));
    return this.snapshot.refundable ? freedBy(net, stake, closed) : closed;
  }

  private affordable(wanted: bigint, price: bigint, isLong: boolean): bigint {
    const { payer, account, feeBps } = this.taker;
    const { stake, freed } = this.outcome;
    let funds = this.funds + (payer === account ? freed : 0n);
    if (payer === account && this.snapshot.refundable) {
      const { net } = this.stateOf(account);
      // Profit that waits can be staked again, but cannot pay a fee.
      const cash = funds + held(net) - stake;
      if (feeBps !== 0n) wanted = min(wanted, sizeDown((cash * BPS) / feeBps - stake, price));
      funds += waiting(net);
    }
    const closing = payer === account ? closable(this.stateOf(account).position, isLong) : 0n;

    const size = min(wanted, sizeDown(stakeWithin(funds + closing, feeBps) - stake, price));
    if (size >= closing || stakeWithin(funds + size, feeBps) >= stake + stakeUp(size, price)) return size;

    const lossPerUnit = price * (BPS + feeBps) - MAX_PRICE * BPS;
    const spare = max(0n, funds * BPS - (stake + 1n) * (BPS + feeBps)) * MAX_PRICE;
    return lossPerUnit <= 0n ? 0n : spare / lossPerUnit;
  }

  private skip(state: OrderState, status: TradeStatus, shortfall?: ShortfallError): OrderSkippedError {
    return new OrderSkippedError(status, state.order.maker, state.fillHash, shortfall);
  }

  private spendable(account: string): bigint {
    const { balance, allowance } = this.stateOf(account);
    return min(balance, allowance);
  }

  private stateOf(account: string): AccountState {
    return this.accounts.get(account) as AccountState;
  }
}
