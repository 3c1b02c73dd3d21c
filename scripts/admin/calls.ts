// Calls that are prepared here, and that another account sends.
import { formatEther, Interface, toQuantity } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { toSbetError } from "../../sdk/core/reverts";
import { IERC20Metadata__factory } from "../../typechain-types";
import { printable } from "../terminal";
import { missingRole } from "./roles";
import type { Call } from "./safeFile";

/** Adds the words for a call, which are decoded from the bytes that would be sent. */
export async function describeCall(hre: HardhatRuntimeEnvironment, call: Omit<Call, "text">): Promise<Call> {
  const records = Object.entries(await hre.deployments.all());
  const [name = call.to, record] = records.find(([, { address }]) => address === call.to) ?? [];
  // A token has no record, nor has a treasury that was migrated to.
  const abis = [record?.abi ?? [], IERC20Metadata__factory.abi, ...records.map(([, { abi }]) => abi)];
  let action = call.data.slice(0, 10);
  for (const abi of abis) {
    const parsed = new Interface(abi).parseTransaction(call);
    if (!parsed) continue;
    action = `${parsed.name}(${parsed.args.join(", ")})`;
    break;
  }
  const payment = call.value > 0n ? ` with ${formatEther(call.value)} ETH` : "";
  return { ...call, text: printable(`${name}.${action}${payment}`) };
}

/** Throws what the call would fail with now, if `from` sent it. */
export async function simulate(
  hre: HardhatRuntimeEnvironment,
  from: string,
  { to, value, data }: Omit<Call, "text">,
): Promise<void> {
  try {
    await hre.network.provider.send("eth_call", [{ from, to, value: toQuantity(value), data }, "latest"]);
  } catch (error) {
    throw (await missingRole(hre, to, error)) ?? toSbetError(error);
  }
}

export function listCalls(calls: readonly Call[]): string {
  return calls.map(({ text }, index) => `  ${index + 1}. ${text}`).join("\n");
}
