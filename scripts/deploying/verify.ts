import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Etherscan } from "@nomicfoundation/hardhat-verify/etherscan";
import { Interface } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import type { Deployment } from "hardhat-deploy/types";
import { deployedAddress } from "../tasks/common/connect";
import { printable } from "../terminal";
import { UserError } from "../userError";
import { unsetError, variable } from "./testnets";

interface Metadata {
  compiler: { version: string };
  settings: { compilationTarget: Record<string, string> };
  sources: Record<string, unknown>;
}

/** A free key allows three calls a second, and a contract takes three. */
const PAUSE_MS = 1_000;
const TRIES = 6;

const VERIFIED = /already (been )?verified/i;
const MISMATCH = /Fail - Unable to verify.*/;
/** A rate limit, or an explorer that has yet to index the contract or the request. A day's limit will not pass. */
const NOT_YET = /(?<!daily )rate limit|too many requests|does not have bytecode|unknown uid|status code:? (429|5\d\d)/i;

/** Sends the explorer each contract's sources as they were when it was deployed. It passes over what is verified. */
export async function verifyAll(
  hre: HardhatRuntimeEnvironment,
  args: { apiUrl?: string; names: string[] },
): Promise<void> {
  // Etherscan's key must not go to another host.
  const keyName = args.apiUrl ? "EXPLORER_API_KEY" : "ETHERSCAN_API_KEY";
  const key = variable(keyName);
  if (!key && !args.apiUrl) throw unsetError([keyName]);
  for (const name of ["SBET", ...args.names]) await deployedAddress(hre, name);
  // Given a chain id, the client calls Etherscan whatever the URL.
  const explorer = new Etherscan(
    key ?? "",
    args.apiUrl ?? "",
    "",
    args.apiUrl ? undefined : Number(await hre.getChainId()),
  );

  const failed: string[] = [];
  for (const [name, record] of Object.entries(await hre.deployments.all())) {
    if (!record.metadata || (args.names.length > 0 && !args.names.includes(name))) continue;
    try {
      console.log(`${name}: ${await verify(hre, explorer, record)}`);
    } catch (error) {
      const cause = String((error as Error).message).replaceAll(key ?? keyName, keyName);
      console.log(`${name}: failed. ${printable(cause.replace(/\s+/g, " ")).slice(0, 300)}`);
      failed.push(name);
    }
    await sleep(PAUSE_MS);
  }
  if (failed.length > 0) throw new UserError(`Not verified: ${failed.join(", ")}. Run this again to retry them.`);
}

async function verify(hre: HardhatRuntimeEnvironment, explorer: Etherscan, record: Deployment): Promise<string> {
  if (await patiently(() => explorer.isVerified(record.address))) return "verified already";
  const metadata: Metadata = JSON.parse(record.metadata as string);
  const target = Object.entries(metadata.settings.compilationTarget)[0].join(":");
  const encodedArguments = new Interface(record.abi).encodeDeploy(record.args ?? []).slice(2);

  let refusal = "";
  for (const input of inputsOf(hre, record, metadata)) {
    const version = `v${metadata.compiler.version}`;
    try {
      const { message: guid } = await patiently(() =>
        explorer.verify(record.address, input, target, version, encodedArguments),
      );
      const status = await patiently(() => explorer.getVerificationStatus(guid));
      if (status.isSuccess() || status.isAlreadyVerified()) return "verified";
      refusal = status.message;
    } catch (error) {
      // The client knows a few answers by their exact text, and throws for the rest.
      const { message } = error as Error;
      if (VERIFIED.test(message)) return "verified already";
      refusal = MISMATCH.exec(message)?.[0] ?? "";
      if (!refusal) throw error;
    }
  }
  throw new Error(refusal);
}

async function patiently<T>(ask: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await ask();
    } catch (error) {
      if (tries === TRIES || !NOT_YET.test((error as Error).message)) throw error;
      await sleep(PAUSE_MS * 2 ** (tries - 1));
    }
  }
}

/** The contract's own sources, and then all that was compiled with it, as unrelated files can change the bytecode. */
function inputsOf(hre: HardhatRuntimeEnvironment, record: Deployment, metadata: Metadata): string[] {
  const file = join(hre.config.paths.deployments, hre.network.name, "solcInputs", `${record.solcInputHash}.json`);
  const whole = JSON.parse(readFileSync(file, "utf8"));
  const sources = Object.fromEntries(Object.keys(metadata.sources).map((path) => [path, whole.sources[path]]));
  return [...new Set([JSON.stringify({ ...whole, sources }), JSON.stringify(whole)])];
}
