// The quote benchmark's chain, in a process of its own. It funds the makers, and serves until its parent leaves.
import { id, parseEther, toQuantity, Wallet } from "ethers";
import { loadHardhat, runCommand } from "../../../scripts/cli";
import { deployLocally, fund } from "../../../scripts/local/deployment";
import { type ServedChain, serveChain } from "../../../scripts/local/serve";
import { connectSwaps } from "../../../scripts/local/swaps";

export interface QuoteChain extends Omit<ServedChain, "close"> {
  baseToken: string;
  quoteToken: string;
  makerKeys: string[];
}

const FUNDS = parseEther("1");

runCommand(async () => {
  process.once("disconnect", () => process.exit());
  const hre = await loadHardhat();
  const { token6, token18 } = await deployLocally(hre);
  const { approvals } = await connectSwaps(hre);
  const makerKeys = Array.from({ length: Number(process.argv[2]) }, (_, index) => id(`maker ${index}`));
  for (const wallet of makerKeys.map((key) => new Wallet(key, hre.ethers.provider))) {
    await hre.network.provider.send("hardhat_setBalance", [wallet.address, toQuantity(FUNDS)]);
    await fund(token6, wallet, FUNDS, approvals.address);
  }

  const { rpcUrl, deployment } = await serveChain(hre);
  const [baseToken, quoteToken] = [await token18.getAddress(), await token6.getAddress()];
  process.send?.({ rpcUrl, deployment, baseToken, quoteToken, makerKeys } satisfies QuoteChain);
});
