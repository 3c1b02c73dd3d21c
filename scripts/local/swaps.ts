// The swap contracts of the local deployment.
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { Approvals, Auctions, Batches, FirmQuotes, Gateway, Rebalances, SwapBets, Venues } from "../../sdk";
import { bind } from "../../sdk/core/bind";
import { type IWETH, IWETH__factory } from "../../typechain-types";

/** All connected to the first account, which is a solver. */
export interface LocalSwaps {
  approvals: Approvals;
  quotes: FirmQuotes;
  auctions: Auctions;
  batches: Batches;
  gateway: Gateway;
  rebalances: Rebalances;
  swapBets: SwapBets;
  venues: Venues;
  weth: IWETH;
}

export async function connectSwaps(hre: HardhatRuntimeEnvironment): Promise<LocalSwaps> {
  const deployment = { contracts: await hre.deployments.all() };
  const [admin] = await hre.ethers.getSigners();
  return {
    approvals: await Approvals.connect(deployment, admin),
    quotes: await FirmQuotes.connect(deployment, admin),
    auctions: await Auctions.connect(deployment, admin),
    batches: await Batches.connect(deployment, admin),
    gateway: await Gateway.connect(deployment, admin),
    rebalances: await Rebalances.connect(deployment, admin),
    swapBets: await SwapBets.connect(deployment, admin),
    venues: new Venues(deployment),
    weth: bind(IWETH__factory, deployment.contracts.WETH.address, admin),
  };
}
