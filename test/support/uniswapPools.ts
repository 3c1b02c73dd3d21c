// Uniswap's pools on a stack from `openQuotes`: what they should pay, and how to move them.
import { Contract, ZeroAddress } from "ethers";
import hre from "hardhat";

const RESERVES = ["function getReserves() view returns (uint112,uint112,uint32)"];

/** What x * y = k pays, less a fee in millionths. A v3 pool over the whole range pays the same, rounding aside. */
export function paidFor(amount, held, offered, fee = 3_000n) {
  const kept = amount * (1_000_000n - fee);
  return (kept * offered) / (held * 1_000_000n + kept);
}

/** The inverse of `paidFor`, rounded up. */
export function costOf(amount, held, offered, fee = 3_000n) {
  return (held * amount * 1_000_000n) / ((offered - amount) * (1_000_000n - fee)) + 1n;
}

/** A v2 pair's reserves, in the order of the arguments. */
export async function reserves(a, b): Promise<[bigint, bigint]> {
  const { address, abi } = await hre.deployments.get("UniswapV2Factory");
  const pair = await new Contract(address, abi, hre.ethers.provider).getPair(a, b);
  const [first, second] = await new Contract(pair, RESERVES, hre.ethers.provider).getReserves();
  return BigInt(a) < BigInt(b) ? [first, second] : [second, first];
}

/** Makes a token dearer on v2 by buying it. Gives the function that sells it back. */
export async function bidUp(q, token, ether) {
  const whale = q.accounts[18];
  const swap = async (tokenIn, tokenOut, amountIn) => {
    const quote = await q.api.quoteSwap({ tokenIn, tokenOut, amountIn, trader: whale.address, venues: ["v2"] });
    return (await q.changes(whale, quote.transaction, [tokenOut]))[0];
  };
  const bought = await swap(ZeroAddress, token, ether);
  return async () => {
    await q.approvals.withRunner(whale).approve(token, "unlimited");
    await swap(token, ZeroAddress, bought);
  };
}
