import { types } from "hardhat/config";
import { operatorTask } from "../common/define";

const pools = (): Promise<typeof import("./actions")> => import("./actions");

operatorTask("pool:create", "Creates a parimutuel pool", async () => (await pools()).createPool)
  .addPositionalParam("token", "An address, or a deployment's name")
  .addPositionalParam("outcomes", "How many there are, from 2 to 64", undefined, types.int)
  .addOptionalParam("closes", "When bets stop: a UTC time such as 2027-05-01T18:00Z, or a wait such as 90m, 12h or 7d");

operatorTask("pool:close", "Stops a pool's bets now", async () => (await pools()).closePool).addPositionalParam(
  "pool",
  "The pool's id",
);

operatorTask(
  "pool:finalize",
  "Gives a pool's result, which cannot be corrected",
  async () => (await pools()).finalizePool,
)
  .addPositionalParam("pool", "The pool's id")
  .addPositionalParam("outcome", "The winner's index, from 0", undefined, types.int);

operatorTask(
  "pool:void",
  "Voids a pool, which refunds every stake",
  async () => (await pools()).voidPool,
).addPositionalParam("pool", "The pool's id");

operatorTask("pool:show", "Shows a pool's stakes and odds", async () => (await pools()).showPool).addPositionalParam(
  "pool",
  "The pool's id",
);
