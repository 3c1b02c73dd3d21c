import { setTimeout as sleep } from "node:timers/promises";
import { ProviderWrapper } from "hardhat/plugins";
import type { RequestArguments } from "hardhat/types";

const [TRIES, PAUSE_MS] = [10, 400];
const DROPPED = ["UND_ERR_SOCKET", "ECONNRESET", "EPIPE"];

/** Makes a public node steady enough for a run of dependent transactions. */
export class PatientProvider extends ProviderWrapper {
  /** hardhat-deploy would wait four seconds to look again, which on a rollup is many blocks, so a look is held open. */
  async request(args: RequestArguments): Promise<unknown> {
    if (args.method !== "eth_getTransactionReceipt") return this.persist(args);
    for (let tries = 0; tries < TRIES; tries++, await sleep(PAUSE_MS)) {
      const receipt = (await this.persist(args)) as { blockNumber: string } | null;
      // Some nodes give a receipt before its block is the latest, at which the next nonce would be read.
      if (receipt && Number(await this.persist({ method: "eth_blockNumber" })) >= Number(receipt.blockNumber))
        return receipt;
    }
    return null;
  }

  /** Asks again after a dropped connection, unless it was sending. */
  private async persist(args: RequestArguments): Promise<unknown> {
    for (let tries = 1; ; tries++, await sleep(PAUSE_MS)) {
      try {
        return await this._wrappedProvider.request(args);
      } catch (error) {
        if (!DROPPED.includes(Object(error).code) || args.method.startsWith("eth_send") || tries === TRIES) throw error;
      }
    }
  }
}
