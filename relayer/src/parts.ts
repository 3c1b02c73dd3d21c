// Makes each part of one instance, and hands it the others that it uses.
import { Wallet } from "ethers";
import type { Logger } from "pino";
import { Feeds } from "./bets/feeds";
import { Intake } from "./bets/intake";
import { betLogs } from "./bets/logs";
import { Notices } from "./bets/notices";
import type { Chain } from "./chain/connect";
import { Indexer } from "./chain/indexer";
import type { Config } from "./core/config";
import { CrossChainDesk } from "./crosschain/desk";
import { Destinations } from "./crosschain/destinations";
import { crossChainLogs } from "./crosschain/logs";
import { createMetrics, type Metrics } from "./http/metrics";
import { BetJobs } from "./keeper/bets";
import { Courier } from "./keeper/courier";
import type { Duty } from "./keeper/job";
import { Keeper } from "./keeper/keeper";
import { OptionJobs } from "./keeper/options";
import { Pending } from "./keeper/pending";
import { priceBetUpkeep } from "./keeper/priceBets";
import { Solver } from "./keeper/solver";
import { eventUpkeep, rulingUpkeep } from "./keeper/sports";
import { Desk } from "./options/desk";
import { optionLogs, priceBetLogs } from "./options/logs";
import { QuoteServer } from "./options/server";
import { Sponsor } from "./sponsor/sponsor";
import { Events } from "./sports/events";
import { sportsLogs } from "./sports/logs";
import type { Database } from "./store/database";
import { Keys } from "./store/keys";
import { Lease } from "./store/lease";
import type { Shared } from "./store/redis";
import type { SwapContracts } from "./swaps/contracts";
import { Engine } from "./swaps/engine";
import { swapLogs } from "./swaps/logs";
import { Pools } from "./swaps/pools";
import { Resolvers } from "./swaps/resolvers";
import { Rfq } from "./swaps/rfq";
import { Tokens } from "./swaps/tokens";

interface Connections {
  config: Config;
  log: Logger;
  db: Database;
  chain: Chain;
  /** Unset without Redis. */
  shared?: Shared;
}

/** Only the files beside this one may import it. */
export interface Parts extends Connections {
  indexer: Indexer;
  intake: Intake;
  feeds: Feeds;
  notices: Notices;
  events: Events;
  keys: Keys;
  metrics: Metrics;
  /** Unset if the deployment has no swap contracts. */
  engine?: Engine;
  /** Unset if it has no OptionsExchange. */
  desk?: Desk;
  /** Unset if it has no CrossChainSettlement. Quotes across chains need the engine too. */
  destinations?: Destinations;
  crossChain?: CrossChainDesk;
  /** Unset if this instance has no keeper's key. */
  keeper?: Keeper;
  /** Unset unless the keeper serves trades across chains. */
  courier?: Courier;
  /** They send the courier's reports, one on each destination. */
  keepersAbroad: Keeper[];
  /** Unset if this instance has no sponsor's key. */
  sponsor?: Sponsor;
}

export function createParts(connections: Connections, swaps?: SwapContracts): Parts {
  const { config, log, db, chain } = connections;
  const sources = [
    betLogs(chain, db, config.deployment),
    chain.sports && sportsLogs(chain.sports),
    chain.options && optionLogs(chain.options, db),
    chain.priceBets && priceBetLogs(chain.priceBets),
    chain.crossChain && crossChainLogs(chain.crossChain),
    swaps && swapLogs(chain.provider, swaps),
  ].filter((source) => source !== undefined);
  const indexer = new Indexer(chain, db, sources, config, log);
  const parts: Parts = {
    ...connections,
    indexer,
    intake: new Intake(chain, db, indexer, config),
    feeds: new Feeds({ chain, db }, indexer),
    notices: new Notices(db, indexer),
    events: new Events({ chain, db }),
    keys: new Keys(db, config.SBET_OPERATOR_KEY, () => parts.engine?.rfq.hub.expelRevoked(), connections.shared),
    metrics: createMetrics(indexer),
    destinations: chain.crossChain && new Destinations(chain.crossChain, chain.provider, config),
    keepersAbroad: [],
  };
  if (swaps) parts.engine = createEngine(parts, swaps);
  if (parts.engine && parts.destinations)
    parts.crossChain = new CrossChainDesk(parts.engine, parts.destinations, db, connections.shared);
  const servers = config.SBET_OPTION_SERVERS.map((entry) => new QuoteServer(entry, config, log));
  if (chain.options) parts.desk = new Desk(chain.options, db, indexer, servers);
  if (config.SBET_KEEPER_KEY) addKeepers(parts, config.SBET_KEEPER_KEY);
  if (config.SBET_SPONSOR_KEY)
    parts.sponsor = new Sponsor({ chain, db }, indexer, config.SBET_SPONSOR_KEY, config, log);
  return parts;
}

function createEngine({ config, log, db, chain, indexer, metrics, shared }: Parts, contracts: SwapContracts): Engine {
  return new Engine(
    chain,
    indexer,
    contracts,
    new Tokens(chain, indexer, contracts, config.SBET_SWAP_TOKENS),
    new Rfq(chain, indexer, contracts, metrics.makerAnswers, config.SBET_TRADER_ALLOWLIST, shared),
    new Pools(chain.provider, indexer, contracts),
    new Resolvers(db, indexer, config.SBET_RESOLVERS, log),
  );
}

/** They share one lease, so that one instance does all of it. */
function addKeepers(parts: Parts, privateKey: string): void {
  const { config, log, db, indexer, destinations } = parts;
  const lease = keeperLease(parts);
  const { SBET_WORMHOLE_API: api, SBET_KEEPER_JOBS: jobs } = config;
  if (destinations && api && jobs.includes("cross-chain")) {
    const courier = (parts.courier = new Courier(db, indexer, destinations, api, log));
    parts.keepersAbroad = destinations.all.map(({ chainId, provider }) => {
      const wallet = new Wallet(privateKey, provider);
      return keeperOf(parts, wallet, lease, [courier.dutyOn(chainId, wallet)]);
    });
  }
  parts.keeper = createKeeper(parts, privateKey, lease);
}

function keeperLease({ config, db }: Parts): Lease {
  return new Lease(db, "keeper", config.SBET_KEEPER_LEASE_MS);
}

export function createKeeper(parts: Parts, privateKey: string, lease = keeperLease(parts)): Keeper {
  const { db, chain, indexer, events, engine, courier } = parts;
  const wallet = new Wallet(privateKey, chain.provider);
  const bets = new BetJobs({ chain, db }, indexer, wallet);
  const duties: Duty[] = [
    { kind: "match", jobs: bets.matches.bind(bets) },
    { kind: "result", followsChain: true, jobs: bets.results.bind(bets) },
    { kind: "payout", followsChain: true, jobs: bets.payouts.bind(bets) },
  ];
  const sports = chain.sports?.withRunner(wallet);
  if (sports) duties.push(rulingUpkeep(db, events, sports), eventUpkeep(db, sports, chain.exchange.withRunner(wallet)));
  if (chain.priceBets)
    duties.push(priceBetUpkeep(db, chain.priceBets.withRunner(wallet), chain.exchange.withRunner(wallet)));
  if (chain.options) duties.push(...new OptionJobs(chain.options, db, indexer, wallet).duties);
  if (engine) {
    const solver = new Solver(db, engine, wallet);
    duties.push(
      { kind: "swap", jobs: solver.auctions.bind(solver) },
      { kind: "swap", jobs: solver.batches.bind(solver) },
    );
  }
  if (courier) duties.push(courier.dutyOn(chain.chainId, wallet));
  return keeperOf(parts, wallet, lease, duties);
}

function keeperOf({ config, log, indexer, metrics }: Parts, wallet: Wallet, lease: Lease, duties: Duty[]): Keeper {
  const chosen = duties.filter(({ kind }) => config.SBET_KEEPER_JOBS.includes(kind));
  const pending = new Pending(wallet, config.SBET_STUCK_MS, log);
  return new Keeper(pending, lease, indexer, chosen, config.SBET_KEEPER_GAS_PER_HOUR, log, metrics.keeperJobs);
}
