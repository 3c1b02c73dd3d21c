// Mocha's root hooks in a coverage run. In a worker they run around each file.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import hre from "hardhat";
import { type CoverageApi, createApi, HITS_FOLDER, MARKERS_FILE, readMarkers } from "./markers";

let api: CoverageApi | undefined;

export const mochaHooks = {
  async beforeAll(): Promise<void> {
    if (api) return;
    api = createApi();
    api.setInstrumentationData(readMarkers(MARKERS_FILE));
    // Looks for markers after every push, copy and swap, which finds them in the output of either pipeline.
    api.viaIR = true;
    await api.attachToHardhatVM(hre.network.provider);
  },

  afterAll(): void {
    writeFileSync(join(HITS_FOLDER, `${process.pid}.json`), JSON.stringify(api?.getInstrumentationData()));
  },
};
