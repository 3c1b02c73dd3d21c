// Waits for a transaction that has been sent.
import { type ContractTransactionReceipt, type ContractTransactionResponse, isError } from "ethers";
import { SbetError } from "./errors";
import { noteMined } from "./mined";
import { patiently, pause } from "./patience";
import { toSbetError } from "./reverts";

const [FIRST_POLL_MS, LAST_POLL_MS] = [300, 2_000];
const POLLS_PER_NONCE = 4;

/** A failure here must not read as if nothing was sent, or the caller would send it again. */
export async function receiptOf(sent: ContractTransactionResponse): Promise<ContractTransactionReceipt> {
  const note = (receipt?: { blockNumber: number; from: string } | null): void => {
    if (sent.chainId && receipt) noteMined(sent.chainId, receipt.blockNumber, receipt.from);
  };
  try {
    const receipt = await poll(sent);
    note(receipt);
    return receipt;
  } catch (error) {
    // One that reverted, or was replaced, has used its nonce.
    note(Object(error).receipt);
    if (isError(error, "CALL_EXCEPTION")) throw error;
    if (isError(error, "TRANSACTION_REPLACED")) {
      if (error.cancelled) throw error;
      // The wallet sped it up: the same call, under another hash.
      return receiptOf(error.replacement as ContractTransactionResponse);
    }
    const { code, message } = toSbetError(error);
    const warning = `Transaction ${sent.hash} was sent and may still be mined, but waiting for it failed`;
    throw new SbetError(code, `${warning}: ${message}`, { cause: error });
  }
}

/**
 * ethers' own wait leaves a refused request as an unhandled rejection, and after a node that is behind it looks again
 * only at the next block. So it is used only to find what replaced a transaction. `wait(0)` asks once.
 */
async function poll(sent: ContractTransactionResponse): Promise<ContractTransactionReceipt> {
  let receipt = await patiently(() => sent.wait(0));
  for (let polls = 1, isNonceUsed = false; !receipt; polls++) {
    await pause(Math.min(polls * FIRST_POLL_MS, LAST_POLL_MS));
    const isReplaced = isNonceUsed && polls % POLLS_PER_NONCE === 0;
    try {
      receipt = await sent.wait(isReplaced ? 1 : 0);
      if (!receipt && polls % POLLS_PER_NONCE === 0)
        isNonceUsed = (await sent.provider.getTransactionCount(sent.from)) > sent.nonce;
    } catch (error) {
      // The node may come back, or the wallet switch back. A provider that was destroyed will not.
      if (Object(error).receipt || isError(error, "UNSUPPORTED_OPERATION")) throw error;
    }
  }
  return receipt;
}
