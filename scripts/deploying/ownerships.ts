import { Contract } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";

export interface Ownership {
  name: string;
  contract: Contract;
  owner: string;
  /** The zero address for nobody. Unset if the contract's release has no ownership in two steps. */
  pendingOwner?: string;
}

/** Who owns each deployed contract that has an owner. */
export async function readOwnerships(hre: HardhatRuntimeEnvironment): Promise<Ownership[]> {
  const ownerships: Ownership[] = [];
  for (const [name, { address, abi }] of Object.entries(await hre.deployments.all())) {
    const contract = new Contract(address, abi, hre.ethers.provider);
    if (!contract.interface.hasFunction("transferOwnership")) continue;
    const pendingOwner = contract.interface.hasFunction("proposeOwner") ? await contract.pendingOwner() : undefined;
    ownerships.push({ name, contract, owner: await contract.owner(), pendingOwner });
  }
  return ownerships;
}
