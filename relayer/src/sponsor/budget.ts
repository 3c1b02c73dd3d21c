// The day's budget is for gas that no relay fee has paid for. Accounts are free to make, so what a stranger can use of
// it is bounded by where it calls from, and half is kept for accounts that have paid a fee.
import { and, desc, eq, gt, inArray, ne, or, type SQL, sql } from "drizzle-orm";
import { Refusal } from "../core/refusal";
import type { Database } from "../store/database";
import { sponsored } from "../store/schema";

export type SponsoredRow = typeof sponsored.$inferSelect;

/** Whom a transaction is for, and who asks. */
export type Applicant = Pick<SponsoredRow, "kind" | "account" | "matchId" | "caller">;

const DAY_MS = 86_400_000;
/** The parts of the budget that newcomers together, and any one caller or account, can use. */
const [OPEN_PART, OWN_PART] = [2n, 10n];
const SIGNED: SponsoredRow["kind"][] = ["bet", "sale"];

export const today = (): number => Math.floor(Date.now() / DAY_MS);

export class Budget {
  constructor(
    private readonly sender: string,
    readonly weiPerDay: bigint,
  ) {}

  /** What today's transactions have cost, with the most that those still pending can. */
  async spent(db: Database, ...conditions: SQL[]): Promise<bigint> {
    const [{ wei }] = await db
      .select({ wei: sql`coalesce(sum(${sponsored.charge}), 0)`.mapWith((sum: string) => BigInt(sum)) })
      .from(sponsored)
      .where(and(or(eq(sponsored.day, today()), this.isPending), ...conditions));
    return wei;
  }

  /**
   * Throws a `Refusal` unless there is room for a transaction that costs at most `wei`.
   * @returns Whether it may draw on the half that newcomers cannot.
   */
  async admit(db: Database, applicant: Applicant, wei: bigint): Promise<boolean> {
    const { kind, account, caller } = applicant;
    const ofAccount = and(eq(sponsored.account, account), inArray(sponsored.kind, SIGNED)) as SQL;
    if (SIGNED.includes(kind)) {
      // Two at once could be simulated against the same tokens.
      if ((await db.$count(sponsored, and(ofAccount, this.isPending))) !== 0)
        throw new Refusal("SPONSOR_BUSY", "The account's last sponsored transaction is still pending. Wait for it.");
      if ((await this.spent(db, ofAccount)) >= this.weiPerDay / OWN_PART) throw spentBy("account");
    }
    if ((await this.spent(db)) + wei > this.weiPerDay) throw spentBy("everyone");
    const ofCaller = eq(sponsored.caller, caller);
    if (await hasStanding(db, applicant, ofAccount)) {
      // A small bet earns standing, and the revert that follows can burn far more than its fee.
      const atRisk = [ofCaller, eq(sponsored.hasStanding, true), ne(sponsored.status, "mined")];
      if ((await this.spent(db, ...atRisk)) >= this.weiPerDay / OWN_PART) throw spentBy("caller");
      return true;
    }

    const isOpen = eq(sponsored.hasStanding, false);
    if ((await this.spent(db, isOpen)) + wei > this.weiPerDay / OPEN_PART) throw spentBy("newcomers");
    if ((await this.spent(db, isOpen, ofCaller)) >= this.weiPerDay / OWN_PART) throw spentBy("caller");
    return false;
  }

  private get isPending(): SQL {
    return and(eq(sponsored.status, "pending"), eq(sponsored.sender, this.sender)) as SQL;
  }
}

/** A fee earns an account its next bet or cash-out, and one claim on that match at each venue. */
async function hasStanding(db: Database, { kind, account, matchId }: Applicant, ofAccount: SQL): Promise<boolean> {
  if (kind === "approval") return true;
  if (SIGNED.includes(kind)) {
    const [last] = await db.select().from(sponsored).where(ofAccount).orderBy(desc(sponsored.seq)).limit(1);
    return last?.status === "mined" && last.relayFee !== 0n;
  }
  const earlier = await db.$count(sponsored, and(onMatch(account, matchId), eq(sponsored.kind, kind)));
  return earlier === 0 && hasPaidFee(db, account, matchId);
}

export async function hasPaidFee(db: Database, account: string, matchId: bigint): Promise<boolean> {
  const isPaid = and(eq(sponsored.status, "mined"), gt(sponsored.relayFee, 0n));
  return (await db.$count(sponsored, and(onMatch(account, matchId), isPaid))) !== 0;
}

function onMatch(account: string, matchId: bigint): SQL {
  return and(eq(sponsored.account, account), eq(sponsored.matchId, matchId)) as SQL;
}

function spentBy(who: "account" | "caller" | "newcomers" | "everyone"): Refusal {
  const part = {
    account: "This account's part of the sponsor's budget",
    caller: "This address's or API key's part of the sponsor's budget",
    newcomers: "The part of the sponsor's budget for new accounts",
    everyone: "The sponsor's budget",
  }[who];
  return new Refusal("BUDGET_SPENT", `${part} has no room today. Send the transaction yourself, or wait.`, {
    spentBy: who,
    until: BigInt(((today() + 1) * DAY_MS) / 1000),
  });
}
