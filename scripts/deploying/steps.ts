// A step that is cut off runs again, so each sends only what is missing. One that has an `id` and has returned true
// never runs again, so it cannot undo what an admin has changed since.
import { HARDHAT_NETWORK_NAME } from "hardhat/plugins";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import type { DeployFunction, DeployOptions } from "hardhat-deploy/types";
import { adminCalls, leaveToAdmin } from "./adminCalls";
import type { PartName } from "./parts";
import { wants } from "./wanted";

/**
 * A step that runs only if its part is wanted. It is not finished while a call of its own waits for the admin.
 * @param formerId The id of an earlier release's step that did this one's work among more.
 */
export function partStep(part: PartName, run: DeployFunction, formerId?: string): DeployFunction {
  const step: DeployFunction = async (hre) => {
    if (formerId && (await hasFinished(hre, formerId))) return false;
    const waiting = adminCalls.length;
    return (await run(hre)) === true && adminCalls.length === waiting;
  };
  step.skip = async (hre) => !(await wants(hre, part));
  return step;
}

async function hasFinished(hre: HardhatRuntimeEnvironment, id: string): Promise<boolean> {
  return id in JSON.parse(await hre.deployments.readDotFile(".migrations.json").catch(() => "{}"));
}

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

/** Sends a transaction from the deployer to a deployed contract, or leaves it to the admin who has that now. */
export async function send(
  hre: HardhatRuntimeEnvironment,
  name: string,
  method: string,
  ...args: unknown[]
): Promise<void> {
  const { deployer } = await hre.getNamedAccounts();
  try {
    await hre.deployments.execute(name, { from: deployer, log: true }, method, ...args);
  } catch (error) {
    if (!(await leaveToAdmin(hre, name, method, args))) throw error;
  }
}

/** Turns on a contract's switch for `target`, if it is off. */
export async function enable(
  hre: HardhatRuntimeEnvironment,
  name: string,
  getter: string,
  setter: string,
  target: string,
): Promise<void> {
  if (!(await hre.deployments.read(name, getter, target))) await send(hre, name, setter, target, true);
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
