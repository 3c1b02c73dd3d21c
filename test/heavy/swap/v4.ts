// Uniswap v4's published contracts on the in-process chain, and our venue added to its deployment.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setCode } from "@nomicfoundation/hardhat-network-helpers";
import { Contract, ContractFactory, getAddress, MaxUint256, ZeroAddress, ZeroHash } from "ethers";
import hre from "hardhat";
import { published } from "../../../scripts/local/published";
import { UNISWAP } from "../../../scripts/local/uniswap";
import { outside } from "../../support/routing";
import { withSettings } from "../../support/tasks";

export const PLAIN = { fee: 3_000, tickSpacing: 60, hooks: ZeroAddress };
/** Uniswap's own FeeTakingHook, which keeps 1.23%, and fails where that is in ETH. Its last bits say when it runs. */
export const HOOKED = { fee: 500, tickSpacing: 30, hooks: getAddress(`0x${"44".repeat(18)}0044`) };
const LAST_TICK = 887_272;

function artifact(folder, name) {
  const file = join(__dirname, "../node_modules/@uniswap", folder, `${name}.sol`, `${name}.json`);
  const { abi, bytecode } = JSON.parse(readFileSync(file, "utf8"));
  return { abi, bytecode: bytecode.object };
}

function sqrt(value) {
  let root = value;
  for (let next = (root + 1n) / 2n; next < root; next = (root + value / root) / 2n) root = next;
  return root;
}

/** The local deployment's own router knows no PoolManager, so this deploys another. */
export async function deployV4() {
  const provider = (await hre.ethers.getSigners()).at(-1);
  const deploy = async ({ abi, bytecode }, ...args) =>
    (await new ContractFactory(abi, bytecode, provider).deploy(...args)) as Contract;
  const manager = await deploy(artifact("v4-core/out", "PoolManager"), provider);
  const quoter = await deploy(artifact("v4-periphery/foundry-out", "V4Quoter"), manager);
  const liquidity = await deploy(artifact("v4-core/out", "PoolModifyLiquidityTest"), manager);
  const hook = await deploy(artifact("v4-core/out", "FeeTakingHook"), manager);
  await setCode(HOOKED.hooks, await hook.getDeployedCode());
  const parameters = (await hre.deployments.get("UniversalRouter")).args[0].with(6, manager.target);
  const deployRouter = (changed = parameters) => deploy(published(UNISWAP.router), changed);
  const router = await deployRouter();
  const weth = (await outside("WETH")).connect(provider) as Contract;

  return {
    ...{ manager, router, parameters, deployRouter },
    settings: { quoter: quoter.target, universalRouter: router.target, tiers: [HOOKED] },

    /** Opens a pool over every price, which so follows x * y = k. Each side is `[address, amount]`. */
    async openPool({ fee, tickSpacing, hooks }, ...sides) {
      const [[currency0, amount0], [currency1, amount1]] = sides.sort(([a], [b]) => (BigInt(a) < BigInt(b) ? -1 : 1));
      for (const [currency, amount] of sides.filter(([each]) => each !== ZeroAddress)) {
        const token = await hre.ethers.getContractAt("TestToken", currency, provider);
        await (currency === weth.target ? weth.deposit({ value: amount }) : token.mint(provider, amount));
        await token.approve(liquidity, MaxUint256);
      }
      const key = [currency0, currency1, fee, tickSpacing, hooks];
      await manager.initialize(key, sqrt((amount1 << 192n) / amount0));

      const edge = LAST_TICK - (LAST_TICK % tickSpacing);
      const position = [-edge, edge, (sqrt(amount0 * amount1) * 999_999n) / 1_000_000n, ZeroHash];
      const add =
        liquidity["modifyLiquidity((address,address,uint24,int24,address),(int24,int24,int256,bytes32),bytes)"];
      await add(key, position, "0x", { value: currency0 === ZeroAddress ? amount0 : 0n });
    },
  };
}

/** As an operator does: with the entry in the file, it runs the deploy steps again. */
export function addV4(uniswapV4, more = {}) {
  return withSettings({ uniswapV4, ...more }, () => hre.deployments.run(undefined, { resetMemory: false }));
}
