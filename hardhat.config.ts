import "@nomicfoundation/hardhat-toolbox";
import "hardhat-deploy";
import type { HardhatUserConfig, SolcUserConfig } from "hardhat/types";
import "./tools/build/abis";
import { SOLC_VERSION } from "./tools/build/compiler";
import { testnets } from "./scripts/deploying/testnets";
import "./tools/build/testRunner";
import { LOCAL_HOST, localPort } from "./scripts/network";
import "./scripts/nodes";
import "./scripts/tasks";

function compiler(runs: number, viaIR: boolean): SolcUserConfig {
  return { version: SOLC_VERSION, settings: { evmVersion: "cancun", viaIR, optimizer: { enabled: true, runs } } };
}

const TUNED_FOR_GAS = [
  "markets/PredictionAMM",
  ...["AuctionSettlement", "BatchSettlement", "ProxyDeployer", "RfqSettlement", "TokenTransferProxy"].map(
    (name) => `swap/${name}`,
  ),
];

const config: HardhatUserConfig = {
  solidity: {
    compilers: [compiler(200, false)],
    // The IR pipeline is several times slower to compile, so only contracts with a gas target use it.
    overrides: {
      // Any more runs, and it passes the size limit.
      "contracts/exchange/SBET.sol": compiler(500, true),
      // Without it, or with the usual runs, this one passes the size limit.
      "contracts/options/OptionsExchange.sol": compiler(50, true),
      ...Object.fromEntries(TUNED_FOR_GAS.map((file) => [`contracts/${file}.sol`, compiler(10_000, true)])),
    },
  },
  networks: { localhost: { url: `http://${LOCAL_HOST}:${localPort()}` }, ...testnets() },
  namedAccounts: { deployer: 0 },
  mocha: { timeout: 120_000 },
};

export default config;
