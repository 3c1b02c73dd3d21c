// Finishes what a run that was cut off had sent. hardhat-deploy would stop and ask, which no script can answer.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import type { DeploymentSubmission } from "hardhat-deploy/types";
import { UserError } from "../userError";

/** What hardhat-deploy notes of a transaction until it is mined. A contract's creation has the rest of its record. */
type Pending = Record<string, { name?: string; deployment?: DeploymentSubmission }>;

const WAIT_MS = 300_000;

/**
 * Waits for the deployer's transactions, and records the contracts that they made. What never reached the chain is
 * forgotten, as each step sends again whatever it finds missing.
 */
export async function resume(hre: HardhatRuntimeEnvironment): Promise<void> {
  await waitForDeployer(hre);
  const file = join(hre.config.paths.deployments, hre.network.name, ".pendingTransactions");
  if (!existsSync(file)) return;

  for (const [hash, { name, deployment }] of Object.entries(readPending(file))) {
    const receipt = name && deployment && (await hre.ethers.provider.getTransactionReceipt(hash));
    if (!receipt || receipt.status !== 1 || (await hre.deployments.getOrNull(name))) continue;
    const { from, blockHash, blockNumber, index: transactionIndex, gasUsed, cumulativeGasUsed } = receipt;
    const place = { from, blockHash, blockNumber, transactionIndex, transactionHash: hash };
    await hre.deployments.save(name, {
      ...{ ...deployment, address: receipt.contractAddress as string },
      receipt: { ...place, gasUsed: `${gasUsed}`, cumulativeGasUsed: `${cumulativeGasUsed}` },
    });
    console.log(`Recorded ${name} at ${receipt.contractAddress}, from the run that was cut off.`);
  }
  rmSync(file);
}

async function waitForDeployer(hre: HardhatRuntimeEnvironment): Promise<void> {
  const [deployer] = await hre.ethers.getSigners();
  const isBusy = async (): Promise<boolean> =>
    (await deployer.getNonce("pending")) > (await deployer.getNonce("latest"));
  if (!(await isBusy())) return;

  console.log("Waiting for a transaction that the deployer sent earlier...");
  for (const deadline = Date.now() + WAIT_MS; await isBusy(); await sleep(1_000))
    if (Date.now() > deadline)
      throw new UserError(
        `Transaction ${await deployer.getNonce("latest")} of ${deployer.address} is stuck. Replace it from a wallet, and run this again.`,
      );
}

/** The cut can come while the file is being written. */
function readPending(file: string): Pending {
  try {
    return JSON.parse(readFileSync(file, "utf8"));
  } catch {
    return {};
  }
}
