import type {
  BigNumberish,
  Block,
  ContractRunner,
  ContractTransactionReceipt,
  ContractTransactionResponse,
  Provider,
  Signer,
} from "ethers";
import { InvalidInputError, SbetError } from "./errors";
import { address, uint } from "./input";
import { noteMined } from "./mined";
import { withTypedErrors } from "./reverts";

/** Where the contracts are. The file that `hardhat export` writes has this shape. */
export interface Deployment {
  /** If given, a runner on another chain is refused. */
  chainId?: BigNumberish;
  /** The block from which to search logs. 0 by default, which is slow on a long chain. */
  startBlock?: number;
  contracts: Record<string, { address: string }>;
}

export interface Location {
  address: string;
  chainId: bigint;
  startBlock: number;
  /** The contract's bytecode, which shows what its release has. */
  code: string;
}

/** Finds the contract `name`, given its address or a deployment, and checks that the runner's chain has it. */
export async function locate(name: string, deployment: string | Deployment, runner: ContractRunner): Promise<Location> {
  const record: Deployment =
    typeof deployment === "string" ? { contracts: { [name]: { address: deployment } } } : deployment;
  const target = addressIn(record, name);

  const provider = providerOf(runner);
  const { chainId } = await provider.getNetwork();
  if (record.chainId !== undefined && uint("chainId", record.chainId) !== chainId) {
    throw new SbetError(
      "WRONG_CHAIN",
      `The deployment is on chain ${record.chainId}, but the provider is on ${chainId}. Switch networks.`,
    );
  }
  const code = await provider.getCode(target);
  if (code === "0x") {
    throw new SbetError(
      "NOT_DEPLOYED",
      `Chain ${chainId} has no contract at ${target}. Check the address and the network.`,
    );
  }
  return { address: target, chainId, startBlock: Number(uint("startBlock", record.startBlock ?? 0, 53)), code };
}

export function addressIn(deployment: Deployment, name: string): string {
  const entry = deployment?.contracts?.[name];
  if (entry === undefined) throw new InvalidInputError("deployment", `has no contract named ${name}`);
  return address(name, entry.address);
}

export function providerOf(runner: ContractRunner | null): Provider {
  if (!runner?.provider)
    throw new InvalidInputError("runner", "must be a provider, or a signer that is connected to one");
  return runner.provider;
}

export function signerOf(runner: ContractRunner | null): Signer {
  if (!runner || !("signTypedData" in runner)) {
    throw new SbetError(
      "NO_SIGNER",
      "This needs an account, but the client has only a provider. Call withRunner(signer).",
    );
  }
  return runner as Signer;
}

export async function latestBlock(provider: Provider): Promise<Block> {
  return (await provider.getBlock("latest")) as Block;
}

/** Sends a transaction as `runner`, waits for it to be mined, and types whatever goes wrong. */
export function transact(
  runner: ContractRunner | null,
  send: () => Promise<ContractTransactionResponse>,
): Promise<ContractTransactionReceipt> {
  return withTypedErrors(async () => {
    signerOf(runner);
    const sent = await send();
    const receipt = (await sent.wait()) as ContractTransactionReceipt;
    if (sent.chainId) noteMined(sent.chainId, receipt.blockNumber);
    return receipt;
  });
}
