import { FetchRequest, JsonRpcProvider } from "ethers";
import { SbetError } from "../../../sdk/core";
import { Exchange } from "../../../sdk/exchange";
import { Markets } from "../../../sdk/markets";
import { Pools } from "../../../sdk/pools";
import { Sports } from "../../../sdk/sports";
import { type Config, ConfigError, LOCAL_CHAIN_ID } from "../core/config";
import { type BetFeatures, readBetFeatures } from "./betFeatures";

export interface Chain {
  provider: JsonRpcProvider;
  chainId: number;
  isLocal: boolean;
  exchange: Exchange;
  /** Unset if the deployment has no PredictionMarket. */
  markets?: Markets;
  bets: BetFeatures;
  /** Unset if the deployment has no SportsResolver. */
  sports?: Sports;
  /** Unset if it has no SBETPool. */
  pools?: Pools;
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
    const exchange = await Exchange.connect(deployment, provider);
    const markets = deployment.contracts.PredictionMarket && (await Markets.connect(deployment, provider));
    return {
      provider,
      chainId,
      isLocal: chainId === LOCAL_CHAIN_ID,
      exchange,
      markets,
      bets: await readBetFeatures(deployment, provider, { exchange, markets }),
      pools: deployment.contracts.SBETPool && (await Pools.connect(deployment, provider)),
      sports: deployment.contracts.SportsResolver && (await Sports.connect(deployment, provider)),
    };
  } catch (error) {
    provider.destroy();
    throw toConfigError(error, SBET_RPC_URL);
  }
}

/** Names the setting behind a failure to connect to a contract. */
export function toConfigError(error: unknown, rpcUrl: string): ConfigError {
  if (error instanceof ConfigError) return error;
  if (error instanceof SbetError && error.code !== "REQUEST_FAILED")
    return new ConfigError(`SBET_DEPLOYMENT: ${error.message}`);
  return new ConfigError(`SBET_RPC_URL: no node answers at ${new URL(rpcUrl).host}.`);
}
