import { Link } from "@tanstack/react-router";
import { useWindowVirtualizer } from "@tanstack/react-virtual";
import { memo, type ReactNode, useCallback, useEffect, useLayoutEffect, useMemo, useRef, useState } from "react";
import type { ListedEvent } from "../../../sdk";
import { OddsButton } from "../book/OddsButton";
import type { Paged } from "../core/paging";
import { lineOf, pathOf, selectionsOf } from "../core/subjects";
import { formatClock } from "../core/time";
import { Failed, Loading } from "../ui/States";
import { Text } from "../ui/Text";
import { type Row, rowsOf } from "./rows";
import { statusOf } from "./status";

const RESULTS = { home: "Home", draw: "Draw", away: "Away" };
/** In pixels. Each row is measured once it is drawn. */
const HEIGHTS: Record<Row["kind"], number> = { day: 52, league: 34, event: 66 };
/** How near its end the list asks for more. */
const ROWS_AHEAD = 40;

/** Draws only the rows near the screen, however many there are. */
export function EventList({ list }: { list: Paged<ListedEvent> }): ReactNode {
  const rows = useMemo(() => rowsOf(list.pages), [list.pages]);
  const ref = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  useLayoutEffect(() => setTop(ref.current?.offsetTop ?? 0), [rows]);

  const view = useWindowVirtualizer({
    ...{ count: rows.length, overscan: 5, scrollMargin: top },
    estimateSize: (index) => HEIGHTS[rows[index].kind],
    getItemKey: useCallback((index: number) => rows[index].key, [rows]),
  });
  const items = view.getVirtualItems();
  const wantsMore =
    list.hasMore && !list.isLoadingMore && !list.error && (items.at(-1)?.index ?? 0) > rows.length - ROWS_AHEAD;
  useEffect(() => void (wantsMore && list.loadMore()), [wantsMore, list]);

  return (
    <>
      <div ref={ref} className="events" style={{ height: view.getTotalSize() }}>
        {items.map(({ key, index, start }) => (
          <div
            key={key}
            ref={view.measureElement}
            data-index={index}
            style={{ transform: `translateY(${start - top}px)` }}
          >
            <ListRow row={rows[index]} />
          </div>
        ))}
      </div>
      {list.hasMore && (list.error ? <Failed error={list.error} retry={list.loadMore} /> : <Loading />)}
    </>
  );
}

const ListRow = memo(function ListRow({ row }: { row: Row }): ReactNode {
  if (row.kind === "event") return <EventRow event={row.event} />;
  if (row.kind === "day") return <h2>{row.title}</h2>;
  return (
    <h3>
      <Text>{row.title}</Text>
    </h3>
  );
});

function EventRow({ event }: { event: ListedEvent }): ReactNode {
  const subject = { kind: "event", event } as const;
  const selections = selectionsOf(subject);
  return (
    <div className="event">
      <span className="quiet figure">{formatClock(event.startsAt)}</span>
      <Link to={pathOf(subject)}>
        <Text>{event.home}</Text> <Text>{event.away}</Text>
      </Link>
      {event.status === "open" ? (
        <div className="results">
          {Object.entries(RESULTS).map(([kind, caption]) => {
            const selection = selections.find((each) => lineOf(each)?.kind === kind);
            return selection ? (
              <OddsButton key={kind} selection={selection} side="long" caption={caption} />
            ) : (
              <span key={kind} />
            );
          })}
        </div>
      ) : (
        <span className="tag">{statusOf(event)}</span>
      )}
    </div>
  );
}
