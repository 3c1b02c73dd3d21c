import { FetchRequest, JsonRpcProvider } from "ethers";
import { Exchange, Markets, SbetError } from "../../../sdk";
import { type Config, ConfigError, LOCAL_CHAIN_ID } from "../config";
import { connectSwaps, type SwapContracts } from "./swaps";

export interface Chain {
  provider: JsonRpcProvider;
  isLocal: boolean;
  exchange: Exchange;
  markets: Markets;
  /** Unset if the deployment has no swap contracts. */
  swaps?: SwapContracts;
}

const NODE_TIMEOUT_MS = 10_000;

/** Connects to the node, and checks that it has this deployment. */
export async function connectChain({ SBET_RPC_URL, SBET_POLL_MS, deployment }: Config): Promise<Chain> {
  const request = new FetchRequest(SBET_RPC_URL);
  request.timeout = NODE_TIMEOUT_MS;
  const options = { staticNetwork: true, cacheTimeout: -1, batchStallTime: 0, pollingInterval: SBET_POLL_MS };
  const provider = new JsonRpcProvider(request, deployment.chainId, options);
  try {
    const chainId = Number(await provider.send("eth_chainId", []));
    if (chainId !== deployment.chainId)
      throw new ConfigError(
        `SBET_RPC_URL: the node is on chain ${chainId}, and the deployment on ${deployment.chainId}.`,
      );
    return {
      provider,
      isLocal: chainId === LOCAL_CHAIN_ID,
      exchange: await Exchange.connect(deployment, provider),
      markets: await Markets.connect(deployment, provider),
      swaps: await connectSwaps(deployment, provider),
    };
  } catch (error) {
    provider.destroy();
    if (error instanceof ConfigError) throw error;
    if (error instanceof SbetError && error.code !== "REQUEST_FAILED")
      throw new ConfigError(`SBET_DEPLOYMENT: ${error.message}`);
    throw new ConfigError(`SBET_RPC_URL: no node answers at ${new URL(SBET_RPC_URL).host}.`);
  }
}
