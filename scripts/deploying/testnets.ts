// The testnets' configuration. Each variable comes from the environment, or else from `hardhat vars`.
import { extendEnvironment, vars } from "hardhat/config";
import { HardhatPluginError } from "hardhat/plugins";
import type { HttpNetworkUserConfig } from "hardhat/types";
import { splitUrls } from "../nodes/urls";

const TESTNETS: Readonly<Record<string, { chainId: number; urlVariable: string }>> = {
  sepolia: { chainId: 11_155_111, urlVariable: "SEPOLIA_RPC_URL" },
  baseSepolia: { chainId: 84_532, urlVariable: "BASE_SEPOLIA_RPC_URL" },
  arbitrumSepolia: { chainId: 421_614, urlVariable: "ARBITRUM_SEPOLIA_RPC_URL" },
};

const DEPLOYER = "DEPLOYER_PRIVATE_KEY";
const GRADERS = "GRADER_PRIVATE_KEYS";

export function variable(name: string): string | undefined {
  return process.env[name]?.trim() || vars.get(name, "").trim() || undefined;
}

/** Names the variables, and how to set one. It never repeats a value. */
export function unsetError(names: string[]): HardhatPluginError {
  const how = `Set each in the environment, or with "npx hardhat vars set ${names[0]}".`;
  return new HardhatPluginError("sbet", `Missing or malformed: ${names.join(", ")}. ${how}`);
}

/** A variable that is wrong must not stop work on other networks, so it is refused only when its own is used. */
export function testnets(): Record<string, HttpNetworkUserConfig> {
  const deployer = keysIn(DEPLOYER) ?? [];
  // A grader's machine has no deployer's key.
  const accounts = deployer.length <= 1 ? [...new Set([...deployer, ...(keysIn(GRADERS) ?? [])])] : [];
  const entries = Object.entries(TESTNETS).map(([name, { chainId, urlVariable }]) => [
    name,
    { chainId, accounts, url: urlIn(urlVariable) ?? "" },
  ]);
  return Object.fromEntries(entries);
}

export function urlVariableOf(network: string): string | undefined {
  return Object.hasOwn(TESTNETS, network) ? TESTNETS[network].urlVariable : undefined;
}

/** Throws if the network is a testnet, and nothing can be sent to it. */
export function requireDeployer(network: string): void {
  if (Object.hasOwn(TESTNETS, network) && keysIn(DEPLOYER)?.length !== 1) throw unsetError([DEPLOYER]);
}

/** Undefined if any is malformed. */
function keysIn(name: string): string[] | undefined {
  const keys = (variable(name) ?? "").split(/[\s,]+/).filter(Boolean);
  return keys.every((key) => /^(0x)?[0-9a-f]{64}$/i.test(key))
    ? keys.map((key) => `0x${key.slice(-64).toLowerCase()}`)
    : undefined;
}

/** One URL or several. Undefined if any is malformed. */
function urlIn(name: string): string | undefined {
  const urls = splitUrls(variable(name) ?? "");
  return urls.length > 0 && urls.every((url) => /^https?:\/\//.test(url) && URL.canParse(url))
    ? urls.join()
    : undefined;
}

extendEnvironment(({ network }) => {
  if (!Object.hasOwn(TESTNETS, network.name)) return;
  const { urlVariable } = TESTNETS[network.name];
  const malformed = [DEPLOYER, GRADERS].filter((name) => !keysIn(name));
  // Reading needs no key, so one that is only absent is named here just to save a second attempt.
  const absent = variable(DEPLOYER) ? [] : [DEPLOYER];
  const names = urlIn(urlVariable) ? malformed : [urlVariable, ...absent, ...malformed];
  if (names.length > 0) throw unsetError(names);
});
