import { formatEther, formatUnits, toBeHex } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type Market, MarketStatus, type Outcome } from "../../../sdk";
import { formatTable, printable, withProgress } from "../../terminal";
import { formatTime, nextBlockTime } from "../../time";
import { connectMarkets } from "../common/connect";
import { readToken, type Token } from "../common/tokens";

export async function showMarkets(
  hre: HardhatRuntimeEnvironment,
  args: { market?: string; last: number },
): Promise<void> {
  const { runner, markets } = await connectMarkets(hre);
  const now = await nextBlockTime(hre);
  if (args.market !== undefined) {
    const market = await markets.get(args.market);
    return console.log(describe(market, await readToken(runner, market.token), now));
  }

  const count = Number(await markets.contract.getMarketCount());
  const ids = Array.from({ length: Math.min(count, args.last) }, (_, index) => count - 1 - index);
  const rows: string[][] = [];
  await withProgress("Markets read", ids, async (id) => {
    const market = await markets.get(id);
    rows.push([`${id}`, stageOf(market, now), printable(market.question)]);
  });
  console.log(`${rows.length} of ${count} markets:\n${formatTable([["Id", "Stage", "Question"], ...rows])}`);
}

export function formatChance({ price }: Outcome): string {
  return price === undefined ? "" : `${(Number(price) / 1e7).toFixed(1)}%`;
}

function describe(market: Market, token: Token, now: number): string {
  const facts = [
    ["Question", printable(market.question)],
    ["Source", printable(market.resolutionSource)],
    ["Stage", stageOf(market, now)],
    ["Creator", market.creator],
    ["Trades until", formatTime(market.resolutionTime)],
    ["Expires", formatTime(market.expiryTime)],
    ["Volume", token.format(market.volume)],
    ["Liquidity (b)", formatUnits(market.b, 18)],
    ["Creator's fee", `${formatUnits(market.creatorFeeBps, 2)}%`],
    ["A void pays", market.voidRule === "even" ? `1/${market.outcomes.length} a share` : "what was paid in"],
    ["Graders", `${market.quorum} of ${market.graders.join(", ")}`],
    ["Council", `${market.councilQuorum} of ${market.council.join(", ")}`],
    ["Dispute bond", `${formatEther(market.disputeBond)} ETH`],
  ];
  const outcomes = market.outcomes.map((outcome, index) => [
    `#${index}`,
    printable(outcome.label),
    formatChance(outcome),
    toBeHex(outcome.matchId, 32),
  ]);
  return `${formatTable(facts)}\n\n${formatTable([["", "Outcome", "Price", "Match id"], ...outcomes])}`;
}

function stageOf({ status, b, resolutionTime, outcomes, winningOutcome, deadline = 0n }: Market, now: number): string {
  const answer = winningOutcome === undefined ? undefined : printable(outcomes[winningOutcome].label);
  switch (status) {
    case MarketStatus.Paused:
      return now > deadline ? "paused, and expired; ready to void" : "paused";
    case MarketStatus.Voided:
      return "void";
    case MarketStatus.Resolved:
      return `final: ${answer}`;
    case MarketStatus.ResolutionPending:
      return `answered ${answer}; ${now > deadline ? "ready to finalize" : `disputable until ${formatTime(deadline)}`}`;
    case MarketStatus.Disputed:
      return `${answer === undefined ? "with the council, unanswered" : `${answer} is disputed`}; ${now > deadline ? "ready to void" : `verdict due by ${formatTime(deadline)}`}`;
    case MarketStatus.Active:
      if (now < resolutionTime) return b === 0n ? "not seeded" : "trading";
      return now > deadline ? "expired; ready to void" : "waiting for graders";
  }
}
