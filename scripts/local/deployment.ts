// The deployment on Hardhat's in-process chain, as the tests, the benchmark and the rehearsals use it.
import type { HardhatEthersSigner } from "@nomicfoundation/hardhat-ethers/signers";
import { MaxUint256, type Signer } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type Exchange, type Markets, type NFTBets, type Pools, Portfolio, Sports } from "../../sdk";
import { bind } from "../../sdk/core/bind";
import {
  type SBETTreasury,
  SBETTreasury__factory,
  type TestERC1155,
  TestERC1155__factory,
  type TestERC721,
  TestERC721__factory,
  type TestToken,
  TestToken__factory,
} from "../../typechain-types";

export interface LocalDeployment {
  /** The first account holds every admin role, and is what the contracts below are connected to. */
  accounts: HardhatEthersSigner[];
  exchange: Exchange;
  markets: Markets;
  sports: Sports;
  pools: Pools;
  nfts: NFTBets;
  portfolio: Portfolio;
  treasury: SBETTreasury;
  token6: TestToken;
  token18: TestToken;
  erc721: TestERC721;
  erc1155: TestERC1155;
}

/** Runs the deploy steps, or returns the chain to just after they last ran. */
export async function deployLocally(hre: HardhatRuntimeEnvironment): Promise<LocalDeployment> {
  await hre.deployments.fixture();
  return connectLocally(hre);
}

export async function connectLocally(hre: HardhatRuntimeEnvironment): Promise<LocalDeployment> {
  const contracts = await hre.deployments.all();
  const accounts = await hre.ethers.getSigners();
  const [admin] = accounts;
  const portfolio = await Portfolio.connect({ contracts }, admin);
  const { exchange, markets, pools, nfts } = portfolio;
  return {
    ...{ accounts, portfolio, exchange, markets, pools, nfts },
    sports: await Sports.connect({ contracts }, admin),
    treasury: bind(SBETTreasury__factory, contracts.SBETTreasury.address, admin),
    token6: bind(TestToken__factory, contracts.TestToken6.address, admin),
    token18: bind(TestToken__factory, contracts.TestToken18.address, admin),
    erc721: bind(TestERC721__factory, contracts.TestERC721.address, admin),
    erc1155: bind(TestERC1155__factory, contracts.TestERC1155.address, admin),
  };
}

/** Mints a test token to an account, and approves each spender without limit. */
export async function fund(token: TestToken, account: Signer, amount: bigint, ...spenders: string[]): Promise<void> {
  await token.connect(account).mint(account, amount);
  for (const spender of spenders) await token.connect(account).approve(spender, MaxUint256);
}
