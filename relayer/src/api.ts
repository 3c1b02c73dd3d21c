// Puts every feature's routes on one server.
import type { FastifyInstance } from "fastify";
import { hashflowV2Routes } from "./adapters/hashflow/v2";
import { hashflowV3Routes } from "./adapters/hashflow/v3";
import { liquoriceRoutes } from "./adapters/liquorice";
import { synquoteRoutes } from "./adapters/synquote";
import { totleRoutes } from "./adapters/totle/routes";
import { uniswapRoutes } from "./adapters/uniswap/routes";
import { accountRoutes } from "./bets/routes/accounts";
import { bookRoute } from "./bets/routes/book";
import { delistingRoutes } from "./bets/routes/delisting";
import { historyRoutes } from "./bets/routes/history";
import { liveRoute } from "./bets/routes/live";
import { marketRoutes } from "./bets/routes/markets";
import { matchRoutes } from "./bets/routes/matches";
import { orderRoutes } from "./bets/routes/orders";
import { poolRoutes } from "./bets/routes/pools";
import { priceRoutes } from "./bets/routes/prices";
import { quoteRoutes } from "./bets/routes/quotes";
import { streamRoute } from "./bets/routes/stream";
import { LastGood } from "./chain/lastGood";
import { Refusal } from "./core/refusal";
import type { CrossChainOf } from "./crosschain/desk";
import type { Destinations } from "./crosschain/destinations";
import { crossChainRoutes } from "./crosschain/routes";
import { Freshness } from "./http/freshness";
import { configRoute, healthRoutes, keyRoutes } from "./http/operation";
import { createServer } from "./http/server";
import { socketRoutes } from "./http/sockets";
import { webRoutes } from "./http/web";
import type { DeskOf } from "./options/desk";
import { optionAccountRoutes } from "./options/routes/accounts";
import { priceBetRoutes } from "./options/routes/priceBets";
import { optionRoutes } from "./options/routes/trading";
import type { Parts } from "./parts";
import { sponsorRoutes } from "./sponsor/routes";
import { eventRoutes } from "./sports/routes";
import type { EngineOf } from "./swaps/engine";
import { makerRoute } from "./swaps/routes/makers";
import { swapOrderRoutes } from "./swaps/routes/orders";
import { pricesRoute } from "./swaps/routes/prices";
import { swapRoutes } from "./swaps/routes/quotes";

export async function createApi(parts: Parts): Promise<FastifyInstance> {
  const { config, log, db, chain, indexer, intake, feeds, notices, events, keys, metrics, engine, keeper } = parts;
  const freshness = new Freshness(chain, indexer, new LastGood(indexer, config.SBET_STALE_MS));
  const server = await createServer(config, log, keys, freshness, metrics.requests, parts.shared);
  const addSocket = socketRoutes(server, config.SBET_HEARTBEAT_MS, metrics);
  const engineOf: EngineOf = () => engine ?? lacks("swap contracts");
  const deskOf: DeskOf = () => parts.desk ?? lacks("OptionsExchange");
  const destinationsOf = (): Destinations => parts.destinations ?? lacks("CrossChainSettlement");
  const crossChainOf: CrossChainOf = () =>
    parts.crossChain ?? lacks(engine ? "CrossChainSettlement" : "swap contracts");
  const swapOrders = { db, maxOpen: config.SBET_MAX_OPEN_ORDERS };

  healthRoutes(server, db, indexer, metrics.registry, keeper, parts.shared);
  configRoute(server, config, chain, indexer);
  keyRoutes(server, keys);

  const sources = { chain, db };
  matchRoutes(server, sources, indexer);
  marketRoutes(server, sources, indexer);
  poolRoutes(server, sources, indexer);
  eventRoutes(server, db, indexer, events);
  priceBetRoutes(server, sources, indexer);

  orderRoutes(server, db, indexer, intake, metrics.orders);
  delistingRoutes(server, sources, indexer, intake);
  bookRoute(server, sources);
  priceRoutes(server, db, indexer);
  quoteRoutes(server, sources, indexer, engineOf);
  sponsorRoutes(server, sources, indexer, parts.sponsor);
  accountRoutes(server, sources, indexer);
  historyRoutes(server, db, indexer);
  streamRoute(addSocket, db, indexer, feeds);
  liveRoute(addSocket, { feeds, notices, keys });

  swapRoutes(server, engineOf);
  swapOrderRoutes(server, engineOf, swapOrders, indexer);
  pricesRoute(addSocket, engineOf);
  makerRoute(addSocket, engineOf, keys, (chainId, token) => destinationsOf().get(chainId).token(token));
  crossChainRoutes(server, db, crossChainOf, destinationsOf);

  optionRoutes(server, deskOf);
  optionAccountRoutes(server, db, deskOf);

  liquoriceRoutes(server, engineOf, chain.chainId);
  hashflowV3Routes(server, engineOf, chain.chainId, config.SBET_HASHFLOW_CHAIN_ID, parts.crossChain);
  hashflowV2Routes(server, engineOf, chain.chainId, config.SBET_HASHFLOW_CHAIN_ID);
  uniswapRoutes(server, engineOf, swapOrders, parts.crossChain);
  totleRoutes(server, engineOf);
  synquoteRoutes(server, db, deskOf, config.SBET_NETWORK);

  if (config.SBET_WEB === "on") await webRoutes(server, config);
  return server;
}

/** A feature's routes stay, so that a caller learns why they do not serve. */
function lacks(contracts: string): never {
  throw new Refusal("NOT_FOUND", `This deployment has no ${contracts}.`);
}
