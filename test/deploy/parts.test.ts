import { mkdirSync, readdirSync } from "node:fs";
import { expect } from "chai";
import hre from "hardhat";
import { estimateCost } from "../../scripts/deploying/cost";
import { PARTS, withNeeds } from "../../scripts/deploying/parts";
import { deployed } from "../support/deployed";
import { deploySafe } from "../support/safe";
import { runTask, useScratchFolder } from "../support/tasks";

describe("a deployment of some parts", () => {
  const scratch = useScratchFolder();
  const { deployments: folder } = hre.config.paths;
  afterEach(() => {
    delete process.env.SBET_SETTINGS;
    hre.config.paths.deployments = folder;
  });

  const use = (settings) => (process.env.SBET_SETTINGS = scratch("settings.json", JSON.stringify(settings)));
  const deployAfresh = async () => Object.keys(await hre.deployments.run(undefined, { resetMemory: true }));
  const deployMore = () => runTask("deploy:runDeploy", { write: false });

  it("pulls in what a part needs", () => {
    expect(withNeeds([])).to.deep.equal(["exchange"]);
    expect(withNeeds(["query"])).to.deep.equal(["exchange", "treasury-modules", "pools", "nfts", "query"]);
  });

  it("can be sports alone, on which the tasks work or name the missing part", async () => {
    use({ parts: ["sports"] });
    expect(await deployAfresh()).to.have.members([
      "SBETTreasury",
      "SBET",
      "SportsResolver",
      "TestToken6",
      "TestToken18",
    ]);

    expect(await runTask("doctor"))
      .to.include("left out: markets, treasury-modules")
      .and.include("No problem");
    expect(await runTask("status")).to.match(/Parts +exchange, sports\n/);
    expect(await runTask("treasury:report")).to.include("Unswept");
    expect(await (await deployed("SBETTreasury")).isAccruer(await deployed("SBET"))).to.equal(true);
    for (const [task, args, part] of [
      ["market:show", {}, "markets"],
      ["pool:show", { pool: "0" }, "pools"],
      ["nft:show", { match: "1" }, "nfts"],
      ["integrators:pay", {}, "partners"],
      ["fees:distribute", { token: "ETH" }, "treasury-modules"],
    ] as const)
      await expect(runTask(task, args)).to.be.rejectedWith(`the part "${part}"`);

    use({ parts: ["sports", "pools"] });
    await expect(runTask("doctor")).to.be.rejectedWith('SBETPool is not deployed. It comes with the part "pools"');
    expect((await estimateCost(hre)).parts.map(({ name }) => name)).to.deep.equal(["pools"]);
    use({ parts: ["sport"] });
    await expect(runTask("doctor")).to.be.rejectedWith("parts.0");
  });

  it("grows after the hand-over, once a Safe has executed the wiring", async () => {
    const [deployer, ...owners] = (await hre.ethers.getSigners()).slice(0, 3);
    const safe = await deploySafe(owners, 2);
    mkdirSync((hre.config.paths.deployments = scratch("records")));
    use({ parts: [], admin: safe.address });
    await deployAfresh();

    use({ admin: safe.address });
    expect(await deployMore())
      .to.include("Not finished")
      .and.include("SBET.setHoldsStakes")
      .and.not.include("Warning");
    const nonce = await deployer.getNonce();
    expect(await deployMore()).to.include("Not finished");
    const files = readdirSync(scratch("records"));
    expect(files).to.have.length(1);
    await expect(runTask("doctor")).to.be.rejectedWith("SBETTreasury.feeManager is 0x0");

    await safe.executeFile(scratch(`records/${files[0]}`));

    expect(await deployMore()).not.to.include("Not finished");
    expect(await deployer.getNonce()).to.equal(nonce);
    expect(await runTask("doctor"))
      .to.include("No problem")
      .and.not.match(/: owner|_ROLE/);
    expect(await (await deployed("SBETPool")).owner()).to.equal(safe.address);
    const ours = Object.keys(await hre.deployments.all()).filter(
      (name) => !/^(Test|UniswapV\d|Universal|WETH)/.test(name),
    );
    // Only a file that names it gets the last part.
    const all = Object.values(PARTS).flatMap(({ contracts }) => contracts);
    expect([...ours, "CrossChainSettlement"]).to.have.members(all);
  });
});
