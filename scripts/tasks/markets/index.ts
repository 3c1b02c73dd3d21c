import { types } from "hardhat/config";
import type { ConfigurableTaskDefinition } from "hardhat/types";
import { adminTask, operatorTask, withGraders } from "../common/define";

const code = (): Promise<typeof import("./actions")> => import("./actions");

function withSignatures(definition: ConfigurableTaskDefinition): ConfigurableTaskDefinition {
  return definition
    .addOptionalVariadicPositionalParam("signatures", "Signatures that others printed with --sign-only", [])
    .addFlag("signOnly", "Print this network's signatures instead of submitting");
}

function withVote(definition: ConfigurableTaskDefinition): ConfigurableTaskDefinition {
  return withSignatures(
    definition
      .addPositionalParam("market", "The market's id")
      .addPositionalParam("outcome", "The outcome's label, or its index from 0"),
  );
}

withGraders(adminTask("market:create", "Creates a prediction market", async () => (await code()).createMarket))
  .addPositionalParam("question", "What is being asked")
  .addOptionalVariadicPositionalParam("outcomes", "From 2 to 20 labels", ["Yes", "No"])
  .addParam("token", "The collateral: an address, a symbol or a deployment's name")
  .addParam(
    "closes",
    "When trading stops: a time such as 2027-05-01T18:00Z or 2027-05-01T18:00+02:00, or a wait such as 90m, 12h or 7d",
  )
  .addParam("liquidity", "The market maker's seed, in whole tokens. It is the most that you can lose")
  .addOptionalParam("gradingDays", "How long graders have to answer", 30, types.int)
  .addOptionalParam("graderFee", "Whole tokens, prepaid for the graders", "0")
  .addOptionalParam("feeBps", "Your fee on each trade, at most 50", 0, types.int)
  .addOptionalParam("category", "A name to find it under", "")
  .addOptionalParam("source", "Where graders look for the answer", "")
  .addOptionalParam(
    "voidRule",
    "What a void pays: even (1/n a share, the safer) or refund (what was paid in)",
    "refund",
  );

withVote(
  operatorTask(
    "market:resolve",
    "Submits the graders' answer, signing with any grader keys here",
    async () => (await code()).resolveMarket,
  ),
);

adminTask(
  "market:dispute",
  "Sends a market's answer, or its lack of one, to the council, posting its bond",
  async () => (await code()).disputeMarket,
)
  .addPositionalParam("market", "The market's id")
  .addPositionalParam("reason", "Why the council should rule");

withVote(
  operatorTask(
    "market:verdict",
    "Submits the council's verdict, signing with any council keys here",
    async () => (await code()).ruleOnMarket,
  ),
);

operatorTask(
  "market:finalize",
  "Makes an undisputed answer final",
  async () => (await code()).finalizeMarket,
).addPositionalParam("market", "The market's id");

adminTask(
  "market:void",
  "Voids an abandoned market, or as its owner one in which no money would move",
  async () => (await code()).voidMarket,
).addPositionalParam("market", "The market's id");

withSignatures(
  operatorTask(
    "market:council-void",
    "Submits the council's void, signing with any council keys here",
    async () => (await code()).voidByCouncil,
  ).addPositionalParam("market", "The market's id"),
);

operatorTask(
  "market:show",
  "Shows the latest markets, or one in full",
  async () => (await import("./report")).showMarkets,
)
  .addOptionalPositionalParam("market", "A market's id")
  .addOptionalParam("last", "How many to list", 20, types.int);
