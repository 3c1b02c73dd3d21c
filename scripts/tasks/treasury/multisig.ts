import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type TreasuryMultiSig, TreasuryMultiSig__factory } from "../../../sdk";
import { transact } from "../../../sdk/core/connection";
import { address, bytes32 } from "../../../sdk/core/input";
import { eventIn } from "../../../sdk/core/logs";
import { UserError } from "../../userError";
import { findAsset } from "../common/assets";
import { connectOperator, moduleAddress, type Operator } from "../common/connect";
import { isBatching, unlessQueued } from "../common/sender";
import { describeProposal } from "./proposals";

export async function proposeTransfer(
  hre: HardhatRuntimeEnvironment,
  args: { amount: string; token: string; recipient: string; description: string },
): Promise<void> {
  const operator = await connectOperator(hre);
  const [multisig] = await asSigners(operator);
  const asset = await findAsset(hre, operator.runner, args.token);
  const [recipient, amount] = [address("The recipient", args.recipient), asset.parse("The amount", args.amount)];

  const receipt = await transact(multisig.runner, () =>
    multisig.proposeTransfer(asset.address, amount, recipient, args.description),
  );
  console.log(
    `Proposed ${eventIn(receipt, multisig, "ProposalCreated").proposalId}. It needs ${await multisig.threshold()} votes within 7 days.`,
  );
}

export async function vote(hre: HardhatRuntimeEnvironment, args: { id: string; execute: boolean }): Promise<void> {
  const operator = await connectOperator(hre);
  const signers = await asSigners(operator);
  const [multisig] = signers;
  const id = bytes32("The id", args.id);
  console.log(await describeProposal(hre, multisig, id));

  const voters = await multisig.getVoters(id);
  const voter = signers.find(({ account }) => !voters.includes(account));
  if (voter && !(await unlessQueued(transact(voter.runner, () => voter.vote(id))))) {
    const isDecisive = (await multisig.voteCount(id)) + 1n >= (await multisig.threshold());
    if (args.execute && isDecisive) await multisig.executeProposal(id);
    return;
  }
  console.log(
    `${voter ? `Voted as ${voter.account}` : "Every signer here has voted"}: ${await multisig.voteCount(id)} of ${await multisig.threshold()} votes.`,
  );

  if (!args.execute || !(await multisig.canExecute(id))) return;
  await transact(multisig.runner, () => multisig.executeProposal(id));
  console.log("Executed.");
}

/** The multisig, connected to each of this network's accounts that is a signer. */
async function asSigners(operator: Operator): Promise<(TreasuryMultiSig & { account: string })[]> {
  const target = await moduleAddress(operator, "multisig");
  const signers = await TreasuryMultiSig__factory.connect(target, operator.runner).getSigners();
  const own = operator.accounts.filter((account) => signers.includes(account.address));
  if (own.length === 0)
    throw new UserError(
      isBatching()
        ? `The --safe address is not among the signers: ${signers.join(", ")}.`
        : `None of this network's accounts is among the signers: ${signers.join(", ")}. --safe ADDRESS --out FILE writes a signer's calls.`,
    );
  return own.map((account) =>
    Object.assign(TreasuryMultiSig__factory.connect(target, account), { account: account.address }),
  );
}
