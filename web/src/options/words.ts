// Options in words and figures. Prices, sizes and cash all have 18 decimals.
import { type NamedInstrument, SbetError } from "../../../sdk";
import { exactAmount, formatAmount, formatPrice, parseAmount, type Rounding, type Token } from "../core/money";
import { plain } from "../core/text";

export const WHOLE = 10n ** 18n;
export const HUNDREDTH = 10n ** 16n;
const SIZES = { address: "", symbol: "A size", decimals: 2 };
/** Expiries are named by their day in UTC, as in every instrument's name. */
const EXPIRY = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeZone: "UTC" });

export const formatExpiry = (expiry: bigint): string => EXPIRY.format(Number(expiry) * 1000);

/** To the cent, unless it is a price below a dollar. */
export const formatSpot = (price: bigint): string =>
  `$${price > 0n && price < WHOLE ? formatAmount(price, { ...SIZES, decimals: 18 }) : formatCents(price)}`;

export const formatCents = (amount: bigint): string => formatAmount(amount / 10n ** 12n, { ...SIZES, decimals: 6 });

export const formatStrike = (strike: bigint): string => formatPrice(strike, 18);

export const formatSize = (size: bigint): string => exactAmount(size < 0n ? -size : size, { ...SIZES, decimals: 18 });

export function parseSize(text: string): bigint {
  const size = parseAmount(text, SIZES) * HUNDREDTH;
  if (size > 1_000_000_000n * WHOLE) throw new SbetError("INVALID_INPUT", "Write a size of at most a billion.");
  return size;
}

export function nameOfOption({ symbol, strike, isCall, expiry }: NamedInstrument): string {
  return `${plain(symbol)} ${formatStrike(strike)} ${isCall ? "call" : "put"}, ${formatExpiry(expiry)}`;
}

/** Cash in the token's base units, as `Money` takes it. */
export function inToken(cash: bigint, { decimals }: Token, rounding: Rounding = "down"): bigint {
  const step = 10n ** BigInt(18 - decimals);
  const rest = ((cash % step) + step) % step;
  return (cash - rest) / step + (rounding === "up" && rest > 0n ? 1n : 0n);
}

export function inCash(amount: bigint, { decimals }: Token): bigint {
  return amount * 10n ** BigInt(18 - decimals);
}

/** Rounded down, but an account that cannot be liquidated never reads as 1.00. */
export function formatHealth(factor: bigint): string {
  if (factor >= 10n * WHOLE) return "10+";
  if (factor > WHOLE && factor < WHOLE + HUNDREDTH) return "Just over 1";
  return formatAmount(factor / HUNDREDTH, SIZES);
}
