import { checkGraders } from "../../../sdk/core/quorum";

export interface GraderArgs {
  graders?: string;
  quorum?: number;
}

/** The graders that a task's options name: by default the first account, and a majority. */
export function gradersOf(
  args: GraderArgs,
  accounts: readonly { address: string }[],
): { graders: string[]; quorum: bigint } {
  const graders =
    args.graders?.split(",").map((grader) => grader.trim()) ?? accounts.slice(0, 1).map((account) => account.address);
  return checkGraders(graders, args.quorum ?? Math.floor(graders.length / 2) + 1);
}
