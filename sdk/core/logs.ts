import type { BaseContract, LogDescription, Result, TransactionReceipt } from "ethers";
import { SbetError } from "./errors";

/** A node that refuses a range this short has some other trouble. */
const MIN_SPAN = 8;

/** Runs a log query over `from..to`, in shorter ranges if the node refuses long ones. */
export async function scanLogs<T>(
  query: (from: number, to: number) => Promise<T[]>,
  from: number,
  to: number,
): Promise<T[]> {
  const pages: T[][] = [];
  let span = to - from + 1;
  while (from <= to) {
    try {
      pages.push(await query(from, Math.min(to, from + span - 1)));
      from += span;
    } catch (error) {
      if (span <= MIN_SPAN) throw error;
      span = Math.ceil(span / 2);
    }
  }
  return pages.flat();
}

/** What `contract` logged in a mined transaction. */
export function eventsIn(receipt: TransactionReceipt, contract: BaseContract): LogDescription[] {
  const logs = receipt.logs.filter((log) => log.address === contract.target);
  return logs.flatMap((log) => contract.interface.parseLog(log) ?? []);
}

/** The arguments of the first such event. */
export function findEvent(receipt: TransactionReceipt, contract: BaseContract, name: string): Result | undefined {
  return eventsIn(receipt, contract).find((event) => event.name === name)?.args;
}

/** `findEvent`, for an event that the transaction must have logged. */
export function eventIn(receipt: TransactionReceipt, contract: BaseContract, name: string): Result {
  const args = findEvent(receipt, contract, name);
  if (!args) throw new SbetError("REQUEST_FAILED", `Transaction ${receipt.hash} was mined without logging ${name}.`);
  return args;
}
