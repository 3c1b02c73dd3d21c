// Reads a node's error. Hosts agree on few codes, so its words decide most.
export interface RpcError {
  code: number;
  message?: string;
  data?: unknown;
}

/**
 * Why a call is worth making again. It was refused with its `batch`, or as the node is `busy`. Or the node is `behind`
 * the block that it names, or is `down`, and then it may have been carried out.
 */
export type Fault = "batch" | "busy" | "behind" | "down";

const BATCH_CODE = -32014;
/** Infura gives it both for a rate limit and for too many logs. */
const LIMIT_CODE = -32005;
const BUSY_CODES = [429, -32007, -32016, -32029, -32090];
const BUSY = /rate.?limit|too many requests|request (rate|count|limit)|per (second|minute)|capacity|throughput|quota/i;
const BEHIND = /header (for hash )?not found|unknown block|block not found|missing trie node|beyond .{0,12}head/i;
const DOWN = /timed? ?out|temporar|service unavailable|bad gateway|no (healthy )?(backend|upstream)/i;

/** Undefined if the error is the answer: a revert, or a mistake in the call. */
export function faultOf({ code, message = "" }: RpcError, method: string, batchSize: number): Fault | undefined {
  // A contract's reason can say anything.
  if (code === 3 || /revert/i.test(message)) return undefined;
  const isBusy = BUSY_CODES.includes(code) || BUSY.test(message);
  if (batchSize > 1 && (/batch/i.test(message) || (code === BATCH_CODE && !isBusy))) return "batch";
  if (isBusy || (code === LIMIT_CODE && method !== "eth_getLogs")) return "busy";
  if (BEHIND.test(message)) return "behind";
  return DOWN.test(message) && method !== "eth_getLogs" ? "down" : undefined;
}

/** The size to try after a batch of `refused` calls was too long: the one that the node names, or else half. */
export function smallerBatch(refused: number, message = ""): number {
  const named = (message.match(/\d+/g) ?? []).map(Number).filter((size) => size > 1 && size < refused);
  return named.length > 0 ? Math.max(...named) : Math.ceil(refused / 2);
}
