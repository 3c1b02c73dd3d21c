import type { HardhatEthersSigner } from "@nomicfoundation/hardhat-ethers/signers";
import { type ContractRunner, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { Exchange, Markets, Portfolio, type SBETTreasury, SBETTreasury__factory } from "../../../sdk";
import { type ModuleName, TREASURY_MODULES } from "../../deploying/modules";
import { UserError } from "../../userError";

export interface Operator {
  accounts: HardhatEthersSigner[];
  /** The network's first account, or its provider if it has no accounts. */
  runner: ContractRunner;
  exchange: Exchange;
  /** The one that the exchange uses now. */
  treasury: SBETTreasury;
}

export async function deployedAddress(hre: HardhatRuntimeEnvironment, name: string): Promise<string> {
  const deployment = await hre.deployments.getOrNull(name);
  if (deployment) return deployment.address;
  throw new UserError(
    `${name} is not deployed on the network "${hre.network.name}". Pass --network (localhost, for npm start), or run "hardhat deploy" there.`,
  );
}

export async function connectOperator(hre: HardhatRuntimeEnvironment): Promise<Operator> {
  const address = await deployedAddress(hre, "SBET");
  const accounts = await hre.ethers.getSigners();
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

export async function moduleAddress({ treasury }: Operator, name: ModuleName): Promise<string> {
  const module = await treasury[TREASURY_MODULES[name].getter]();
  if (module === ZeroAddress) throw new UserError(`The treasury has no ${name} module. Run "hardhat deploy".`);
  return module;
}

export async function connectPortfolio(hre: HardhatRuntimeEnvironment): Promise<Portfolio> {
  const { runner } = await connectOperator(hre);
  const contracts = await hre.deployments.all();
  return Portfolio.connect({ contracts, startBlock: contracts.SBET.receipt?.blockNumber }, runner);
}
