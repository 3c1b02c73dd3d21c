import { createHash, randomBytes } from "node:crypto";
import { eq } from "drizzle-orm";
import type { Database } from "./database";
import type { Shared } from "./redis";
import { apiKeys } from "./schema";

export type ApiKey = Omit<typeof apiKeys.$inferSelect, "sha256">;

/** API keys, known only by their hashes. They are kept in memory, so that a flood of guesses never meets the database. */
export class Keys {
  private byHash = new Map<string, ApiKey>();

  constructor(
    private readonly db: Database,
    private readonly operatorKey?: string,
    private readonly onReload?: () => void,
    private readonly shared?: Shared,
  ) {
    // One that fails here is made again within seconds.
    shared?.listen("keys", () => void this.reload().catch(() => undefined));
  }

  find(key: string): ApiKey | undefined {
    return this.byHash.get(sha256(key));
  }

  /** Picks up what other instances have changed. */
  async reload(): Promise<void> {
    const rows = await this.db.select().from(apiKeys);
    this.byHash = new Map(rows.map(({ sha256: hash, ...key }) => [hash, key]));
    // No stored key can have this name.
    if (this.operatorKey) this.byHash.set(sha256(this.operatorKey), { name: "@operator", role: "operator" });
    this.onReload?.();
  }

  /** Returns the new key, which cannot be read again, or undefined if the name is taken. */
  async create(entry: ApiKey): Promise<string | undefined> {
    const key = `sbet_${randomBytes(24).toString("base64url")}`;
    const rows = await this.db
      .insert(apiKeys)
      .values({ ...entry, sha256: sha256(key) })
      .onConflictDoNothing()
      .returning();
    await this.announce();
    return rows.length > 0 ? key : undefined;
  }

  /** Returns whether there was one. */
  async revoke(name: string): Promise<boolean> {
    const rows = await this.db.delete(apiKeys).where(eq(apiKeys.name, name)).returning();
    await this.announce();
    return rows.length > 0;
  }

  private announce(): Promise<void> {
    this.shared?.publish("keys", null);
    return this.reload();
  }
}

/** A key is long and random, so a fast hash is enough. */
function sha256(key: string): string {
  return createHash("sha256").update(key).digest("hex");
}
