// Uniswap's published contracts on the local chain, with pools of the test tokens.
import { Contract, keccak256, parseEther, parseUnits, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { deployOnce } from "../deploying/steps";
import { published } from "./published";

/** The tier of the v3 pools: 0.3%. */
const V3_FEE = 3000;
/** Each pool's price of 1 ETH, in whole tokens. */
const ETH_PRICE = 2_000n;
const POOL_ETH = 200n;

const V2 = "@uniswap/v2-core/build";
const V3 = "@uniswap/v3-core/artifacts/contracts";
const V2_PAIR = `${V2}/UniswapV2Pair.json`;
const V3_POOL = `${V3}/UniswapV3Pool.sol/UniswapV3Pool.json`;

/** Where each one's artifact is. */
export const UNISWAP = {
  v2Factory: `${V2}/UniswapV2Factory.json`,
  v3Factory: `${V3}/UniswapV3Factory.sol/UniswapV3Factory.json`,
  v3Quoter: "@uniswap/v3-periphery/artifacts/contracts/lens/QuoterV2.sol/QuoterV2.json",
  router: "@uniswap/universal-router/artifacts/contracts/UniversalRouter.sol/UniversalRouter.json",
};

/** Deploys both factories, the v3 quoter and the Universal Router, whose address it returns. */
export async function deployUniswap(hre: HardhatRuntimeEnvironment, weth: string, permit2: string): Promise<string> {
  const v2 = await deployOnce(hre, "UniswapV2Factory", [ZeroAddress], published(UNISWAP.v2Factory));
  const v3 = await deployOnce(hre, "UniswapV3Factory", [], published(UNISWAP.v3Factory));
  await deployOnce(hre, "UniswapV3Quoter", [v3, weth], published(UNISWAP.v3Quoter));
  return deployOnce(hre, "UniversalRouter", [routerParameters(permit2, weth, v2, v3)], published(UNISWAP.router));
}

export function routerParameters(permit2: string, weth: string, v2Factory: string, v3Factory: string): string[] {
  const codeHashes = [V2_PAIR, V3_POOL].map((file) => keccak256(published(file).bytecode));
  // The last four are for v4, position managers and bridging.
  return [permit2, weth, v2Factory, v3Factory, ...codeHashes, ...Array<string>(4).fill(ZeroAddress)];
}

/** Opens a v2 and a v3 pool of a mintable token against WETH, each with 200 ETH from the last account. */
export async function openPools(hre: HardhatRuntimeEnvironment, tokenAddress: string): Promise<void> {
  const provider = (await hre.ethers.getSigners()).at(-1);
  const at = async (name: string): Promise<Contract> => {
    const { address, abi } = await hre.deployments.get(name);
    return new Contract(address, abi, provider);
  };
  const [weth, v2, v3] = [await at("WETH"), await at("UniswapV2Factory"), await at("UniswapV3Factory")];
  const token = await hre.ethers.getContractAt("TestToken", tokenAddress, provider);
  const [eth, tokens] = [parseEther(`${POOL_ETH}`), parseUnits(`${POOL_ETH * ETH_PRICE}`, await token.decimals())];
  const supply = async (to: string): Promise<void> => {
    await weth.deposit({ value: eth });
    await weth.transfer(to, eth);
    await token.mint(to, tokens);
  };

  await v2.createPair(weth, token);
  const pair = new Contract(await v2.getPair(weth, token), published(V2_PAIR).abi, provider);
  await supply(await pair.getAddress());
  await pair.mint(provider);

  await v3.createPool(weth, token, V3_FEE);
  const pool = new Contract(await v3.getPool(weth, token, V3_FEE), published(V3_POOL).abi, provider);
  const [amount0, amount1] = (await pool.token0()) === (await token.getAddress()) ? [tokens, eth] : [eth, tokens];
  await pool.initialize(sqrt((amount1 << 192n) / amount0));
  const liquidity = await hre.ethers.deployContract("V3Liquidity", provider);
  await supply(await liquidity.getAddress());
  // A millionth short, as the pool rounds what it is owed up.
  await liquidity.provide(pool, (sqrt(eth * tokens) * 999_999n) / 1_000_000n);
}

/** Rounded down, by Newton's method. */
function sqrt(value: bigint): bigint {
  let root = value;
  for (let next = (root + 1n) / 2n; next < root; next = (root + value / root) / 2n) root = next;
  return root;
}
