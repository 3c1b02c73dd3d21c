import { and, eq } from "drizzle-orm";
import type { LogDescription, Result } from "ethers";
import { bind, BPS, MAX_PRICE, min, mulDivUp } from "../../../../sdk/core";
import { IERC20Metadata__factory } from "../../../../typechain-types";
import type { Chain } from "../../chain/connect";
import type { Database } from "../../store/database";
import type { Rows } from "../../store/history";
import { markets, outcomes } from "../../store/schema";
import { folded, storable } from "../../store/text";
import { marketsOf } from "../deployed";
import type { Stamp } from "./stamp";

const STEPS = ["MarketResolved", "MarketDisputed", "MarketFinalized", "MarketVoided"];

/** The logs of the prediction markets and their AMM. */
export class MarketLogs {
  constructor(
    private readonly rows: Rows,
    private readonly db: Database,
    private readonly chain: Chain,
  ) {}

  async add(stamp: Stamp, { name, args }: LogDescription): Promise<void> {
    const { entries } = this.rows;
    if (name === "MarketCreated") await this.addMarket(stamp.block, args.marketId);
    if (STEPS.includes(name)) {
      const [{ block, logIndex }, isAnswer] = [stamp, name === "MarketResolved"];
      this.rows.marketSteps.push({ block, logIndex, marketId: args.marketId, isAnswer });
    }
    if (name === "SharesBought" || name === "SharesSold") await this.addTrade(stamp, args, name === "SharesBought");
    // It follows its own sale.
    if (name === "ProfitDeferred") entries[entries.length - 1].cash -= args.amount;
    if (name === "SharesRedeemed") {
      const { marketId, user: account, payout } = args;
      const { token } = await this.market(marketId);
      entries.push({
        ...stamp,
        account,
        kind: "payout",
        venue: "amm",
        marketId,
        token,
        amount: payout,
        fee: 0n,
        cash: payout,
      });
    }
  }

  private async addMarket(block: number, marketId: bigint): Promise<void> {
    const market = await marketsOf(this.chain).get(marketId);
    const { token, creator, resolutionTime, question, category, outcomes: all } = market;
    const decimals = Number(await bind(IERC20Metadata__factory, token, this.chain.provider).decimals());
    this.rows.markets.push({
      ...{ block, marketId, token, decimals, creator, resolutionTime, feeBps: market.creatorFeeBps },
      ...{ title: storable(question), categoryKey: folded(category) },
      search: folded([question, category, ...all.map(({ label }) => label)].join(" ")),
    });
    const shared = { block, marketId, token, outcomeCount: all.length };
    this.rows.outcomes.push(
      ...all.map(({ matchId, label }, outcome) => ({ ...shared, matchId, outcome, label: storable(label) })),
    );
  }

  /** The log's amount has the fee in it. A sale's is found to within one base unit. */
  private async addTrade(stamp: Stamp, args: Result, isBuy: boolean): Promise<void> {
    const [marketId, index, account, size, amount] = args as unknown as [bigint, bigint, string, bigint, bigint];
    const outcome = Number(index);
    const { token, decimals, feeBps } = await this.market(marketId);
    const { matchId } =
      this.rows.outcomes.find((row) => row.marketId === marketId && row.outcome === outcome) ??
      (
        await this.db
          .select()
          .from(outcomes)
          .where(and(eq(outcomes.marketId, marketId), eq(outcomes.outcome, outcome)))
      )[0];

    const worth = isBuy ? (amount * BPS) / (BPS + feeBps) : mulDivUp(amount, BPS, BPS - feeBps);
    const price = min(MAX_PRICE, (worth * MAX_PRICE * 10n ** 18n) / (size * 10n ** BigInt(decimals)));
    this.rows.entries.push({
      ...{ ...stamp, account, kind: "trade", venue: "amm", role: "taker", matchId, marketId, outcome, token },
      ...{ side: isBuy ? "long" : "short", size, amount, price, volume: worth },
      ...(isBuy ? { fee: amount - worth, cash: -amount } : { fee: worth - amount, cash: amount }),
    });
  }

  private async market(marketId: bigint): Promise<Rows["markets"][number]> {
    const market =
      this.rows.markets.find((row) => row.marketId === marketId) ??
      (await this.db.select().from(markets).where(eq(markets.marketId, marketId)))[0];
    if (market) return market;
    throw new Error(`Market ${marketId} is older than the start block. Set SBET_START_BLOCK to the deployment's.`);
  }
}
