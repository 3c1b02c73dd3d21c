import { ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { CrossChain } from "../../../sdk";
import { transact } from "../../../sdk/core/connection";
import { connectAbroad, networkOf } from "../../deploying/crossChain";
import { formatTable } from "../../terminal";
import { UserError } from "../../userError";
import { deployedAddress } from "../common/connect";
import { accountsOf } from "../common/sender";

export async function connectSource(hre: HardhatRuntimeEnvironment): Promise<CrossChain> {
  const [account] = await accountsOf(hre);
  await deployedAddress(hre, "CrossChainSettlement");
  const record = await hre.deployments.get("CrossChainSettlement");
  const deployment = { contracts: { CrossChainSettlement: record }, startBlock: record.receipt?.blockNumber };
  return CrossChain.connect(deployment, account ?? hre.ethers.provider);
}

/** A peer cannot be changed, so it is read from the other chain and never typed. */
export async function addPeer(hre: HardhatRuntimeEnvironment, args: { destination: string }): Promise<void> {
  const [{ contract, chainId: own }, peer] = [await connectSource(hre), await connectAbroad(hre, args.destination)];
  const [{ chainId, address }, wormholeChainId] = [peer, await peer.wormhole.chainId()];
  if (chainId === own) throw new UserError(`The network "${args.destination}" is this chain. Name another.`);

  const { settlement } = await contract.peers(chainId);
  if (settlement === address) return console.log(`${address} is the peer for chain ${chainId} already.`);
  if (settlement !== ZeroAddress)
    throw new UserError(`The peer for chain ${chainId} is ${settlement}, and cannot be changed to ${address}.`);

  await transact(contract.runner, () => contract.addPeer(chainId, wormholeChainId, address));
  console.log(`Trades can now go to chain ${chainId}, through ${address}. For the way back, run this on that network.`);
}

export async function showPeers(hre: HardhatRuntimeEnvironment): Promise<void> {
  const { contract } = await connectSource(hre);
  const rows = [["Chain", "Network", "Wormhole's number", "Peer"]];
  for (const chainId of await contract.peerChainIds()) {
    const { wormholeChainId, settlement } = await contract.peers(chainId);
    rows.push([`${chainId}`, networkOf(hre, Number(chainId)) ?? "", `${wormholeChainId}`, settlement]);
  }
  console.log(rows.length > 1 ? formatTable(rows) : "There is no peer yet. Add one with crosschain:add-peer.");
}
