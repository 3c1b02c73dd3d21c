// A field that a route lacks is ignored, unless it would change who is paid or how much.
import { ZeroAddress } from "ethers";
import { Refusal } from "../core/refusal";

/** For a route whose answer moves money. */
export interface PaymentRules<Body> {
  /** Who is paid. A field that only names that account again changes nothing, and passes. */
  payee(body: Body): string;
  /** Its price cannot slip, so it meets any slippage. */
  isFirm?: boolean;
  /** More names to refuse, which on other routes are harmless. */
  also?: readonly string[];
  /** Terms that hold anyway. A field of such a name passes with this value, and is refused with another. */
  holds?(body: Body): Record<string, unknown>;
}

const PAYEES = namesIn(
  "receiver recipient beneficiary destination destinationAddress receiverAddress recipientAddress",
);

/** Ours, and those of the services that the adapters follow. */
const TERMS = namesIn(`
  fee fees feeAmount feeBps feesBps feePercent feeRecipient integratorFee integratorFees partnerFee surplus
  affiliate affiliateContract partnerContract
  slippage slippageBps slippagePercent slippageTolerance minSlippagePercent maxSlippagePercent
  maxMarketSlippagePercent maxExecutionSlippagePercent
  minAmountOut maxAmountIn minReturn minFillPercent maxSource minPrice maxPrice limitPrice maxCost minPayout minProceeds
`);

/**
 * Throws a `Refusal` that names the first such field that was sent, and that the schema has dropped from `body`. It
 * looks into the objects and lists that the schema has, and not into those that it dropped.
 */
export function refuseDroppedPaymentFields<Body>(rules: PaymentRules<Body>, sent: unknown, body: Body): void {
  const [payee, also] = [rules.payee(body), rules.also?.map(plain) ?? []];
  const holding = new Map(Object.entries(rules.holds?.(body) ?? {}).map(([name, value]) => [plain(name), value]));
  for (const [path, value] of dropped(sent, body, [])) {
    const [name, field] = [plain(path[path.length - 1]), path.join(".")];
    if (rules.isFirm && name.includes("slippage")) continue;
    if (holding.has(name) ? value === null || isSame(value, holding.get(name)) : isEmpty(value, name)) continue;

    if (PAYEES.has(name) && !isSame(value, payee))
      throw new Refusal("INVALID_REQUEST", `${field}: This route has no such field, and would pay ${payee}.`, {
        field,
      });
    if (TERMS.has(name) || also.includes(name) || holding.has(name)) {
      const message = `${field}: This route has no such field, and ignoring it would change what is paid.`;
      throw new Refusal("INVALID_REQUEST", message, { field });
    }
  }
}

function* dropped(sent: unknown, kept: unknown, path: string[]): Generator<[path: string[], value: unknown]> {
  if (!isObject(sent) || !isObject(kept)) return;
  for (const [name, value] of Object.entries(sent)) {
    if (Object.hasOwn(kept, name)) yield* dropped(value, kept[name], [...path, name]);
    else yield [[...path, name], value];
  }
}

/** A client's way of leaving a field out. A fee of zero is none, but a slippage or a maximum of zero is a limit. */
function isEmpty(value: unknown, name: string): boolean {
  if (value === 0 || value === "0") return !/slippage|^max/.test(name);
  return !value || value === ZeroAddress || (isObject(value) && Object.keys(value).length === 0);
}

function isSame(sent: unknown, own: unknown): boolean {
  return !isObject(sent) && String(sent).toLowerCase() === String(own).toLowerCase();
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

function namesIn(list: string): Set<string> {
  return new Set(list.trim().split(/\s+/).map(plain));
}

/** So that `fee_bps` is `feeBps`. */
function plain(name: string): string {
  return name.replace(/[-_]/g, "").toLowerCase();
}
