import { subtask } from "hardhat/config";
import { TASK_DEPLOY_RUN_DEPLOY } from "hardhat-deploy";
import { isLocalChain } from "../../network";
import { isUserError, taskError, unwrapStepError } from "../../userError";
import { adminTask, operatorTask } from "../common/define";

subtask(TASK_DEPLOY_RUN_DEPLOY).setAction(async (args, hre, runSuper) => {
  const { adminCalls, writeAdminCalls } = await import("../../deploying/adminCalls");
  const isLive = !(await isLocalChain(hre));
  try {
    if (isLive) {
      const { preflight, checkCost } = await import("../../deploying/preflight");
      await preflight(hre);
      await (await import("../../deploying/resume")).resume(hre);
      await checkCost(hre, args);
    }
    adminCalls.length = 0;
    const deployments = await runSuper(args);
    if (adminCalls.length > 0) await writeAdminCalls(hre);
    else if (isLive) console.log(`Done. Check it with: npx hardhat doctor --network ${hre.network.name}`);
    return deployments;
  } catch (thrown) {
    const error = unwrapStepError(thrown);
    throw isUserError(error) ? taskError(error, hre.hardhatArguments.showStackTraces) : error;
  }
});

operatorTask(
  "deploy:cost",
  "Says what each part that is still to be deployed would cost on this chain",
  async () => (await import("../../deploying/cost")).showCost,
);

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

adminTask(
  "owner:propose",
  "Offers the ownership of every contract, or of some, to a new owner",
  async () => (await import("./owners")).proposeOwner,
)
  .addPositionalParam("owner", "Its address. The zero address takes an offer back")
  .addOptionalVariadicPositionalParam("names", "Only these contracts", []);

adminTask(
  "owner:accept",
  "Accepts the ownerships that are offered to a key here",
  async () => (await import("./owners")).acceptOwner,
).addOptionalVariadicPositionalParam("names", "Only these contracts", []);

operatorTask(
  "clock:wind",
  "Moves a local chain's clock on",
  async () => (await import("./clock")).windClock,
).addPositionalParam(
  "time",
  "A wait such as 90m, 12h or 7d, or a time such as 2027-05-01T18:00Z or 2027-05-01T18:00+02:00",
);
