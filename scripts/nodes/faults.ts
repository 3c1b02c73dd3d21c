// What a hosted node's failure means for a task.
import { isDown, troubleOf } from "../../sdk/core/trouble";

/** A node that lacks a block which this run has seen. */
export class BehindError extends Error {}

/** The node's own answer, as against a connection that failed or a page that is not JSON-RPC. */
function isAnswer(error: unknown): error is { code: number; message: string; data?: unknown } {
  return typeof Object(error).code === "number";
}

/** Whether the node turned the request away unread. */
export function isRateLimit(error: unknown): boolean {
  return isAnswer(error) && troubleOf(error) === "rate";
}

/** Whether asking again, or asking another node, could give another result. */
export function isPassing(method: string, error: unknown): boolean {
  if (!isAnswer(error)) return true;
  if (troubleOf(error)) return true;
  // Only a shorter range mends a query for logs that is too large.
  if (method === "eth_getLogs" && /range|results|response size|\d+ blocks/i.test(error.message)) return false;
  return isDown(error.message) || /^internal (server )?error/i.test(error.message);
}
