import { MatchStatus } from "../../../sdk";
import type { MatchWithState } from "./listing";

export type Stage = "not registered" | "open" | "result pending" | "ready to finalize" | "ready to recover" | "final";

/** Where a listed match stands at `now`, in the operator's terms. */
export function stageOf({ state }: MatchWithState, now: number): Stage {
  const status: MatchStatus = Number(state.status);
  if (status === MatchStatus.Finalized) return "final";
  if (status !== MatchStatus.Open) return now >= state.unlockTime ? "ready to finalize" : "result pending";
  if (!state.committed) return "not registered";
  return now > state.closesAt ? "ready to recover" : "open";
}
