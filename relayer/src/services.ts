import type { Logger } from "pino";
import type { Feeds } from "./book/feeds";
import type { Intake } from "./book/intake";
import type { Chain } from "./chain/connect";
import type { Indexer } from "./chain/indexer";
import type { Config } from "./config";
import type { Metrics } from "./metrics";
import type { Engine } from "./quotes/engine";
import { Refusal } from "./refusal";
import type { Database } from "./store/database";
import type { Keys } from "./store/keys";

/** The parts of one instance, as its routes and its keeper see them. */
export interface Services {
  config: Config;
  log: Logger;
  db: Database;
  chain: Chain;
  indexer: Indexer;
  intake: Intake;
  feeds: Feeds;
  keys: Keys;
  metrics: Metrics;
  /** Unset if the deployment has no swap contracts. */
  engine?: Engine;
  /** Unset if this instance has no keeper's key. */
  keeper?: { isActive: boolean };
}

export function engineOf({ engine }: Services): Engine {
  if (engine) return engine;
  throw new Refusal("NOT_FOUND", "This deployment has no swap contracts.");
}
