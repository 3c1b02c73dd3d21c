import { setTimeout as sleep } from "node:timers/promises";
import type { Provider, TransactionRequest, TransactionResponse, Wallet } from "ethers";
import type { Logger } from "pino";
import { type Fees, goingFees, higherFees, mostPerGas } from "../chain/fees";
import { causeOf } from "../core/log";

interface Stuck {
  nonce: number;
  /** When it was last sent, or first seen. */
  since: number;
  /** Both are unset for one that another instance sent, or this one before a restart. */
  call?: TransactionRequest;
  fees?: Fees | TransactionResponse;
}

const [FIRST_POLL_MS, LAST_POLL_MS] = [100, 2_000];

/** The keeper's transaction that is not mined. Nothing is sent behind it, and after a while it is replaced. */
export class Pending {
  private stuck?: Stuck;

  constructor(
    private readonly wallet: Wallet,
    private readonly stuckMs: number,
    private readonly log: Logger,
  ) {}

  /** Whether one is known of, without asking the node. */
  get isKnown(): boolean {
    return this.stuck !== undefined;
  }

  /** Throws if it reverts, or is not mined in time. ethers' own wait would leave a failed poll unhandled. */
  async mined(sent: TransactionResponse): Promise<void> {
    const { nonce, to, data, value, gasLimit, hash, provider } = sent;
    const since = Date.now();
    for (let waitMs = FIRST_POLL_MS; Date.now() - since < this.stuckMs; waitMs = Math.min(2 * waitMs, LAST_POLL_MS)) {
      const receipt = await provider.getTransactionReceipt(hash).catch(() => null);
      if (receipt?.status === 0) throw new Error(`Transaction ${hash} reverted`);
      if (receipt) return;
      await sleep(waitMs);
    }
    // Remembered here, as some nodes do not show it as pending.
    this.stuck = { nonce, since, call: { to, data, value, gasLimit }, fees: sent };
    throw new Error(`Transaction ${hash} was not mined in time`);
  }

  /** Takes a node's refusal to replace one that it had not shown as pending. */
  async suspect(): Promise<void> {
    this.stuck ??= { nonce: await this.wallet.getNonce("latest"), since: Date.now() };
  }

  /** Whether the next can be sent. If not, this replaces the one in its way, if that has waited long enough. */
  async isClear(): Promise<boolean> {
    const [mined, sent] = await Promise.all(["latest", "pending"].map((tag) => this.wallet.getNonce(tag)));
    if (this.stuck && this.stuck.nonce !== mined) this.stuck = undefined;
    if (sent > mined) this.stuck ??= { nonce: mined, since: Date.now() };
    if (this.stuck && Date.now() - this.stuck.since >= this.stuckMs) await this.replace(this.stuck);
    return !this.stuck;
  }

  /** With the same call, or if that is not known or would now fail, with one that does nothing. */
  private async replace(stuck: Stuck): Promise<void> {
    const { wallet, log } = this;
    const { nonce, call } = stuck;
    const going = await goingFees(wallet.provider as Provider);
    // An unknown one may have any tip, and a transaction that does nothing is cheap.
    const fees = higherFees(stuck.fees ?? { gasPrice: mostPerGas(going) }, going);
    // Even if the node refuses it as too cheap, so that the next offers more.
    [stuck.since, stuck.fees] = [Date.now(), fees ?? stuck.fees];

    // Within its first limit, which is what the hour's gas was charged.
    const stillWorks =
      call && (await wallet.call({ ...call, blockTag: "latest" }).catch(() => undefined)) !== undefined;
    const request = stillWorks ? call : { to: wallet.address };
    try {
      // At the most that it will offer, it is sent at the going rate, in case the node has dropped the last.
      const { hash } = await wallet.sendTransaction({ ...request, ...(fees ?? going), nonce });
      log.warn({ nonce, transaction: hash }, "The keeper replaced a stuck transaction");
    } catch (error) {
      log.warn({ nonce, cause: causeOf(error) }, "The keeper's stuck transaction was not replaced");
    }
  }
}
