// Funded bettors, matches and markets on a relayer's stack.
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { parseEther } from "ethers";
import { fund } from "../../scripts/local/deployment";
import { DAY } from "../../scripts/time";
import { buildMatch } from "../../sdk";
import { long } from "./orders";
import { openStack } from "./relayer";

export async function openBets(options = {}) {
  const stack = await openStack(options);
  const { exchange, markets, token6, accounts } = stack;
  const [admin, alice, bob, grader] = accounts;
  const token = await token6.getAddress();
  for (const account of [admin, alice, bob])
    await fund(token6, account, 10n ** 10n, exchange.address, markets.address, markets.ammAddress);
  const graded = { graders: [grader.address], quorum: 1 };

  return {
    ...stack,
    ...{ alice, bob, token },
    async newMatch(details, graderFee = 0) {
      const match = buildMatch({ details, ...graded, graderFee, recoveryDeadline: (await time.latest()) + 300 * DAY });
      await exchange.commitRecovery(match);
      return match;
    },
    /** It can be answered in a day. */
    async newMarket() {
      const terms = { question: "Rain?", outcomes: ["Yes", "No"], token, liquidity: 100_000_000, ...graded };
      const { marketId } = await markets.create({ ...terms, resolutionTime: (await time.latest()) + DAY });
      return markets.get(marketId);
    },
    /** By default the maker stakes 400,000 for a payout of 1,000,000. */
    order: (maker, { matchId }, fields = long(0.4, 400_000)) =>
      exchange.withRunner(maker).makeOrder({ matchId, token, expiry: 0, ...fields }),
    take: (taker, order, amount) => exchange.withRunner(taker).trade({ orders: [order], amount }),
    async buy(buyer, { marketId }, outcome, shares) {
      const client = markets.withRunner(buyer);
      return client.buy(await client.quoteBuy({ marketId, outcome, shares: parseEther(`${shares}`) }));
    },
    grade: async (match, finalPrice) =>
      exchange.submitResult(match, finalPrice, [await exchange.withRunner(grader).signResult(match, finalPrice)]),
    answer: async ({ marketId }, outcome) =>
      markets.submitResult(marketId, outcome, [await markets.withRunner(grader).signResult(marketId, outcome)]),
  };
}

/** The sum of a metric's series whose lines start with `prefix`. */
export async function metric({ url }, prefix) {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split("\n");
  return lines.filter((line) => line.startsWith(prefix)).reduce((sum, line) => sum + Number(line.split(" ").pop()), 0);
}

export async function health({ url }) {
  const response = await fetch(`${url}/health`);
  return { code: response.status, ...((await response.json()) as object) };
}
