// solidity-coverage puts a marker on each line and branch, and counts those that a chain executes.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { EthereumProvider, HardhatUserConfig } from "hardhat/types";

export type Markers = Record<string, { hits: number }>;

export interface Source {
  canonicalPath: string;
  source: string;
}

/** What we use of the package's API, which has no types. */
export interface CoverageApi {
  viaIR: boolean;
  instrument(sources: Source[]): Source[];
  getInstrumentationData(): Markers;
  setInstrumentationData(markers: Markers): void;
  attachToHardhatVM(provider: EthereumProvider): Promise<void>;
  report(folder: string): Promise<void>;
}

export const ROOT = join(__dirname, "../..");
/** The markers, with no hits. */
export const MARKERS_FILE = join(ROOT, "cache/coverage/markers.json");
/** Holds each test process's copy of the markers, with its hits. */
export const HITS_FOLDER = join(ROOT, "cache/coverage/hits");

const load = createRequire(__filename);

export const OPTIONS: { skipFiles: string[]; mocha: HardhatUserConfig["mocha"] } = load("../../.solcover.js");

export function createApi(): CoverageApi {
  const Api = load("solidity-coverage/api");
  return new Api({ ...OPTIONS, cwd: ROOT });
}

export const readMarkers = (file: string): Markers => JSON.parse(readFileSync(file, "utf8"));
