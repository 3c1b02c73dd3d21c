import { AbiCoder, type BigNumberish, id, keccak256 } from "ethers";
import { MAX_FEE_BPS, MAX_PRICE } from "../core/constants";
import { InvalidInputError } from "../core/errors";
import { address, basisPoints, bytes32, fields, MAX_UINT40, price, text, uint, unixTime } from "../core/input";
import { checkGraders } from "../core/quorum";

export interface MatchParams {
  /** What the long side bets on, in words that leave graders no doubt. Hashed exactly as given. */
  details: string;
  /** Plain keys. Their order is part of the id. */
  graders: readonly string[];
  quorum: BigNumberish;
  /** Basis points of each payout, shared by the graders who sign. 0 by default. */
  graderFee?: BigNumberish;
  /** Unix seconds. Once registered, trading stops then, and anyone can settle the match if it has no result. */
  recoveryDeadline: BigNumberish;
  /** The price at which recovery settles. One half by default. */
  recoveryPrice?: BigNumberish;
}

/** A graded match. Its id commits to every other field. */
export interface Match {
  matchId: bigint;
  witness: string;
  details: string;
  graders: string[];
  quorum: bigint;
  graderFee: bigint;
  recoveryDeadline: bigint;
  recoveryPrice: bigint;
}

const RESOLVER_PREFIX = 0xffffffffn << 224n;

const hash = (types: string[], values: unknown[]): string =>
  keccak256(AbiCoder.defaultAbiCoder().encode(types, values));

/** Derives a graded match's witness and id from its terms. Needs no chain. */
export function buildMatch(params: MatchParams): Match {
  fields("params", params, "recoveryPrice");
  const details = text("details", params.details, 1);
  const { graders, quorum } = checkGraders(params.graders, params.quorum);
  const graderFee = basisPoints("graderFee", params.graderFee ?? 0, MAX_FEE_BPS);
  const recoveryDeadline = unixTime("recoveryDeadline", params.recoveryDeadline, 1n, MAX_UINT40);
  const recoveryPrice = price("recoveryPrice", params.recoveryPrice ?? MAX_PRICE / 2n);

  const witness = hash(["bytes32", "uint256", "uint32"], [id(details), recoveryDeadline, recoveryPrice]);
  const matchId = computeMatchId(witness, quorum, graderFee, graders);
  return { matchId, witness, details, graders, quorum, graderFee, recoveryDeadline, recoveryPrice };
}

/** A copy of a match whose terms give its id. With any others, a call would act on some other match. */
export function checkMatch(match: Match): Match {
  const built = buildMatch(match);
  requireId(match, built.matchId);
  return built;
}

/** `checkMatch` for what graders need, which also suits a witness of your own. */
export function checkMatchId(match: Match): Match {
  const { witness, quorum, graderFee, graders } = fields("match", match);
  requireId(match, computeMatchId(witness, quorum, graderFee, graders));
  return match;
}

function requireId(match: Match, derived: bigint): void {
  if (uint("matchId", match.matchId) !== derived)
    throw new InvalidInputError("match", "has terms that do not give its matchId. Build it again with buildMatch");
}

/** The contract's `computeMatchId`, for a witness of your own. */
export function computeMatchId(
  witness: string,
  quorum: BigNumberish,
  graderFee: BigNumberish,
  graders: readonly string[],
): bigint {
  const checked = checkGraders(graders, quorum);
  const values = [
    bytes32("witness", witness),
    checked.quorum,
    basisPoints("graderFee", graderFee, MAX_FEE_BPS),
    checked.graders,
  ];
  const matchId = BigInt(hash(["bytes32", "uint256", "uint256", "address[]"], values));
  if (isResolverMatch(matchId))
    throw new InvalidInputError("witness", "gives an id that belongs to resolvers. Change it");
  return matchId;
}

/** The id of the match that `resolver` opens and settles under `key`. */
export function resolverMatchId(resolver: string, key: string): bigint {
  return BigInt(hash(["address", "bytes32"], [address("resolver", resolver), bytes32("key", key)])) | RESOLVER_PREFIX;
}

export function isResolverMatch(matchId: bigint): boolean {
  return matchId >= RESOLVER_PREFIX;
}
