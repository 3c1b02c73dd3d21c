// The deploy steps, run with Balancer's published Vault and Authorizer in the settings.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ContractFactory, MaxUint256, ZeroAddress } from "ethers";
import hre from "hardhat";
import { connectLocally } from "../../../scripts/local/deployment";
import { withSettings } from "../../support/tasks";

const TASKS = join(__dirname, "../node_modules/@balancer-labs/v2-deployments/dist/tasks");

async function deployPublished(name, ...args) {
  const file = join(TASKS, `20210418-${name.toLowerCase()}/artifact/${name}.json`);
  const { abi, bytecode } = JSON.parse(readFileSync(file, "utf8"));
  return new ContractFactory(abi, bytecode, await governance()).deploy(...args);
}

/** Balancer's admin, who has no part in the deployment. */
const governance = async () => (await hre.ethers.getSigners())[18];

export const deployAfresh = (tags = undefined) => hre.deployments.run(tags, { resetMemory: true });

/** The relayer has no role yet. */
export async function deployWithVault() {
  const authorizer = await deployPublished("Authorizer", await governance());
  // Its WETH serves only operations in ETH, and its last two arguments are for a pause.
  const vault = await deployPublished("Vault", authorizer, ZeroAddress, 0, 0);
  await withSettings({ balancerVault: vault.target }, deployAfresh);
  const relayer = await hre.ethers.getContractAt(
    "BalancerRelayer",
    await hre.deployments.read("BatchSettlement", "balancerRelayer"),
  );
  const role = await vault.getActionId(vault.manageUserBalance.fragment.selector);

  return {
    ...{ local: await connectLocally(hre), vault, authorizer, relayer, role },
    setRole: (isGranted) => authorizer[isGranted ? "grantRole" : "revokeRole"](role, relayer),
    internalOf: async (account, token) => (await vault.getInternalBalance(account, [token]))[0],
    /** Approves the Vault without limit, and moves `amount` of the account's tokens to its internal balance. */
    async deposit(account, token, amount) {
      await token.connect(account).approve(vault, MaxUint256);
      await vault.connect(account).manageUserBalance([[0, token, amount, account, account]]);
    },
  };
}
