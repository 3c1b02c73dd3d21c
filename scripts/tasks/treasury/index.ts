import { types } from "hardhat/config";
import type { ConfigurableTaskDefinition } from "hardhat/types";
import { TREASURY_MODULES } from "../../deploying/modules";
import { adminTask, operatorTask } from "../common/define";

const fees = (): Promise<typeof import("./fees")> => import("./fees");
const funding = (): Promise<typeof import("./funding")> => import("./funding");
const multisig = (): Promise<typeof import("./multisig")> => import("./multisig");

function withAmount(definition: ConfigurableTaskDefinition): ConfigurableTaskDefinition {
  return definition
    .addPositionalParam("amount", "Whole tokens")
    .addPositionalParam("token", "An address, a symbol, a deployment's name, or ETH");
}

operatorTask(
  "treasury:report",
  "Shows what the treasury and its modules hold and owe",
  async () => (await import("./report")).showTreasury,
);

withAmount(
  adminTask(
    "treasury:fund",
    "Moves funds from the treasury to a module",
    async () => (await funding()).fundModule,
  ).addPositionalParam("module", `One of ${Object.keys(TREASURY_MODULES).join(", ")}`),
);

adminTask("fees:set", "Sets the protocol fee", async () => (await fees()).setProtocolFee).addPositionalParam(
  "bps",
  "Basis points of a taker's stake, at most 1000",
  undefined,
  types.int,
);

adminTask(
  "fees:add-recipient",
  "Queues a new fee recipient behind the timelock",
  async () => (await fees()).addRecipient,
)
  .addPositionalParam("recipient", "An address")
  .addPositionalParam("bps", "Its share, in basis points", undefined, types.int)
  .addOptionalPositionalParam("description", "Who it is", "");

adminTask(
  "fees:execute",
  "Carries out a queued change to the fee recipients",
  async () => (await fees()).executeChange,
).addPositionalParam("id", "The id that queueing printed");

adminTask(
  "fees:distribute",
  "Sweeps the exchange's fees, and splits what the fee manager holds",
  async () => (await fees()).distributeFees,
)
  .addPositionalParam("token", "An address, a symbol, a deployment's name, or ETH")
  .addOptionalParam("fund", 'Whole tokens to move from the treasury to the fee manager first, or "all"');

adminTask(
  "fees:withdraw",
  "Sweeps the exchange's fees, and pays the sender from the treasury. It needs no module",
  async () => (await fees()).withdrawFees,
)
  .addPositionalParam("amount", 'Whole tokens, or "all"')
  .addPositionalParam("token", "An address, a symbol, a deployment's name, or ETH");

withAmount(
  adminTask(
    "vesting:create",
    "Starts a vesting schedule, funding it from the treasury if need be",
    async () => (await funding()).createVesting,
  ).addPositionalParam("beneficiary", "An address"),
)
  .addParam("days", "How long it vests", undefined, types.int)
  .addOptionalParam("cliffDays", "How long before anything vests", 0, types.int)
  .addFlag("revocable", "Let an admin take back the unvested part");

withAmount(
  adminTask(
    "multisig:propose",
    "Proposes a payment from the multisig",
    async () => (await multisig()).proposeTransfer,
  ).addPositionalParam("recipient", "An address"),
).addOptionalPositionalParam("description", "What it is for", "");

adminTask(
  "multisig:vote",
  "Votes for a proposal with this network's first signer that has not",
  async () => (await multisig()).vote,
)
  .addPositionalParam("id", "The proposal's id")
  .addFlag("execute", "Execute it too, if it has enough votes");
