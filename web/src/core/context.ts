import { type Context, createContext, useContext } from "react";
import type { Relayer, RelayerConfig } from "../../../sdk";
import type { LiveFeed } from "./liveFeed";
import type { Site } from "./site";

/** A context with no default, and the hook that reads it. */
export function required<T>(): [Context<T | undefined>, () => T] {
  const context = createContext<T | undefined>(undefined);
  const useRequired = (): T => useContext(context) as T;
  return [context, useRequired];
}

export const [SiteContext, useSite] = required<Site>();
export const [RelayerContext, useRelayer] = required<Relayer>();
export const [FeedContext, useFeed] = required<LiveFeed>();
/** Empty until the relayer has answered, which every page but My bets and Options waits for. */
export const [ConfigContext, useConfig] = required<Pick<RelayerConfig, "tokens" | "limits">>();
