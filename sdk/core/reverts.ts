import { Interface, isError, isHexString, type JsonFragment } from "ethers";
import { IERC20Errors__factory } from "../../typechain-types";
import { ADVICE } from "./advice";
import * as bindings from "./bindings";
import { RevertError, SbetError } from "./errors";

const KNOWN_ERRORS = new Interface(
  [...Object.values(bindings), IERC20Errors__factory].flatMap(({ abi }) =>
    (abi as readonly JsonFragment[]).filter(({ type }) => type === "error"),
  ),
);

/** The error for a revert with this Solidity name. */
export function revertError(name: string, args: readonly unknown[] = [], cause?: unknown): RevertError {
  const advice = ADVICE[name] ?? "the contract refused the call.";
  // A router passes on what its last venue reverted with.
  const venue = name === "FillTooSmall" && args[2] !== "0x" && toSbetError({ data: args[2] }).message;
  return new RevertError(name, args, venue ? `${advice} The last venue failed with ${venue}` : advice, { cause });
}

/**
 * Types whatever a contract call threw. A revert becomes a `RevertError`; anything else, such as a node that is
 * down or a refusal in the wallet, becomes an `SbetError` with the code `REQUEST_FAILED`.
 */
export function toSbetError(error: unknown): SbetError {
  if (error instanceof SbetError) return error;

  const data = findRevertData(error);
  if (data === undefined && !isRevert(error)) {
    const { shortMessage, message } = Object(error) as Record<string, unknown>;
    return new SbetError("REQUEST_FAILED", String(shortMessage ?? message ?? error), { cause: error });
  }
  try {
    const known = KNOWN_ERRORS.parseError(data ?? "0x");
    if (known) return revertError(known.name, [...known.args], error);
  } catch {
    // Data that is empty or cut short is as unknown as a foreign selector.
  }
  return revertError("Unknown", data ? [data] : [], error);
}

/** Runs `action`, and types what it throws. */
export async function withTypedErrors<T>(action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw toSbetError(error);
  }
}

/** ethers calls any error in `eth_call` a revert, even a node's "rate limited", so the node's own words decide. */
export function isRevert(error: unknown): boolean {
  if (!isError(error, "CALL_EXCEPTION")) return false;
  const words = error.info?.error?.message;
  return typeof words !== "string" || /revert|out of gas|opcode|gas required|vm exception|evm error/i.test(words);
}

/** Nodes, wallets and ethers each wrap the data in their own way. */
function findRevertData(error: unknown, depth = 0): string | undefined {
  if (typeof error !== "object" || error === null || depth > 4) return undefined;
  const { data, error: inner, info, cause } = error as Record<string, unknown>;
  if (isHexString(data)) return data;
  return [data, inner, info, cause].map((next) => findRevertData(next, depth + 1)).find((found) => found !== undefined);
}
