import { Interface, isError, isHexString } from "ethers";
import { ERROR_SIGNATURES } from "../../typechain-types/abis/errors";
import { ADVICE } from "./advice";
import { RevertError, SbetError } from "./errors";
import { hasRefusalCode, layersOf, requestFailure, walletFailure } from "./failures";
import { troubleOf } from "./trouble";

const REVERT_CODE = 3;

/** Parsed at the first revert, so that loading the SDK does not wait for it. */
let knownErrors: Interface | undefined;

/** The error for a revert with this Solidity name. */
export function revertError(name: string, args: readonly unknown[] = [], cause?: unknown): RevertError {
  const advice = ADVICE[name] ?? "the contract refused the call.";
  // A router passes on what its last venue reverted with.
  const venue = name === "FillTooSmall" && args[2] !== "0x" && toSbetError({ data: args[2] }).message;
  return new RevertError(name, args, venue ? `${advice} The last venue failed with ${venue}` : advice, { cause });
}

/**
 * Types whatever a contract call or a signer threw. A revert becomes a `RevertError`. Anything else becomes an
 * `SbetError`: `USER_REJECTED`, `NO_GAS`, `WRONG_CHAIN`, or `REQUEST_FAILED` in the node's own words.
 */
export function toSbetError(error: unknown): SbetError {
  if (error instanceof SbetError) return error;

  const data = layersOf(error).find((layer) => isHexString(layer.data))?.data as string | undefined;
  const failure = data === undefined || data === "0x" || hasRefusalCode(error) ? walletFailure(error) : undefined;
  if (failure) return failure;
  if ((data === undefined && !isRevert(error)) || (data === "0x" && troubleOf(error))) return requestFailure(error);

  knownErrors ??= new Interface(ERROR_SIGNATURES.map((signature) => `error ${signature}`));
  try {
    const known = knownErrors.parseError(data ?? "0x");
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
  const answer = error.info?.error;
  if (typeof answer?.message !== "string") return answer?.code === undefined || answer.code === REVERT_CODE;
  return /revert|out of gas|opcode|gas required|vm exception|evm error/i.test(answer.message);
}
