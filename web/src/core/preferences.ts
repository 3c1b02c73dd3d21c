// What the reader has chosen, kept in this browser.
import { useSyncExternalStore } from "react";
import type { OddsFormat } from "../../../sdk";

export const ODDS_FORMATS: OddsFormat[] = ["decimal", "fractional", "american", "percent"];
export const THEMES = ["system", "light", "dark"] as const;

export interface Preferences {
  odds: OddsFormat;
  theme: (typeof THEMES)[number];
  /** The address of the token to bet in. */
  token?: string;
}

const KEY = "sbet.preferences";
const listeners = new Set<() => void>();
let current = load();

export function prefer(change: Partial<Preferences>): void {
  current = { ...current, ...change };
  remember(KEY, JSON.stringify(current));
  for (const listener of listeners) listener();
}

export function usePreference<Name extends keyof Preferences>(name: Name): Preferences[Name] {
  return useSyncExternalStore(subscribe, () => current[name]);
}

/** A browser can refuse storage. What was to be kept then lasts for this visit. */
export function recall(key: string): string | undefined {
  try {
    return localStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: string): void {
  try {
    localStorage.setItem(key, value);
  } catch {
    // See `recall`.
  }
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

function load(): Preferences {
  try {
    const { odds, theme, token } = JSON.parse(recall(KEY) ?? "{}");
    return {
      odds: ODDS_FORMATS.includes(odds) ? odds : "decimal",
      theme: THEMES.includes(theme) ? theme : "system",
      token,
    };
  } catch {
    return { odds: "decimal", theme: "system" };
  }
}
