import { type Config, createConfig, injected, unstable_connector } from "wagmi";
import type { Site } from "../core/site";

/** Wallets are found through EIP-6963. The chain is read only through the wallet, so no node sees the reader. */
export function walletConfig({
  deployment: { chainId },
  chainName,
  walletRpcUrl,
  demoRpcUrl,
  explorerUrl,
}: Site): Config {
  const rpcUrl = walletRpcUrl ?? demoRpcUrl;
  const chain = {
    id: chainId,
    name: chainName,
    nativeCurrency: { name: "Ether", symbol: "ETH", decimals: 18 },
    rpcUrls: { default: { http: rpcUrl ? [rpcUrl] : [] } },
    ...(explorerUrl && { blockExplorers: { default: { name: "Explorer", url: explorerUrl } } }),
  };
  return createConfig({ chains: [chain], transports: { [chainId]: unstable_connector(injected) } });
}
