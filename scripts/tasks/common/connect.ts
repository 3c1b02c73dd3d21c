import { type ContractRunner, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { Exchange, Markets, NFTBets, Pools, Portfolio, type SBETTreasury, SBETTreasury__factory } from "../../../sdk";
import { type ModuleName, TREASURY_MODULES } from "../../deploying/modules";
import { howToAdd, partOf } from "../../deploying/parts";
import { UserError } from "../../userError";
import { type Account, accountsOf } from "./sender";

export interface Operator {
  accounts: Account[];
  /** The network's first account, or its provider if it has no accounts. */
  runner: ContractRunner;
  exchange: Exchange;
  /** The one that the exchange uses now. */
  treasury: SBETTreasury;
}

export async function deployedAddress(hre: HardhatRuntimeEnvironment, name: string): Promise<string> {
  const deployment = await hre.deployments.getOrNull(name);
  if (deployment) return deployment.address;
  const part = partOf(name);
  if (part && (await hre.deployments.getOrNull("SBET")))
    throw new UserError(`${name} is not deployed on the network "${hre.network.name}". ${howToAdd(part)}`);
  throw new UserError(
    `${name} is not deployed on the network "${hre.network.name}". Pass --network (localhost, for npm start), or run "hardhat deploy" there.`,
  );
}

export async function connectOperator(hre: HardhatRuntimeEnvironment): Promise<Operator> {
  const address = await deployedAddress(hre, "SBET");
  const accounts = await accountsOf(hre);
  const runner = accounts[0] ?? hre.ethers.provider;
  const exchange = await Exchange.connect(address, runner);
  return {
    accounts,
    runner,
    exchange,
    treasury: SBETTreasury__factory.connect(await exchange.contract.treasury(), runner),
  };
}

export async function connectMarkets(hre: HardhatRuntimeEnvironment): Promise<Operator & { markets: Markets }> {
  const operator = await connectOperator(hre);
  return {
    ...operator,
    markets: await Markets.connect(await deployedAddress(hre, "PredictionMarket"), operator.runner),
  };
}

export async function connectPools(hre: HardhatRuntimeEnvironment): Promise<Pools> {
  const { runner } = await connectOperator(hre);
  return Pools.connect(await deployedAddress(hre, "SBETPool"), runner);
}

export async function connectNFTs(hre: HardhatRuntimeEnvironment): Promise<NFTBets> {
  const { runner } = await connectOperator(hre);
  return NFTBets.connect(await deployedAddress(hre, "SBETNFT"), runner);
}

export async function moduleAddress({ treasury }: Operator, name: ModuleName): Promise<string> {
  const module = await treasury[TREASURY_MODULES[name].getter]();
  if (module === ZeroAddress)
    throw new UserError(`The treasury has no ${name} module. ${howToAdd("treasury-modules")}`);
  return module;
}

export async function connectPortfolio(hre: HardhatRuntimeEnvironment): Promise<Portfolio> {
  const { runner } = await connectOperator(hre);
  const contracts = await hre.deployments.all();
  return Portfolio.connect({ contracts, startBlock: contracts.SBET.receipt?.blockNumber }, runner);
}
