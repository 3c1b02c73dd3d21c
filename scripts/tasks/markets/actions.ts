import { formatEther, TypedDataEncoder } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type Market, MARKET_RESULT_TYPES, type MarketParams, VERDICT_TYPES } from "../../../sdk";
import { recoverKey } from "../../../sdk/core/signature";
import { encodeMarket } from "../../../sdk/markets/market";
import { printable } from "../../terminal";
import { DAY, formatTime, nextBlockTime, parseTime } from "../../time";
import { UserError } from "../../userError";
import { connectMarkets } from "../common/connect";
import { type GraderArgs, gradersOf } from "../common/graders";
import { findToken } from "../common/tokens";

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
}

interface MarketArgs {
  market: string;
}

interface VoteArgs extends MarketArgs {
  outcome: string;
  signatures: string[];
  signOnly: boolean;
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
  };

  const { graderFee, initialLiquidity } = encodeMarket(params);
  await token.allow(markets.address, graderFee + initialLiquidity);
  const { marketId } = await markets.create(params);
  console.log(`Created market ${marketId}. It trades until ${formatTime(resolutionTime)}.`);
  return marketId;
}

export async function resolveMarket(hre: HardhatRuntimeEnvironment, args: VoteArgs): Promise<void> {
  const market = await vote(hre, args, "result");
  if (market)
    console.log(
      `Market ${market.marketId} is answered, and can be disputed until ${formatTime(market.deadline ?? 0)}.`,
    );
}

export async function ruleOnMarket(hre: HardhatRuntimeEnvironment, args: VoteArgs): Promise<void> {
  const market = await vote(hre, args, "verdict");
  if (market) console.log(`Market ${market.marketId} is final.`);
}

export async function disputeMarket(
  hre: HardhatRuntimeEnvironment,
  args: MarketArgs & { reason: string },
): Promise<void> {
  const { markets } = await connectMarkets(hre);
  await markets.dispute(args.market, args.reason);
  console.log(
    `Disputed market ${args.market}, with a bond of ${formatEther((await markets.get(args.market)).disputeBond)} ETH.`,
  );
}

export async function finalizeMarket(hre: HardhatRuntimeEnvironment, args: MarketArgs): Promise<void> {
  await (await connectMarkets(hre)).markets.finalize(args.market);
  console.log(`Market ${args.market} is final.`);
}

export async function voidMarket(hre: HardhatRuntimeEnvironment, args: MarketArgs): Promise<void> {
  await (await connectMarkets(hre)).markets.void(args.market);
  console.log(`Market ${args.market} is void.`);
}

/** Signs with this network's keys, and unless only signing, submits. Returns the market if it did. */
async function vote(
  hre: HardhatRuntimeEnvironment,
  args: VoteArgs,
  kind: "result" | "verdict",
): Promise<Market | undefined> {
  const { accounts, markets } = await connectMarkets(hre);
  const market = await markets.get(args.market);
  const { marketId } = market;
  const outcome = outcomeOf(market, args.outcome);
  const isResult = kind === "result";
  const [members, quorum] = isResult ? [market.graders, market.quorum] : [market.council, market.councilQuorum];

  const signatures = new Map<string, string>();
  for (const account of accounts.filter(({ address }) => members.includes(address))) {
    const client = markets.withRunner(account);
    signatures.set(
      account.address,
      await (isResult ? client.signResult(marketId, outcome) : client.signVerdict(marketId, outcome)),
    );
  }
  if (args.signOnly) {
    if (signatures.size === 0) throw new UserError(`None of this network's accounts can sign this market's ${kind}.`);
    for (const signature of signatures.values()) console.log(signature);
    return undefined;
  }

  const [types, message] = isResult
    ? [MARKET_RESULT_TYPES, { marketId, winningOutcome: outcome }]
    : [VERDICT_TYPES, { marketId, finalOutcome: outcome }];
  for (const [index, signature] of args.signatures.entries()) {
    const signer = recoverKey(TypedDataEncoder.hash(markets.domain, types, message), signature);
    if (signer === undefined || !members.includes(signer))
      throw new UserError(`Signature ${index + 1} is not a member's, or is for another market or outcome.`);
    signatures.set(signer, signature);
  }
  if (signatures.size < quorum)
    throw new UserError(
      `This ${kind} has ${signatures.size} of ${quorum} signatures. Pass those that others print with --sign-only.`,
    );

  await (isResult
    ? markets.submitResult(marketId, outcome, [...signatures.values()])
    : markets.submitVerdict(marketId, outcome, [...signatures.values()]));
  return markets.get(marketId);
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
