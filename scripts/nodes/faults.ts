// What a hosted node's failure means. Providers agree on few codes, so their words count too.
const LIMIT_CODES = [429, -32005, -32007, -32016, -32029, -32090];
const LIMITED = /rate.?limit|too many requests|request limit|capacity|compute units|quota|throughput/i;
const BEHIND = /header not found|unknown block|block.*not found|invalid block tag|BlockOutOfRange|beyond current head/i;
const UNWELL =
  /timeout|timed out|temporar|try again|unavailable|bad gateway|overloaded|upstream|internal (server )?error/i;
const TOO_WIDE = /range|more than \d+ results|response size|\d+ blocks/i;

/** A node that lacks a block which this run has seen. */
export class BehindError extends Error {}

/** The node's own answer, as against a connection that failed or a page that is not JSON-RPC. */
function isAnswer(error: unknown): error is { code: number; message: string; data?: unknown } {
  return typeof Object(error).code === "number";
}

/** Whether the node turned the request away unread. */
export function isRateLimit(error: unknown): boolean {
  return isAnswer(error) && (LIMIT_CODES.includes(error.code) || LIMITED.test(error.message));
}

/** Whether asking again, or asking another node, could give another result. */
export function isPassing(method: string, error: unknown): boolean {
  if (!isAnswer(error)) return true;
  const { code, message } = error;
  if (code === 3 || /revert/i.test(message)) return false;
  if (BEHIND.test(message)) return true;
  // This shares a code with rate limits, but only a shorter range mends it.
  if (method === "eth_getLogs" && TOO_WIDE.test(message)) return false;
  return isRateLimit(error) || UNWELL.test(message);
}
