import { formatEther } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type Market, MARKET_RESULT_TYPES, MARKET_VOID_TYPES, type MarketParams, VERDICT_TYPES } from "../../../sdk";
import { missingFeature } from "../../../sdk/core/features";
import { checkVoidRule, encodeMarket, VOID_RULES } from "../../../sdk/markets/market";
import { deployedHas } from "../../deploying/features";
import { printable } from "../../terminal";
import { DAY, formatTime, nextBlockTime, parseTime } from "../../time";
import { UserError } from "../../userError";
import { connectMarkets } from "../common/connect";
import { type GraderArgs, gradersOf } from "../common/graders";
import { isBatching } from "../common/sender";
import { findToken } from "../common/tokens";
import { gather, type SignatureArgs } from "./votes";

interface CreateArgs extends GraderArgs {
  question: string;
  outcomes: string[];
  token: string;
  closes: string;
  liquidity: string;
  gradingDays: number;
  graderFee: string;
  feeBps: number;
  category: string;
  source: string;
  voidRule: string;
}

interface MarketArgs {
  market: string;
}

interface VoteArgs extends MarketArgs, SignatureArgs {
  outcome: string;
}

export async function createMarket(hre: HardhatRuntimeEnvironment, args: CreateArgs): Promise<bigint> {
  const { accounts, runner, markets } = await connectMarkets(hre);
  const token = await findToken(hre, runner, args.token);
  const resolutionTime = parseTime("--closes", args.closes, await nextBlockTime(hre));
  const params: MarketParams = {
    ...gradersOf(args, accounts),
    question: args.question,
    outcomes: args.outcomes,
    token: token.address,
    resolutionTime,
    expiryTime: resolutionTime + args.gradingDays * DAY,
    graderFee: token.parse("--grader-fee", args.graderFee),
    creatorFeeBps: args.feeBps,
    liquidity: token.parse("--liquidity", args.liquidity),
    category: args.category,
    resolutionSource: args.source,
    voidRule: checkVoidRule("--void-rule", args.voidRule),
  };

  const encoded = encodeMarket(params);
  const hasRules = await deployedHas(hre, "PredictionMarket", "createMarketWith");
  if (params.voidRule === "even" && !hasRules) throw missingFeature("PredictionMarket", "even voids");
  if (params.voidRule === "refund")
    console.error(
      `Warning: under the refund rule, two accounts can wash-trade the seed away, and keep it on a void.${hasRules ? " Prefer --void-rule even." : ""}`,
    );
  if (params.graders.includes(accounts[0]?.address))
    console.error(
      "Warning: you are among your own market's graders, and gain when its traders lose. Name others with --graders.",
    );

  await token.allow(markets.address, encoded.graderFee + encoded.initialLiquidity);
  if (isBatching()) {
    // The SDK would refuse for want of the allowance, which is still in the batch.
    const { contract } = markets;
    const overrides = { value: await contract.creationFee() };
    await (params.voidRule === "even"
      ? contract.createMarketWith(encoded, VOID_RULES.indexOf("even"), overrides)
      : contract.createMarket(encoded, overrides));
  }
  const { marketId } = await markets.create(params);
  console.log(`Created market ${marketId}. It trades until ${formatTime(resolutionTime)}.`);
  return marketId;
}

export async function resolveMarket(hre: HardhatRuntimeEnvironment, args: VoteArgs): Promise<void> {
  const operator = await connectMarkets(hre);
  const market = await operator.markets.get(args.market);
  const [{ marketId }, outcome] = [market, outcomeOf(market, args.outcome)];
  const signatures = await gather(
    operator,
    {
      ...{ kind: "result", members: market.graders, quorum: market.quorum },
      ...{ types: MARKET_RESULT_TYPES, message: { marketId, winningOutcome: outcome } },
      sign: (client) => client.signResult(marketId, outcome),
    },
    args,
  );
  if (!signatures) return;

  await operator.markets.submitResult(marketId, outcome, signatures);
  const { deadline = 0n } = await operator.markets.get(marketId);
  console.log(`Market ${marketId} is answered, and can be disputed until ${formatTime(deadline)}.`);
}

export async function ruleOnMarket(hre: HardhatRuntimeEnvironment, args: VoteArgs): Promise<void> {
  const operator = await connectMarkets(hre);
  const market = await operator.markets.get(args.market);
  const [{ marketId }, outcome] = [market, outcomeOf(market, args.outcome)];
  const signatures = await gather(
    operator,
    {
      ...{ kind: "verdict", members: market.council, quorum: market.councilQuorum },
      ...{ types: VERDICT_TYPES, message: { marketId, finalOutcome: outcome } },
      sign: (client) => client.signVerdict(marketId, outcome),
    },
    args,
  );
  if (!signatures) return;

  await operator.markets.submitVerdict(marketId, outcome, signatures);
  console.log(`Market ${marketId} is final.`);
}

export async function voidByCouncil(hre: HardhatRuntimeEnvironment, args: MarketArgs & SignatureArgs): Promise<void> {
  const operator = await connectMarkets(hre);
  if (!(await deployedHas(hre, "PredictionMarket", "voidByCouncil")))
    throw missingFeature("PredictionMarket", "voids by the council");
  const { marketId, council, councilQuorum } = await operator.markets.get(args.market);
  const signatures = await gather(
    operator,
    {
      ...{ kind: "void", members: council, quorum: councilQuorum, types: MARKET_VOID_TYPES, message: { marketId } },
      sign: (client) => client.signVoid(marketId),
    },
    args,
  );
  if (!signatures) return;

  await operator.markets.submitVoid(marketId, signatures);
  console.log(`Market ${marketId} is void.`);
}

export async function disputeMarket(
  hre: HardhatRuntimeEnvironment,
  args: MarketArgs & { reason: string },
): Promise<void> {
  const { markets } = await connectMarkets(hre);
  await markets.dispute(args.market, args.reason);
  const { disputeBond, winningOutcome } = await markets.get(args.market);
  const done =
    winningOutcome === undefined ? `Sent market ${args.market} to the council` : `Disputed market ${args.market}`;
  console.log(`${done}, with a bond of ${formatEther(disputeBond)} ETH.`);
}

export async function finalizeMarket(hre: HardhatRuntimeEnvironment, args: MarketArgs): Promise<void> {
  await (await connectMarkets(hre)).markets.finalize(args.market);
  console.log(`Market ${args.market} is final.`);
}

export async function voidMarket(hre: HardhatRuntimeEnvironment, args: MarketArgs): Promise<void> {
  await (await connectMarkets(hre)).markets.void(args.market);
  console.log(`Market ${args.market} is void.`);
}

/** Labels can be numbers too, so a text that could mean two outcomes is refused. */
function outcomeOf({ outcomes }: Market, given: string): number {
  const wanted = given.trim().toLowerCase();
  const matches = outcomes.flatMap(({ label }, index) =>
    [label.trim().toLowerCase(), `${index}`, `#${index}`].includes(wanted) ? [index] : [],
  );
  if (matches.length === 1) return matches[0];

  const choices = outcomes.map(({ label }, index) => `#${index} ${label}`).join(", ");
  throw new UserError(
    printable(
      `"${given}" names ${matches.length === 0 ? "no" : "more than one"} outcome. Give one by its number, as "#0": ${choices}.`,
    ),
  );
}
