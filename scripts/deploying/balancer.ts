// Balancer's Vault, for batch orders: checking the setting before it is used, and the doctor's findings after.
import { ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { UserError } from "../userError";
import { readSettings } from "./settings";

const VAULT = "contracts/swap/interfaces/IBalancerVault.sol:IBalancerVault";
const AUTHORIZER = "contracts/swap/interfaces/IBalancerVault.sol:IBalancerAuthorizer";

/** The Vault that the settings name and the settlement lacks. Throws if it is no Vault, or can no longer be named. */
export async function vaultToName(hre: HardhatRuntimeEnvironment): Promise<string | undefined> {
  const { balancerVault: wanted, path } = await readSettings(hre);
  if (!wanted) return undefined;

  const named = await namedVault(hre);
  if (named === wanted) return undefined;
  if (named) throw new UserError(`BatchSettlement's Vault is ${named} for good. Correct balancerVault in ${path}.`);
  if (await hre.deployments.getOrNull("TokenTransferProxy"))
    throw new UserError(
      `The swap contracts were deployed without a Vault, and cannot be given one. Remove balancerVault from ${path}.`,
    );
  await askVault(hre, wanted).catch((error: Error) => {
    throw new UserError(`Found no Balancer v2 Vault at ${wanted}. Check balancerVault in ${path}. ${error.message}`);
  });
  return wanted;
}

/** A role that is not granted is no fault of the deployment's, as its operator cannot grant it. */
export async function examineBalancer(
  hre: HardhatRuntimeEnvironment,
): Promise<{ notes: string[]; problems: string[] }> {
  const record = await hre.deployments.getOrNull("BatchSettlement");
  if (!record) return { notes: [], problems: [] };

  // This needs the bindings, which a first build has yet to make when this file is loaded.
  const { Batches } = await import("../../sdk");
  const support = await (await Batches.connect(record.address, hre.ethers.provider)).balancer();
  const { balancerVault: wanted, path } = await readSettings(hre);
  const named = "vault" in support ? support.vault : undefined;
  return {
    notes: [
      support.status === "ready"
        ? `Batch orders can use Balancer's Vault at ${support.vault}, through the relayer at ${support.relayer}.`
        : `Batch orders with external or internal balances are refused. ${support.reason}.`,
    ],
    problems:
      named === wanted
        ? []
        : [`BatchSettlement's Balancer Vault is ${named ?? "unset"}, but ${path} names ${wanted ?? "none"}.`],
  };
}

async function namedVault(hre: HardhatRuntimeEnvironment): Promise<string | undefined> {
  const record = await hre.deployments.getOrNull("BatchSettlement");
  if (!record?.abi.some(({ name }) => name === "balancerRelayer")) return undefined;
  const relayer = await hre.deployments.read("BatchSettlement", "balancerRelayer");
  return relayer === ZeroAddress ? undefined : (await hre.ethers.getContractAt("BalancerRelayer", relayer)).vault();
}

/** Asks what the relayer will ask. That catches a wrong address, not a contract that was made to deceive. */
async function askVault(hre: HardhatRuntimeEnvironment, address: string): Promise<void> {
  const vault = await hre.ethers.getContractAt(VAULT, address);
  const role = await vault.getActionId(vault.getFunction("manageUserBalance").fragment.selector);
  await vault.hasApprovedRelayer(ZeroAddress, ZeroAddress);
  await (await hre.ethers.getContractAt(AUTHORIZER, await vault.getAuthorizer())).canPerform(role, address, address);
}
