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
import { createMetrics, type Metrics } from "./http/metrics";
import { BetJobs } from "./keeper/bets";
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
  /** Unset if this instance has no keeper's key. */
  keeper?: Keeper;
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
  };
  if (swaps) parts.engine = createEngine(parts, swaps);
  const servers = config.SBET_OPTION_SERVERS.map((entry) => new QuoteServer(entry, config, log));
  if (chain.options) parts.desk = new Desk(chain.options, db, indexer, servers);
  if (config.SBET_KEEPER_KEY) parts.keeper = createKeeper(parts, config.SBET_KEEPER_KEY);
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

export function createKeeper(
  { config, log, db, chain, indexer, metrics, events, engine }: Parts,
  privateKey: string,
): Keeper {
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
  const chosen = duties.filter(({ kind }) => config.SBET_KEEPER_JOBS.includes(kind));
  const lease = new Lease(db, "keeper", config.SBET_KEEPER_LEASE_MS);
  const pending = new Pending(wallet, config.SBET_STUCK_MS, log);
  return new Keeper(pending, lease, indexer, chosen, config.SBET_KEEPER_GAS_PER_HOUR, log, metrics.keeperJobs);
}
