// The wiring that the deployer can no longer do, once it has handed a contract over.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { id, Interface } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { RevertError } from "../../sdk/core/errors";
import { type Call, writeSafeFile } from "../admin/safeFile";
import { readSettings } from "./settings";

/** This run's. Nothing is kept between runs: each finds again what the chain lacks. */
export const adminCalls: Call[] = [];

/** Leaves a call to the admin, if a role or an ownership is what the deployer lacks for it. Gives whether it did. */
export async function leaveToAdmin(
  hre: HardhatRuntimeEnvironment,
  name: string,
  method: string,
  args: unknown[],
): Promise<boolean> {
  // These need the bindings, which a first build has yet to make when this file is loaded.
  const { describeCall, simulate } = await import("../admin/calls");
  const { MissingRoleError } = await import("../admin/roles");
  const { address: to, abi } = await hre.deployments.get(name);
  const call = { to, value: 0n, data: new Interface(abi).encodeFunctionData(method, args) };

  const refusal = await simulate(hre, (await hre.getNamedAccounts()).deployer, call).catch((error: unknown) => error);
  if (!(refusal instanceof MissingRoleError)) return false;
  if (!adminCalls.some((other) => other.to === to && other.data === call.data))
    adminCalls.push(await describeCall(hre, call));
  return true;
}

/** The file is named for its calls, so that a second run neither replaces one nor adds its twin. */
export async function writeAdminCalls(hre: HardhatRuntimeEnvironment): Promise<void> {
  const { listCalls, simulate } = await import("../admin/calls");
  const safe: string = (await readSettings(hre)).admin ?? (await hre.deployments.read("SBET", "owner"));
  const digest = id(`${safe}${adminCalls.map(({ to, data }) => to + data)}`).slice(2, 10);
  const path = join(hre.config.paths.deployments, `${hre.network.name}-admin-${digest}.json`);
  if (!existsSync(path))
    writeSafeFile(path, { name: "Wire the new parts", chainId: await hre.getChainId(), safe, calls: adminCalls });

  console.log(`Not finished: only the admin, ${safe}, can make these calls.\n${listCalls(adminCalls)}`);
  for (const call of adminCalls)
    await simulate(hre, safe, call).catch((error: unknown) => {
      if (!(error instanceof RevertError)) throw error;
      console.log(`Warning: ${call.text} would fail. ${error.message}`);
    });
  console.log(`They are in ${path}, for Safe's Transaction Builder. Run this again once they are executed.`);
}
