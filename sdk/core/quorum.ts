import { type BigNumberish, ZeroAddress } from "ethers";
import { MAX_GRADERS } from "./constants";
import { InvalidInputError } from "./errors";
import { address, integer } from "./input";

/** Checks that `quorum` of `graders` could ever sign. */
export function checkGraders(graders: readonly string[], quorum: BigNumberish): { graders: string[]; quorum: bigint } {
  if (!Array.isArray(graders) || graders.length === 0 || graders.length > MAX_GRADERS) {
    throw new InvalidInputError("graders", `must be 1 to ${MAX_GRADERS} addresses`);
  }
  const members = graders.map((grader, index) => address(`graders[${index}]`, grader));
  members.forEach((grader, index) => {
    if (grader === ZeroAddress) throw new InvalidInputError(`graders[${index}]`, "is the zero address");
    if (members.indexOf(grader) !== index) throw new InvalidInputError(`graders[${index}]`, `repeats ${grader}`);
  });
  return { graders: members, quorum: integer("quorum", quorum, 1n, BigInt(members.length)) };
}
