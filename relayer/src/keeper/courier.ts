import type { ContractTransactionResponse, Wallet } from "ethers";
import type { Logger } from "pino";
import { chunks } from "../../../sdk/core";
import {
  type CrossChainQuote,
  type CrossChainRoute,
  type CrossChainStep,
  SILENCE_SECONDS,
} from "../../../sdk/crosschain";
import type { Indexer } from "../chain/indexer";
import { causeOf } from "../core/log";
import type { Destinations } from "../crosschain/destinations";
import { listHeld, type StoredTrade } from "../crosschain/queries";
import type { Database } from "../store/database";
import type { Duty } from "./job";

interface Errand {
  route: CrossChainRoute;
  quote: CrossChainQuote;
  step: CrossChainStep;
}

const MAX_FOLLOWED = 1_000;
const AT_ONCE = 10;

/** Finds what each trade across chains needs next. It looks apart from the keeper, whom a slow API must not hold up. */
export class Courier {
  private readonly errands = new Map<string, Errand>();

  constructor(
    private readonly db: Database,
    private readonly indexer: Indexer,
    private readonly destinations: Destinations,
    private readonly wormholeApi: string,
    private readonly log: Logger,
  ) {}

  async survey(): Promise<void> {
    if (!this.indexer.isReady) return;
    const held = await listHeld(this.db, this.indexer.view.now - 2n * SILENCE_SECONDS, MAX_FOLLOWED);
    const failures: unknown[] = [];
    for (const batch of chunks(held, AT_ONCE))
      await Promise.all(batch.map((trade) => this.plan(trade).catch((error) => failures.push(error))));
    if (failures.length > 0)
      this.log.warn({ trades: failures.length, cause: causeOf(failures[0]) }, "Trades across chains were not followed");
  }

  /** The errands on one chain: reports on a destination, and the rest on the source. */
  dutyOn(chainId: number, wallet: Wallet): Duty {
    const { errands } = this;
    return {
      kind: "cross-chain",
      async *jobs({ now }) {
        for (const [tradeId, errand] of [...errands]) {
          const { quote, step } = errand;
          if (chainId !== (step.kind === "report" ? quote.dstChainId : quote.srcChainId)) continue;
          errands.delete(tradeId);
          // With the hour in it, a wait that doubles at each failure stays under an hour.
          const key = `cross-chain ${step.kind} ${tradeId} ${now / 3_600n}`;
          yield { kind: "cross-chain", key, send: () => run(errand, wallet) };
        }
      },
    };
  }

  private async plan({ tradeId, quote }: StoredTrade): Promise<void> {
    const destination = this.destinations.find(quote.dstChainId);
    if (!destination) return;
    // Anyone can sign a quote to itself, so one whose fee is far below the cost is left to its own parties.
    const costs = await destination.messageCosts();
    if (2n * quote.xChainFee < costs.total) return;
    const route = await destination.route();
    const step = await route.nextStep(quote, this.wormholeApi);
    // A report earns half the fee, so at this least fee the keeper loses no more than the trade's parties do.
    if (step && (step.kind !== "report" || quote.xChainFee >= costs.report))
      this.errands.set(tradeId, { route, quote, step });
    else this.errands.delete(tradeId);
  }
}

async function run({ route, quote, step }: Errand, wallet: Wallet): Promise<ContractTransactionResponse> {
  if (step.kind === "report") {
    const { contract, wormhole } = route.destination.withRunner(wallet);
    return contract.report(quote, { value: await wormhole.messageFee() });
  }
  const { contract } = route.source.withRunner(wallet);
  return step.kind === "deliver" ? contract.deliver(quote, step.message) : contract.reclaim(quote);
}
