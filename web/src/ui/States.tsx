// What stands in for content: while it loads, when there is none, and when it cannot be had.
import { type ReactNode, useState } from "react";
import { adviceFor } from "../core/advice";
import type { Paged } from "../core/paging";

export function Loading(): ReactNode {
  return (
    <div className="loading" role="status" aria-label="Loading">
      <span />
      <span />
      <span />
    </div>
  );
}

export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <strong>{title}</strong>
      {children && <div className="quiet">{children}</div>}
    </div>
  );
}

const UNKNOWN = ["NOT_FOUND", "UNKNOWN_EVENT", "UNKNOWN_MATCH", "INVALID_INPUT"];

export function Failed({ error, retry }: { error: Error; retry(): unknown }): ReactNode {
  const { code } = Object(error);
  if (UNKNOWN.includes(code)) return <Empty title="There is no such page">Check the link that brought you here.</Empty>;
  return (
    <Empty title="This could not be loaded">
      <p>
        {code === "REQUEST_FAILED" ? "Nothing answered. It will load when the connection is back." : adviceFor(error)}
      </p>
      <button onClick={() => retry()}>Try again</button>
    </Empty>
  );
}

interface Query<T> {
  data?: T;
  error: Error | null;
  refetch(): unknown;
}

/** What was last loaded stays, even if a refresh fails. */
export function Loaded<T>({ query, children }: { query: Query<T>; children(data: T): ReactNode }): ReactNode {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <Failed error={query.error} retry={query.refetch} /> : <Loading />;
}

interface ListProps<Item> {
  list: Paged<Item>;
  empty?: ReactNode;
  children(items: Item[]): ReactNode;
}

export function PagedList<Item>({ list, empty, children }: ListProps<Item>): ReactNode {
  return (
    <Loaded query={list}>
      {(items) => (
        <>
          {items.length === 0 ? empty : children(items)}
          {list.hasMore && (
            <button className="more" disabled={list.isLoadingMore} onClick={list.loadMore}>
              {list.isLoadingMore ? "Loading…" : "Show more"}
            </button>
          )}
        </>
      )}
    </Loaded>
  );
}

const STRETCH = 20;

/** A list that is shown a stretch at a time, as each of its items asks the relayer for more. */
export function Stretched({ children }: { children: ReactNode[] }): ReactNode {
  const [count, setCount] = useState(STRETCH);
  return (
    <>
      <ul className="stack">{children.slice(0, count)}</ul>
      {children.length > count && (
        <button className="more" onClick={() => setCount(count + STRETCH)}>
          Show more
        </button>
      )}
    </>
  );
}
