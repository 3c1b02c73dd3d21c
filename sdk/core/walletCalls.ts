// EIP-5792, version 2.0.0: a wallet makes several calls, all or none, on one confirmation.
import { type BigNumberish, toQuantity } from "ethers";
import type { AccountCall } from "./calls";
import type { Eip1193 } from "./eip1193";
import { InvalidInputError, SbetError } from "./errors";
import { layersOf } from "./failures";
import { address, baseUnits, fields, hex, list, positive } from "./input";
import { noteMined } from "./mined";
import { pause } from "./patience";
import { toSbetError, withTypedErrors } from "./reverts";
import { requestThrough } from "./viemClient";

/** The account that makes the calls, and its chain. */
export interface CallSender {
  account: string;
  chainId: BigNumberish;
}

interface CallsStatus {
  status: number;
  receipts?: { status: string; blockNumber: string; transactionHash: string }[];
}

/**
 * With each of these, nothing was sent. The wallet lacks the method, the version, a capability, the chain, room for
 * so many calls, or atomicity; or its user would not upgrade the account to have that.
 */
const UNSUPPORTED = [4200, -32004, -32601, -32602, 5700, 5710, 5740, 5750, 5760];
/** Some wallets never answer a method that they do not know. */
const CAPABILITIES_MS = 3_000;
const POLL_MS = 1_000;
const MAX_FAILED_POLLS = 30;

/** Whether the wallet offers `sendCalls`, now or once its user agrees to an upgrade. It prompts for nothing. */
export async function canSendCalls(wallet: Eip1193, sender: CallSender): Promise<boolean> {
  const { from, chainId } = checkSender(sender);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const answer = await Promise.race([
    requestThrough(wallet, "wallet_getCapabilities", [from, [chainId]]).catch(() => undefined),
    new Promise((resolve) => (timer = setTimeout(resolve, CAPABILITIES_MS))),
  ]);
  clearTimeout(timer);

  const byChain = Object.entries<{ atomic?: { status?: string } } | undefined>(Object(answer));
  const statusOn = (id: string): string | undefined =>
    byChain.find(([key]) => Number(key) === Number(id))?.[1]?.atomic?.status;
  // Chain 0 stands for every chain.
  return ["supported", "ready"].includes(statusOn(chainId) ?? statusOn("0x0") ?? "");
}

/**
 * Has the wallet make all the calls or none, and waits until they are mined. Gives their transactions' hashes.
 * Only after `CALLS_UNSUPPORTED` is it safe to send them one by one instead.
 */
export function sendCalls(wallet: Eip1193, sender: CallSender, calls: readonly AccountCall[]): Promise<string[]> {
  return withTypedErrors(async () => {
    const request = { version: "2.0.0", ...checkSender(sender), atomicRequired: true, calls: checkCalls(calls) };
    const answer = await requestThrough(wallet, "wallet_sendCalls", [request]).catch((cause: unknown) => {
      if (!layersOf(cause).some(({ code }) => UNSUPPORTED.includes(code as number))) throw cause;
      throw new SbetError("CALLS_UNSUPPORTED", "The wallet will not make these calls together. Send them one by one.", {
        cause,
      });
    });

    const { status, receipts = [] } = await outcomeOf(wallet, Object(answer).id ?? answer);
    for (const { blockNumber } of receipts) noteMined(BigInt(request.chainId), Number(blockNumber), request.from);
    if (status < 300 && receipts.every((receipt) => Number(receipt.status) === 1))
      return receipts.map(({ transactionHash }) => transactionHash);
    throw new SbetError("CALLS_FAILED", failureOf(status));
  });
}

function checkSender(sender: CallSender): { from: string; chainId: string } {
  return {
    from: address("account", fields("sender", sender).account),
    chainId: toQuantity(positive("chainId", sender.chainId)),
  };
}

function checkCalls(calls: readonly AccountCall[]): Record<keyof AccountCall, string>[] {
  if (list("calls", calls).length === 0) throw new InvalidInputError("calls", "must have at least one call");
  return calls.map((call) => ({
    to: address("to", fields("call", call).to),
    data: hex("data", call.data),
    value: toQuantity(baseUnits("value", call.value)),
  }));
}

/** A failure here must not read as if nothing was sent, or the caller would send it again. */
async function outcomeOf(wallet: Eip1193, id: string): Promise<CallsStatus> {
  for (let failures = 0; ; await pause(POLL_MS)) {
    try {
      const { status, receipts } = (await requestThrough(wallet, "wallet_getCallsStatus", [id])) as CallsStatus;
      if (!(status >= 100)) throw new Error(`The wallet gave ${status} as the status`);
      if (status >= 200) return { status, receipts: receipts ?? [] };
      failures = 0;
    } catch (cause) {
      if (++failures < MAX_FAILED_POLLS) continue;
      const warning = `Batch ${id} was sent and may still be mined, but waiting for it failed`;
      throw new SbetError("REQUEST_FAILED", `${warning}: ${toSbetError(cause).message}`, { cause });
    }
  }
}

function failureOf(status: number): string {
  if (status >= 600) return "The wallet made only some of the calls. Look at the account before you try again.";
  if (status >= 400 && status < 500) return "The wallet gave up sending this, so nothing was done. Try again.";
  return "This failed on chain, so none of it was done. If a price has moved, look at the new one and try again.";
}
