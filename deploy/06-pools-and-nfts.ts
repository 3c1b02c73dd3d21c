import type { DeployFunction } from "hardhat-deploy/types";
import { deployedHas } from "../scripts/deploying/features";
import { deployOnce, send, wire } from "../scripts/deploying/steps";

const step: DeployFunction = async (hre) => {
  const { deployer } = await hre.getNamedAccounts();
  const { get, read } = hre.deployments;
  const [exchange, treasury] = [await get("SBET"), await get("SBETTreasury")];

  const pools = await deployOnce(hre, "SBETPool", [deployer, exchange.address]);

  const vault = await deployOnce(hre, "NFTVault", [deployer]);
  const betting = await deployOnce(hre, "SBETNFT", [deployer, exchange.address, vault]);
  await wire(hre, "NFTVault", "betting", "setBetting", betting);
  if (await deployedHas(hre, "SBET", "setHoldsStakes"))
    for (const holder of [pools, betting])
      if (!(await read("SBET", "holdsStakes", holder))) await send(hre, "SBET", "setHoldsStakes", holder, true);
  const collector = await read("TreasuryNFTFees", "FEE_COLLECTOR_ROLE");
  if (!(await read("TreasuryNFTFees", "hasRole", collector, betting)))
    await send(hre, "TreasuryNFTFees", "grantRole", collector, betting);

  const manager = await deployOnce(hre, "TreasuryNFTManager", [deployer, treasury.address]);
  await wire(hre, "TreasuryNFTManager", "nftVault", "setNFTVault", vault);
  await wire(hre, "NFTVault", "treasury", "setTreasury", manager);

  await deployOnce(hre, "SBETQuery", [exchange.address, pools, betting]);
  return true;
};
step.id = "pools-and-nfts";
step.tags = ["SBETPool", "SBETNFT", "NFTVault", "TreasuryNFTManager", "SBETQuery"];
step.dependencies = ["SBET", "TreasuryNFTFees"];

export default step;
