// A step that is cut off runs again, so each sends only what is missing. One that has an `id` and has returned true
// never runs again, so it cannot undo what an admin has changed since.
import { HARDHAT_NETWORK_NAME } from "hardhat/plugins";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import type { DeployOptions } from "hardhat-deploy/types";

/**
 * Deploys a contract under its own name and returns its address. A contract that is already deployed stays, even
 * if its source has changed: it may hold funds, and its record is how they are found.
 */
export async function deployOnce(
  hre: HardhatRuntimeEnvironment,
  name: string,
  args: unknown[] = [],
  contract: DeployOptions["contract"] = name,
): Promise<string> {
  const { deployer } = await hre.getNamedAccounts();
  // Given a name, hardhat-deploy parses the compiler's whole output for each record, to allow its verification. Nobody
  // verifies the in-process chain, and that was half of the time of `npm start`.
  const isBare = hre.network.name === HARDHAT_NETWORK_NAME && typeof contract === "string";
  const deployment = await hre.deployments.deploy(name, {
    from: deployer,
    contract: isBare ? await hre.deployments.getArtifact(contract) : contract,
    args,
    log: true,
    skipIfAlreadyDeployed: true,
  });
  return deployment.address;
}

/** Sends a transaction from the deployer to a deployed contract. */
export async function send(
  hre: HardhatRuntimeEnvironment,
  name: string,
  method: string,
  ...args: unknown[]
): Promise<void> {
  const { deployer } = await hre.getNamedAccounts();
  await hre.deployments.execute(name, { from: deployer, log: true }, method, ...args);
}

/** Points a contract's setting at `target` if it is still unset. One that an admin has set since stays. */
export async function wire(
  hre: HardhatRuntimeEnvironment,
  name: string,
  getter: string,
  setter: string,
  target: string,
): Promise<void> {
  if (BigInt(await hre.deployments.read(name, getter)) === 0n) await send(hre, name, setter, target);
}
