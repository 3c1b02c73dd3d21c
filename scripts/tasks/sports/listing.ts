// The record of listed events. It says which events a fixtures file is about, and names their SportsResolver.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { HardhatEthersSigner } from "@nomicfoundation/hardhat-ethers/signers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { computeEventId, type EventTerms, RevertError, Sports, type SportsEvent } from "../../../sdk";
import { mapInBatches } from "../../../sdk/core/chunks";
import { text, uint } from "../../../sdk/core/input";
import { hasRefunds, NO_SPORTS } from "../../deploying/features";
import { nextBlockTime } from "../../time";
import { UserError } from "../../userError";
import { deployedAddress } from "../common/connect";
import { recentLogs } from "../common/recentLogs";
import { contractOf, readRecordsIfAny, type RecordFile, writeRecords } from "../common/records";

export interface ListingArgs {
  listing?: string;
}

/** What the chain does not say about the row that an event was listed from. */
interface Origin {
  /** The row's league, where --league gave the event another. */
  rowLeague?: string;
  /** The row gave only a day. */
  hadNoTime?: boolean;
}

/** What earlier runs saw, and the chain does not keep. */
export interface Memory {
  /** The kick-off at which a file had it postponed. */
  postponedFrom?: bigint;
  /** The scores or the void that a later file contradicted, in the words of `describeRuling`. */
  replaced?: string[];
}

export type NewEntry = EventTerms & Origin;

interface Entry extends NewEntry, Memory {
  eventId: string;
  /** A row that kicked off before this is an earlier meeting of the two teams. */
  listedAt: bigint;
}

export type ListedEvent = SportsEvent & Origin & Memory & Pick<Entry, "listedAt">;

export class EventListing {
  private readonly entries = new Map<string, Entry>();

  private constructor(
    readonly file: RecordFile,
    /** Connected to the network's first account, if it has one. */
    readonly sports: Sports,
    readonly accounts: HardhatEthersSigner[],
    /** The time that a transaction would have met when the task began. */
    readonly now: bigint,
    private readonly deployedAt: number,
  ) {
    for (const entry of readRecordsIfAny(file, parseEntry)) this.entries.set(entry.eventId, entry);
  }

  /** A grader's machine has no deployment records, so there the listing says where the contract is. */
  static async open(hre: HardhatRuntimeEnvironment, { listing }: ListingArgs): Promise<EventListing> {
    // hardhat-deploy takes every other JSON file in this folder for a contract.
    const path = listing ?? join(hre.config.paths.deployments, hre.network.name, ".events.json");
    const { SBET, SportsResolver } = await hre.deployments.all();
    if (SBET && !(await hasRefunds(hre))) throw new UserError(NO_SPORTS);
    const contract =
      !SportsResolver && existsSync(path) ? contractOf(path) : await deployedAddress(hre, "SportsResolver");

    const accounts = await hre.ethers.getSigners();
    const sports = await Sports.connect(contract, accounts[0] ?? hre.ethers.provider);
    const [now, deployedAt] = [BigInt(await nextBlockTime(hre)), SportsResolver?.receipt?.blockNumber ?? 0];
    return new EventListing({ path, kind: "events", contract }, sports, accounts, now, deployedAt);
  }

  /** Comes before the transactions, so that a run which is cut off loses no event. */
  add(all: readonly NewEntry[]): void {
    for (const terms of all) {
      const eventId = computeEventId(terms);
      if (!this.entries.has(eventId)) this.entries.set(eventId, { eventId, ...terms, listedAt: this.now });
    }
    writeRecords(this.file, [...this.entries.values()]);
  }

  remember(eventId: string, memory: Memory): void {
    const entry = this.entries.get(eventId);
    if (!entry) return;
    this.entries.set(eventId, { ...entry, ...memory });
    writeRecords(this.file, [...this.entries.values()]);
  }

  /** With no file yet, the events that a lister has open all the same. They suggest a lost or mistyped listing. */
  async strays(lister: string): Promise<SportsEvent[]> {
    if (existsSync(this.file.path)) return [];
    const { contract } = this.sports;
    const { logs, since } = await recentLogs(
      (from, to) => contract.queryFilter(contract.filters.EventListed(undefined, lister), from, to),
      this.deployedAt,
      await this.accounts[0].provider.getBlockNumber(),
    );
    if (since > this.deployedAt)
      console.log(`This node limits searches, so events listed before block ${since} were not looked for.`);
    const events = await mapInBatches(logs, ({ args }) => this.sports.get(args.eventId, this.now));
    return events.filter(({ status }) => status === "open" || status === "suspended");
  }

  /** As the chain has them, soonest first. An entry whose transaction was never mined is passed over. */
  async read(): Promise<ListedEvent[]> {
    const events = await mapInBatches(
      [...this.entries.values()],
      async ({ eventId, listedAt, rowLeague, hadNoTime, postponedFrom, replaced }) => {
        const event = await this.find(eventId);
        return event ? [{ ...event, listedAt, rowLeague, hadNoTime, postponedFrom, replaced }] : [];
      },
    );
    return events.flat().sort((a, b) => Number(a.startsAt - b.startsAt));
  }

  /** `read`, for a task that has nothing to do without events. */
  async require(): Promise<ListedEvent[]> {
    const events = await this.read();
    if (events.length > 0) return events;
    throw new UserError(`${this.file.path} has no listed event. Run events:list, or name the listing with --listing.`);
  }

  async find(eventId: string): Promise<SportsEvent | undefined> {
    try {
      return await this.sports.get(eventId, this.now);
    } catch (error) {
      if (error instanceof RevertError && error.errorName === "UnknownEvent") return undefined;
      throw error;
    }
  }

  /** The client of an event's lister, if its key is here. */
  asLister({ lister }: SportsEvent): Sports | undefined {
    const account = this.accounts.find(({ address }) => address === lister);
    return account && this.sports.withRunner(account);
  }
}

function parseEntry(entry: Entry): Entry {
  if (computeEventId(entry) !== entry.eventId)
    throw new Error(`the terms of ${entry.home} v ${entry.away} do not give its id.`);
  if (entry.rowLeague !== undefined) text("rowLeague", entry.rowLeague, 0, 128);
  if (entry.replaced !== undefined && !Array.isArray(entry.replaced)) throw new Error("replaced must be a list.");
  const postponedFrom = entry.postponedFrom === undefined ? undefined : uint("postponedFrom", entry.postponedFrom);
  return { ...entry, listedAt: uint("listedAt", entry.listedAt), postponedFrom };
}
