import { deployedHas } from "../scripts/deploying/features";
import { deployOnce, enable, partStep, send, wire } from "../scripts/deploying/steps";

const step = partStep(
  "nfts",
  async (hre) => {
    const { deployer } = await hre.getNamedAccounts();
    const { get, read } = hre.deployments;
    const [exchange, treasury] = [await get("SBET"), await get("SBETTreasury")];

    const vault = await deployOnce(hre, "NFTVault", [deployer]);
    const betting = await deployOnce(hre, "SBETNFT", [deployer, exchange.address, vault]);
    await wire(hre, "NFTVault", "betting", "setBetting", betting);
    if (await deployedHas(hre, "SBET", "setHoldsStakes"))
      await enable(hre, "SBET", "holdsStakes", "setHoldsStakes", betting);
    const collector = await read("TreasuryNFTFees", "FEE_COLLECTOR_ROLE");
    if (!(await read("TreasuryNFTFees", "hasRole", collector, betting)))
      await send(hre, "TreasuryNFTFees", "grantRole", collector, betting);

    const manager = await deployOnce(hre, "TreasuryNFTManager", [deployer, treasury.address]);
    await wire(hre, "TreasuryNFTManager", "nftVault", "setNFTVault", vault);
    await wire(hre, "NFTVault", "treasury", "setTreasury", manager);
    return true;
  },
  "pools-and-nfts",
);
step.id = "nfts";
step.tags = ["SBETNFT", "NFTVault", "TreasuryNFTManager"];
step.dependencies = ["SBET", "TreasuryNFTFees"];

export default step;
