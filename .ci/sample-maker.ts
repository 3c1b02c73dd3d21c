// Checks that the sample maker of a running `npm start` fills the books and quotes a swap that settles.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { JsonRpcProvider, parseEther, ZeroAddress } from "ethers";
import { Relayer } from "../sdk";

/** A jump in the chain's time ends the maker's orders and quotes, until its next round. */
async function eventually<T>(check: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++, await sleep(1_000)) {
    try {
      return await check();
    } catch (error) {
      if (tries === 60) throw error;
    }
  }
}

async function main(): Promise<void> {
  const relayer = new Relayer(`http://127.0.0.1:${process.env.SBET_RELAYER_PORT}`, { apiKey: "local" });
  const trader = await new JsonRpcProvider(`http://127.0.0.1:${process.env.SBET_PORT}`).getSigner(1);
  const [[{ matchId }], [{ address: tokenOut }]] = [(await relayer.matches()).items, await relayer.swapTokens()];

  await eventually(async () => {
    const { long, short } = await relayer.book(matchId);
    assert.deepEqual([long.length, short.length], [3, 3]);
  });
  const { transaction } = await eventually(async () => {
    const quote = await relayer.quoteSwap({
      tokenIn: ZeroAddress,
      tokenOut,
      amountIn: parseEther("1"),
      trader: trader.address,
    });
    assert.deepEqual([quote.maker, quote.amountOut], ["sample", 1_998_000_000n]);
    return quote;
  });
  await (await trader.sendTransaction(transaction)).wait();
}

void main();
