import { ZeroAddress } from "ethers";
import { Direction, MAX_PRICE, min, ShortfallError, toSbetError } from "../../../sdk/core";
import { closable, sidePrice, type SignedOrder, sizeDown, waiting } from "../../../sdk/exchange";
import type { Chain } from "../chain/connect";
import type { Indexer } from "../chain/indexer";
import type { View } from "../chain/view";
import type { Config } from "../core/config";
import { LIMITS } from "../core/limits";
import { type Code, Refusal, toRefusal } from "../core/refusal";
import { recoverSigner } from "../core/signatures";
import type { Database } from "../store/database";
import { fillHashOf, orderHasher } from "./hashes";
import { requireListing } from "./listing";
import { type Admission, admitOrders, findOrder, type NewOrderRow, type OrderRow } from "./queries/orders";

export interface Accepted {
  row: OrderRow;
  created: boolean;
}

interface Waiting {
  order: NewOrderRow;
  resolve(admission: Admission): void;
  reject(error: unknown): void;
}

const MAX_GROUP = 500;
const MAX_WAITING = 20_000;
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
  private readonly waiting: Waiting[] = [];
  private isWriting = false;

  constructor(
    private readonly chain: Chain,
    private readonly db: Database,
    private readonly indexer: Indexer,
    private readonly limits: Pick<Config, "SBET_MAX_OPEN_ORDERS" | "SBET_MIN_ORDER_MILLI">,
  ) {
    this.hash = orderHasher(chain.exchange.domain);
  }

  /** Resolves once the order is committed. Posting one that is stored gives its present state, whatever that is. */
  async submit(order: SignedOrder): Promise<Accepted> {
    const hash = this.hash(order);
    const recovered = recoverSigner(hash, order.signature);
    try {
      await this.checkFreshly(order, hash, recovered);
    } catch (error) {
      const row = await findOrder(this.db, hash);
      if (row) return { row, created: false };
      throw error;
    }

    const { maker, token, matchId, amount, direction, expiry, timestamp, orderGroup, nonce, signature } = order;
    const admission = await this.store({
      ...{ hash, maker, token, matchId, amount, direction, expiry, timestamp, orderGroup, nonce, signature },
      fillHash: fillHashOf(order),
      takerPrice: Number(MAX_PRICE - sidePrice(order)),
      byWallet: recovered !== maker,
    });
    if (admission === "cancelled")
      throw new Refusal("ORDER_CANCELLED", "Its maker has cancelled its nonce, group or timestamp on chain.");
    if (admission === "filled")
      throw new Refusal("ORDER_FILLED", "Its nonce or group is used up. Sign it with another.");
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
    if (expiry !== 0n && expiry < now) throw new Refusal("ORDER_EXPIRED", "The order has expired.", { expiry, now });
    if (timestamp > now + BigInt(LIMITS.maxClockSkewSeconds))
      throw new Refusal("ORDER_POSTDATED", "Its timestamp is ahead of the chain's time, in seconds.", {
        timestamp,
        now,
      });
    if (recovered !== maker && !(await view.walletAccepts(maker, hash, order.signature))) {
      const facts = { domain: this.chain.exchange.domain, hash, maker, recovered: recovered ?? null };
      throw new Refusal("INVALID_SIGNATURE", "Its maker did not sign this order under this domain.", facts);
    }

    await requireListing(this.db, view, matchId);
    const { termsSetAt } = await view.trading(matchId, token);
    if (termsSetAt !== 0n && timestamp <= termsSetAt)
      throw new Refusal("ORDER_CANCELLED", "It is dated before the match's terms were set, or its close was moved.", {
        termsSetAt,
      });
    const minimum =
      (10n ** BigInt((await view.token(token)).decimals) * BigInt(this.limits.SBET_MIN_ORDER_MILLI)) / 1000n;
    if (order.amount < minimum)
      throw new Refusal("ORDER_TOO_SMALL", "Its amount is below this relayer's minimum.", { minimum });
    await this.checkFunds(view, order);
  }

  /** The order must be able to fill whole. What it would free by closing a position counts, as does profit that waits. */
  private async checkFunds(view: View, order: SignedOrder): Promise<void> {
    const { maker: account, token, matchId, amount } = order;
    const funds = await view.funds(token, account);
    if (min(funds.balance, funds.allowance) >= amount) return;

    const { position, net } = await view.account(matchId, token, account);
    const needed =
      amount -
      waiting(net) -
      min(sizeDown(amount, sidePrice(order)), closable(position, order.direction === Direction.Long));
    if (min(funds.balance, funds.allowance) < needed)
      throw new ShortfallError({ ...funds, account, token, spender: this.chain.exchange.address, needed });
  }

  private store(order: NewOrderRow): Promise<Admission> {
    if (this.waiting.length >= MAX_WAITING)
      throw new Refusal("RATE_LIMITED", "Too many orders are waiting. Try again.");
    return new Promise((resolve, reject) => {
      this.waiting.push({ order, resolve, reject });
      if (!this.isWriting) void this.write();
    });
  }

  private async write(): Promise<void> {
    this.isWriting = true;
    do {
      // Lets in the requests that have arrived meanwhile.
      await new Promise(setImmediate);
      const group = this.waiting.splice(0, MAX_GROUP);
      await admitOrders(
        this.db,
        group.map(({ order }) => order),
        this.limits.SBET_MAX_OPEN_ORDERS,
      ).then(
        (admissions) => group.forEach(({ resolve }, index) => resolve(admissions[index])),
        (error) => group.forEach(({ reject }) => reject(error)),
      );
    } while (this.waiting.length > 0);
    this.isWriting = false;
  }
}
