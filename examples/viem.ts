// One bet with viem's clients, against the chain that `npm start` runs: npx ts-node examples/viem.ts
import { readFileSync } from "node:fs";
import {
  createPublicClient,
  createTestClient,
  createWalletClient,
  erc20Abi,
  formatUnits,
  http,
  parseUnits,
} from "viem";
import { mnemonicToAccount } from "viem/accounts";
import { buildMatch, Direction, Exchange, formatOdds, MAX_PRICE, priceFromOdds } from "../sdk";

/** The local chain's accounts. Everyone knows their keys. */
const MNEMONIC = "test test test test test test test test test test test junk";

async function main(): Promise<void> {
  const deployment = JSON.parse(readFileSync("deployments/localhost.json", "utf8"));
  const token = deployment.contracts.TestToken6.address;
  const transport = http(`http://127.0.0.1:${process.env.SBET_PORT ?? 8545}`);
  const reader = createPublicClient({ transport });
  // In a browser: createWalletClient({ transport: custom(window.ethereum) }), or window.ethereum itself.
  const wallets = [1, 2, 3].map((addressIndex) =>
    createWalletClient({ account: mnemonicToAccount(MNEMONIC, { addressIndex }), transport }),
  );

  const exchange = await Exchange.connect(deployment, reader);
  const [alice, bob, grader] = wallets.map((wallet) => exchange.withRunner(wallet));
  const match = buildMatch({
    details: `Alderwick Town win the league (asked at ${new Date().toISOString()})`,
    graders: [wallets[2].account.address],
    quorum: 1,
    recoveryDeadline: (await reader.getBlock()).timestamp + 30n * 86_400n,
  });
  await alice.commitRecovery(match);

  const [price, amount] = [priceFromOdds("6/4"), parseUnits("150", 6)];
  const order = await alice.makeOrder({ matchId: match.matchId, token, direction: Direction.Short, price, amount });
  const { stake } = await bob.trade({ orders: [order], amount: parseUnits("100", 6) });
  console.log(`Bob staked ${formatUnits(stake, 6)} at ${formatOdds(price, "decimal")}`);

  await grader.submitResult(match, MAX_PRICE, [await grader.signResult(match, MAX_PRICE)]);
  await createTestClient({ mode: "hardhat", transport }).increaseTime({ seconds: 86_400 });
  await bob.finalize(match.matchId);

  const balance = (): Promise<bigint> =>
    reader.readContract({
      address: token,
      abi: erc20Abi,
      functionName: "balanceOf",
      args: [wallets[1].account.address],
    });
  const before = await balance();
  await bob.claimWinnings();
  console.log(`Bob was paid ${formatUnits((await balance()) - before, 6)}`);
}

void main();
