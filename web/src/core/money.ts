// Amounts to and from text. They are integers of base units throughout.
import { type RelayerConfig, SbetError } from "../../../sdk";
import { isolated } from "./text";

export type Token = RelayerConfig["tokens"][number];

export const ETH: Token = { address: "0x0000000000000000000000000000000000000000", symbol: "ETH", decimals: 18 };

/** A cost is shown rounded up and a return rounded down, so that neither flatters. */
export type Rounding = "down" | "up";

const MAX_LENGTH = 40;
const THOUSANDS = /^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;

/** Takes "10", "10.5", "10,5" and "1,000.50", and refuses what has two readings. */
export function parseAmount(typed: string, { decimals, symbol }: Token): bigint {
  const text = typed
    .replace(/[\uff0c-\uff19]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/\p{Cf}/gu, "")
    .replace(/(?<=\d)\s(?=\d{3}\b)/g, "")
    .trim();
  if (/^[1-9]\d{0,2},\d{3}$/.test(text))
    refuse(`${text} can be read in two ways. Write ${text.replace(",", "")} or ${text.replace(",", ".")}.`);

  const bare = THOUSANDS.test(text) ? text.replaceAll(",", "") : text.replace(",", ".");
  const [, whole, fraction = ""] = /^(?=\.?\d)(\d*)(?:\.(\d*?)0*)?$/.exec(bare.slice(0, MAX_LENGTH + 1)) ?? [];
  if (whole === undefined || bare.length > MAX_LENGTH) refuse("Write an amount such as 10 or 12.50.");
  if (fraction.length > decimals) refuse(`${isolated(symbol)} has only ${decimals} decimal places.`);

  const amount = BigInt(whole + fraction.padEnd(decimals, "0"));
  return amount === 0n ? refuse("Write an amount above zero.") : amount;
}

/** Every digit, in the form that `parseAmount` takes. */
export function exactAmount(amount: bigint, { decimals }: Token): string {
  return withPoint(amount, decimals)
    .replace(/(\.\d*?)0+$/, "$1")
    .replace(/\.$/, "");
}

/**
 * Cents for a dollar token. A finer one has four places, and for a small amount its first four digits. What the
 * contracts' rounding leaves, a hundred-thousandth at most, is not shown: 59.999999 reads as 60.00.
 */
export function formatAmount(amount: bigint, { decimals }: Token, rounding: Rounding = "down"): string {
  const size = amount < 0n ? -amount : amount;
  const places = Math.min(decimals, decimals <= 6 || size === 0n ? 2 : Math.max(4, decimals - `${size}`.length + 4));

  const step = 10n ** BigInt(decimals - places);
  const isAway = (rounding === "up") !== amount < 0n;
  const steps = (size + (isAway ? step - 1n - step / 1_000n : step / 1_000n)) / step;
  const [whole, fraction] = withPoint(steps, places).split(".");
  const digits = grouped(whole) + (fraction ? `.${fraction.replace(/(?<=\d\d)0+$/, "")}` : "");
  return amount < 0n && steps > 0n ? `−${digits}` : digits;
}

export function formatMoney(amount: bigint, token: Token, rounding?: Rounding): string {
  return `${formatAmount(amount, token, rounding)}\u00a0${isolated(token.symbol)}`;
}

/** Every digit of a price on which a bet or an option turns. */
export function formatPrice(price: bigint, decimals: number): string {
  const [whole, fraction] = exactAmount(price < 0n ? -price : price, { ...ETH, decimals }).split(".");
  return `${price < 0n ? "−" : ""}${grouped(whole)}${fraction ? `.${fraction}` : ""}`;
}

function grouped(digits: string): string {
  return digits.replace(/\B(?=(\d{3})+$)/g, ",");
}

function withPoint(units: bigint, places: number): string {
  const digits = `${units}`.padStart(places + 1, "0");
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

function refuse(message: string): never {
  throw new SbetError("INVALID_INPUT", message);
}
