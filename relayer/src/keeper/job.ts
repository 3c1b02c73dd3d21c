import type { ContractTransactionResponse } from "ethers";
import type { View } from "../chain/view";
import type { KEEPER_JOBS } from "../core/config";

/** `send` gives undefined if there turns out to be nothing to do. Jobs with one key are the same work. */
export interface Job {
  kind: (typeof KEEPER_JOBS)[number];
  key: string;
  send(): Promise<ContractTransactionResponse | undefined>;
}

/** Whether a job was tried too recently to be sent again. */
export type IsWaiting = (key: string) => boolean;

/** Finds one kind of work. */
export interface Duty {
  kind: Job["kind"];
  /** Whether it changes only with the chain or the clock, and not with the orders that are posted. */
  followsChain?: boolean;
  jobs(view: View, isWaiting: IsWaiting): AsyncGenerator<Job>;
}
