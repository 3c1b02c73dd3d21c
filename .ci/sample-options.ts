// Checks the options of a running `npm start`: its quote server, its price bets' orders, its keeper and its feed.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { JsonRpcProvider, parseEther, parseUnits } from "ethers";
import { runCommand } from "../scripts/cli";
import { approveToken, Options, OptionsRelayer } from "../sdk";

const task = (...args: string[]): unknown => execFileSync("npx", ["hardhat", ...args, "--network", "localhost"]);

async function until(what: string, condition: () => Promise<unknown>): Promise<void> {
  for (const deadline = Date.now() + 120_000; !(await condition()); await sleep(500))
    assert(Date.now() < deadline, `Timed out waiting for ${what}`);
}

runCommand(async () => {
  const provider = new JsonRpcProvider(`http://127.0.0.1:${process.env.SBET_PORT}`, undefined, { cacheTimeout: -1 });
  const relayer = new OptionsRelayer(`http://127.0.0.1:${process.env.SBET_RELAYER_PORT}`);
  const alice = await provider.getSigner(1);
  const options = await Options.connect(await relayer.config(), alice);
  const { items: bets } = await relayer.priceBets({ status: "open" });
  assert.equal(bets.length, 2);
  for (const { matchId, token } of bets) {
    const bet = { matchId, token, amount: parseUnits("10", 6), taker: alice.address };
    await relayer.quoteBet({ ...bet, side: "short" });
    await (await alice.sendTransaction((await relayer.quoteBet({ ...bet, side: "long" })).transaction)).wait();
  }

  const { instruments } = await relayer.optionChain("ETH");
  const { instrument } = instruments.find(({ isCall, bid }) => isCall && bid) ?? assert.fail("No call has a bid");
  const amount = parseUnits("400", 6);
  await approveToken(alice, { token: options.token.address, spender: options.address, amount });
  await options.deposit(amount);
  const offer = await relayer.quoteOption({ trader: alice.address, instrument, size: parseEther("-1") });
  await options.trade((await relayer.acceptOption(offer)).quote);

  task("feed:move", "3000");
  await until("the keeper to liquidate", async () => (await options.getAccount()).positions.length === 0);
  task("clock:wind", "31d");
  const [{ spot }] = await options.markets();
  assert(spot, "The feed went stale");
  await until("the price to move", async () => (await options.markets())[0].spot !== spot);
  await until("the keeper to settle the expiry", async () => (await options.getAccount()).hold === undefined);
  for (const { matchId } of bets)
    await until("the keeper to settle a bet", async () => (await relayer.priceBet(matchId)).status === "at-or-above");
  console.log(`Sold ${instrument}, was liquidated, and saw it and both bets settled.`);
  provider.destroy();
});
