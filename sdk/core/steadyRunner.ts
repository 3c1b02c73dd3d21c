// A user's signer, whose reads, gas estimates and nonces come from a steady provider. It sends each transaction once.
import type { ContractRunner, Provider, Signer, TransactionRequest, TransactionResponse } from "ethers";
import type { Pin } from "./reader";
import { readerOf, steady } from "./steadyProvider";

export function steadyRunner(runner: ContractRunner): ContractRunner {
  if (!runner.provider) return runner;
  const [provider, reader] = [steady(runner.provider), readerOf(runner.provider)];
  if (runner === (runner.provider as ContractRunner)) return provider;

  const signer = runner as Signer;
  const isSteady = runner.provider === provider;
  const call: Signer["call"] = (request) =>
    isSteady ? signer.call(request) : reader.at(request.blockTag, (blockTag) => signer.call({ ...request, blockTag }));
  const estimateGas: Signer["estimateGas"] = async (request) => {
    if (isSteady) return signer.estimateGas(request);
    if (!reader.pinsEstimates(await reader.pin())) return reader.read(() => signer.estimateGas(request));
    return provider.estimateGas({ from: await signer.getAddress?.(), ...request });
  };
  return {
    provider,
    call: runner.call && call,
    estimateGas: runner.estimateGas && estimateGas,
    resolveName: runner.resolveName?.bind(runner),
    sendTransaction: runner.sendTransaction && ((request) => sendSteadily(signer, request)),
  };
}

export async function sendSteadily(signer: Signer, request: TransactionRequest): Promise<TransactionResponse> {
  if (!signer.provider) return signer.sendTransaction(request);
  const [provider, reader] = [steady(signer.provider), readerOf(signer.provider)];
  const wallet = plainWalletOn(provider, signer);
  if (wallet) return wallet.sendTransaction(request);

  // Any other signer asks its own provider for what is left out.
  const pin = await reader.pin();
  if (!pin) return signer.sendTransaction(request);
  const [from, filled] = [await signer.getAddress(), { ...request }];
  if (reader.pinsEstimates(pin)) filled.gasLimit ??= await provider.estimateGas({ from, ...request });
  if (needsNonce(signer, from, pin)) filled.nonce ??= await provider.getTransactionCount(from, "pending");
  return signer.sendTransaction(filled);
}

/** ethers' own wallet can be moved to another provider. A subclass of it, or one with more to it, would lose that. */
function plainWalletOn(provider: Provider, signer: Signer): Signer | undefined {
  if (!("signingKey" in signer) || Object.values(signer).some((value) => typeof value === "function")) return undefined;
  const moved = signer.connect(provider);
  return moved.constructor === signer.constructor ? moved : undefined;
}

/** A wallet, or a node that holds the key, knows of transactions that wait, and a nonce of ours could replace one. */
function needsNonce(signer: Signer, account: string, { mined, isLocal }: Pin): boolean {
  if (!mined.senders.has(account)) return false;
  if ("choosesNonce" in signer) return !signer.choosesNonce;
  return isLocal ? "signingKey" in signer : !("sendUncheckedTransaction" in signer);
}
