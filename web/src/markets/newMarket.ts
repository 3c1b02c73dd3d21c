// The form for a new market, read into the SDK's parameters. Each problem is named beside its field.
import { getAddress, isAddress } from "ethers";
import type { MarketParams, VoidRule } from "../../../sdk";
import { parseAmount, type Token } from "../core/money";
import { secondsOf } from "../core/time";

export interface Draft {
  question: string;
  outcomes: string;
  category: string;
  source: string;
  closes: string;
  liquidity: string;
  creatorFeeBps: string;
  graders: string;
  quorum: string;
  voidRule: VoidRule;
}

export type Problems = Partial<Record<keyof Draft, string>>;

export const BLANK: Draft = {
  ...{ question: "", outcomes: "Yes\nNo", category: "", source: "", closes: "" },
  ...{ liquidity: "", creatorFeeBps: "0", graders: "", quorum: "1", voidRule: "even" },
};

/** It has `params` if there are no problems. */
export function readDraft(
  draft: Draft,
  token: Token,
  now: number,
): { params?: MarketParams & { liquidity: bigint }; problems: Problems } {
  const problems: Problems = {};
  const read = <T>(name: keyof Draft, parse: (text: string) => T): T => {
    try {
      return parse(draft[name].trim());
    } catch (error) {
      problems[name] = (error as Error).message;
      return undefined as T;
    }
  };
  const graders = read("graders", gradersOf);
  const params = {
    ...{ token: token.address, graders, voidRule: draft.voidRule, creatorFeeBps: BigInt(draft.creatorFeeBps) },
    question: read("question", (text) => fitted(text || refuse("Write the question."), 1_024)),
    outcomes: read("outcomes", outcomesOf),
    category: read("category", (text) => fitted(text, 128)),
    resolutionSource: read("source", (text) => fitted(text, 1_024)),
    resolutionTime: read("closes", (text) =>
      secondsOf(new Date(text)) > now ? secondsOf(new Date(text)) : refuse("Choose a time in the future."),
    ),
    liquidity: read("liquidity", (text) => parseAmount(text, token)),
    quorum: read("quorum", (text) =>
      /^[1-9]\d?$/.test(text) && (!graders || Number(text) <= graders.length)
        ? BigInt(text)
        : refuse("Write a number from 1 to the number of graders."),
    ),
  };
  return { problems, params: Object.keys(problems).length === 0 ? params : undefined };
}

function outcomesOf(text: string): string[] {
  const labels = text
    .split("\n")
    .map((line) => fitted(line.trim(), 128))
    .filter(Boolean);
  if (labels.length < 2 || labels.length > 20) refuse("Write 2 to 20 outcomes, one on each line.");
  return new Set(labels.map((label) => label.toLowerCase())).size === labels.length
    ? labels
    : refuse("An outcome is there twice.");
}

function gradersOf(text: string): string[] {
  const graders = text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map((each, at) => (isAddress(each) ? getAddress(each) : refuse(`Address ${at + 1} is mistyped.`)));
  if (graders.length < 1 || graders.length > 32) refuse("Write 1 to 32 addresses.");
  return new Set(graders).size === graders.length ? graders : refuse("An address is there twice.");
}

function fitted(text: string, maxBytes: number): string {
  const { length } = new TextEncoder().encode(text);
  return length <= maxBytes ? text : refuse(`This has ${length} bytes, and the most is ${maxBytes}. Shorten it.`);
}

function refuse(problem: string): never {
  throw new Error(problem);
}
