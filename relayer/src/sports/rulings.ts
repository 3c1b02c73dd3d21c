// Graders' signatures, gathered until a quorum agrees. They are never shown, so a grader can take one back by signing
// something else.
import { and, eq, gt, gte, not } from "drizzle-orm";
import type { TypedDataDomain } from "ethers";
import { max } from "../../../sdk/core";
import { type SignedRuling, type Tally, toWire } from "../../../sdk/relayer";
import { checkRuling, DAY, MAX_EVENT_DELAY, type Ruling, rulingSigner, type SportsEvent } from "../../../sdk/sports";
import { Refusal } from "../core/refusal";
import type { Database } from "../store/database";
import { exclusively } from "../store/locks";
import { events, rulings } from "../store/schema";

export interface Agreement {
  ruling: Ruling;
  graders: string[];
  signatures: string[];
}

const MAX_POSTS = 20;

export async function addRuling(
  db: Database,
  domain: TypedDataDomain,
  event: SportsEvent,
  now: bigint,
  signed: SignedRuling,
): Promise<void> {
  const { eventId, graders } = event;
  const { revision, signature } = signed;
  const ruling = checkRuling(signed.ruling);
  const grader = rulingSigner(domain, { eventId, revision }, ruling, signature);
  if (grader === undefined || !graders.includes(grader))
    throw new Refusal(
      "INVALID_SIGNATURE",
      "None of the event's graders signed this ruling and revision under this domain.",
      {
        domain,
        recovered: grader ?? null,
      },
    );

  // Submitted again, it would only start the correction window anew.
  if (isInForce(event, ruling)) return;
  if (revision !== event.revision)
    throw new Refusal(
      "RULING_REFUSED",
      `The event is at revision ${event.revision}. Read it again, and sign for that.`,
      {
        revision: event.revision,
      },
    );
  const objection = objectionTo(event, ruling, now);
  if (objection) throw new Refusal("RULING_REFUSED", objection);

  const row = { eventId, revision, grader, ruling: toWire(ruling), signature, postedAt: now, withdrawn: false };
  const isOwn = and(eq(rulings.eventId, eventId), eq(rulings.revision, revision), eq(rulings.grader, grader));
  await exclusively(db, async (tx) => {
    const earlier = await tx.select().from(rulings).where(isOwn);
    // Anyone with a copy could send it again, so this cannot be told from a change of mind.
    if (earlier.some((each) => each.withdrawn && each.ruling === row.ruling))
      throw new Refusal(
        "RULING_REFUSED",
        "Its grader has withdrawn this by posting another. Submit it on chain instead.",
      );
    if (earlier.length >= MAX_POSTS)
      throw new Refusal(
        "RULING_REFUSED",
        `A grader can post ${MAX_POSTS} rulings for a revision. Submit it on chain instead.`,
      );

    await tx.update(rulings).set({ withdrawn: true }).where(isOwn);
    const target = [rulings.eventId, rulings.revision, rulings.grader, rulings.ruling];
    await tx.insert(rulings).values(row).onConflictDoUpdate({ target, set: row });
  });
}

export async function tallyOf(db: Database, event: SportsEvent, now: bigint): Promise<Tally> {
  const { eventId, revision, quorum } = event;
  const all = await agreementsOn(db, event, now);
  return {
    eventId,
    revision,
    quorum,
    rulings: all.map(({ ruling, graders }) => ({ ruling, graders, hasQuorum: graders.length >= quorum })),
  };
}

/** What a quorum has signed and the contract would take. If two quorums disagree, neither. */
export async function agreedRuling(db: Database, event: SportsEvent, now: bigint): Promise<Agreement | undefined> {
  const agreed = (await agreementsOn(db, event, now)).filter(({ graders }) => graders.length >= event.quorum);
  return agreed.length === 1 && !objectionTo(event, agreed[0].ruling, now) ? agreed[0] : undefined;
}

/** The events that have signatures, and can still be ruled on. */
export async function eventsWithRulings(db: Database, now: bigint): Promise<string[]> {
  const rows = await db
    .selectDistinct({ eventId: events.eventId })
    .from(events)
    .innerJoin(rulings, eq(rulings.eventId, events.eventId))
    .where(gt(events.dueAt, now));
  return rows.map(({ eventId }) => eventId);
}

/** The most signed first. A post from before the kick-off lapses at it, or one grader could void a match that it lost on. */
async function agreementsOn(
  db: Database,
  { eventId, revision, graders, startsAt }: SportsEvent,
  now: bigint,
): Promise<Agreement[]> {
  const stands = and(not(rulings.withdrawn), now >= startsAt ? gte(rulings.postedAt, startsAt) : undefined);
  const rows = await db
    .select()
    .from(rulings)
    .where(and(eq(rulings.eventId, eventId), eq(rulings.revision, revision), stands));
  rows.sort((a, b) => graders.indexOf(a.grader) - graders.indexOf(b.grader));
  return [...new Set(rows.map(({ ruling }) => ruling))]
    .map((text) => {
      const own = rows.filter(({ ruling }) => ruling === text);
      return {
        ruling: checkRuling(JSON.parse(text)),
        graders: own.map(({ grader }) => grader),
        signatures: own.map(({ signature }) => signature),
      };
    })
    .sort((a, b) => b.graders.length - a.graders.length);
}

function isInForce({ status, score, startsAt, deadline }: SportsEvent, ruling: Ruling): boolean {
  if (ruling.kind === "score") return score?.home === ruling.home && score.away === ruling.away;
  if (ruling.kind === "void") return status === "voided" || status === "refunded";
  return (status === "open" || status === "started") && startsAt === ruling.startsAt && deadline === ruling.deadline;
}

/** Why the contract would refuse it now. */
function objectionTo(event: SportsEvent, ruling: Ruling, now: bigint): string | undefined {
  const { startsAt, firstStartsAt, deadline, settlesAt } = event;
  const latest = firstStartsAt + MAX_EVENT_DELAY;
  if (now > latest || (settlesAt === undefined ? now > deadline : now >= settlesAt))
    return "The event's deadline or correction window has passed, so it takes no more rulings.";
  if (ruling.kind === "score" && now < startsAt) return "The event has not kicked off, so it has no score yet.";
  if (ruling.kind === "schedule" && (ruling.deadline < max(ruling.startsAt, now) + DAY || ruling.deadline > latest))
    return `The deadline must be at least a day after the new kick-off and after now, and at most Unix second ${latest}.`;
  return undefined;
}
