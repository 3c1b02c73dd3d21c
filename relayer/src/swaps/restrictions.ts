import type { Restriction } from "../../../sdk/relayer";
import { Refusal } from "../core/refusal";

const MAX_PER_MAKER = 10_000;

/** The accounts that each maker will not quote to, and until when. They outlast a connection, but not a restart. */
export class Restrictions {
  private readonly byMaker = new Map<string, Map<string, number>>();

  /** Zero seconds lifts it. */
  set(maker: string, account: string, seconds: number): void {
    const own = this.byMaker.get(maker) ?? new Map<string, number>();
    this.byMaker.set(maker, own);
    if (seconds === 0) return void own.delete(account);
    if (own.size >= MAX_PER_MAKER && !own.has(account))
      throw new Refusal("INVALID_REQUEST", `A maker can restrict at most ${MAX_PER_MAKER} accounts.`);
    own.set(account, Date.now() + seconds * 1000);
  }

  of(account: string): Restriction[] {
    return [...this.byMaker]
      .map(([maker, own]) => ({ maker, expiresAt: own.get(account) ?? 0 }))
      .filter(({ expiresAt }) => expiresAt > Date.now());
  }

  sweep(): void {
    for (const own of this.byMaker.values())
      for (const [account, expiresAt] of own) if (expiresAt <= Date.now()) own.delete(account);
  }
}
