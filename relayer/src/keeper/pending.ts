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

/** The keeper's transaction that is not mined. Nothing is sent behind it, and after a while it is replaced. */
export class Pending {
  private stuck?: Stuck;

  constructor(
    private readonly wallet: Wallet,
    readonly stuckMs: number,
    private readonly log: Logger,
  ) {}

  /** Whether one is known of, without asking the node. */
  get isKnown(): boolean {
    return this.stuck !== undefined;
  }

  /** Takes one that was not seen to be mined. Some nodes do not show it as pending. */
  watch(sent: TransactionResponse, since: number): void {
    const { nonce, to, data, value } = sent;
    this.stuck = { nonce, since, call: { to, data, value }, fees: sent };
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

    const gasLimit = call && (await wallet.estimateGas(call).catch(() => undefined));
    const request = gasLimit ? { ...call, gasLimit } : { to: wallet.address };
    try {
      // At the most that it will offer, it is sent at the going rate, in case the node has dropped the last.
      const { hash } = await wallet.sendTransaction({ ...request, ...(fees ?? going), nonce });
      log.warn({ nonce, transaction: hash }, "The keeper replaced a stuck transaction");
    } catch (error) {
      log.warn({ nonce, cause: causeOf(error) }, "The keeper's stuck transaction was not replaced");
    }
  }
}
