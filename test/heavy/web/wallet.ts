// An EIP-6963 wallet in the page, whose keys and choices are the test's.
import { toQuantity } from "ethers";
import hre from "hardhat";

const PROMPTS = ["eth_sendTransaction", "eth_signTypedData_v4"];
const failure = (code, message) => Object.assign(new Error(message), { code });

/** It runs in the page. */
const INJECTED = `{
  const listeners = new Map();
  window.walletEvent = (name, value) => listeners.get(name)?.forEach((listener) => listener(value));
  const provider = {
    async request(request) {
      const { result, error } = await window.walletRequest(request);
      if (error) throw Object.assign(new Error(error.message), error);
      return result;
    },
    on: (name, listener) => listeners.set(name, (listeners.get(name) ?? new Set()).add(listener)),
    removeListener: (name, listener) => listeners.get(name)?.delete(listener),
  };
  const info = { uuid: "0", name: "Test wallet", rdns: "test.wallet", icon: "https://wallet.invalid/icon.png" };
  const announce = () => dispatchEvent(new CustomEvent("eip6963:announceProvider", { detail: { info, provider } }));
  addEventListener("eip6963:requestProvider", announce);
}`;

export async function injectWallet(page, firstSigner) {
  let [signer, chainId, isConnected] = [firstSigner, 31337, false];
  const emit = (name, value) => page.evaluate(`walletEvent(${JSON.stringify(name)}, ${JSON.stringify(value)})`);

  const wallet = {
    /** Each transaction and signature that it was asked for. */
    prompts: [],
    /** Runs while a prompt is open, and refuses it by returning false. */
    onPrompt: async (_prompt): Promise<unknown> => _prompt,
    /** The `wallet_` methods that it has, by name. Each is given the first parameter. */
    methods: {} as Record<string, (first) => Promise<unknown>>,
    async useAccount(next) {
      signer = next;
      await emit("accountsChanged", [next.address]);
    },
    async useChain(next) {
      chainId = next;
      await emit("chainChanged", toQuantity(next));
    },
  };

  const answer = async ({ method, params = [] }) => {
    if (method === "eth_requestAccounts") isConnected = true;
    if (method === "eth_requestAccounts" || method === "eth_accounts") return isConnected ? [signer.address] : [];
    if (method === "eth_chainId") return toQuantity(chainId);
    if (method === "wallet_switchEthereumChain") return wallet.useChain(Number(params[0].chainId));
    if (method in wallet.methods) return wallet.methods[method](params[0]);
    if (method.startsWith("wallet_")) throw failure(4200, "Unsupported");
    if (!PROMPTS.includes(method)) return hre.network.provider.send(method, params);

    const [asked, isSending] = [signer, method === "eth_sendTransaction"];
    const prompt = isSending ? params[0] : JSON.parse(params[1]);
    wallet.prompts.push(prompt);
    if ((await wallet.onPrompt(prompt)) === false) throw failure(4001, "User rejected the request.");
    if (isSending)
      return (
        await asked.sendTransaction({ to: prompt.to, data: prompt.data, value: prompt.value, gasLimit: prompt.gas })
      ).hash;
    const types = { ...prompt.types };
    delete types.EIP712Domain;
    return asked.signTypedData(prompt.domain, types, prompt.message);
  };

  await page.exposeFunction("walletRequest", (request) =>
    answer(request).then(
      (result) => ({ result }),
      ({ code = -32603, message, data }) => ({
        error: { code: typeof code === "number" ? code : -32603, message, data },
      }),
    ),
  );
  await page.addInitScript(INJECTED);
  return wallet;
}
