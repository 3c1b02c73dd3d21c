// Puts every feature's routes on one server.
import type { FastifyInstance } from "fastify";
import { hashflowV2Routes } from "./adapters/hashflow/v2";
import { hashflowV3Routes } from "./adapters/hashflow/v3";
import { liquoriceRoutes } from "./adapters/liquorice";
import { totleRoutes } from "./adapters/totle/routes";
import { uniswapRoutes } from "./adapters/uniswap/routes";
import { accountRoutes } from "./bets/routes/accounts";
import { bookRoute } from "./bets/routes/book";
import { listingRoutes } from "./bets/routes/listings";
import { orderRoutes } from "./bets/routes/orders";
import { quoteRoutes } from "./bets/routes/quotes";
import { streamRoute } from "./bets/routes/stream";
import { Refusal } from "./core/refusal";
import { Freshness } from "./http/freshness";
import { configRoute, healthRoutes, keyRoutes } from "./http/operation";
import { createServer } from "./http/server";
import { socketRoutes } from "./http/sockets";
import type { Parts } from "./parts";
import { eventRoutes } from "./sports/routes";
import type { EngineOf } from "./swaps/engine";
import { makerRoute } from "./swaps/routes/makers";
import { swapOrderRoutes } from "./swaps/routes/orders";
import { pricesRoute } from "./swaps/routes/prices";
import { swapRoutes } from "./swaps/routes/quotes";

export async function createApi(parts: Parts): Promise<FastifyInstance> {
  const { config, log, db, chain, indexer, intake, feeds, keys, metrics, engine, keeper } = parts;
  const server = await createServer(config, log, keys, new Freshness(chain, indexer), metrics.requests);
  const addSocket = socketRoutes(server, config.SBET_HEARTBEAT_MS, metrics);
  const engineOf: EngineOf = () => engine ?? lacks("swap contracts");
  const swapOrders = { db, maxOpen: config.SBET_MAX_OPEN_ORDERS };

  healthRoutes(server, db, indexer, metrics.registry, keeper);
  configRoute(server, config, chain, indexer);
  keyRoutes(server, keys);

  listingRoutes(server, db, indexer);
  orderRoutes(server, chain, db, indexer, intake, metrics.orders);
  bookRoute(server, { chain, db }, indexer);
  quoteRoutes(server, { chain, db }, indexer, engineOf);
  accountRoutes(server, db, indexer, chain.markets.amm);
  streamRoute(addSocket, db, indexer, feeds);

  eventRoutes(server, db, indexer, () => chain.sports ?? lacks("SportsResolver, so it has no sports events"));

  swapRoutes(server, engineOf);
  swapOrderRoutes(server, engineOf, swapOrders, indexer);
  pricesRoute(addSocket, engineOf);
  makerRoute(addSocket, engineOf, keys);

  liquoriceRoutes(server, engineOf, chain.chainId);
  hashflowV3Routes(server, engineOf, chain.chainId, config.SBET_HASHFLOW_CHAIN_ID);
  hashflowV2Routes(server, engineOf, chain.chainId, config.SBET_HASHFLOW_CHAIN_ID);
  uniswapRoutes(server, engineOf, chain.chainId, swapOrders);
  totleRoutes(server, engineOf);
  return server;
}

/** A feature's routes stay, so that a caller learns why they do not serve. */
function lacks(contracts: string): never {
  throw new Refusal("NOT_FOUND", `This deployment has no ${contracts}.`);
}
