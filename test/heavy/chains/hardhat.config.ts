// The configuration for another node and its records, with a task that gives Uniswap something to trade.
import { task } from "hardhat/config";
import { openPools } from "../../../scripts/local/uniswap";

task("open-pools").setAction(async (_, hre) => openPools(hre, (await hre.deployments.get("TestToken6")).address));

export { default } from "../release/hardhat.config";
