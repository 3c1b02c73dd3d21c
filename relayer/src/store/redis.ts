// What instances share beside the database. All of it is short-lived, so while Redis is away each works alone.
import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import type { Logger } from "pino";
import { type Config, ConfigError } from "../core/config";
import { causeOf } from "../core/log";

/** A request waits no longer than this for Redis. */
const COMMAND_MS = 500;

export class Shared {
  /** This instance's name among the others. */
  readonly instance = randomUUID();
  private readonly listeners = new Map<string, (message: never, from: string) => void>();

  constructor(
    readonly redis: Redis,
    private readonly subscriber: Redis,
    private readonly prefix: string,
    private readonly log: Logger,
  ) {
    subscriber.on("message", (_: string, text: string) => this.receive(text));
  }

  get isUp(): boolean {
    return this.redis.status === "ready" && this.subscriber.status === "ready";
  }

  /** The Redis key for a name. Several deployments can use one Redis. */
  key(name: string): string {
    return `${this.prefix}:${name}`;
  }

  /** Tells the other instances, or one of them. A message that cannot be sent is lost. */
  publish(topic: string, message: unknown, to = "all"): void {
    this.redis.publish(this.key(to), encode({ topic, from: this.instance, message })).catch(() => undefined);
  }

  listen<Message>(topic: string, listener: (message: Message, from: string) => void): void {
    this.listeners.set(topic, listener);
  }

  /** Counts one more in a window that the first opens. Undefined while Redis is away. */
  async count(name: string, windowMs: number): Promise<{ count: number; leftMs: number } | undefined> {
    const key = this.key(name);
    const counting = this.redis.multi().set(key, 0, "PX", windowMs, "NX").incr(key).pttl(key);
    const results = await counting.exec().catch(() => null);
    return results ? { count: Number(results[1][1]), leftMs: Number(results[2][1]) } : undefined;
  }

  close(): void {
    for (const connection of [this.redis, this.subscriber]) connection.disconnect();
  }

  private receive(text: string): void {
    try {
      const { topic, from, message } = decode<{ topic: string; from: string; message: never }>(text);
      if (from !== this.instance) this.listeners.get(topic)?.(message, from);
    } catch (error) {
      this.log.warn({ cause: causeOf(error) }, "A message from another instance was dropped");
    }
  }
}

/** Undefined without `REDIS_URL`. */
export async function openShared({ REDIS_URL, deployment }: Config, log: Logger): Promise<Shared | undefined> {
  if (!REDIS_URL) return undefined;
  const { Redis } = await import("ioredis");
  const options = { lazyConnect: true, enableOfflineQueue: false, maxRetriesPerRequest: 0, commandTimeout: COMMAND_MS };
  const [redis, subscriber] = [new Redis(REDIS_URL, options), new Redis(REDIS_URL, options)];
  let cause: string | undefined;
  let hasStarted = false;
  for (const connection of [redis, subscriber]) {
    connection.on("ready", () => (cause = undefined));
    connection.on("error", (error) => {
      if (hasStarted && cause === undefined)
        log.warn({ cause: causeOf(error) }, "Redis is away, so this instance works alone");
      cause = Object(error).code ?? causeOf(error);
    });
  }

  const shared = new Shared(redis, subscriber, `sbet:${deployment.chainId}:${deployment.contracts.SBET.address}`, log);
  try {
    await Promise.all([redis.connect(), subscriber.connect()]);
    await subscriber.subscribe(shared.key("all"), shared.key(shared.instance));
    hasStarted = true;
    return shared;
  } catch (error) {
    shared.close();
    throw new ConfigError(`REDIS_URL: Redis cannot be reached (${cause ?? causeOf(error)}).`);
  }
}

/** JSON that keeps bigints apart from any text. */
export function encode(value: unknown): string {
  return JSON.stringify(value, (_, item) => (typeof item === "bigint" ? { $bigint: `${item}` } : item));
}

export function decode<T>(text: string): T {
  return JSON.parse(text, (_, item) => (typeof item?.$bigint === "string" ? BigInt(item.$bigint) : item));
}
