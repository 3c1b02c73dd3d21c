// Instruments, and their names such as ETH-1APR22-3600-C.
import { formatUnits, parseUnits } from "ethers";
import { InvalidInputError } from "../core/errors";
import { quote } from "../core/input";

export interface Instrument {
  marketId: bigint;
  /** 08:00 UTC on its day, in Unix seconds. */
  expiry: bigint;
  /** With 18 decimals. */
  strike: bigint;
  isCall: boolean;
}

export interface OptionPosition extends Instrument {
  /** With 18 decimals, and above zero for a long. */
  size: bigint;
}

/** An instrument as its name gives it. */
export type NamedInstrument = Omit<Instrument, "marketId"> & { symbol: string };

const MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" ");
const NAME = /^([A-Z0-9]{1,10})-(\d{1,2})([A-Z]{3})(\d\d)-(\d{1,10}(?:\.\d{1,8})?)-([CP])$/;

export function instrumentName({ symbol, expiry, strike, isCall }: NamedInstrument): string {
  const date = new Date(Number(expiry) * 1000);
  const day = `${date.getUTCDate()}${MONTHS[date.getUTCMonth()]}${`${date.getUTCFullYear()}`.slice(2)}`;
  return `${symbol}-${day}-${formatUnits(strike, 18).replace(/\.0$/, "")}-${isCall ? "C" : "P"}`;
}

/** Takes any letter case. */
export function parseInstrument(name: string): NamedInstrument {
  const [, symbol, day, month, year, strike, kind] = NAME.exec(String(name).trim().toUpperCase()) ?? [];
  const date = new Date(Date.UTC(2000 + Number(year), MONTHS.indexOf(month), Number(day), 8));
  // `Date` would take 30 February for a day in March.
  if (!symbol || MONTHS[date.getUTCMonth()] !== month || Number(strike) === 0)
    throw new InvalidInputError("instrument", `must be a name such as ETH-1APR27-3600-C, but is ${quote(name)}`);
  return { symbol, expiry: BigInt(date.getTime() / 1000), strike: parseUnits(strike, 18), isCall: kind === "C" };
}

export function isSameInstrument(a: Instrument, b: Instrument): boolean {
  return a.marketId === b.marketId && a.expiry === b.expiry && a.strike === b.strike && a.isCall === b.isCall;
}
