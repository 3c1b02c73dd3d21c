import type { Signer } from "ethers";
import { chunks } from "../core/chunks";
import { latestBlock, providerOf } from "../core/connection";
import { Direction, MAX_PRICE, MIN_AMOUNT } from "../core/constants";
import { InvalidInputError, type SbetError } from "../core/errors";
import { address, integer, quote, uint } from "../core/input";
import { max } from "../core/math";
import { toSbetError, withTypedErrors } from "../core/reverts";
import { accountOf } from "../core/signing";
import { Exchange } from "../exchange/client";
import { buildOrder, hashOrder, type Order, orderFillHash, type SignedOrder, signOrder } from "../exchange/order";
import type { Relayer } from "./client";
import type { CallOptions } from "./transport";
import type { OrderReport } from "./types";

export interface Rung {
  /** What the maker pays for its own side, out of `MAX_PRICE`. */
  price: bigint;
  stake: bigint;
}

/** The orders to keep on one match, by the side that the maker takes. */
export interface LineLadder {
  matchId: bigint;
  long?: readonly Rung[];
  short?: readonly Rung[];
}

export interface BookMakerOptions {
  token: string;
  /** How long an order lasts, and so how long a delisted one can be filled. 300 by default. */
  lifeSeconds?: number;
  /** If given, the relayer delists all the account's orders unless `keep` is called at least this often. */
  heartbeatSeconds?: number;
  /** How many blocks deep a fill must be before its stake is offered again. 2 by default, and 0 on a local chain. */
  confirmations?: number;
}

export interface KeepReport {
  posted: OrderReport[];
  /** Their hashes. */
  delisted: string[];
  /** The rungs that are not on the book, such as those that would cross it. The next `keep` tries them again. */
  refused: (Rung & { matchId: bigint; side: "long" | "short"; error: SbetError })[];
}

type Wanted = Rung & { key: string; matchId: bigint; side: "long" | "short" };

/** The last order that was signed for a rung. Every order of the rung has its nonce. */
interface Slot extends Rung {
  order: Order;
  hash: string;
}

const LOCAL_CHAIN_ID = 31337n;
const [ORDERS_AT_ONCE, HASHES_AT_ONCE, RUNGS_AT_ONCE] = [100, 500, 10];
/** Below this a price was probably meant as a percentage. */
const LEAST_PRICE = 10_001n;

/**
 * Keeps ladders of post-only orders on many matches. Each rung signs one nonce again and again, for what is filled
 * plus its stake. That saves its takers gas, and however often it moves, its old and new orders share one stake.
 */
export class BookMaker {
  private readonly slots = new Map<string, Slot>();
  /** The last orders of rungs that are no longer wanted, whose nonces others can take. */
  private spare: Order[] = [];
  private readonly matchIds = new Set<bigint>();
  /** The expiry of each order that it has posted, for as long as a new one could have the same. */
  private readonly justPosted = new Map<string, bigint>();
  private turn: Promise<unknown> = Promise.resolve();
  private canBatch = true;

  private constructor(
    private readonly relayer: Relayer,
    private readonly exchange: Exchange,
    private readonly signer: Signer,
    private readonly terms: {
      maker: string;
      token: string;
      life: bigint;
      confirmations: number;
      heartbeatSeconds?: number;
    },
  ) {}

  /** The signer must hold the token, and have approved the exchange. */
  static connect(relayer: Relayer, signer: Signer, options: BookMakerOptions): Promise<BookMaker> {
    return withTypedErrors(async () => {
      requireOnly("options", options, ["token", "lifeSeconds", "heartbeatSeconds", "confirmations"]);
      const { lifeSeconds = 300, heartbeatSeconds } = options;
      const config = await relayer.config();
      const { confirmations = BigInt(config.chainId) === LOCAL_CHAIN_ID ? 0 : 2 } = options;
      return new BookMaker(relayer, await Exchange.connect(config, signer), signer, {
        maker: await accountOf(signer),
        token: address("token", options.token),
        life: integer("lifeSeconds", lifeSeconds, 10n, 365n * 86_400n),
        confirmations: Number(integer("confirmations", confirmations, 0n, 1_000n)),
        heartbeatSeconds:
          heartbeatSeconds === undefined
            ? undefined
            : Number(integer("heartbeatSeconds", heartbeatSeconds, 1n, 3_600n)),
      });
    });
  }

  /**
   * Makes the book show these ladders, and no others that it was given before. It signs a rung anew if that has
   * changed, is half filled, or is in the last third of its life. Call it on a timer, and whenever prices move.
   */
  keep(ladders: readonly LineLadder[], call?: CallOptions): Promise<KeepReport> {
    return this.inTurn(() => this.pass(rungsOf(ladders), call));
  }

  /** Delists its orders, and ends its heartbeat. They can be filled on chain until they expire. */
  stop(call?: CallOptions): Promise<void> {
    return this.inTurn(async () => {
      await this.pass([], call);
      if (this.terms.heartbeatSeconds) await this.relayer.heartbeat(this.signer, 0, call);
    });
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.turn.then(() => withTypedErrors(work));
    this.turn = done.catch(() => undefined);
    return done;
  }

  private async pass(wanted: Wanted[], call?: CallOptions): Promise<KeepReport> {
    const { relayer, signer, slots, terms } = this;
    if (terms.heartbeatSeconds) await relayer.heartbeat(signer, terms.heartbeatSeconds, call);
    for (const { matchId } of wanted) this.matchIds.add(matchId);
    const [open, block] = await Promise.all([this.openOrders(call), latestBlock(providerOf(signer))]);
    const now = max(BigInt(block.timestamp), BigInt(Math.floor(Date.now() / 1000)));

    const keys = new Set(wanted.map(({ key }) => key));
    for (const [key, { order }] of slots) if (!keys.has(key) && slots.delete(key)) this.spare.push(order);
    const due = new Set(wanted.filter((rung) => !this.stands(rung, open, now)));

    // Old prices come down before anything else can fail.
    for (const rung of wanted) if (!due.has(rung)) open.delete((slots.get(rung.key) as Slot).hash);
    const delisted = [...open.keys()];
    for (const [hash, expiry] of this.justPosted) if (expiry < now + terms.life) this.justPosted.delete(hash);
    for (const orderHashes of chunks(delisted, HASHES_AT_ONCE))
      await relayer.delistOrders(signer, { orderHashes }, call);

    const signed: [Wanted, SignedOrder][] = [];
    const timestamps = new Map<bigint, Promise<bigint>>();
    const at = {
      now,
      blockTime: BigInt(block.timestamp),
      blockTag: Math.max(0, block.number - terms.confirmations),
      timestamps,
    };
    for (const some of chunks([...due], RUNGS_AT_ONCE))
      signed.push(
        ...(await Promise.all(
          some.map(async (rung): Promise<[Wanted, SignedOrder]> => [rung, await this.sign(rung, at)]),
        )),
      );
    return { ...(await this.post(signed, call)), delisted };
  }

  /** Its own, by hash, on the matches that it has been given. Those of an earlier run are among them. */
  private async openOrders(call?: CallOptions): Promise<Map<string, OrderReport>> {
    const { maker, token } = this.terms;
    const open = new Map<string, OrderReport>();
    for (let cursor: string | undefined, isFirst = true; isFirst || cursor; isFirst = false) {
      const page = await this.relayer.openOrders(maker, { cursor, limit: 200 }, call);
      for (const report of page.items)
        if (report.order.token === token && this.matchIds.has(report.order.matchId)) open.set(report.hash, report);
      cursor = page.next;
    }
    return open;
  }

  private stands({ key, price, stake }: Wanted, open: Map<string, OrderReport>, now: bigint): boolean {
    const slot = this.slots.get(key);
    const report = slot && open.get(slot.hash);
    if (!report || slot.price !== price || slot.stake !== stake) return false;
    return 2n * report.remaining > stake && 3n * (slot.order.expiry - now) > this.terms.life;
  }

  private async sign(
    { key, matchId, side, price, stake }: Wanted,
    at: { now: bigint; blockTime: bigint; blockTag: number; timestamps: Map<bigint, Promise<bigint>> },
  ): Promise<SignedOrder> {
    const { exchange, terms } = this;
    const last = this.slots.get(key)?.order ?? this.takeSpare(at.blockTime);
    const direction = side === "long" ? Direction.Long : Direction.Short;
    const fields = { ...terms, matchId, direction, price: side === "long" ? price : MAX_PRICE - price, amount: stake };
    if (!at.timestamps.has(matchId))
      at.timestamps.set(
        matchId,
        exchange.buildOrder(fields).then((order) => order.timestamp),
      );

    const [timestamp, filled] = await Promise.all([
      at.timestamps.get(matchId) as Promise<bigint>,
      last ? exchange.contract.getFilledAmount(orderFillHash(last), { blockTag: at.blockTag }) : 0n,
    ]);
    const expiry = at.now + terms.life;
    let order = buildOrder({ ...fields, amount: filled + stake, timestamp, expiry, nonce: last?.nonce });
    // Signed again within a second, it could be the very order that was delisted.
    while (this.justPosted.has(hashOrder(exchange.domain, order))) order = { ...order, amount: order.amount - 1n };
    this.slots.set(key, { price, stake, order, hash: hashOrder(exchange.domain, order) });
    return signOrder(this.signer, exchange.domain, order);
  }

  /** Only once it has expired: until then, a fill at its old price would eat the new rung's stake. */
  private takeSpare(blockTime: bigint): Order | undefined {
    const found = this.spare.find(({ expiry }) => expiry < blockTime);
    this.spare = this.spare.filter((order) => order !== found);
    return found;
  }

  private async post(signed: [Wanted, SignedOrder][], call?: CallOptions): Promise<Omit<KeepReport, "delisted">> {
    const report: Omit<KeepReport, "delisted"> = { posted: [], refused: [] };
    for (const some of chunks(signed, ORDERS_AT_ONCE)) {
      const results = await this.send(
        some.map(([, order]) => order),
        { ...call, postOnly: true },
      );
      for (const [index, result] of results.entries()) {
        const { key, ...rung } = some[index][0];
        if (!(result instanceof Error)) {
          report.posted.push(result);
          this.justPosted.set(result.hash, result.order.expiry);
        } else {
          report.refused.push({ ...rung, error: result });
          if (result.code === "ORDER_CANCELLED") this.slots.delete(key);
        }
      }
    }
    return report;
  }

  /** Without an API key, one to a request. */
  private async send(
    orders: SignedOrder[],
    call: CallOptions & { postOnly: true },
  ): Promise<(OrderReport | SbetError)[]> {
    try {
      if (this.canBatch) return await this.relayer.postOrders(orders, call);
    } catch (error) {
      if (toSbetError(error).code !== "UNAUTHORIZED") throw error;
      this.canBatch = false;
    }
    return Promise.all(orders.map((order) => this.relayer.postOrder(order, call).catch(toSbetError)));
  }
}

function rungsOf(ladders: readonly LineLadder[]): Wanted[] {
  if (!Array.isArray(ladders)) throw new InvalidInputError("ladders", "must be a list");
  const rungs = ladders.flatMap((ladder: LineLadder) => {
    requireOnly("ladders", ladder, ["matchId", "long", "short"]);
    const matchId = uint("matchId", ladder.matchId);
    const [long, short] = (["long", "short"] as const).map((side) =>
      (ladder[side] ?? []).map(({ price, stake }, index) => ({
        ...{ key: `${matchId} ${side} ${index}`, matchId, side },
        price: integer(`${side}[${index}].price`, price, LEAST_PRICE, MAX_PRICE - LEAST_PRICE),
        stake: integer(`${side}[${index}].stake`, stake, MIN_AMOUNT, 2n ** 120n),
      })),
    );
    if (max(0n, ...long.map(({ price }) => price)) + max(0n, ...short.map(({ price }) => price)) > MAX_PRICE)
      throw new InvalidInputError(
        "ladders",
        `pay more than 1 for the two sides of match ${matchId}, which is a sure loss. Each price is its own side's`,
      );
    return [...long, ...short];
  });
  if (new Set(rungs.map(({ key }) => key)).size < rungs.length)
    throw new InvalidInputError("ladders", "have a match twice");
  return rungs;
}

/** A misspelt side would be taken down, and a misspelt heartbeat would never beat. */
function requireOnly(field: string, given: object, names: string[]): void {
  const other = Object.keys(given ?? {}).find((name) => !names.includes(name));
  if (other !== undefined) throw new InvalidInputError(field, `can have ${names.join(", ")}, but not ${quote(other)}`);
}
