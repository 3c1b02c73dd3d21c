import { mkdirSync } from "node:fs";
import { expect } from "chai";
import hre from "hardhat";
import { CHAINS, PERMIT2 } from "../../scripts/deploying/chains";
import { liveContracts } from "../../scripts/deploying/outside";
import { deployLocally } from "../../scripts/local/deployment";
import { addressFor, stub } from "../support/chain";
import { deployed } from "../support/deployed";
import { useScratchFolder } from "../support/tasks";

const [UNKNOWN, SEPOLIA] = [424_242, 11_155_111];
const SWAPS = [
  ...["ProxyDeployer", "RfqSettlement", "AuctionSettlement", "BatchSettlement", "TokenTransferProxy"],
  ...["OrderGateway", "TokenOrders", "BetOrders"],
  ...["AffiliateRegistry", "Rebalancer", "SwapAndBet", "UniswapVenue", "RfqVenue", "SubContractVenue", "AuctionFiller"],
];

describe("the deploy steps on a live chain", () => {
  const scratch = useScratchFolder();
  const [{ getChainId }, { root }] = [hre, hre.config.paths];
  let deployer, weth, known;

  beforeEach(async () => {
    [deployer] = (await deployLocally(hre)).accounts;
    weth = (await hre.deployments.get("WETH")).address;
    known = { weth, permit2: PERMIT2, universalRouter: await stub("returns nothing", addressFor("router")) };
    mkdirSync(scratch("networks"));
  });
  afterEach(() => {
    hre.getChainId = getChainId;
    hre.config.paths.root = root;
  });

  /** Makes the in-process chain pass for another, with these settings. */
  function poseAs(chainId, outside = undefined) {
    hre.getChainId = async () => String(chainId);
    hre.config.paths.root = scratch(".");
    scratch(`networks/${hre.network.name}.json`, JSON.stringify({ outside }));
  }
  const run = async (resetMemory) => Object.keys(await hre.deployments.run(undefined, { resetMemory }));

  it("skip swaps where nothing is known, and add them, with no solver, once the settings name what they need", async () => {
    poseAs(UNKNOWN);
    const first = await run(true);
    expect(first).to.include.members(["SBET", "SBETTreasury"]);
    for (const name of [...SWAPS, "WETH"]) expect(first).not.to.include(name);

    poseAs(UNKNOWN, known);
    const second = await run(false);

    expect(second).to.have.members([...first, ...SWAPS]);
    const [proxy, batches] = [await deployed("TokenTransferProxy"), await deployed("BatchSettlement")];
    expect([await batches.weth(), await proxy.permit2()]).to.deep.equal([weth, PERMIT2]);
    expect([await proxy.isCaller(batches), await batches.isSolver(deployer)]).to.deep.equal([true, false]);
  });

  it("record where pools are priced, once the settings name it", async () => {
    poseAs(UNKNOWN, known);
    expect(await run(true)).not.to.include("UniswapV3Quoter");

    const v3Quoter = await stub("returns nothing", addressFor("quoter"));
    poseAs(UNKNOWN, { ...known, v3Quoter });
    expect(await run(false)).not.to.include("UniswapV2Factory");
    expect((await hre.deployments.get("UniswapV3Quoter")).address).to.equal(v3Quoter);

    poseAs(UNKNOWN, { ...known, v2Factory: addressFor("nothing") });
    await expect(run(false)).to.be.rejectedWith("no v2Factory at");
  });

  it("refuse an address without code, or part of the settings, before anything is sent", async () => {
    const [nothing, nonce] = [addressFor("nothing"), await deployer.getNonce()];

    for (const [chainId, outside, message] of [
      ...["weth", "permit2", "universalRouter"].flatMap((name) => [
        [UNKNOWN, { ...known, [name]: nothing }, `no ${name} at ${nothing}. Set outside.${name} in networks`],
        [UNKNOWN, { ...known, [name]: undefined }, `${name} is not known`],
      ]),
      [SEPOLIA, undefined, `no weth at ${CHAINS[SEPOLIA].weth}`],
    ]) {
      poseAs(chainId, outside);
      await expect(run(true)).to.be.rejectedWith(message);
    }
    expect(await deployer.getNonce()).to.equal(nonce);
  });

  it("take a known chain's addresses, unless the settings name others", async () => {
    for (const name of ["weth", "universalRouter", "v3Quoter"]) await stub("returns nothing", CHAINS[SEPOLIA][name]);

    poseAs(SEPOLIA);
    expect(await liveContracts(hre)).to.deep.equal(CHAINS[SEPOLIA]);
    poseAs(SEPOLIA, { weth });
    expect(await liveContracts(hre)).to.deep.equal({ ...CHAINS[SEPOLIA], weth });
  });
});
