// The Hardhat configuration of `npm run coverage`. It builds into folders of its own, so the normal build stays valid.
import type { HardhatUserConfig, SolcUserConfig } from "hardhat/types";
import base from "../../hardhat.config";
import { SOLC_VERSION } from "../build/compiler";
import "./coverage";

/** The optimizer would remove the markers. */
const PLAIN: SolcUserConfig = { version: SOLC_VERSION, settings: { evmVersion: "cancun" } };

/** For contracts whose stack is too deep otherwise. It runs no optimizer step: even the default pruning removes markers. */
const MINIMAL_IR: SolcUserConfig = {
  version: SOLC_VERSION,
  settings: {
    ...PLAIN.settings,
    viaIR: true,
    optimizer: { enabled: false, details: { yul: true, yulDetails: { stackAllocation: true, optimizerSteps: ":" } } },
  },
};

const config: HardhatUserConfig = {
  ...base,
  paths: { root: "../..", artifacts: "cache/coverage/artifacts", cache: "cache/coverage/cache" },
  typechain: { dontOverrideCompile: true },
  solidity: {
    compilers: [PLAIN],
    overrides: {
      "contracts/swap/AuctionSettlement.sol": MINIMAL_IR,
      "contracts/swap/BatchSettlement.sol": MINIMAL_IR,
      // It has no markers, and its library needs the optimizer.
      "contracts/test/PasskeyWallet.sol": { ...PLAIN, settings: { ...PLAIN.settings, optimizer: { enabled: true } } },
    },
  },
  // Instrumented contracts pass the limit on size, and their deployment passes Osaka's limit on a transaction's gas.
  networks: { hardhat: { hardfork: "prague", allowUnlimitedContractSize: true, blockGasLimit: 100_000_000, gas: 20_000_000 } },
};

export default config;
