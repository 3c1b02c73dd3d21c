import { type QueryKey, useInfiniteQuery } from "@tanstack/react-query";
import { useEffect, useMemo } from "react";
import type { Page } from "../../../sdk";

export type ReadPage<Item> = (cursor?: string, signal?: AbortSignal) => Promise<Page<Item>>;

export interface Paged<Item> {
  /** Unset until there is something to show, or the list is known to be empty. */
  data?: Item[];
  pages: Item[][];
  error: Error | null;
  refetch(): unknown;
  hasMore: boolean;
  isLoadingMore: boolean;
  loadMore(): void;
}

/** A refresh reads every page that was loaded, so a long list is left as it is. */
const MAX_REFRESHED_PAGES = 2;

export function usePaged<Item>(queryKey: QueryKey, read: ReadPage<Item>, refreshMs = 15_000): Paged<Item> {
  const isShort = (pages: unknown[] = []): boolean => pages.length <= MAX_REFRESHED_PAGES;
  const { data, error, refetch, hasNextPage, isFetching, isFetchingNextPage, fetchNextPage } = useInfiniteQuery({
    queryKey,
    queryFn: ({ pageParam, signal }) => read(pageParam, signal),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: ({ next }) => next,
    refetchInterval: ({ state }) => isShort(state.data?.pages) && refreshMs,
    refetchOnWindowFocus: ({ state }) => isShort(state.data?.pages),
    gcTime: 30_000,
  });
  const pages = useMemo(() => data?.pages.map(({ items }) => items) ?? [], [data]);
  const items = useMemo(() => pages.flat(), [pages]);

  // A filtered page can be empty, and still have more after it.
  const isBlank = hasNextPage && pages.at(-1)?.length === 0;
  useEffect(() => {
    if (isBlank && !isFetching && !error) void fetchNextPage();
  }, [isBlank, isFetching, error, fetchNextPage, pages]);

  return {
    ...{ pages, error, refetch, hasMore: hasNextPage, isLoadingMore: isFetchingNextPage },
    data: data && !(isBlank && items.length === 0) ? items : undefined,
    loadMore: () => void fetchNextPage({ cancelRefetch: false }),
  };
}

export async function allPages<Item>(read: ReadPage<Item>): Promise<Item[]> {
  const items: Item[] = [];
  let cursor: string | undefined;
  do {
    const page = await read(cursor);
    items.push(...page.items);
    cursor = page.next;
  } while (cursor !== undefined);
  return items;
}

/** The same pages, with only some of their items. */
export function only<Item>(read: ReadPage<Item>, isWanted: (item: Item) => boolean): ReadPage<Item> {
  return async (cursor, signal) => {
    const page = await read(cursor, signal);
    return { ...page, items: page.items.filter(isWanted) };
  };
}
