import { setBalance, setCode } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ContractFactory, id, ZeroAddress } from "ethers";
import hre from "hardhat";
import { PERMIT2 } from "../../../scripts/deploying/chains";
import { preflight } from "../../../scripts/deploying/preflight";
import { routerProblems } from "../../../scripts/deploying/routerFit";
import { deployLocally } from "../../../scripts/local/deployment";
import { published } from "../../../scripts/local/published";
import { UNISWAP } from "../../../scripts/local/uniswap";
import { addressFor } from "../../support/chain";
import { runTask, useScratchFolder } from "../../support/tasks";

describe("the checks of a Universal Router", () => {
  const scratch = useScratchFolder();
  let deployer, records, outside;
  beforeEach(async () => {
    [deployer] = (await deployLocally(hre)).accounts;
    records = await hre.deployments.all();
    const [weth, universalRouter, v2Factory, v3Quoter] = [
      "WETH",
      "UniversalRouter",
      "UniswapV2Factory",
      "UniswapV3Quoter",
    ].map((name) => records[name].address);
    outside = { weth, permit2: PERMIT2, universalRouter, v2Factory, v3Quoter };
  });

  const problems = (changes) => routerProblems(hre.network.provider, { ...outside, ...changes });
  async function deploy(file, ...args) {
    const { abi, bytecode } = published(file);
    return (await new ContractFactory(abi, bytecode, deployer).deploy(...args)).getAddress();
  }

  it("name the one thing for which a real router was built otherwise", async () => {
    expect(await problems({})).to.deep.equal([]);
    const otherPermit2 = addressFor("permit2");
    await setCode(otherPermit2, await hre.ethers.provider.getCode(PERMIT2));
    const otherWeth = await deploy("canonical-weth/build/contracts/WETH9.json");

    for (const [index, value, expected, wethBalance = 0] of [
      [0, otherPermit2, "another Permit2"],
      [0, addressFor("nothing"), "another Permit2"],
      [1, otherWeth, "another WETH"],
      [1, otherWeth, "another WETH", 1],
      [2, await deploy(UNISWAP.v2Factory, ZeroAddress), "pairs of the v2 factory", 1],
      [3, addressFor("factory"), "which the quoter prices"],
      [4, id("a fork's pair"), "pairs of the v2 factory"],
      [5, id("a fork's pool"), "which the quoter prices"],
    ] as const) {
      await setBalance(outside.weth, wethBalance);
      const universalRouter = await deploy(UNISWAP.router, records.UniversalRouter.args[0].with(index, value));
      const found = await problems({ universalRouter });
      expect(found, `parameter ${index}`).to.have.length(1);
      expect(found[0]).to.include(expected);
    }
  });

  it("refuse the first Quoter, and before deploying a contract that is no router", async () => {
    const first = "@uniswap/v3-periphery/artifacts/contracts/lens/Quoter.sol/Quoter.json";
    const v3Quoter = await deploy(first, records.UniswapV3Factory.address, outside.weth);
    expect(await problems({ v3Quoter })).to.deep.equal([`${v3Quoter} is not a QuoterV2.`]);

    await hre.deployments.delete("UniswapVenue");
    const settings = { outside: { ...outside, universalRouter: outside.weth } };
    process.env.SBET_SETTINGS = scratch("settings.json", JSON.stringify(settings));
    await expect(preflight(hre).finally(() => delete process.env.SBET_SETTINGS)).to.be.rejectedWith(
      "does not read a swap",
    );
  });

  it("have the doctor find a router that cannot decode what the deployed venue sends", async () => {
    // It reverts as router 2.1.1 does when the sixth argument is missing.
    await setCode(outside.universalRouter, `0x63${id("SliceOutOfBounds()").slice(2, 10)}5f526004601cfd`);
    await expect(runTask("doctor")).to.be.rejectedWith("UniswapVenue sends five arguments");
  });
});
