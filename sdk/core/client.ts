import type { ContractRunner, ContractTransactionReceipt, ContractTransactionResponse, Provider, Signer } from "ethers";
import { latestBlock, type Location, providerOf, requireProviderOn, transact } from "./connection";
import { requireFunds } from "./funds";
import { accountOf } from "./signing";

export type Sent = Promise<ContractTransactionReceipt>;

/** What an action moved, read from its logs. */
export type Done<T> = Promise<T & { receipt: ContractTransactionReceipt }>;

/** What the connections to each contract share. Their methods that send wait until the transaction is mined. */
export abstract class Client {
  readonly address: string;

  protected constructor(
    protected readonly location: Location,
    protected readonly runner: ContractRunner,
  ) {
    this.address = location.address;
  }

  protected get provider(): Provider {
    return providerOf(this.runner);
  }

  protected account(): Promise<string> {
    return accountOf(this.runner as Signer);
  }

  /** Overrides that make several reads see one block. */
  protected async latest(): Promise<{ blockTag: number }> {
    return { blockTag: (await latestBlock(this.provider)).number };
  }

  protected send(call: () => Promise<ContractTransactionResponse>): Sent {
    return transact(this.runner, async () => {
      await requireProviderOn(this.location.chainId, this.runner);
      return call();
    });
  }

  /** Throws a `ShortfallError` unless `spender` can pull `needed` from the signer. */
  protected async requireFunds(token: string, spender: string, needed: bigint): Promise<void> {
    await requireFunds(this.provider, { account: await this.account(), token, spender, needed });
  }
}
