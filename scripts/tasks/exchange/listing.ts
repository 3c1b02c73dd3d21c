// The record of listed matches. It holds the terms behind each id, without which a match cannot be graded.
import { join } from "node:path";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { buildMatch, type Exchange, type Match } from "../../../sdk";
import type { MatchStateStructOutput } from "../../../typechain-types/contracts/exchange/SBET";
import { withProgress } from "../../terminal";
import { readRecordsIfAny, type RecordFile, writeRecords } from "../common/records";

export interface ListingArgs {
  listing?: string;
}

export interface ListedMatch extends Match {
  /** The `fixtureKey` of the row that it came from. */
  fixture: string;
}

export interface MatchWithState extends ListedMatch {
  state: MatchStateStructOutput;
}

export class Listing {
  readonly matches = new Map<string, ListedMatch>();
  readonly file: RecordFile;

  constructor(
    hre: HardhatRuntimeEnvironment,
    private readonly exchange: Exchange,
    { listing }: ListingArgs,
  ) {
    // hardhat-deploy takes every other JSON file in this folder for a contract.
    const path = listing ?? join(hre.config.paths.deployments, hre.network.name, ".matches.json");
    this.file = { path, kind: "matches", contract: exchange.address };
    for (const match of readRecordsIfAny(this.file, parseEntry)) this.matches.set(match.fixture, match);
  }

  save(): void {
    writeRecords(this.file, [...this.matches.values()]);
  }

  async withStates(matches: readonly ListedMatch[] = [...this.matches.values()]): Promise<MatchWithState[]> {
    const read: MatchWithState[] = [];
    await withProgress("Matches read", matches, async (match) => {
      read.push({ ...match, state: await this.exchange.contract.getMatchState(match.matchId) });
    });
    return read;
  }
}

function parseEntry(entry: ListedMatch): ListedMatch {
  const match = buildMatch(entry);
  if (`${match.matchId}` !== `${entry.matchId}`) throw new Error(`the terms of "${entry.details}" do not give its id.`);
  return { fixture: entry.fixture, ...match };
}
