// Where a viem client differs from a wallet. Its `request` goes to its node, and knows nothing of the client's account.

/** As much of a client as is used. A plain EIP-1193 provider has only `request`. */
interface Client {
  request(args: { method: string; params: unknown }, options?: { retryCount: number }): Promise<unknown>;
  transport?: object;
  type?: string;
  account?: { address: string; type: string; nonceManager?: object };
  sendTransaction?(transaction: object): Promise<string>;
  signMessage?(args: { message: { raw: string } }): Promise<string>;
  signTypedData?(typedData: object): Promise<string>;
}

const AMOUNTS = ["value", "gas", "gasPrice", "maxFeePerGas", "maxPriorityFeePerGas"];
const NEEDS_KEY = /^(eth_send|eth_sign|personal_sign|wallet_sendCalls)/;

/** Undefined if the wallet must be asked. A public client has none, even where its node has unlocked accounts. */
export function statedAccounts(wallet: object): string[] | undefined {
  const { transport, type, account } = wallet as Client;
  if (!transport) return undefined;
  if (account) return [account.address];
  return type === "publicClient" ? [] : undefined;
}

/** A wallet keeps count of its own transactions. A client that holds its key asks its node, which may be behind. */
export function choosesNonce(wallet: object): boolean {
  const { transport, account } = wallet as Client;
  return !transport || !account || account.type === "json-rpc" || account.nonceManager !== undefined;
}

/** One JSON-RPC request. A client that holds its own key signs by its own methods. */
export async function requestThrough(wallet: object, method: string, params: unknown): Promise<unknown> {
  const client = wallet as Client;
  if (!client.transport || !NEEDS_KEY.test(method)) return client.request({ method, params });

  if (client.account && client.account.type !== "json-rpc") {
    const [first, second] = params as [never, string];
    if (method === "eth_sendTransaction" && client.sendTransaction) return client.sendTransaction(inViemTerms(first));
    if (method === "eth_signTypedData_v4" && client.signTypedData) return client.signTypedData(JSON.parse(second));
    if (method === "personal_sign" && client.signMessage) return client.signMessage({ message: { raw: first } });
  }
  // viem repeats a request that fails, which could prompt twice or send twice.
  return client.request({ method, params }, { retryCount: 0 });
}

function inViemTerms(transaction: Record<string, string | undefined>): object {
  const { to, data, nonce } = transaction;
  const amounts = AMOUNTS.flatMap((name) => (transaction[name] ? [[name, BigInt(transaction[name])]] : []));
  return { to, data, ...(nonce && { nonce: Number(nonce) }), ...Object.fromEntries(amounts) };
}
