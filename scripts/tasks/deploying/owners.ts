// Moving ownerships in two steps, so that a wrong address loses nothing.
import { type Contract, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { transact } from "../../../sdk/core/connection";
import { address, quote } from "../../../sdk/core/input";
import { type Ownership, readOwnerships } from "../../deploying/ownerships";
import { UserError } from "../../userError";
import { deployedAddress } from "../common/connect";
import { accountsOf, isBatching, unlessQueued } from "../common/sender";

const NO_TWO_STEPS = "is from a release without ownership in two steps. Its owner can call transferOwnership.";

export async function proposeOwner(
  hre: HardhatRuntimeEnvironment,
  args: { owner: string; names: string[] },
): Promise<void> {
  const next = address("The new owner", args.owner);
  for (const { name, contract, pendingOwner } of await heldHere(hre, args.names, "owner")) {
    if (pendingOwner !== next && !(await unlessQueued(transact(contract.runner, () => contract.proposeOwner(next)))))
      continue;
    console.log(next === ZeroAddress ? `${name} is offered to nobody.` : `${name} is offered to ${next}.`);
  }
  if (next !== ZeroAddress) console.log("Nothing moves until that account runs owner:accept. Roles stay as they are.");
}

export async function acceptOwner(hre: HardhatRuntimeEnvironment, args: { names: string[] }): Promise<void> {
  for (const { name, contract, pendingOwner } of await heldHere(hre, args.names, "pendingOwner")) {
    if (await unlessQueued(transact(contract.runner, () => contract.acceptOwnership())))
      console.log(`${name} is owned by ${pendingOwner}.`);
  }
}

/** The named contracts, or all, whose `holder` has its key here, connected to that key. A named one must be such. */
async function heldHere(
  hre: HardhatRuntimeEnvironment,
  names: string[],
  holder: "owner" | "pendingOwner",
): Promise<Ownership[]> {
  await deployedAddress(hre, "SBET");
  const [all, accounts] = [await readOwnerships(hre), await accountsOf(hre)];
  const unknown = names.find((given) => !all.some(({ name }) => name === given));
  if (unknown !== undefined)
    throw new UserError(`${quote(unknown)} is not an owned contract: ${all.map(({ name }) => name).join(", ")}.`);

  const absent = isBatching()
    ? "which is not the --safe address."
    : "whose key is not here. --safe ADDRESS --out FILE writes its calls.";
  const held: Ownership[] = [];
  const problems: string[] = [];
  for (const each of all.filter(({ name }) => names.length === 0 || names.includes(name))) {
    const { name, contract, pendingOwner } = each;
    const account = accounts.find((signer) => signer.address === each[holder]);
    if (pendingOwner === undefined) problems.push(`${name} ${NO_TWO_STEPS}`);
    else if (account) held.push({ ...each, contract: contract.connect(account) as Contract });
    else if (holder === "owner") problems.push(`${name} is owned by ${each.owner}, ${absent}`);
    else if (pendingOwner !== ZeroAddress) problems.push(`${name} is offered to ${pendingOwner}, ${absent}`);
    else if (names.length > 0) problems.push(`${name} is offered to nobody.`);
  }

  if (held.length === 0 || (names.length > 0 && problems.length > 0))
    throw new UserError(problems.join("\n") || "No contract is on offer. Its owner runs owner:propose first.");
  for (const problem of problems) console.log(`Passed over: ${problem}`);
  return held;
}
