import { subtask } from "hardhat/config";
import { TASK_DEPLOY_RUN_DEPLOY } from "hardhat-deploy";
import { isLocalChain } from "../../network";
import { isUserError, taskError } from "../../userError";
import { operatorTask } from "../common/define";

subtask(TASK_DEPLOY_RUN_DEPLOY).setAction(async (args, hre, runSuper) => {
  if (await isLocalChain(hre)) return runSuper(args);
  try {
    await (await import("../../deploying/preflight")).preflight(hre);
    await (await import("../../deploying/resume")).resume(hre);
  } catch (error) {
    throw isUserError(error) ? taskError(error, hre.hardhatArguments.showStackTraces) : error;
  }
  const deployments = await runSuper(args);
  console.log(`Done. Check it with: npx hardhat doctor --network ${hre.network.name}`);
  return deployments;
});

operatorTask(
  "doctor",
  "Checks a deployment's wiring and settings, and lists the deployer's powers",
  async () => (await import("../../deploying/doctor")).doctor,
);

operatorTask(
  "verify:all",
  "Verifies every deployed contract on the chain's explorer",
  async () => (await import("../../deploying/verify")).verifyAll,
)
  .addOptionalParam("apiUrl", "The API of another explorer, such as a Blockscout (default: Etherscan's)")
  .addOptionalVariadicPositionalParam("names", "Only these contracts", []);

operatorTask(
  "owner:propose",
  "Offers the ownership of every contract, or of some, to a new owner",
  async () => (await import("./owners")).proposeOwner,
)
  .addPositionalParam("owner", "Its address. The zero address takes an offer back")
  .addOptionalVariadicPositionalParam("names", "Only these contracts", []);

operatorTask(
  "owner:accept",
  "Accepts the ownerships that are offered to a key here",
  async () => (await import("./owners")).acceptOwner,
).addOptionalVariadicPositionalParam("names", "Only these contracts", []);

operatorTask(
  "clock:wind",
  "Moves a local chain's clock on",
  async () => (await import("./clock")).windClock,
).addPositionalParam("time", "A wait such as 90m, 12h or 7d, or a UTC time such as 2027-05-01T18:00Z");
