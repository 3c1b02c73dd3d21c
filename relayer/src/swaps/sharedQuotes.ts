import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { LIMITS } from "../core/limits";
import { Refusal } from "../core/refusal";
import { decode, encode, type Shared } from "../store/redis";
import { type Claim, type Expiring, isLive, LiveQuotes, requireSame, type Stands } from "./live";

/** A slot is freed after this if the instance that is asking for it has died. */
const ASKING_MS = 5_000;
const POLL_MS = 20;

// A slot is a hash with an id, terms, a count of claims and, once they have come, offers. ARGV[1] is always its id.
const IF_SAME = "if redis.call('hget', KEYS[1], 'id') ~= ARGV[1] then return 0 end";
const SCRIPTS = {
  open: `if redis.call('exists', KEYS[1]) == 0 then
      redis.call('hset', KEYS[1], 'id', ARGV[1], 'terms', ARGV[2], 'claims', 1)
      redis.call('pexpire', KEYS[1], ${ASKING_MS})
    end
    return redis.call('hmget', KEYS[1], 'id', 'terms', 'offers')`,
  fill: `${IF_SAME} redis.call('hset', KEYS[1], 'offers', ARGV[2])
    return redis.call('expire', KEYS[1], ${2 * LIMITS.quoteSeconds})`,
  join: `${IF_SAME} return redis.call('hincrby', KEYS[1], 'claims', 1)`,
  release: `${IF_SAME} if redis.call('hincrby', KEYS[1], 'claims', -1) == 0 then redis.call('del', KEYS[1]) end`,
  free: `${IF_SAME} return redis.call('del', KEYS[1])`,
};

/** `LiveQuotes` for several instances, in Redis. While that is away, each keeps its own. */
export class SharedQuotes<T extends Expiring> extends LiveQuotes<T> {
  constructor(
    private readonly shared: Shared,
    private readonly offerStands: Stands<T>,
  ) {
    super(offerStands);
  }

  override async claim(key: string, terms: string, now: bigint, ask: () => Promise<T[]>): Promise<Claim<T>> {
    for (const own = randomUUID(); ;) {
      const slot = (await this.run("open", key, own, terms)) as [string, string, string | null] | undefined;
      if (!slot) return super.claim(key, terms, now, ask);

      const [id, offers] = [slot[0], slot[2] === null ? undefined : decode<T[]>(slot[2])];
      const release = (): void => void this.run("release", key, id);
      if (id === own) return { offers: await this.fill(key, id, ask), release };

      if (offers && !(await isLive(offers, now, this.offerStands))) {
        if ((await this.run("free", key, id)) === undefined) return super.claim(key, terms, now, ask);
        continue;
      }
      requireSame({ terms: slot[1], offers }, terms, now);
      if (offers && (await this.run("join", key, id)) !== 0) return { offers, release };
      await sleep(POLL_MS);
    }
  }

  private async fill(key: string, id: string, ask: () => Promise<T[]>): Promise<T[]> {
    try {
      const offers = await ask();
      if ((await this.run("fill", key, id, encode(offers))) === 0)
        throw new Refusal("UNAVAILABLE", "The quote took too long to check. Try again.");
      return offers;
    } catch (error) {
      await this.run("free", key, id);
      throw error;
    }
  }

  /** Undefined while Redis is away. */
  private run(script: keyof typeof SCRIPTS, key: string, ...args: string[]): Promise<unknown> {
    const { shared } = this;
    return shared.redis.eval(SCRIPTS[script], 1, shared.key(`quote:${key}`), ...args).catch(() => undefined);
  }
}
