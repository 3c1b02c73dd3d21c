import type { Restriction } from "../../../sdk/relayer";
import { LIMITS } from "../core/limits";
import { Refusal } from "../core/refusal";
import type { Shared } from "../store/redis";

const MAX_PER_MAKER = 10_000;

/**
 * The accounts that each maker will not quote to, and until when. They outlast a connection. Without Redis they do not
 * outlast a restart, and while it is away an instance knows only those that were set through it.
 */
export class Restrictions {
  private readonly byMaker = new Map<string, Map<string, number>>();

  constructor(private readonly shared?: Shared) {
    // Redis may have come back empty. What fails here is written at its next return.
    shared?.redis.on("ready", () => void this.restore(shared).catch(() => undefined));
  }

  /** Zero seconds lifts it. */
  async set(maker: string, account: string, seconds: number): Promise<void> {
    const own = this.byMaker.get(maker) ?? new Map<string, number>();
    const expiresAt = Date.now() + seconds * 1000;
    this.byMaker.set(maker, own);
    if (seconds === 0) own.delete(account);
    else if (own.size < MAX_PER_MAKER || own.has(account)) own.set(account, expiresAt);
    else throw new Refusal("INVALID_REQUEST", `A maker can restrict at most ${MAX_PER_MAKER} accounts.`);
    if (!this.shared) return;

    const key = this.shared.key(`restricted:${account}`);
    // A lifting is written as a time that has passed, so that no instance restores its own older entry over it.
    const writing = this.shared.redis
      .multi()
      .hset(key, maker, seconds === 0 ? 0 : expiresAt)
      .expire(key, LIMITS.maxRestrictionSeconds);
    await writing.exec().catch(() => {
      throw new Refusal("UNAVAILABLE", "Only this instance knows of it, as Redis is away. Try again.");
    });
  }

  async of(account: string): Promise<Restriction[]> {
    const { shared } = this;
    const ofAll = await shared?.redis.hgetall(shared.key(`restricted:${account}`)).catch(() => undefined);
    const times = ofAll
      ? Object.entries(ofAll)
      : [...this.byMaker].map(([maker, own]) => [maker, own.get(account) ?? 0] as const);
    return times
      .map(([maker, time]) => ({ maker, expiresAt: Number(time) }))
      .filter(({ expiresAt }) => expiresAt > Date.now());
  }

  private async restore(shared: Shared): Promise<void> {
    const writing = shared.redis.pipeline();
    for (const [maker, own] of this.byMaker) {
      for (const [account, expiresAt] of own) {
        const key = shared.key(`restricted:${account}`);
        writing.hsetnx(key, maker, expiresAt).expire(key, LIMITS.maxRestrictionSeconds);
      }
    }
    await writing.exec();
  }

  sweep(): void {
    for (const own of this.byMaker.values())
      for (const [account, expiresAt] of own) if (expiresAt <= Date.now()) own.delete(account);
  }
}
