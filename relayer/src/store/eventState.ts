import { type SQL, sql } from "drizzle-orm";
import type { Database } from "./database";
import { events, NEXT_VERSION } from "./schema";

/** A column of an event's latest step, or of the latest that meets a condition. */
const latest = (column: string, condition = "true"): SQL =>
  sql.raw(`(select c.${column} from event_changes c where c.event_id = events.event_id and ${condition}
    order by c.block desc, c.log_index desc limit 1)`);

/** Brings published events' columns into line with the logs. */
export async function refreshEvents(tx: Database, which: SQL): Promise<void> {
  const lastLine = sql`(select max(l.block) from event_lines l where l.event_id = events.event_id)`;
  await tx
    .update(events)
    .set({
      state: latest("state"),
      startsAt: latest("starts_at", "c.starts_at is not null"),
      dueAt: latest("due_at"),
      changedAt: sql`greatest(${latest("block")}, ${lastLine})`,
      version: NEXT_VERSION,
    })
    .where(which);
}
