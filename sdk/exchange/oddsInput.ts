import { InvalidInputError } from "../core/errors";
import { quote } from "../core/input";
import { priceOf, refuse } from "./odds";
import { checkFormat, type OddsFormat } from "./oddsDisplay";
import { parseDecimal, type Ratio } from "./ratio";

const FORMS = 'written like "2.5", "6/4", "evens", "+150", "-200" or "40%"';
const MAX_LENGTH = 80;
const EVENS = /^(evens?|evs?|even money)$/;
const FRACTION = /^([\d.,]+) ?(?:[/:-]|-?to-?) ?([\d.,]+)(?: (on|against))?$/;
const THOUSANDS = /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/;

/**
 * The price of odds in any form: "2.5", "2,5", "5/2", "evens", "+150", "-200" or "40%". It refuses what has two
 * readings, such as "150" or "1,000", and says how to write each.
 * @param format The form in which the person sees odds. It decides only what a number with no sign or mark means.
 */
export function priceFromOdds(odds: string | number, format?: OddsFormat): bigint {
  if (format !== undefined) checkFormat(format);
  const text = typeof odds === "string" || typeof odds === "number" ? tidy(`${odds}`) : "";
  return priceOf((text.length <= MAX_LENGTH && read(text, format)) || refuse(odds, FORMS), odds);
}

/** Undoes what pages and keyboards do to odds. Unicode's own folding would turn 2½ into 21/2. */
function tidy(text: string): string {
  return text
    .replace(/\p{Cf}/gu, "")
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replace(/[\u2044\u2215]/g, "/")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^@ ?/, "")
    .toLowerCase();
}

/** The profit against the stake. */
function read(text: string, format?: OddsFormat): Ratio | undefined {
  if (EVENS.test(text)) return [1n, 1n];
  if (text.endsWith("%")) return fromPercent(decimalOf(text.slice(0, -1).trim()));
  if (/^[+-]/.test(text)) return fromAmerican(groupedOf(text.slice(1).trim()), text[0] === "-");

  const [, first, second, side] = FRACTION.exec(text) ?? [];
  if (first === undefined) return fromBareNumber(text, format);
  const [profit, stake] = (side === "on" ? [second, first] : [first, second]).map(groupedOf);
  return profit && stake && [profit[0] * stake[1], stake[0] * profit[1]];
}

function fromBareNumber(text: string, format?: OddsFormat): Ratio | undefined {
  if (/^[1-9]\d{0,2},\d{3}$/.test(text))
    ambiguous(text, `${text.replace(",", ".")} for decimals, or ${text.replace(",", "")}.0 for thousands`);
  const value = groupedOf(text);
  if (!value) return undefined;
  if (format === "percent") return fromPercent(value);

  const [number, unit] = value;
  if (unit === 1n && format === "american" && number < 100n)
    ambiguous(text, `${number}.0 for decimal odds, or ${number}% for a probability`);
  if (unit === 1n && format === "fractional") return value;
  if (unit === 1n && number >= 100n && format !== "decimal")
    ambiguous(text, `+${number} or -${number} for American odds, or ${number}.0 for decimal odds`);
  if (number <= unit) refuse(text, 'above 1 as a decimal, or a probability such as "40%"');
  return [number - unit, unit];
}

function fromPercent(value?: Ratio): Ratio | undefined {
  return value && [100n * value[1] - value[0], value[0]];
}

/** Less than 100 either way is a handicap, not odds. */
function fromAmerican(value: Ratio | undefined, isFavourite: boolean): Ratio | undefined {
  if (!value || value[0] < 100n * value[1]) return undefined;
  return isFavourite ? [100n * value[1], value[0]] : [value[0], 100n * value[1]];
}

function decimalOf(text: string): Ratio | undefined {
  return parseDecimal(text.replace(",", "."));
}

/** Where commas before groups of three digits can only mark thousands. */
function groupedOf(text: string): Ratio | undefined {
  return decimalOf(THOUSANDS.test(text) ? text.replaceAll(",", "") : text);
}

function ambiguous(text: string, choices: string): never {
  throw new InvalidInputError("odds", `${quote(text)} can be read in two ways. Write ${choices}`);
}
