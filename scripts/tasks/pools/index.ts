import { types } from "hardhat/config";
import { adminTask, operatorTask } from "../common/define";

const pools = (): Promise<typeof import("./actions")> => import("./actions");

adminTask(
  "pool:from-event",
  "Creates a pool that follows an event's home, draw and away lines",
  async () => (await pools()).createEventPool,
)
  .addPositionalParam("event", 'A team, "HOME v AWAY" or an id')
  .addPositionalParam("token", "An address, a symbol or a deployment's name")
  .addOptionalParam("listing", "The record of listed events (default: deployments/NETWORK/.events.json)");

adminTask(
  "pool:from-market",
  "Creates a pool that follows a market's outcomes",
  async () => (await pools()).createMarketPool,
)
  .addPositionalParam("market", "The market's id")
  .addOptionalPositionalParam("token", "An address, a symbol or a deployment's name (default: the market's)");

adminTask("pool:create", "Creates a pool that the owner decides", async () => (await pools()).createPool)
  .addPositionalParam("token", "An address, a symbol or a deployment's name")
  .addPositionalParam("outcomes", "How many there are, from 2 to 64", undefined, types.int)
  .addOptionalParam(
    "closes",
    "When bets stop: a time such as 2027-05-01T18:00Z or 2027-05-01T18:00+02:00, or a wait such as 90m, 12h or 7d",
  );

adminTask("pool:close", "Stops a pool's bets now", async () => (await pools()).closePool).addPositionalParam(
  "pool",
  "The pool's id",
);

adminTask(
  "pool:finalize",
  "Closes an untimed pool, and gives a pool's result, which cannot be corrected",
  async () => (await pools()).finalizePool,
)
  .addPositionalParam("pool", "The pool's id")
  .addPositionalParam("outcome", "The winner's index, from 0", undefined, types.int);

adminTask(
  "pool:void",
  "Voids a pool, which refunds every stake",
  async () => (await pools()).voidPool,
).addPositionalParam("pool", "The pool's id");

operatorTask("pool:show", "Shows a pool's stakes and odds", async () => (await pools()).showPool).addPositionalParam(
  "pool",
  "The pool's id",
);
