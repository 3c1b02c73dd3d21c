import { mkdirSync, readdirSync } from "node:fs";
import { expect } from "chai";
import hre from "hardhat";
import { estimateCost } from "../../../scripts/deploying/cost";
import { preflight } from "../../../scripts/deploying/preflight";
import { deployLocally } from "../../../scripts/local/deployment";
import { unwrapStepError, UserError } from "../../../scripts/userError";
import { addressFor } from "../../support/chain";
import { deployed } from "../../support/deployed";
import { deploySafe } from "../../support/safe";
import { runTask, useScratchFolder, withSettings } from "../../support/tasks";
import { addV4, deployV4, HOOKED } from "./v4";

const setUp = hre.deployments.createFixture(async () => ({ ...(await deployLocally(hre)), v4: await deployV4() }));

describe("adding Uniswap v4 to a deployment", () => {
  const scratch = useScratchFolder();
  const { deployments: folder } = hre.config.paths;
  let accounts, token6, v4;
  beforeEach(async () => ({ accounts, token6, v4 } = await setUp()));
  afterEach(() => (hre.config.paths.deployments = folder));

  const doctor = (uniswapV4, more = {}) => withSettings({ uniswapV4, ...more }, () => runTask("doctor"));

  it("is refused before anything is sent, for a router, quoter or hook that does not fit", async () => {
    const { UniswapV3Quoter } = await hre.deployments.all();
    const routerWith = async (index, value) => (await v4.deployRouter(v4.parameters.with(index, value))).target;
    for (const [changes, words] of [
      [{ universalRouter: undefined }, "does not trade in the v4 pools"],
      [{ universalRouter: await routerWith(6, addressFor("manager")) }, "does not trade in the v4 pools"],
      [{ universalRouter: await routerWith(1, token6.target) }, "another WETH"],
      [{ universalRouter: v4.settings.quoter }, "does not read a v4 swap"],
      [{ quoter: UniswapV3Quoter.address }, "is not a V4Quoter"],
      [{ quoter: v4.router.target }, "is not a V4Quoter"],
      [{ tiers: [{ ...HOOKED, hooks: addressFor("hook") }] }, "There is no hook"],
      [{ tiers: [{ ...HOOKED, tickSpacing: 0 }] }, "uniswapV4.tiers.0.tickSpacing"],
    ] as const) {
      const uniswapV4 = { ...v4.settings, ...changes };
      await expect(withSettings({ uniswapV4 }, () => preflight(hre))).to.be.rejectedWith(words);
    }
    const shown = await addV4({ quoter: v4.settings.quoter }).catch(unwrapStepError);
    expect(shown).to.be.instanceOf(UserError);
    expect(shown.message).to.match(/^The Universal Router .* does not trade in the v4 pools.*\nCorrect .*$/);
    expect(await hre.deployments.getOrNull("UniswapV4Venue")).to.equal(undefined);
  });

  it("follows the file's tiers, and has the doctor name what differs from the file", async () => {
    await expect(doctor(v4.settings)).to.be.rejectedWith("UniswapV4Venue is not deployed");
    const { parts } = await withSettings({ uniswapV4: v4.settings }, () => estimateCost(hre));
    expect(parts.map(({ name }) => name)).to.deep.equal(["Uniswap v4"]);
    await addV4(v4.settings);
    expect(await doctor(v4.settings)).to.include("No problem");

    const [venue, swapAndBet] = [await deployed("UniswapV4Venue"), await deployed("SwapAndBet")];
    const hookless = { ...v4.settings, tiers: [] };
    await expect(doctor(hookless)).to.be.rejectedWith("tiers are not as");
    await expect(doctor({ ...hookless, universalRouter: addressFor("router") })).to.be.rejectedWith("for good");
    await addV4(hookless);
    expect(await venue.getTiers()).to.deep.equal([]);

    await swapAndBet.setHandler(venue, false);
    await expect(doctor(hookless)).to.be.rejectedWith("SwapAndBet.isHandler is false for UniswapV4Venue");
    expect(await doctor(undefined)).to.include("No problem");
  });

  it("after the hand-over, gives the admin the venue and a file of the calls that allow it", async () => {
    const safe = await deploySafe(accounts.slice(5, 6), 1);
    const more = { admin: safe.address };
    await addV4(undefined, more);
    const runAgain = async (uniswapV4, name) => {
      mkdirSync((hre.config.paths.deployments = scratch(name)));
      const output = await withSettings({ uniswapV4, ...more }, () => runTask("deploy:runDeploy", { write: false }));
      expect(output).to.include("Not finished");
      await expect(doctor(uniswapV4, more)).to.be.rejectedWith("UniswapV4Venue");
      await safe.executeFile(`${scratch(name)}/${readdirSync(scratch(name)).find((file) => file.includes("admin"))}`);
      expect(await doctor(uniswapV4, more)).to.include("No problem");
    };

    await runAgain(v4.settings, "first");
    expect(await (await deployed("UniswapV4Venue")).owner()).to.equal(safe.address);
    await runAgain({ ...v4.settings, tiers: [] }, "second");
  });
});
