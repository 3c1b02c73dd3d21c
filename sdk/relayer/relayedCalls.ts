// Follows what a bettor has signed. The relayer's word on it is never taken: the chain says whether its nonce is used.
import { type BaseContract, type Provider, randomBytes, type Result, toBigInt, type TransactionReceipt } from "ethers";
import { SbetError } from "../core/errors";
import { findEvent } from "../core/logs";
import { noteMined } from "../core/mined";
import type { Relayed } from "./sponsorTypes";
import type { CallOptions } from "./transport";

type RelayedContract = BaseContract & {
  isRelayNonceUsed(account: string, nonce: bigint, at: { blockTag?: number }): Promise<boolean>;
};

export interface SignedCall {
  contract: RelayedContract;
  /** What it logs, and the field of that which names the account. */
  event: [name: string, accountField: string];
  /** Whether that log is of these terms. The relayer could send an earlier attempt, which has the same nonce. */
  isAsSigned(logged: Result): boolean;
  /** Signs with this nonce, and posts that. */
  post(nonce: bigint): Promise<Relayed>;
}

const POLL_MS = 500;
/** How often it asks whether the sponsor has signed the transaction again, for a higher fee. */
const POLLS_PER_VERSIONS = 10;
/** A little longer than a quote lasts. */
const MINING_MS = 660_000;

export class RelayedCalls {
  /** For each contract, the nonce of an attempt that failed. Its signature can still be sent, so the next shares it. */
  private readonly unsettled = new Map<unknown, bigint>();

  constructor(
    private readonly provider: Provider,
    private readonly chainId: bigint,
    private readonly account: string,
    private readonly versionsOf: (hash: string) => Promise<string[]>,
  ) {}

  /** Of an attempt that fails and those that follow it, at most one is ever carried out. */
  async make(
    { contract, event, isAsSigned, post }: SignedCall,
    call?: CallOptions,
  ): Promise<[Result, TransactionReceipt]> {
    const earlier = this.unsettled.get(contract.target);
    const nonce = earlier ?? toBigInt(randomBytes(16));
    const isUsed = (blockTag?: number): Promise<boolean> =>
      contract.isRelayNonceUsed(this.account, nonce, { blockTag });
    const refuseIfUsed = async (): Promise<void> => {
      if (!(await isUsed())) return;
      this.unsettled.delete(contract.target);
      throw new SbetError(
        "ALREADY_RELAYED",
        "An earlier signature was carried out after all, or was withdrawn. Look at the position before you try again.",
      );
    };

    if (earlier !== undefined) await refuseIfUsed();
    this.unsettled.delete(contract.target);
    try {
      const receipt = await this.mined(await post(nonce), call);
      const logged = findEvent(receipt, contract, event[0]);
      const isOwn = logged?.[event[1]] === this.account && isAsSigned(logged);
      if (isOwn && (await isUsed(receipt.blockNumber))) return [logged, receipt];
      throw new SbetError(
        "NOT_DELIVERED",
        `The relayer named transaction ${receipt.hash}, which is not the one that was signed.`,
      );
    } catch (error) {
      this.unsettled.set(contract.target, nonce);
      await refuseIfUsed();
      throw error;
    }
  }

  async mined({ hash }: Relayed, call?: CallOptions): Promise<TransactionReceipt> {
    const endsAt = Date.now() + MINING_MS;
    for (let polls = 1; ; polls++, await new Promise((resolve) => setTimeout(resolve, POLL_MS))) {
      // A relayer of an earlier release has no such route.
      const hashes = polls % POLLS_PER_VERSIONS === 0 ? await this.versionsOf(hash).catch(() => [hash]) : [hash];
      const receipt = (await Promise.all(hashes.map((each) => this.provider.getTransactionReceipt(each)))).find(
        Boolean,
      );
      if (receipt?.status === 0)
        throw new SbetError("RELAY_REVERTED", `Transaction ${hash} reverted, and cost the bettor nothing. Try again.`);
      if (receipt) {
        noteMined(this.chainId, receipt.blockNumber);
        return receipt;
      }
      if (call?.signal?.aborted)
        throw new SbetError("ABORTED", `The wait was aborted. Transaction ${hash} may still be mined.`);
      if (Date.now() >= endsAt)
        throw new SbetError("REQUEST_FAILED", `The sponsor's transaction ${hash} was not mined in time.`);
    }
  }
}
