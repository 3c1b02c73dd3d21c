import { ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { buildMatch, Direction, MAX_PRICE, packOrder } from "../../../sdk";
import { withProgress } from "../../terminal";
import { chainTime, DAY, passTime } from "../../time";
import { deployLocally, fund } from "../deployment";
import { type Bet, STAKE } from "./bets";

/** Balances read from the chain, in base units. */
export interface Totals {
  staked: bigint;
  returned: bigint;
  escrow: bigint;
  /** By the name of each line, where the bets were on events. */
  lines?: Record<string, { staked: bigint; returned: bigint }>;
}

/** Places, grades, finalizes and claims every bet on a fresh deployment. */
export async function playSeason(hre: HardhatRuntimeEnvironment, bets: readonly Bet[]): Promise<Totals> {
  const { accounts, exchange, token6 } = await deployLocally(hre);
  const [, bookmaker, punter] = accounts.map((account) => exchange.withRunner(account));
  const graders = accounts.slice(3, 6);
  const token = await token6.getAddress();
  const now = await chainTime(hre);

  const terms = { graders: graders.map((grader) => grader.address), quorum: 2, recoveryDeadline: now + 365 * DAY };
  const season = bets.map((bet) => ({ ...bet, match: buildMatch({ details: bet.details, ...terms }) }));
  // The spare unit lets the punter's stake, not the bookmaker's rounding, set the size.
  const offer = (bet: Bet): bigint => bet.liability + 1n;
  await fund(
    token6,
    accounts[1],
    bets.reduce((sum, bet) => sum + offer(bet), 0n),
    exchange.address,
  );
  await fund(token6, accounts[2], STAKE * BigInt(bets.length), exchange.address);
  const balance = (): Promise<bigint> => token6.balanceOf(accounts[2]);
  const beforeBets = await balance();

  await withProgress("Bets placed", season, async (bet) => {
    const { matchId } = bet.match;
    const order = await bookmaker.makeOrder({
      matchId,
      token,
      amount: offer(bet),
      price: bet.price,
      direction: Direction.Short,
      timestamp: now,
    });
    await punter.contract.tradeWith(
      STAKE,
      0,
      matchId,
      token,
      [packOrder(order)],
      STAKE + bet.liability,
      ZeroAddress,
      accounts[2],
    );
  });
  const afterBets = await balance();

  await withProgress("Results signed", season, async ({ match, finalPrice }) => {
    const signatures = await Promise.all(
      graders.slice(0, terms.quorum).map((grader) => exchange.withRunner(grader).signResult(match, finalPrice, 0)),
    );
    await exchange.submitResult(match, finalPrice, signatures);
  });

  await passTime(hre, DAY);
  await withProgress("Winners paid", season, async ({ match, finalPrice }) => {
    await exchange.finalize(match.matchId);
    await (finalPrice === MAX_PRICE ? punter : bookmaker).claim(match.matchId, token);
  });

  return {
    staked: beforeBets - afterBets,
    returned: (await balance()) - afterBets,
    escrow: await token6.balanceOf(exchange.address),
  };
}
