import {
  type BigNumberish,
  type Block,
  type ContractRunner,
  type ContractTransactionReceipt,
  type ContractTransactionResponse,
  type Provider,
  type Signer,
} from "ethers";
import { chainOf, type Eip1193, isEip1193, requireChain, signerFrom } from "./eip1193";
import { InvalidInputError, SbetError } from "./errors";
import { requireIdentity } from "./identity";
import { address, quote, uint } from "./input";
import { receiptOf } from "./receipts";
import { withTypedErrors } from "./reverts";
import { steady } from "./steadyProvider";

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

/** An ethers provider or signer, or an EIP-1193 provider. */
export type Runner = ContractRunner | Eip1193;

/** The runner as ethers takes it. An EIP-1193 provider is held to the chain `chainId`. */
export function runnerOn(chainId: bigint, runner: Runner): ContractRunner {
  if (isEip1193(runner)) return signerFrom(runner, chainId);
  if (Object(runner) === runner) return runner;
  throw new InvalidInputError("runner", `must be a provider or a signer, but is ${quote(runner)}`);
}

/** What each client's `connect` does: finds the contract `name`, makes the client, and types what goes wrong. */
export function connectTo<T>(
  name: string,
  deployment: string | Deployment,
  given: Runner,
  make: (location: Location, runner: ContractRunner) => T | Promise<T>,
): Promise<T> {
  return withTypedErrors(async () => {
    const runner = isEip1193(given) ? signerFrom(given, await chainOf(given)) : given;
    return make(await locate(name, deployment, runner), runner);
  });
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
  requireIdentity(name, target, code);
  return { address: target, chainId, startBlock: Number(uint("startBlock", record.startBlock ?? 0, 53)), code };
}

export function addressIn(deployment: Deployment, name: string): string {
  const entry = deployment?.contracts?.[name];
  if (!entry) throw new InvalidInputError("deployment", `has no contract named ${name}`);
  return address(name, entry.address);
}

/** Its reads outlast a node's limits, and never come from before this program's own transactions. */
export function providerOf(runner: ContractRunner | null): Provider {
  if (!runner?.provider)
    throw new InvalidInputError("runner", "must be a provider, or a signer that is connected to one");
  return steady(runner.provider);
}

/** For a runner that `withRunner` could not check, or that has changed chain since. */
export async function requireProviderOn(chainId: bigint, runner: ContractRunner): Promise<void> {
  requireChain(chainId, (await providerOf(runner).getNetwork()).chainId);
}

export function signerOf(runner: ContractRunner | null): Signer {
  if (isEip1193(runner))
    throw new InvalidInputError("signer", "is an EIP-1193 provider. Pass signerFrom(provider, chainId)");
  if (typeof (runner as Partial<Signer> | null)?.signTypedData !== "function") {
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
    return receiptOf(await send());
  });
}
