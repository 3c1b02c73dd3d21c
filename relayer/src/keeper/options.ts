import type { Wallet } from "ethers";
import { RevertError, withTypedErrors } from "../../../sdk/core";
import { type OptionMarket, type Options, WAD } from "../../../sdk/options";
import type { Indexer } from "../chain/indexer";
import type { View } from "../chain/view";
import { type Change, heldPositions, lastExpiries, versionOfChanges } from "../options/queries/changes";
import { OptionsView } from "../options/reader";
import type { Database } from "../store/database";
import type { Duty, IsWaiting, Job } from "./job";

interface Ledger {
  rewinds: number;
  block: number | null;
  held: Change[];
  lastExpiries: { marketId: bigint; expiry: bigint }[];
}

const PASS_SECONDS = 10;
const ACCOUNTS_A_PASS = 100;
/** How many sellers to settle in one transaction: the first of these that takes no more than `MAX_GAS`. */
const [BATCHES, MAX_GAS] = [[100, 10], 5_000_000n];
const DEAD_AFTER = 7n * 86_400n;
/** Of what restores an account, for a keeper that lacks the margin for all of it. */
const PARTS = [1n, 2n, 4n, 16n];

/** The keeper's jobs on the options exchange. It asks the node nothing while the logs show no option to look after. */
export class OptionJobs {
  private readonly contract: Options["contract"];
  private ledger?: Ledger;
  /** For each market, a time before which every expiry's sellers are known to be settled. */
  private readonly clearedUpTo = new Map<bigint, number>();
  private turn = 0;

  constructor(
    private readonly options: Options,
    private readonly db: Database,
    private readonly indexer: Indexer,
    private readonly wallet: Wallet,
  ) {
    this.contract = options.withRunner(wallet).contract;
  }

  get duties(): Duty[] {
    return [paced("option", this.upkeep.bind(this)), paced("liquidation", this.liquidations.bind(this))];
  }

  /** An expiry whose sellers have all bought back holds withdrawals too, so this goes by what was ever traded. */
  private async *upkeep(view: View, isWaiting: IsWaiting): AsyncGenerator<Job> {
    const [chain, ledger] = [new OptionsView(this.options, view), await this.read()];
    for (const { marketId, expiry } of ledger.lastExpiries) {
      if (expiry < (this.clearedUpTo.get(marketId) ?? 0)) continue;
      const market = (await chain.markets())[Number(marketId)];
      if (!market) continue;
      yield* this.feedJobs(view, market);
      yield* this.expiryJobs(market);
    }

    const due = new Map<string, Job>();
    for (const { account, marketId, expiry, ...terms } of (await this.read()).held) {
      const key = `options ${account} ${marketId} ${expiry}`;
      if (due.size === ACCOUNTS_A_PASS) break;
      if (due.has(account) || isWaiting(key) || (await chain.finalPrice({ ...terms, marketId, expiry })) === 0n)
        continue;
      due.set(account, { kind: "option", key, send: () => this.contract.settleAccount(account) });
    }
    yield* due.values();
  }

  /** Starts the count towards winding a market up, ends it when the feed is back, and winds it up at its end. */
  private async *feedJobs(view: View, { marketId, spot, closedAt }: OptionMarket): AsyncGenerator<Job> {
    if (closedAt !== undefined) return;
    const { contract } = this;
    const { outageSince } = await view.ask(`optionOutage ${marketId}`, () =>
      contract.getMarket(marketId, { blockTag: view.block.number }),
    );
    const [now, hasPrice] = [BigInt(view.block.timestamp), spot !== undefined];
    const key = `feed ${marketId} ${outageSince} ${now / 3_600n}`;
    if (hasPrice ? outageSince !== 0n : now - outageSince > 2n * DEAD_AFTER)
      yield { kind: "option", key, send: () => contract.checkFeed(marketId) };
    else if (!hasPrice && now - outageSince >= DEAD_AFTER)
      yield { kind: "option", key, send: () => contract.closeMarket(marketId) };
  }

  /** Goes on for as long as each transaction gets further. */
  private async *expiryJobs({ marketId, closedAt }: OptionMarket): AsyncGenerator<Job> {
    const { contract } = this;
    for (let lastKey; ;) {
      const chain = new OptionsView(this.options, this.indexer.view);
      const { view, at } = chain;
      const expiry = await view.ask(`dueExpiry ${marketId}`, () => contract.dueExpiry(marketId, at));
      if (expiry === 0n) return void this.clearedUpTo.set(marketId, closedAt ? Infinity : view.block.timestamp);
      if ((await chain.settlementPrice({ marketId, expiry })) === 0n) return;

      const left = await view.ask(`sellers ${marketId}`, () =>
        contract.settleExpiry.staticCall(marketId, expiry, 0, at),
      );
      const key = `expiry ${marketId} ${expiry} ${left}`;
      if (key === lastKey) return;
      lastKey = key;
      const send: Job["send"] = async () => {
        for (const count of BATCHES) {
          const gas = await contract.settleExpiry.estimateGas(marketId, expiry, count).catch(() => undefined);
          if (gas !== undefined && gas <= MAX_GAS) return contract.settleExpiry(marketId, expiry, count);
        }
        return contract.settleExpiry(marketId, expiry, 1);
      };
      yield { kind: "option", key, send };
    }
  }

  /** With many sellers, each pass looks at the next hundred. */
  private async *liquidations(view: View, isWaiting: IsWaiting): AsyncGenerator<Job> {
    const [{ contract, wallet }, { held }, at] = [this, await this.read(), { blockTag: view.block.number }];
    const shorts = held.filter(({ position, account }) => position < 0n && account !== wallet.address);
    const sellers = [...new Set(shorts.map(({ account }) => account))].sort();
    if (sellers.length === 0 || (await view.ask("keeperCash", () => contract.cashOf(wallet.address, at))) <= 0n) return;

    const first = (this.turn++ % Math.ceil(sellers.length / ACCOUNTS_A_PASS)) * ACCOUNTS_A_PASS;
    const check = async (account: string): Promise<string[]> => {
      const standing = await view.ask(`optionHealth ${account}`, () =>
        unlessReverted(() => contract.getAccount(account, at)),
      );
      return standing && standing.healthFactor <= WAD ? [account] : [];
    };
    for (const account of (await Promise.all(sellers.slice(first, first + ACCOUNTS_A_PASS).map(check))).flat()) {
      // A wait that has grown starts again each ten minutes, as the keeper may have been given more cash.
      const key = `liquidate ${account} ${this.ledger?.block} ${view.now / 600n}`;
      if (!isWaiting(key)) yield { kind: "liquidation", key, send: () => this.liquidate(account) };
    }
  }

  /** It holds out for the marks and half of the discount. */
  private async liquidate(account: string): ReturnType<Job["send"]> {
    const { contract } = this;
    const whole = await unlessReverted(() => contract.previewLiquidation(account, WAD));
    if (!whole || whole.discount === 0n) return undefined;

    for (const part of PARTS) {
      const least = (whole.payment - whole.discount / 2n) / part;
      const terms = [account, whole.fraction / part, least] as const;
      if (await unlessReverted(() => contract.liquidate.staticCall(...terms))) return contract.liquidate(...terms);
    }
    throw new Error(`The keeper's options account lacks the margin to liquidate ${account}`);
  }

  private async read(): Promise<Ledger> {
    const { db, ledger } = this;
    const version = await versionOfChanges(db);
    if (ledger?.rewinds !== version.rewinds) this.clearedUpTo.clear();
    else if (ledger.block === version.block) return ledger;
    return (this.ledger = { ...version, held: await heldPositions(db), lastExpiries: await lastExpiries(db) });
  }
}

/** Runs once in ten seconds, by the wall's clock or the chain's. A block that has been read costs no call again. */
function paced(kind: Job["kind"], jobs: Duty["jobs"]): Duty {
  let last = { wall: 0, chain: 0 };
  return {
    kind,
    async *jobs(view, isWaiting) {
      const now = { wall: Date.now() / 1000, chain: view.block.timestamp };
      if (now.wall - last.wall < PASS_SECONDS && now.chain - last.chain < PASS_SECONDS) return;
      last = now;
      yield* jobs(view, isWaiting);
    },
  };
}

function unlessReverted<T>(call: () => Promise<T>): Promise<T | undefined> {
  return withTypedErrors(call).catch((error) => (error instanceof RevertError ? undefined : Promise.reject(error)));
}
