import { formatUnits, parseUnits } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { buildMatch, Direction, MAX_PRICE, priceFromDecimalOdds } from "../../../sdk";
import { chainTime, DAY, passTime } from "../../time";
import type { LocalDeployment } from "../deployment";

/** Plays one bet from signature to payout, telling each step. It moves the chain's clock on by a day. */
export async function playFirstBet(
  hre: HardhatRuntimeEnvironment,
  { accounts, exchange, token6 }: LocalDeployment,
): Promise<void> {
  const [, alice, bob] = accounts.map((account) => exchange.withRunner(account));
  const graders = accounts.slice(3, 6);
  const [token, symbol, decimals] = await Promise.all([token6.getAddress(), token6.symbol(), token6.decimals()]);
  const money = (amount: bigint): string => `${formatUnits(amount, decimals).replace(/\.0$/, "")} ${symbol}`;
  console.log("\nOne bet, from signature to payout:");

  const match = buildMatch({
    details: "The home team wins",
    graders: graders.map((grader) => grader.address),
    quorum: 2,
    recoveryDeadline: (await chainTime(hre)) + 30 * DAY,
  });
  await exchange.commitRecovery(match);
  console.log(
    `  1. The operator lists "${match.details}", to be settled by any ${match.quorum} of ${graders.length} graders.`,
  );

  const odds = "2.5";
  const offer = {
    matchId: match.matchId,
    token,
    amount: parseUnits("150", decimals),
    price: priceFromDecimalOdds(odds),
  };
  const order = await alice.makeOrder({ ...offer, direction: Direction.Short });
  console.log(
    `  2. Alice signs an offer of odds of ${odds}, risking up to ${money(order.amount)}. Signing costs no gas.`,
  );

  const { stake, size } = await bob.trade({ orders: [order], amount: parseUnits("100", decimals) });
  console.log(`  3. Bob takes it with ${money(stake)}. The exchange holds ${money(size)} for the winner.`);

  const signatures = await Promise.all(
    graders.slice(0, 2).map((grader) => exchange.withRunner(grader).signResult(match, MAX_PRICE)),
  );
  await exchange.submitResult(match, MAX_PRICE, signatures);
  console.log(`  4. The home team wins, and ${signatures.length} graders sign that result.`);

  await passTime(hre, DAY);
  await exchange.finalize(match.matchId);
  console.log("  5. The 24 hours for corrections pass (we wind the clock on), and the result becomes final.");

  const before = await token6.balanceOf(accounts[2]);
  await bob.claimWinnings();
  const [after, left] = await Promise.all([token6.balanceOf(accounts[2]), token6.balanceOf(exchange.address)]);
  console.log(`  6. Bob claims and is paid ${money(after - before)}. The exchange is left with ${money(left)}.`);
}
