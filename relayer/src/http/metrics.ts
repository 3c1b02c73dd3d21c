import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import type { Indexer } from "../chain/indexer";

export interface Metrics {
  registry: Registry;
  requests: Histogram<"method" | "route" | "status">;
  orders: Counter<"outcome">;
  streams: Gauge;
  slowReaders: Counter;
  keeperJobs: Counter<"kind" | "outcome">;
  makerAnswers: Counter<"maker" | "outcome">;
}

export function createMetrics(indexer: Indexer): Metrics {
  const registry = new Registry();
  const named = (name: string, help: string): { name: string; help: string; registers: Registry[] } => ({
    name: `sbet_${name}`,
    help,
    registers: [registry],
  });
  const watch = (name: string, help: string, read: () => number): Gauge =>
    new Gauge({
      ...named(name, help),
      collect() {
        this.set(read());
      },
    });

  collectDefaultMetrics({ register: registry });
  watch("head_block", "The node's latest block", () => indexer.headBlock);
  watch("indexed_block", "The last block that is indexed", () => indexer.indexedBlock);
  watch("indexer_up", "1 if the last attempt to index succeeded", () => Number(!indexer.failure));
  watch("reorgs", "Rewinds since this instance started", () => indexer.reorgs);
  watch("log_repairs", "Ranges read again as a node had left out logs", () => indexer.repairs);
  watch("seconds_since_block", "How long ago the last new block came", () => indexer.pulse.quietMs / 1000);
  return {
    registry,
    requests: new Histogram({
      ...named("request_seconds", "Time to answer"),
      labelNames: ["method", "route", "status"],
    }),
    orders: new Counter({ ...named("orders_total", "Orders posted, by what became of them"), labelNames: ["outcome"] }),
    streams: new Gauge(named("streams", "Open stream connections")),
    slowReaders: new Counter(named("slow_readers_total", "Stream connections dropped for falling behind")),
    makerAnswers: new Counter({
      ...named("maker_answers_total", "Requests to makers, by how each ended"),
      labelNames: ["maker", "outcome"],
    }),
    keeperJobs: new Counter({
      ...named("keeper_jobs_total", "The keeper's transactions"),
      labelNames: ["kind", "outcome"],
    }),
  };
}
