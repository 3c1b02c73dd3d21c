import { parseUnits } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { formatChance } from "../../tasks/markets/report";
import { chainTime, DAY } from "../../time";
import type { LocalDeployment } from "../deployment";

const SAMPLES = [
  { question: "Will it rain in Kestrel Bay on match day?", outcomes: ["Yes", "No"], category: "weather", days: 7 },
  {
    question: "How does Alderwick Town's next match end?",
    outcomes: ["Win", "Draw", "Loss"],
    category: "sport",
    days: 14,
  },
  {
    question: "Who wins the league?",
    outcomes: ["Alderwick Town", "Kestrel Bay", "São Telmiro", "Another club"],
    category: "sport",
    days: 90,
  },
];

/** Creates a few markets, and makes a purchase in each so that its prices have moved. */
export async function seedMarkets(
  hre: HardhatRuntimeEnvironment,
  { accounts, markets, token6 }: LocalDeployment,
): Promise<void> {
  const alice = markets.withRunner(accounts[1]);
  const terms = {
    token: await token6.getAddress(),
    graders: accounts.slice(3, 6).map((grader) => grader.address),
    quorum: 2,
  };
  console.log("\nPrediction markets, open for trading:");

  for (const { days, ...sample } of SAMPLES) {
    const resolutionTime = (await chainTime(hre)) + days * DAY;
    const { marketId } = await markets.create({
      ...sample,
      ...terms,
      resolutionTime,
      liquidity: parseUnits("1000", 6),
      voidRule: "even",
    });
    await alice.buy(await alice.quoteBuy({ marketId, outcome: 0, budget: parseUnits("150", 6) }));

    const { outcomes } = await markets.get(marketId);
    console.log(
      `  ${marketId}. ${sample.question} ${outcomes.map((outcome) => `${outcome.label} ${formatChance(outcome)}`).join(", ")}`,
    );
  }
}
