// The offers that traders were given. They lapse by the database's clock, which all instances share.
import { and, eq, gt, lt, notExists, notInArray, or, type SQL, sql } from "drizzle-orm";
import { LIMITS } from "../../core/limits";
import type { Database } from "../../store/database";
import { optionChanges as changes, optionOffers as offers } from "../../store/schema";

export type Offer = typeof offers.$inferSelect;

const ago = (seconds: number): SQL => sql`now() - ${seconds} * interval '1 second'`;
const IS_RECENT = gt(offers.acceptedAt, ago(60));
const IS_ITS_TRADE = and(eq(changes.account, offers.maker), eq(changes.nonce, offers.nonce));
const [KEPT_UNSIGNED, KEPT_SIGNED] = [300, 86_400];

export async function saveOffer(db: Database, offer: typeof offers.$inferInsert): Promise<void> {
  await db.insert(offers).values(offer);
}

/** One that its server has answered for is found for longer, so that a request can be repeated. */
export async function findOffer(db: Database, offerId: string): Promise<Offer | undefined> {
  const isLive = or(
    notInArray(offers.status, ["offered", "accepted"]),
    gt(offers.offeredAt, ago(LIMITS.optionOfferSeconds)),
  );
  return (
    await db
      .select()
      .from(offers)
      .where(and(eq(offers.offerId, offerId), isLive))
  )[0];
}

/** Returns whether this caller is the first, and so may ask for the signature. */
export async function claimOffer(db: Database, offerId: string, caller: string): Promise<boolean> {
  const rows = await db
    .update(offers)
    .set({ status: "accepted", caller, acceptedAt: sql`now()` })
    .where(and(eq(offers.offerId, offerId), eq(offers.status, "offered")))
    .returning();
  return rows.length > 0;
}

export async function updateOffer(db: Database, offerId: string, change: Partial<Offer>): Promise<void> {
  await db.update(offers).set(change).where(eq(offers.offerId, offerId));
}

/** How many the caller has accepted within a minute, and not traded. */
export function countUntraded(db: Database, caller: string): Promise<number> {
  const isUntraded = notExists(db.select().from(changes).where(IS_ITS_TRADE));
  return db.$count(offers, and(eq(offers.caller, caller), IS_RECENT, isUntraded));
}

/** The servers that have let this caller down for this trader within a minute. */
export async function decliners(db: Database, caller: string, taker: string): Promise<string[]> {
  const rows = await db
    .selectDistinct({ server: offers.server })
    .from(offers)
    .where(and(eq(offers.caller, caller), IS_RECENT, eq(offers.taker, taker), eq(offers.status, "declined")));
  return rows.map(({ server }) => server);
}

/** The signed offers whose trades have been indexed. Of several instances, only one is given each. */
export function claimTraded(db: Database): Promise<{ server: string; nonce: bigint; transaction: string }[]> {
  return db
    .update(offers)
    .set({ status: "confirmed" })
    .from(changes)
    .where(and(sql`${offers.status} = 'signed'`, IS_ITS_TRADE))
    .returning({ server: offers.server, nonce: offers.nonce, transaction: changes.transaction });
}

export async function forgetOffers(db: Database): Promise<void> {
  const kept = sql`(case when ${offers.signature} is null then ${ago(KEPT_UNSIGNED)} else ${ago(KEPT_SIGNED)} end)`;
  await db.delete(offers).where(lt(offers.offeredAt, kept));
}
