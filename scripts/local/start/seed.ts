import type { HardhatEthersSigner } from "@nomicfoundation/hardhat-ethers/signers";
import { HDNodeWallet, parseUnits } from "ethers";
import type { HardhatNetworkHDAccountsConfig, HardhatRuntimeEnvironment } from "hardhat/types";
import { formatTable } from "../../terminal";
import { chainTime } from "../../time";
import { connectLocally, fund } from "../deployment";
import { connectSwaps } from "../swaps";
import { openPools } from "../uniswap";
import { playFirstBet } from "./firstBet";
import { seedMarkets } from "./markets";
import { repeatPrice } from "./options";
import { seedPoolAndNFTBet } from "./poolsAndNFTs";

const ROLES = ["operator", "Alice", "Bob", "grader", "grader", "grader", "maker", "solver"];
const FUNDS = 100_000;

/** Funds the first accounts and gives the new chain something to show. */
export async function seed(hre: HardhatRuntimeEnvironment): Promise<void> {
  const local = await connectLocally(hre);
  const { address: proxy } = await hre.deployments.get("TokenTransferProxy");
  for (const token of [local.token6, local.token18]) {
    const amount = parseUnits(`${FUNDS}`, await token.decimals());
    for (const account of local.accounts.slice(0, ROLES.length))
      await fund(
        token,
        account,
        amount,
        local.exchange.address,
        local.markets.address,
        local.markets.ammAddress,
        local.pools.address,
        local.nfts.address,
        proxy,
      );
    await openPools(hre, await token.getAddress());
  }

  await (await connectSwaps(hre)).batches.contract.setSolver(local.accounts[ROLES.indexOf("solver")], true);
  await playFirstBet(hre, local);
  // Or the feed would have been silent for both of the days that the clock skips.
  await repeatPrice(hre);

  const now = Math.floor(Date.now() / 1000);
  if (now > (await chainTime(hre))) await hre.network.provider.send("evm_mine", [now]);

  await seedMarkets(hre, local);
  await seedPoolAndNFTBet(hre, local);
}

export function describeAccounts(hre: HardhatRuntimeEnvironment): string {
  const accounts = ROLES.map((_, index) => walletAt(hre, index)).map(({ address, privateKey }, index) => [
    `  ${ROLES[index]}`,
    address,
    privateKey,
  ]);
  return [
    `\nAccounts, funded with ETH and ${FUNDS.toLocaleString("en-US")} of each test token. The keys are public: never use them elsewhere.`,
    formatTable(accounts),
  ].join("\n");
}

/** The maker quotes options, and the solver is also the keeper that liquidates. */
export async function optionTraders(hre: HardhatRuntimeEnvironment): Promise<HardhatEthersSigner[]> {
  const accounts = await hre.ethers.getSigners();
  return ["maker", "solver"].map((role) => accounts[ROLES.indexOf(role)]);
}

export function solverKey(hre: HardhatRuntimeEnvironment): string {
  return walletAt(hre, ROLES.indexOf("solver")).privateKey;
}

function walletAt(hre: HardhatRuntimeEnvironment, index: number): HDNodeWallet {
  const { mnemonic, passphrase, path } = hre.config.networks.hardhat.accounts as HardhatNetworkHDAccountsConfig;
  return HDNodeWallet.fromPhrase(mnemonic, passphrase, path).deriveChild(index);
}
