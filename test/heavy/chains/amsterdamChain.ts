// A chain on Glamsterdam's gas schedule, which Hardhat 2 and anvil lack. Each transaction is mined at once, in a block
// of its own. It keeps only the latest state, so a call at an earlier block is answered from that.
import { type Block, createBlock } from "@ethereumjs/block";
import { createCustomCommon, Hardfork, Mainnet } from "@ethereumjs/common";
import { SimpleStateManager } from "@ethereumjs/statemanager";
import { createLegacyTx, createTxFromRLP, type TypedTransaction } from "@ethereumjs/tx";
import {
  Account,
  type Address,
  bytesToHex,
  createAddressFromString,
  createBlockLevelAccessList,
  createZeroAddress,
} from "@ethereumjs/util";
import { createVM, runTx, type RunTxResult, type VM } from "@ethereumjs/vm";

export const CHAIN_ID = 31337;
export const BASE_FEE = 1_000_000_000n;
/** Only 16,777,216 of a transaction's gas can pay for execution. The rest can pay for new state. */
const BLOCK_GAS = 100_000_000n;

export interface Call {
  from?: `0x${string}`;
  to?: `0x${string}`;
  data?: `0x${string}`;
  value?: string;
  gas?: string;
}

export interface Mined {
  block: Block;
  transaction?: TypedTransaction;
  result?: RunTxResult;
}

export class AmsterdamChain {
  readonly blocks: Mined[] = [];
  secondsAhead = 0;

  private constructor(private readonly vm: VM) {
    this.mineEmpty();
  }

  static async create(): Promise<AmsterdamChain> {
    const common = createCustomCommon({ chainId: CHAIN_ID }, Mainnet, { hardfork: Hardfork.Amsterdam });
    return new AmsterdamChain(await createVM({ common, stateManager: new SimpleStateManager({ common }) }));
  }

  get state(): VM["stateManager"] {
    return this.vm.stateManager;
  }

  async account(address: string): Promise<Account> {
    return (await this.state.getAccount(createAddressFromString(address))) ?? new Account();
  }

  nextBlock(baseFeePerGas = BASE_FEE): Block {
    const parent = this.blocks.at(-1)?.block;
    const timestamp = Math.max(
      Math.floor(Date.now() / 1000) + this.secondsAhead,
      Number(parent?.header.timestamp ?? 0),
    );
    const header = { number: this.blocks.length, parentHash: parent?.hash(), gasLimit: BLOCK_GAS, timestamp };
    return createBlock({ header: { ...header, baseFeePerGas } }, { common: this.vm.common });
  }

  mineEmpty(): void {
    this.blocks.push({ block: this.nextBlock() });
  }

  async mine(signed: Uint8Array): Promise<TypedTransaction> {
    const [transaction, block] = [createTxFromRLP(signed, { common: this.vm.common }), this.nextBlock()];
    this.blocks.push({ block, transaction, result: await this.run(transaction, block) });
    return transaction;
  }

  /** Throws as geth does if the call fails. */
  async call(call: Call, gasLimit = BigInt(call.gas ?? BLOCK_GAS)): Promise<RunTxResult> {
    const { to, data, from } = call;
    const { nonce } = await this.account(from ?? createZeroAddress().toString());
    const fields = { to, data, nonce, gasLimit, gasPrice: 0, value: BigInt(call.value ?? 0) };
    const transaction = createLegacyTx(fields, { common: this.vm.common, freeze: false });
    transaction.getSenderAddress = (): Address => (from ? createAddressFromString(from) : createZeroAddress());

    await this.state.checkpoint();
    const result = await this.run(transaction, this.nextBlock(0n)).finally(() => this.state.revert());
    const { exceptionError, returnValue } = result.execResult;
    if (!exceptionError) return result;
    if (exceptionError.error !== "revert") throw new Error(exceptionError.error);
    throw Object.assign(new Error("execution reverted"), { code: 3, data: bytesToHex(returnValue) });
  }

  /** The least limit that succeeds, to 2%. Like a real node's, it cannot tell one kind of success from another. */
  async estimate(call: Call): Promise<bigint> {
    const succeeds = (gas: bigint): Promise<boolean> => this.call(call, gas).then(Boolean, () => false);
    let low = (await this.call(call, BLOCK_GAS)).totalGasSpent;
    let high = low + low / 50n;
    for (let step = low / 4n; high < BLOCK_GAS && !(await succeeds(high)); step *= 2n)
      [low, high] = [high, high + step];
    while (high - low > high / 50n) {
      const middle = (low + high) / 2n;
      if (await succeeds(middle)) high = middle;
      else low = middle;
    }
    return high;
  }

  private run(tx: TypedTransaction, block: Block): Promise<RunTxResult> {
    // The block's access list is not needed, and would grow with every call.
    const { evm } = this.vm;
    evm.blockLevelAccessList = createBlockLevelAccessList();
    return runTx(this.vm, { tx, block });
  }
}
