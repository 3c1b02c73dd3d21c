import { skipToken, useQuery, useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import { SbetError } from "../../../sdk";
import { PRICE_MOVED } from "../core/advice";
import { useSettled } from "../core/typing";

export interface Agreed<T> {
  /** The latest. Unset while there is none for the present choice. */
  offer?: T;
  /** What the reader had seen, if the latest is worse. It has to be accepted before it can be signed. */
  before?: T;
  error?: Error;
  accept(): void;
  /** Asks again, and gives the new offer unless it is worse than the one on screen. */
  confirm(): Promise<T>;
}

interface Source<T> {
  /** Everything that the offer depends on. Unset while the choice is incomplete. */
  key?: string;
  read(agreed?: T): Promise<T>;
  isWorse(fresh: T, seen: T): boolean;
  isPaused: boolean;
  refreshMs?: number;
}

const REFRESH_MS = 4_000;

/** Keeps an offer fresh, and sees to it that nobody signs for less than they were shown. */
export function useAgreed<T>({ key, read, isWorse, isPaused, refreshMs = REFRESH_MS }: Source<T>): Agreed<T> {
  const [queries, queryKey] = [useQueryClient(), ["offer", key]];
  const isSettled = useSettled(key) === key;
  const { data, error } = useQuery({
    queryKey,
    queryFn: key === undefined ? skipToken : () => read(),
    ...{ enabled: isSettled && !isPaused, refetchInterval: refreshMs, gcTime: 0, staleTime: 0 },
  });
  const [seen, setSeen] = useState<{ key?: string; offer: T }>();

  const known = seen?.key === key ? seen?.offer : undefined;
  const hasMoved = data !== undefined && known !== undefined && isWorse(data, known);
  if (data !== undefined && data !== known && !hasMoved) setSeen({ key, offer: data });

  return {
    offer: error ? undefined : data,
    before: hasMoved ? known : undefined,
    error: error ?? undefined,
    accept: () => setSeen({ key, offer: data as T }),
    async confirm() {
      const agreed = known as T;
      const fresh = await read(agreed).catch((failure) => {
        throw ["NO_LIQUIDITY", "NO_MATCH"].includes(failure.code) ? new SbetError("PRICE_MOVED", PRICE_MOVED) : failure;
      });
      if (!isWorse(fresh, agreed)) return fresh;
      queries.setQueryData(queryKey, await read());
      throw new SbetError("PRICE_MOVED", PRICE_MOVED);
    },
  };
}
