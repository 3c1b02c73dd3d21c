// An EIP-1193 provider as ethers needs it: held to one chain, with no cache, and never asking for an account.
import {
  AbstractSigner,
  type BigNumberish,
  BrowserProvider,
  getAddress,
  type JsonRpcPayload,
  JsonRpcSigner,
  Network,
  type Signer,
  type TransactionRequest,
  type TransactionResponse,
  type TypedDataDomain,
  type TypedDataField,
} from "ethers";
import { InvalidInputError, SbetError } from "./errors";
import { hasRefusalCode, layersOf, requestFailure, walletFailure } from "./failures";
import { positive, quote } from "./input";
import { steady } from "./steadyProvider";
import { choosesNonce, requestThrough, statedAccounts } from "./viemClient";

/** An EIP-1193 provider, such as `window.ethereum`, or a viem client. Each types its `request` in its own way. */
export interface Eip1193 {
  request(args: never): Promise<unknown>;
}

const POLL_MS = 1_000;

export function isEip1193(runner: unknown): runner is Eip1193 {
  return typeof (runner as Partial<Eip1193> | undefined)?.request === "function";
}

/**
 * An ethers signer that acts as whichever account the wallet has at the time, and only on the chain `chainId`.
 * It never asks the wallet to connect.
 */
export function signerFrom(wallet: Eip1193, chainId: BigNumberish): Signer {
  if (!isEip1193(wallet)) throw new InvalidInputError("wallet", `must have a request method, but is ${quote(wallet)}`);
  return new WalletSigner(steady(new WalletProvider(wallet, positive("chainId", chainId))), choosesNonce(wallet));
}

export async function chainOf(wallet: Eip1193): Promise<bigint> {
  return positive("The wallet's chain id", (await requestThrough(wallet, "eth_chainId", [])) as string);
}

export function requireChain(expected: bigint, actual: bigint): void {
  if (actual === expected) return;
  throw new SbetError(
    "WRONG_CHAIN",
    `This is for chain ${expected}, but the provider is on ${actual}. Switch networks.`,
  );
}

class WalletProvider extends BrowserProvider {
  private checking?: Promise<void>;

  constructor(
    private readonly wallet: Eip1193,
    readonly chainId: bigint,
  ) {
    super(wallet as never, undefined, { cacheTimeout: -1, pollingInterval: POLL_MS });
  }

  /** `send` checks it. */
  override async _detectNetwork(): Promise<Network> {
    return Network.from(this.chainId);
  }

  /** Straight to the wallet: ethers' queue would retry for ever on a wallet that has no node. */
  override async send(method: string, params: unknown[] | Record<string, unknown>): Promise<unknown> {
    try {
      await this.requireChain();
      return await requestThrough(this.wallet, method, params);
    } catch (error) {
      throw error instanceof SbetError ? error : this.inEthersTerms({ id: 0, jsonrpc: "2.0", method, params }, error);
    }
  }

  /** The account that is connected, if any. */
  async account(): Promise<string | undefined> {
    const accounts = statedAccounts(this.wallet) ?? (await requestThrough(this.wallet, "eth_accounts", []));
    return Array.isArray(accounts) && accounts.length > 0 ? getAddress(accounts[0]) : undefined;
  }

  /** Requests that are made together share one question. */
  private requireChain(): Promise<void> {
    return (this.checking ??= chainOf(this.wallet)
      .then((actual) => requireChain(this.chainId, actual))
      .finally(() => (this.checking = undefined)));
  }

  private inEthersTerms(payload: JsonRpcPayload, error: unknown): Error {
    if (hasRefusalCode(error)) return walletFailure(error) as SbetError;
    const layers = layersOf(error);
    const code = Number(layers.find((layer) => typeof layer.code === "number")?.code ?? -1);
    const data = layers.find((layer) => typeof layer.data === "string")?.data;
    // A wallet's own message is often just "Internal JSON-RPC error", with the node's inside it.
    const { message } = requestFailure(layers.filter((layer) => layer.message).pop() ?? error);
    return this.getRpcError(payload, { id: payload.id, error: { code, message, data } });
  }
}

class WalletSigner extends AbstractSigner<WalletProvider> {
  constructor(
    provider: WalletProvider,
    readonly choosesNonce: boolean,
  ) {
    super(provider);
  }

  async getAddress(): Promise<string> {
    const account = await this.provider.account();
    if (account) return account;
    throw new SbetError("NO_SIGNER", "This needs an account, but no wallet is connected. Connect one, and try again.");
  }

  connect(): never {
    throw new InvalidInputError("provider", "cannot replace a wallet's own");
  }

  /** A read needs no account, and a public node may refuse to be asked for one. */
  override async call(transaction: TransactionRequest): Promise<string> {
    const from = transaction.from ?? (await this.provider.account().catch(() => undefined));
    return this.provider.call({ ...transaction, from });
  }

  /** With the chain's id, a wallet that switches while it prompts can refuse. */
  override async sendTransaction(transaction: TransactionRequest): Promise<TransactionResponse> {
    const { chainId } = this.provider;
    requireChain(BigInt(transaction.chainId ?? chainId), chainId);
    return (await this.current()).sendTransaction({ ...transaction, chainId });
  }

  async signTransaction(transaction: TransactionRequest): Promise<string> {
    return (await this.current()).signTransaction({ chainId: this.provider.chainId, ...transaction });
  }

  async signMessage(message: string | Uint8Array): Promise<string> {
    return (await this.current()).signMessage(message);
  }

  async signTypedData(
    domain: TypedDataDomain,
    types: Record<string, TypedDataField[]>,
    value: Record<string, unknown>,
  ): Promise<string> {
    const { chainId } = this.provider;
    requireChain(BigInt(domain.chainId ?? chainId), chainId);
    return (await this.current()).signTypedData(domain, types, value);
  }

  private async current(): Promise<JsonRpcSigner> {
    return new JsonRpcSigner(this.provider, await this.getAddress());
  }
}
