import { ZeroAddress } from "ethers";
import { isCompact, isWrapped, MAX_PRICE, MIN_AMOUNT, ShortfallError, toSbetError } from "../../../sdk/core";
import { requireSignaturesFit, sidePrice, type SignedOrder } from "../../../sdk/exchange";
import type { Chain } from "../chain/connect";
import type { Indexer } from "../chain/indexer";
import { unwrapped } from "../chain/signers";
import type { View } from "../chain/view";
import type { Config } from "../core/config";
import { LIMITS } from "../core/limits";
import { type Code, Refusal, STATUS_OF, toRefusal } from "../core/refusal";
import { recoverSigner } from "../core/signatures";
import type { Database } from "../store/database";
import { forMakers } from "../store/locks";
import { readSide } from "./depth";
import { lackOf } from "./funds";
import { fillHashOf, orderHasher } from "./hashes";
import { requireListing } from "./listing";
import {
  type Admission,
  admitOrders,
  filledUnder,
  findOrder,
  mayCross,
  type NewOrderRow,
  type OrderRow,
} from "./queries/orders";

export interface Accepted {
  row: OrderRow;
  created: boolean;
}

export interface Terms {
  /** Refuses an order that another maker's would match. */
  postOnly?: boolean;
  /** Whether its sender has stopped waiting. The order is then dropped, as its price may be out of date. */
  isAbandoned?(): boolean;
}

interface Waiting extends Terms {
  order: NewOrderRow;
  resolve(admission: Admission): void;
  reject(error: unknown): void;
}

const MAX_GROUP = 500;
/** Transactions at once on PostgreSQL. PGlite runs one at a time, so there more would only make the groups smaller. */
const MAX_WRITERS = 4;
const MAX_WAITING = 20_000;
const WALLET_HINT = " Or its wallet needs more than the 200,000 gas that the exchange gives it to say so.";
const NO_WALLET_HINT = " A key signs with 64 or 65 bytes, and a wallet must be deployed first.";
/** The refusals that a block which is not yet indexed could overturn. */
const MAY_BE_STALE: Code[] = [
  "INSUFFICIENT_FUNDS",
  "UNKNOWN_MATCH",
  "MATCH_CLOSED",
  "TOKEN_NOT_ALLOWED",
  "EXCHANGE_PAUSED",
  "INVALID_SIGNATURE",
  "ORDER_POSTDATED",
];

/** Checks orders and stores them. Those that arrive together share one transaction. */
export class Intake {
  private readonly hash: (order: SignedOrder) => string;
  private waiting: Waiting[] = [];
  /** The makers whose orders are being written. */
  private readonly busy = new Set<string>();
  private writers = 0;

  constructor(
    private readonly chain: Chain,
    private readonly db: Database,
    private readonly indexer: Indexer,
    private readonly limits: Pick<Config, "SBET_MAX_OPEN_ORDERS" | "SBET_MIN_ORDER_MILLI" | "DATABASE_URL">,
  ) {
    this.hash = orderHasher(chain.exchange.domain);
  }

  /** Resolves once the order is committed. Posting one that is stored gives its present state, whatever that is. */
  async submit(order: SignedOrder, terms: Terms = {}): Promise<Accepted> {
    const checked = await this.prepare(order, terms);
    return "row" in checked ? checked : this.accepted(await this.store(checked, terms));
  }

  /**
   * Stores all the orders or none, in one transaction with `before`, which is given their hashes.
   * A refusal has the `index` of its order.
   */
  async submitAll<T>(
    all: SignedOrder[],
    terms: Terms,
    before: (tx: Database, hashes: string[]) => Promise<T>,
  ): Promise<[T, Accepted[]]> {
    const refuse = (error: unknown, index: number): never => {
      const { code, message, details } = toRefusal(error);
      throw STATUS_OF[code] < 500 ? new Refusal(code, `orders.${index}: ${message}`, { ...details, index }) : error;
    };
    const checked = await Promise.all(
      all.map((order, index) => this.prepare(order, terms).catch((error) => refuse(error, index))),
    );
    const rows = checked.map((each) => ("row" in each ? each.row : each));

    return forMakers(this.db, makersOf(rows), async (tx) => {
      if (terms.isAbandoned?.()) throw abandoned();
      const done = await before(
        tx,
        rows.map(({ hash }) => hash),
      );
      const admissions = await admitOrders(tx, rows, this.limits.SBET_MAX_OPEN_ORDERS);
      const accept = async (admission: Admission): Promise<Accepted> => this.accepted(admission);
      return [
        done,
        await Promise.all(admissions.map((each, index) => accept(each).catch((error) => refuse(error, index)))),
      ];
    });
  }

  /** Checks an order, and gives the row to store. One that fails the checks but is stored already is given as it is. */
  private async prepare(given: SignedOrder, { postOnly }: Terms): Promise<NewOrderRow | Accepted> {
    const order = isWrapped(given.signature)
      ? { ...given, signature: await unwrapped(this.chain, given.maker, given.signature) }
      : given;
    requireSignaturesFit([order], this.chain.bets.hasLongSignatures);
    const hash = this.hash(order);
    const recovered = recoverSigner(hash, order.signature);
    const { maker, token, matchId, amount, direction, expiry, timestamp, orderGroup, nonce, signature } = order;
    const fresh = {
      ...{ hash, maker, token, matchId, amount, direction, expiry, timestamp, orderGroup, nonce, signature },
      fillHash: fillHashOf(order),
      takerPrice: Number(MAX_PRICE - sidePrice(order)),
      byWallet: recovered !== maker,
    };
    try {
      await this.checkFreshly(order, hash, recovered);
      if (postOnly) await this.checkRests(fresh);
      return fresh;
    } catch (error) {
      const row = await findOrder(this.db, hash);
      if (row) return { row, created: false };
      throw error;
    }
  }

  private accepted(admission: Admission): Accepted {
    if (admission === "cancelled")
      throw new Refusal("ORDER_CANCELLED", "Its maker has cancelled its nonce, group or timestamp on chain.");
    if (admission === "filled")
      throw new Refusal("ORDER_FILLED", "Its nonce or group is used up. Sign it with another, or for a larger amount.");
    if (admission === "too many")
      throw new Refusal("TOO_MANY_ORDERS", "Delist one of this maker's orders first.", {
        limit: this.limits.SBET_MAX_OPEN_ORDERS,
      });
    return admission;
  }

  /** A maker may post the moment that its approval is mined. */
  private async checkFreshly(order: SignedOrder, hash: string, recovered?: string): Promise<void> {
    try {
      await this.check(this.indexer.view, order, hash, recovered);
    } catch (error) {
      if (!MAY_BE_STALE.includes(toRefusal(error).code)) throw error;
      await this.indexer.sync().catch((failure) => Promise.reject(toSbetError(failure)));
      await this.check(this.indexer.view, order, hash, recovered);
    }
  }

  private async check(view: View, order: SignedOrder, hash: string, recovered?: string): Promise<void> {
    const { maker, token, matchId, expiry, timestamp } = order;
    const { now } = view;
    if (order.taker !== ZeroAddress)
      throw new Refusal("RESERVED_ORDER", "The book is public. Give this order to its taker.");
    if (expiry !== 0n && expiry < now)
      throw new Refusal("ORDER_EXPIRED", "The order has expired. Its expiry is in Unix seconds, not a duration.", {
        expiry,
        now,
      });
    if (timestamp > now + BigInt(LIMITS.maxClockSkewSeconds))
      throw new Refusal("ORDER_POSTDATED", "Its timestamp is ahead of the chain's time, in seconds.", {
        timestamp,
        now,
      });
    if (recovered !== maker && !(await view.walletAccepts(maker, hash, order.signature))) {
      const facts = { domain: this.chain.exchange.domain, hash, maker, recovered: recovered ?? null };
      const hint = isCompact(order.signature) ? "" : (await view.hasCode(maker)) ? WALLET_HINT : NO_WALLET_HINT;
      throw new Refusal("INVALID_SIGNATURE", `Its maker did not sign this order under this domain.${hint}`, facts);
    }

    await requireListing(this.db, view, matchId);
    const { termsSetAt } = await view.trading(matchId, token);
    if (termsSetAt !== 0n && timestamp <= termsSetAt)
      throw new Refusal("ORDER_CANCELLED", "It is dated before the match's terms were set, or its close was moved.", {
        termsSetAt,
      });
    await this.checkStake(view, order);
  }

  /** What is left of the order must be large enough, and able to fill whole. A reused nonce has part of it filled. */
  private async checkStake(view: View, order: SignedOrder): Promise<void> {
    const { decimals } = await view.token(order.token);
    const minimum = (10n ** BigInt(decimals) * BigInt(this.limits.SBET_MIN_ORDER_MILLI)) / 1000n;
    if (minimum === 0n && !(await lackOf(view, order, order.amount))) return;

    const stake = order.amount - (await filledUnder(this.db, fillHashOf(order)));
    // The store refuses one that is used up.
    if (stake < MIN_AMOUNT) return;
    if (stake < minimum)
      throw new Refusal("ORDER_TOO_SMALL", `This relayer's minimum is ${minimum} base units of the token.`, {
        minimum,
      });
    const lack = await lackOf(view, order, stake);
    if (lack) throw new ShortfallError({ ...lack, spender: this.chain.exchange.address });
  }

  private async checkRests(row: NewOrderRow): Promise<void> {
    if (!(await mayCross(this.db, row))) return;
    const opposite = { ...row, direction: 1 - row.direction };
    const [best] = (await readSide({ chain: this.chain, db: this.db }, this.indexer.view, opposite, 1, row.maker))
      .orders;
    if (best && sidePrice(best.order) >= row.takerPrice)
      throw new Refusal("WOULD_CROSS", "It is post-only, and another maker's order meets its price.", {
        hash: best.hash,
        price: best.order.price,
      });
  }

  private store(order: NewOrderRow, { isAbandoned }: Terms): Promise<Admission> {
    if (this.waiting.length >= MAX_WAITING)
      throw new Refusal("RATE_LIMITED", "Too many orders are waiting. Try again.");
    return new Promise((resolve, reject) => {
      this.waiting.push({ order, isAbandoned, resolve, reject });
      if (this.writers < (this.limits.DATABASE_URL ? MAX_WRITERS : 1)) void this.write();
    });
  }

  private async write(): Promise<void> {
    this.writers++;
    for (;;) {
      // Lets in the requests that have arrived meanwhile.
      await new Promise(setImmediate);
      const group = this.takeGroup();
      if (group.length === 0) break;

      const rows = group.map(({ order }) => order);
      const makers = makersOf(rows);
      for (const maker of makers) this.busy.add(maker);
      await forMakers(this.db, makers, (tx) => admitOrders(tx, rows, this.limits.SBET_MAX_OPEN_ORDERS)).then(
        (admissions) => group.forEach(({ resolve }, index) => resolve(admissions[index])),
        (error) => group.forEach(({ reject }) => reject(error)),
      );
      for (const maker of makers) this.busy.delete(maker);
    }
    this.writers--;
  }

  /** A busy maker's orders are left for the writer that has its earlier ones, so they keep their order. */
  private takeGroup(): Waiting[] {
    const [group, left]: Waiting[][] = [[], []];
    for (const each of this.waiting) {
      if (each.isAbandoned?.()) each.reject(abandoned());
      else (group.length < MAX_GROUP && !this.busy.has(each.order.maker) ? group : left).push(each);
    }
    this.waiting = left;
    return group;
  }
}

function makersOf(rows: NewOrderRow[]): string[] {
  return rows.map(({ maker }) => maker);
}

function abandoned(): Refusal {
  return new Refusal("INVALID_REQUEST", "The connection was closed before the order was stored.");
}
