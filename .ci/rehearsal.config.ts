// The project's configuration, with its own chain posing as Sepolia and its records kept out of the tree.
import { join } from "node:path";
import type { HardhatUserConfig } from "hardhat/types";
import base from "../hardhat.config";

const config: HardhatUserConfig = {
  ...base,
  paths: { root: join(__dirname, ".."), deployments: process.env.REHEARSAL_RECORDS },
  networks: {
    ...base.networks,
    sepolia: { ...base.networks?.sepolia, timeout: 5_000 },
    hardhat: { chainId: 11_155_111, mining: { auto: false, interval: 300 } },
  },
};

export default config;
