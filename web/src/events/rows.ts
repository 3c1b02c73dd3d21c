import type { ListedEvent } from "../../../sdk";
import { formatDay } from "../core/time";

export type Row = { key: string } & ({ kind: "day" | "league"; title: string } | { kind: "event"; event: ListedEvent });

/** By day, and then by league. Each page is grouped alone, so that loading more never moves what is on screen. */
export function rowsOf(pages: ListedEvent[][]): Row[] {
  const rows: Row[] = [];
  const seen = new Set<string>();
  let last = { day: "", league: "" };

  for (const page of pages) {
    const groups = new Map<string, { day: string; league: string; events: ListedEvent[] }>();
    // An event that was moved between two reads can be on both pages.
    for (const event of page.filter(({ eventId }) => !seen.has(eventId) && seen.add(eventId))) {
      const [day, league] = [formatDay(event.startsAt), event.league || event.sport || "Other events"];
      const group = groups.get(`${day} ${league}`) ?? { day, league, events: [] };
      groups.set(`${day} ${league}`, group);
      group.events.push(event);
    }
    for (const { day, league, events } of groups.values()) {
      const [{ eventId }] = events;
      if (day !== last.day) rows.push({ kind: "day", key: `day ${eventId}`, title: day });
      if (day !== last.day || league !== last.league)
        rows.push({ kind: "league", key: `league ${eventId}`, title: league });
      for (const event of events) rows.push({ kind: "event", key: event.eventId, event });
      last = { day, league };
    }
  }
  return rows;
}
