// Reads a failure that is no revert. Wallets, nodes, viem and ethers each wrap the one before in their own way.
import { SbetError } from "./errors";

type Layer = Record<string, unknown>;

const MAX_DEPTH = 6;
const REFUSAL_CODES = ["4001", "ACTION_REJECTED"];
const REFUSAL_WORDS = /\buser (has )?(rejected|denied|declined|cancell?ed)|(rejected|cancell?ed) by (the )?user/i;
const NO_GAS_WORDS = /insufficient funds|doesn't have enough funds|gas required exceeds allowance:? \(?0\b/i;
/** What ethers says when it does not know a node's error. */
const NO_WORDS = /^(could not coalesce error|missing revert data|missing response for request)/;

/** An error and all that it wraps, outermost first. */
export function layersOf(error: unknown, depth = 0): Layer[] {
  if (typeof error !== "object" || error === null || depth > MAX_DEPTH) return [];
  const { data, error: inner, info, cause, originalError } = error as Layer;
  const wrapped = [data, inner, info, cause, originalError, batchRefusalIn(error as Layer)];
  return [error as Layer, ...wrapped.flatMap((next) => layersOf(next, depth + 1))];
}

/** A node may refuse a whole batch with one error, which ethers takes for a missing answer to each call. */
function batchRefusalIn({ code, value }: Layer): unknown {
  return code === "BAD_DATA" && Array.isArray(value) && value.length === 1 ? Object(value[0]).error : undefined;
}

export function hasRefusalCode(error: unknown): boolean {
  return layersOf(error).some(({ code }) => typeof code !== "object" && REFUSAL_CODES.includes(String(code)));
}

/** For a failure that a person can put right: a refusal, an account with no ETH, or a change of chain. */
export function walletFailure(error: unknown): SbetError | undefined {
  const layers = layersOf(error);
  const words = wordsOf(error).join("\n");
  // A contract's reason can say anything.
  const says = (pattern: RegExp): boolean => pattern.test(words) && !/\brevert/i.test(words);
  const options = { cause: error };

  if (hasRefusalCode(error) || says(REFUSAL_WORDS))
    return new SbetError(
      "USER_REJECTED",
      "The request was refused in the wallet, so it was not signed or sent.",
      options,
    );
  if (layers.some(({ code }) => code === "INSUFFICIENT_FUNDS") || says(NO_GAS_WORDS))
    return new SbetError(
      "NO_GAS",
      "The account has too little ETH to pay for gas, and for any ETH that the transaction sends. Add ETH to it.",
      options,
    );
  if (layers.some(({ code, event }) => code === "NETWORK_ERROR" && event === "changed"))
    return new SbetError("WRONG_CHAIN", "The wallet has switched to another chain. Switch it back.", options);
  return undefined;
}

export function requestFailure(error: unknown): SbetError {
  const [words = String(Object(error).shortMessage ?? error)] = wordsOf(error);
  return new SbetError("REQUEST_FAILED", words, { cause: error });
}

/** The short form of each message, as the long one repeats the whole request. */
function wordsOf(error: unknown): string[] {
  if (typeof error === "string") return [error];
  return layersOf(error)
    .map(({ details, shortMessage, message }) => (typeof details === "string" && details) || (shortMessage ?? message))
    .filter((words): words is string => typeof words === "string" && !NO_WORDS.test(words));
}
