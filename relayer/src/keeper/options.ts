import { type Wallet, ZeroAddress } from "ethers";
import { RevertError, withTypedErrors } from "../../../sdk/core";
import { type OptionMarket, type Options, WAD } from "../../../sdk/options";
import type { Indexer } from "../chain/indexer";
import type { View } from "../chain/view";
import { abs } from "../options/basis";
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
/** For each instrument taken over: a dollar. */
const LEAST_DISCOUNT = WAD;
/** Of what restores an account, for a keeper that lacks the margin for all of it. */
const PARTS = [1n, 2n, 4n, 16n];

/** The keeper's jobs on the options exchange. It asks the node nothing while the logs show no option to look after. */
export class OptionJobs {
  private readonly contract: Options["contract"];
  private ledger?: Ledger;
  /** For each market, a time before which every expiry's sellers are known to be settled. */
  private readonly clearedUpTo = new Map<bigint, number>();
  private turn = 0;
  /** Whether an account may be flagged as insolvent, which only the chain can say. */
  private hasFlag = true;

  constructor(
    private readonly options: Options,
    private readonly db: Database,
    private readonly indexer: Indexer,
    private readonly wallet: Wallet,
  ) {
    this.contract = options.withRunner(wallet).contract;
  }

  get duties(): Duty[] {
    return [paced("liquidation", this.liquidations.bind(this)), paced("option", this.upkeep.bind(this))];
  }

  /** An expiry whose sellers have all bought back holds withdrawals too, so this goes by what was ever traded. */
  private async *upkeep(view: View): AsyncGenerator<Job> {
    const [chain, ledger] = [new OptionsView(this.options, view), await this.read()];
    for (const { marketId, expiry } of ledger.lastExpiries) {
      if (expiry < (this.clearedUpTo.get(marketId) ?? 0)) continue;
      const market = (await chain.markets())[Number(marketId)];
      if (!market) continue;
      this.hasFlag = true;
      yield* this.feedJobs(view, market);
      yield* this.expiryJobs(market);
    }
    if (this.hasFlag && ledger.lastExpiries.length > 0) yield* this.unflagJobs();
  }

  /** Starts the count towards winding a market up, ends it when the feed is back, and winds it up at its end. */
  private async *feedJobs(view: View, { marketId, spot, closedAt }: OptionMarket): AsyncGenerator<Job> {
    if (closedAt !== undefined) return;
    const { contract } = this;
    const { outageSince, lastPrice } = await view.ask(`optionOutage ${marketId}`, () =>
      contract.getMarket(marketId, { blockTag: view.block.number }),
    );
    const [now, hasPrice] = [BigInt(view.block.timestamp), spot !== undefined];
    const key = `feed ${marketId} ${outageSince} ${lastPrice} ${now / 3_600n}`;
    // If the feed stops answering, options settle at the last price that the exchange saw.
    const isOutdated = spot !== undefined && 50n * abs(spot - lastPrice) > lastPrice;
    if (hasPrice ? outageSince !== 0n || isOutdated : now - outageSince > 2n * DEAD_AFTER)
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
    if (sellers.length === 0) return;

    const first = (this.turn++ % Math.ceil(sellers.length / ACCOUNTS_A_PASS)) * ACCOUNTS_A_PASS;
    const check = async (account: string): Promise<string[]> => {
      const preview = await view.ask(`optionLiquidation ${account}`, () =>
        unlessReverted(() => contract.previewLiquidation(account, WAD, at)),
      );
      return preview ? [account] : [];
    };
    for (const account of (await Promise.all(sellers.slice(first, first + ACCOUNTS_A_PASS).map(check))).flat()) {
      // A wait that has grown starts again each ten minutes, as the keeper may have been given more cash.
      const key = `${account} ${this.ledger?.block} ${view.now / 600n}`;
      if (!isWaiting(`liquidate ${key}`))
        yield { kind: "liquidation", key: `liquidate ${key}`, send: () => this.liquidate(account) };
      yield { kind: "liquidation", key: `flag ${key}`, send: () => this.flag(account) };
    }
  }

  /** If it could not be liquidated and cannot pay, withdrawals must wait until somebody has. */
  private async flag(account: string): ReturnType<Job["send"]> {
    const { checkSolvency, flaggedAccount } = this.contract;
    const isNeeded = (await checkSolvency.staticCall(account)) && (await flaggedAccount()) !== account;
    return isNeeded ? checkSolvency(account) : undefined;
  }

  /** Ends the hold on withdrawals, for as long as the flagged accounts can pay again. */
  private async *unflagJobs(): AsyncGenerator<Job> {
    const { checkSolvency, flaggedAccount } = this.contract;
    for (let last; ;) {
      const { view } = this.indexer;
      const at = { blockTag: view.block.number };
      const account = await view.ask("optionFlag", () => flaggedAccount(at));
      this.hasFlag = account !== ZeroAddress;
      if (!this.hasFlag || account === last || (await checkSolvency.staticCall(account, at))) return;
      last = account;
      yield { kind: "option", key: `unflag ${account} ${view.now / 600n}`, send: () => checkSolvency(account) };
    }
  }

  /** It holds out for the marks and half of the discount. */
  private async liquidate(account: string): ReturnType<Job["send"]> {
    const { contract } = this;
    const whole = await unlessReverted(() => contract.previewLiquidation(account, WAD));
    if (!whole || (await contract.cashOf(this.wallet.address)) <= 0n) return undefined;
    // Dust is not worth its gas, or its places among the keeper's 32 positions.
    if (whole.discount < LEAST_DISCOUNT * BigInt((await contract.getPositions(account)).length)) return undefined;

    for (const part of PARTS) {
      const least = (whole.payment - whole.discount / 2n) / part;
      const terms = [account, whole.fraction / part, least] as const;
      if (await unlessReverted(() => contract.liquidate.staticCall(...terms))) return contract.liquidate(...terms);
    }
    throw new Error(`The keeper's options account lacks the margin, or the free positions, to liquidate ${account}`);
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
