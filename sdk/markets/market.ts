import type { BigNumberish, TypedDataField } from "ethers";
import type { MarketParamsStruct } from "../../typechain-types/contracts/markets/PredictionMarket";
import { InvalidInputError } from "../core/errors";
import { address, baseUnits, basisPoints, fields, MAX_UINT128, MAX_UINT40, quote, text, unixTime } from "../core/input";
import { checkGraders } from "../core/quorum";

/** `Paused` is how an active market shows while all markets are paused. `Resolved` and `Voided` are final. */
export enum MarketStatus {
  Active,
  Paused,
  ResolutionPending,
  Resolved,
  Disputed,
  Voided,
}

/**
 * What a void pays at the AMM. `even` pays 1 / n of a token a share, as the order book does. `refund` returns what
 * each trader paid in, less what it took out: two accounts can then pass the seed between them, and keep it on a void.
 */
export type VoidRule = "even" | "refund";

/** In the contract's order. */
export const VOID_RULES: readonly VoidRule[] = ["refund", "even"];

export interface MarketParams {
  question: string;
  /** From 2 to 20 labels, of which exactly one will be true. */
  outcomes: readonly string[];
  token: string;
  /** When trading stops and graders can answer. */
  resolutionTime: BigNumberish;
  /** The graders' last second. 30 days after `resolutionTime` by default. */
  expiryTime?: BigNumberish;
  graders: readonly string[];
  quorum: BigNumberish;
  /** An amount of the token, prepaid for the graders. */
  graderFee?: BigNumberish;
  /** Charged on each trade at the AMM. At most 50. */
  creatorFeeBps?: BigNumberish;
  /** The AMM's seed, and the most that the creator can lose. Without one, seed later. */
  liquidity?: BigNumberish;
  category?: string;
  resolutionSource?: string;
  /** `refund` by default. Prefer `even`. */
  voidRule?: VoidRule;
}

export interface Outcome {
  label: string;
  /** Its match on the exchange, whose long side wins if this outcome does. */
  matchId: bigint;
  /** The AMM's probability, once the pool is seeded. */
  price?: bigint;
}

export interface Market {
  marketId: bigint;
  creator: string;
  status: MarketStatus;
  question: string;
  outcomes: Outcome[];
  category: string;
  resolutionSource: string;
  token: string;
  creatorFeeBps: bigint;
  resolutionTime: bigint;
  expiryTime: bigint;
  /** The liquidity parameter, or 0 before the pool is seeded. */
  b: bigint;
  volume: bigint;
  voidRule: VoidRule;
  /** The pending, disputed or final answer. A market that went to the council unanswered has none yet. */
  winningOutcome?: number;
  graders: string[];
  quorum: bigint;
  graderFee: bigint;
  council: string[];
  councilQuorum: bigint;
  /** In wei. */
  disputeBond: bigint;
  disputeWindow: bigint;
  /** The last second for an answer, a dispute or a verdict, whichever is awaited. Pauses move it on. */
  deadline?: bigint;
}

export const MARKET_RESULT_TYPES: Record<string, TypedDataField[]> = {
  MarketResult: [
    { name: "marketId", type: "uint256" },
    { name: "winningOutcome", type: "uint256" },
  ],
};

export const VERDICT_TYPES: Record<string, TypedDataField[]> = {
  DisputeVerdict: [
    { name: "marketId", type: "uint256" },
    { name: "finalOutcome", type: "uint256" },
  ],
};

export const MARKET_VOID_TYPES: Record<string, TypedDataField[]> = {
  MarketVoid: [{ name: "marketId", type: "uint256" }],
};

export function checkVoidRule(field: string, given: string = "refund"): VoidRule {
  const rule = VOID_RULES.find((each) => each === given);
  if (!rule) throw new InvalidInputError(field, `must be even or refund, but is ${quote(given)}`);
  return rule;
}

const DAY = 86_400n;

/** The contract's parameters, or an error that names the field that it would refuse. */
export function encodeMarket(
  params: MarketParams,
): MarketParamsStruct & { token: string; graderFee: bigint; initialLiquidity: bigint } {
  const { outcomes } = fields("params", params, "expiryTime");
  if (!Array.isArray(outcomes) || outcomes.length < 2 || outcomes.length > 20) {
    throw new InvalidInputError("outcomes", "must be 2 to 20 labels");
  }
  const outcomeLabels = outcomes.map((label, index) => text(`outcomes[${index}]`, label, 1, 128));
  if (new Set(outcomeLabels.map((label) => label.trim().toLowerCase())).size < outcomes.length) {
    throw new InvalidInputError("outcomes", "must differ from one another");
  }
  const resolutionTime = unixTime("resolutionTime", params.resolutionTime, 0n, MAX_UINT40);
  const { graders, quorum } = checkGraders(params.graders, params.quorum);

  return {
    question: text("question", params.question, 1, 1024),
    outcomeLabels,
    category: text("category", params.category ?? "", 0, 128),
    resolutionSource: text("resolutionSource", params.resolutionSource ?? "", 0, 1024),
    resolutionTime,
    expiryTime: unixTime(
      "expiryTime",
      params.expiryTime ?? resolutionTime + 30n * DAY,
      resolutionTime + 1n,
      resolutionTime + 365n * DAY,
    ),
    token: address("token", params.token),
    creatorFeeBps: basisPoints("creatorFeeBps", params.creatorFeeBps ?? 0, 50n),
    graderQuorum: quorum,
    graderFee: baseUnits("graderFee", params.graderFee ?? 0, 0n, MAX_UINT128),
    graders,
    initialLiquidity: baseUnits("liquidity", params.liquidity ?? 0, 0n, MAX_UINT128),
  };
}
