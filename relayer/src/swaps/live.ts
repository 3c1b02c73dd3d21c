import { max, withTypedErrors } from "../../../sdk/core";
import { Refusal } from "../core/refusal";
import type { Offer } from "./verify";

/** An offer of any kind. */
export type Expiring = { quote: { quoteExpiry: bigint } };

export interface Claim<T = Offer> {
  /** Best first, and never empty. */
  offers: T[];
  /** For a caller that hands none of them out, so that the trader can ask again. */
  release(): void;
}

/** Whether an offer would still settle. */
export type Stands<T> = (offer: T) => Promise<boolean>;

interface Slot<T> {
  terms: string;
  asking: Promise<T[]>;
  offers?: T[];
  claims: number;
}

/** A quote with less to live could expire on its way to the chain. */
export const MIN_LIFE_SECONDS = 5n;

/** Keeps each trader to one live quote for a pair, so that a trade is neither sliced nor picked from old prices. */
export class LiveQuotes<T extends Expiring> {
  private readonly slots = new Map<string, Slot<T>>();

  constructor(private readonly stands: Stands<T>) {}

  /** Asks, unless a quote under `key` is live. Then the same `terms` get it again, and others are refused. */
  async claim(key: string, terms: string, now: bigint, ask: () => Promise<T[]>): Promise<Claim<T>> {
    const earlier = this.slots.get(key);
    if (earlier?.offers && !(await isLive(earlier.offers, now, this.stands))) this.free(key, earlier);

    const slot = this.slots.get(key) ?? this.open(key, terms, ask);
    requireSame(slot, terms, now);
    slot.claims++;
    return { offers: await slot.asking, release: () => void (--slot.claims === 0 && this.free(key, slot)) };
  }

  sweep(now: bigint): void {
    for (const [key, { offers }] of this.slots) if (offers && expiryOf(offers) < now) this.slots.delete(key);
  }

  private open(key: string, terms: string, ask: () => Promise<T[]>): Slot<T> {
    const slot: Slot<T> = { terms, asking: ask(), claims: 0 };
    this.slots.set(key, slot);
    slot.asking.then(
      (offers) => (slot.offers = offers),
      () => this.free(key, slot),
    );
    return slot;
  }

  private free(key: string, slot: Slot<T>): void {
    if (this.slots.get(key) === slot) this.slots.delete(key);
  }
}

/** One fill ends it, as does a maker that could no longer pay. */
export async function isLive<T extends Expiring>(offers: T[], now: bigint, stands: Stands<T>): Promise<boolean> {
  if (expiryOf(offers) < now) return false;
  return !(await withTypedErrors(() => Promise.all(offers.map(stands)))).includes(false);
}

/** Refuses unless the live quote can be given again. */
export function requireSame(live: Pick<Slot<Expiring>, "terms" | "offers">, terms: string, now: bigint): void {
  const isEnding = live.offers?.some(({ quote }) => quote.quoteExpiry < now + MIN_LIFE_SECONDS);
  if (live.terms === terms && !isEnding) return;

  const retryAfterSeconds = live.offers ? Number(expiryOf(live.offers) - now) + 1 : 1;
  const message = `This trader has a live quote for this pair. Fill it, or ask again in ${retryAfterSeconds} s.`;
  throw new Refusal("QUOTE_LIVE", message, { retryAfterSeconds });
}

function expiryOf(offers: Expiring[]): bigint {
  return max(...offers.map(({ quote }) => quote.quoteExpiry));
}
