// Every ownership and role of the deployed contracts, found from their ABIs, so that a new one cannot be overlooked.
import { Contract } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";

export interface Power {
  contract: string;
  /** "owner", or the role's constant. */
  name: string;
  /** Unset for ownership. */
  role?: string;
  /** Whether its holder can give out the contract's other powers, or this one. */
  isAdmin: boolean;
  isHeldBy(account: string): Promise<boolean>;
}

/** The multisig's signers are changed by their own vote, and not granted. */
const NOT_GRANTED = "SIGNER_ROLE";

export async function listPowers(hre: HardhatRuntimeEnvironment): Promise<Power[]> {
  const powers: Power[] = [];
  for (const [contract, { address, abi }] of Object.entries(await hre.deployments.all())) {
    const reader = new Contract(address, abi, hre.ethers.provider);
    const names: string[] = abi.filter(({ type }) => type === "function").map(({ name }) => name);
    if (names.includes("transferOwnership"))
      powers.push({
        contract,
        name: "owner",
        isAdmin: true,
        isHeldBy: async (account) => (await reader.owner()) === account,
      });

    const roles = await Promise.all(
      names
        .filter((name) => name.endsWith("_ROLE") && name !== NOT_GRANTED)
        .map(async (name) => {
          const role: string = await reader[name]();
          return { name, role, adminRole: (await reader.getRoleAdmin(role)) as string };
        }),
    );
    for (const { name, role } of roles) {
      // Most contracts have DEFAULT_ADMIN_ROLE only by inheritance: it governs nothing but itself.
      const isAdmin = roles.some((other) => other.adminRole === role && (other.role !== role || BigInt(role) !== 0n));
      powers.push({ contract, name, role, isAdmin, isHeldBy: (account) => reader.hasRole(role, account) });
    }
  }
  return powers;
}

export async function heldBy(powers: Power[], account: string): Promise<Power[]> {
  const held = [];
  for (const power of powers) if (await power.isHeldBy(account)) held.push(power);
  return held;
}
