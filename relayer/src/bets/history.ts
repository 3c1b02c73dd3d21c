import type { HistoryEntry } from "../../../sdk/relayer";
import type { Database } from "../store/database";
import type { EntryRow } from "./queries/history";
import { withSubjects } from "./queries/subjects";

/** Rows of history, as the API shows them. */
export function describeEntries(db: Database, rows: EntryRow[]): Promise<HistoryEntry[]> {
  const shown = rows.map((row) => {
    const fields = Object.entries(row).filter(
      ([name, value]) => value !== null && name !== "volume" && name !== "orderMaker",
    );
    return Object.fromEntries(fields) as unknown as HistoryEntry;
  });
  return withSubjects(db, shown);
}
