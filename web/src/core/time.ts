// Times as the reader's own clock and language show them.
export const [HOUR, DAY] = [3_600, 86_400];

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });
const DATE = new Intl.DateTimeFormat(undefined, { weekday: "long", day: "numeric", month: "long" });
const SHORT_DATE = new Intl.DateTimeFormat(undefined, { day: "numeric", month: "short" });
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

type Seconds = bigint | number;

export const dateOf = (seconds: Seconds): Date => new Date(Number(seconds) * 1000);
export const secondsOf = (date: Date): number => Math.floor(date.getTime() / 1000);
export const nowSeconds = (): number => secondsOf(new Date());

export const formatClock = (seconds: Seconds): string => CLOCK.format(dateOf(seconds));
export const formatMoment = (seconds: Seconds): string => MOMENT.format(dateOf(seconds));

export function formatDay(seconds: Seconds): string {
  if (seconds >= midnight(0) && seconds < midnight(2)) return seconds < midnight(1) ? "Today" : "Tomorrow";
  return DATE.format(dateOf(seconds));
}

/** The start of a day here, counted from today. Not every day has 24 hours. */
export function midnight(days: number): number {
  const date = new Date();
  return secondsOf(new Date(date.getFullYear(), date.getMonth(), date.getDate() + days));
}

/** The time of day if it was today, and otherwise the date. */
export function formatRecent(seconds: Seconds): string {
  return seconds >= midnight(0) ? formatClock(seconds) : SHORT_DATE.format(dateOf(seconds));
}
