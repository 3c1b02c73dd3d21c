import { isDown, type Trouble, troubleOf } from "../core/trouble";

export interface RpcError {
  code: number;
  message?: string;
  data?: unknown;
}

/** Why a call is worth making again. If the node was `down`, it may have been carried out. */
export type Fault = Trouble | "down";

/** Undefined if the error is the answer: a revert, or a mistake in the call. */
export function faultOf(error: RpcError, method: string, batchSize: number): Fault | undefined {
  const trouble = troubleOf(error);
  if (trouble) return trouble === "batch" && batchSize === 1 ? undefined : trouble;
  // A query for logs that takes too long needs a shorter range.
  return method !== "eth_getLogs" && isDown(error.message ?? "") ? "down" : undefined;
}

/** The size to try after a batch of `refused` calls was too long: the one that the node names, or else half. */
export function smallerBatch(refused: number, message = ""): number {
  const named = (message.match(/\d+/g) ?? []).map(Number).filter((size) => size > 1 && size < refused);
  return named.length > 0 ? Math.max(...named) : Math.ceil(refused / 2);
}
