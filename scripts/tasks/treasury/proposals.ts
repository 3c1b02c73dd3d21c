import { AbiCoder } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import type { TreasuryMultiSig } from "../../../sdk";
import { printable } from "../../terminal";
import { findAsset } from "../common/assets";

enum ProposalType {
  Transfer,
  BatchTransfer,
  AddSigner,
  RemoveSigner,
  ChangeThreshold,
}

/** What a proposal would do, from its fields. The proposer's own words follow, and may say otherwise. */
export async function describeProposal(
  hre: HardhatRuntimeEnvironment,
  multisig: TreasuryMultiSig,
  id: string,
): Promise<string> {
  const { proposalType, token, amount, recipient, data, description } = await multisig.getProposalDetails(id);
  const payment = async (asset: string, value: bigint, to: string): Promise<string> =>
    `pay ${(await findAsset(hre, hre.ethers.provider, asset)).format(value)} to ${to}`;

  async function action(kind: ProposalType): Promise<string> {
    if (kind === ProposalType.Transfer) return payment(token, amount, recipient);
    if (kind === ProposalType.AddSigner) return `add the signer ${recipient}`;
    if (kind === ProposalType.RemoveSigner) return `remove the signer ${recipient}`;
    if (kind === ProposalType.ChangeThreshold) return `require ${amount} votes`;

    const [[tokens, amounts, recipients]] = AbiCoder.defaultAbiCoder().decode(
      ["(address[],uint256[],address[])"],
      data,
    );
    return (
      await Promise.all([...tokens].map((asset, index) => payment(asset, amounts[index], recipients[index])))
    ).join("; ");
  }
  return `${id}: ${await action(Number(proposalType))}${description && ` (${printable(JSON.stringify(description))})`}`;
}
