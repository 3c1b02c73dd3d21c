import type { BaseContract, LogDescription, Result, TransactionReceipt } from "ethers";
import { SbetError } from "./errors";
import { patiently } from "./patience";
import { troubleOf } from "./trouble";

/** The longest range that a node has served, and the shortest that it has refused. */
interface Spans {
  served: number;
  refused: number;
  since: number;
}

/** A node may have refused a range only for the number of its logs, or in passing. */
const REMEMBERED_MS = 600_000;

const learnt = new WeakMap<object, Spans>();

/**
 * Runs a log query over `from..to`, in shorter ranges if the node refuses long ones.
 * @param node The provider, under which its limit is remembered.
 */
export async function scanLogs<T>(
  query: (from: number, to: number) => Promise<T[]>,
  from: number,
  to: number,
  node: object = query,
): Promise<T[]> {
  let spans = learnt.get(node);
  if (!spans || Date.now() - spans.since > REMEMBERED_MS)
    learnt.set(node, (spans = { served: 0, refused: Infinity, since: Date.now() }));

  const pages: T[][] = [];
  while (from <= to) {
    // Halfway between the two, which closes in on the limit itself.
    const span = Math.min(to - from + 1, Math.max(1, Math.floor((spans.served + spans.refused) / 2)));
    try {
      pages.push(await patiently(() => query(from, from + span - 1)));
      if (span < spans.refused) spans.served = Math.max(spans.served, span);
      from += span;
    } catch (error) {
      if (troubleOf(error)) throw error;
      if (span === 1) {
        learnt.delete(node);
        throw error;
      }
      spans.refused = Math.min(spans.refused, span);
      if (spans.served >= span) spans.served = 0;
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
