// Cancellations and a match's terms void orders by their date, in whole seconds. An order that follows one of them in
// the same second is dated a second ahead, and on some chains several blocks share a second.
import type { ContractTransactionReceipt } from "ethers";
import type { SBET } from "../../typechain-types";
import { latestBlock, providerOf } from "../core/connection";
import { SbetError } from "../core/errors";
import { scanLogs } from "../core/logs";
import { max } from "../core/math";
import { pause } from "../core/patience";
import { toSbetError, withTypedErrors } from "../core/reverts";
import { readerOf } from "../core/steadyProvider";

/** A date further ahead than this is on a chain that does not follow the clock. */
const MAX_WAIT_MS = 2_000;
const MAX_BLOCKS_A_SECOND = 16;
const MAX_REPEATS = 3;
/** What the exchange logs when it sets a match's `termsSetAt`. */
const SETS_TERMS = ["MatchRescheduled", "OracleSet", "RecoveryConfigured"];

/** The earliest date that nothing so far voids. It waits for that second, in which the order starts to be valid. */
export async function dateOrder(exchange: SBET, maker: string, termsSetAt: bigint): Promise<bigint> {
  const [block, cancelledAt] = await Promise.all([
    latestBlock(providerOf(exchange.runner)),
    exchange.cancelTimestamps(maker),
  ]);
  const date = max(BigInt(block.timestamp), cancelledAt + 1n, termsSetAt + 1n);
  const earlyMs = Number(date) * 1000 - Date.now();
  if (date > block.timestamp && earlyMs > 0 && earlyMs <= MAX_WAIT_MS) await pause(earlyMs);
  return date;
}

/** In the second of an earlier one, a node estimates a write that changes nothing. It is mined as one that does. */
export async function cancelAllGas(exchange: SBET): Promise<bigint> {
  return 2n * (await exchange.cancelAll.estimateGas());
}

/** Sends `cancelAll` at once, and again in a later second if an order could be dated after it. Gives the last receipt. */
export async function cancelThoroughly(
  exchange: SBET,
  maker: string,
  send: () => Promise<ContractTransactionReceipt>,
): Promise<ContractTransactionReceipt> {
  const first = await send();
  const timeOf = async ({ blockNumber }: ContractTransactionReceipt): Promise<number> =>
    (await readerOf(providerOf(exchange.runner)).block(blockNumber)).timestamp;
  try {
    return await withTypedErrors(async () => {
      const second = await timeOf(first);
      if (!(await mayBeOutlived(exchange, maker, first, second).catch(() => true))) return first;
      for (let repeats = 0; repeats < MAX_REPEATS; repeats++) {
        await pause(1_000);
        const receipt = await send();
        if ((await timeOf(receipt)) > second) return receipt;
      }
      throw new SbetError("REQUEST_FAILED", "The chain's clock stands still.");
    });
  } catch (error) {
    const { code, message } = toSbetError(error);
    const warning = `Transaction ${first.hash} was mined, but an order made in its second may live, so cancel again`;
    throw new SbetError(code, `${warning}: ${message}`, { cause: error });
  }
}

/** It asks only the chain, so it holds for the orders of another program with the same key. */
async function mayBeOutlived(
  exchange: SBET,
  maker: string,
  { blockNumber }: ContractTransactionReceipt,
  second: number,
): Promise<boolean> {
  const provider = providerOf(exchange.runner);
  let from = blockNumber;
  while ((await readerOf(provider).block(from - 1)).timestamp === second)
    if (blockNumber - --from >= MAX_BLOCKS_A_SECOND) return true;
  if (from === blockNumber) return false;

  const before = blockNumber - 1;
  if ((await exchange.cancelTimestamps(maker, { blockTag: before })) >= second) return true;
  const address = exchange.target as string;
  const logs = await scanLogs((fromBlock, toBlock) => provider.getLogs({ address, fromBlock, toBlock }), from, before);
  return logs.some((log) => SETS_TERMS.includes(exchange.interface.parseLog(log)?.name ?? ""));
}
