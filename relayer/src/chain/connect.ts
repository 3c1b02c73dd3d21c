import type { Logger } from "pino";
import { SbetError } from "../../../sdk/core";
import { CrossChain } from "../../../sdk/crosschain";
import { Exchange } from "../../../sdk/exchange";
import { Markets } from "../../../sdk/markets";
import { NodeProvider } from "../../../sdk/node";
import { Options, PriceBets } from "../../../sdk/options";
import { Pools } from "../../../sdk/pools";
import { Sports } from "../../../sdk/sports";
import { type Config, ConfigError, LOCAL_CHAIN_ID, rpcUrlsOf } from "../core/config";
import { type BetFeatures, readBetFeatures } from "./betFeatures";

export interface Chain {
  provider: NodeProvider;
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
  /** Unset if it has no OptionsExchange. */
  options?: Options;
  /** Unset if it has no PriceResolver. */
  priceBets?: PriceBets;
  /** Unset if it has no CrossChainSettlement. */
  crossChain?: CrossChain;
}

/** Connects to the nodes, and checks that they have this deployment. One that answers is enough. */
export async function connectChain(config: Config, log: Logger): Promise<Chain> {
  const { deployment } = config;
  const { chainId } = deployment;
  const urls = rpcUrlsOf(config);
  const provider = new NodeProvider(urls, chainId, {
    maxBatch: config.SBET_RPC_MAX_BATCH,
    timeoutMs: config.SBET_RPC_TIMEOUT_MS,
    pollingIntervalMs: config.SBET_POLL_MS,
    onFailover: (index) => log.warn({ node: index + 1 }, "A node failed, so the next is used"),
  });
  try {
    for (const [index, found] of (await provider.chainIds()).entries()) {
      const which = urls.length === 1 ? "the node" : `node ${index + 1}`;
      if (found !== undefined && found !== BigInt(chainId))
        throw new ConfigError(`SBET_RPC_URL: ${which} is on chain ${found}, and the deployment on ${chainId}.`);
    }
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
      options: deployment.contracts.OptionsExchange && (await Options.connect(deployment, provider)),
      priceBets: deployment.contracts.PriceResolver && (await PriceBets.connect(deployment, provider)),
      crossChain: deployment.contracts.CrossChainSettlement && (await CrossChain.connect(deployment, provider)),
      sports: deployment.contracts.SportsResolver && (await Sports.connect(deployment, provider)),
    };
  } catch (error) {
    provider.destroy();
    throw toConfigError(error, config);
  }
}

/** Names the setting behind a failure to connect to a contract. */
export function toConfigError(error: unknown, config: Config): ConfigError {
  if (error instanceof ConfigError) return error;
  if (error instanceof SbetError && error.code !== "REQUEST_FAILED")
    return new ConfigError(`SBET_DEPLOYMENT: ${error.message}`);
  const hosts = rpcUrlsOf(config).map((url) => new URL(url).host);
  return new ConfigError(`SBET_RPC_URL: no node answers at ${hosts.join(" or ")}.`);
}
