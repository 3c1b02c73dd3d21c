// An app with only `sbet` and `ethers` installed. It deploys an exchange to a Hardhat or Anvil node and settles a bet.
import { formatUnits, JsonRpcProvider, MaxUint256, parseUnits } from "ethers";
import {
  buildMatch,
  deployExchange,
  Direction,
  Exchange,
  MAX_PRICE,
  priceFromDecimalOdds,
  TestToken6__factory,
} from "sbet";

// A local chain mines faster than ethers' cache of answers expires.
const provider = new JsonRpcProvider(process.env.RPC_URL ?? "http://127.0.0.1:8545", undefined, { cacheTimeout: -1 });
const accounts = await provider.listAccounts();

const dollars = await (await new TestToken6__factory(accounts[0]).deploy()).waitForDeployment();
const token = await dollars.getAddress();
const exchange = await Exchange.connect(await deployExchange(accounts[0], { tokens: [token] }), provider);
for (const account of accounts.slice(1, 3)) {
  await (await dollars.mint(account, parseUnits("1000", 6))).wait();
  await (await dollars.connect(account).approve(exchange.address, MaxUint256)).wait();
}

const [, alice, bob, grader] = accounts.map((account) => exchange.withRunner(account));
const { timestamp } = await provider.getBlock("latest");
const match = buildMatch({
  details: "Kestrel Bay win the cup",
  graders: [accounts[3].address],
  quorum: 1,
  recoveryDeadline: timestamp + 30 * 86_400,
});
await alice.commitRecovery(match);

const terms = { matchId: match.matchId, token, direction: Direction.Short, price: priceFromDecimalOdds("2.5") };
const order = await alice.makeOrder({ ...terms, amount: parseUnits("150", 6) });
await bob.trade({ orders: [order], amount: parseUnits("100", 6) });

await grader.submitResult(match, MAX_PRICE, [await grader.signResult(match, MAX_PRICE)]);
await provider.send("evm_increaseTime", [86_400]);
await bob.finalize(match.matchId);

const { claimed } = await bob.claimWinnings();
console.log(`Bob was paid ${formatUnits(claimed[0].payout, 6)}`);
