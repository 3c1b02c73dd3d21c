import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther, ZeroHash } from "ethers";
import hre from "hardhat";
import { estimateCost } from "../../scripts/deploying/cost";
import { checkOptionSettings } from "../../scripts/deploying/optionSettings";
import { DAY } from "../../scripts/time";
import { addressFor } from "../support/chain";
import { deployed } from "../support/deployed";
import { printedBy, runTask, useScratchFolder } from "../support/tasks";

const BASE = "8453";

describe("adding options to a live deployment", () => {
  const scratch = useScratchFolder();
  const { getChainId } = hre;
  let token, market;
  const use = (settings) => (process.env.SBET_SETTINGS = scratch("settings.json", JSON.stringify(settings)));
  const newFeed = (name, answer) => hre.ethers.deployContract("TestFeed", [name, answer]);
  const deploy = (resetMemory = false) => hre.deployments.run(undefined, { resetMemory });

  beforeEach(async () => {
    hre.getChainId = async () => BASE;
    token = (await hre.ethers.deployContract("TestToken6")).target;
    const feed = (await newFeed("ETH / USD", 2_000e8)).target;
    market = { symbol: "ETH", feed, maxAgeSeconds: 3_600, volatilityPercent: 62.5 };
    use({ parts: [] });
    await deploy(true);
  });
  afterEach(() => {
    hre.getChainId = getChainId;
    delete process.env.SBET_SETTINGS;
  });

  it("refuses a token, a feed or an age that could never be changed", async () => {
    const slow = await newFeed("ETH / USD", 2_000e8);
    for (let round = 0; round < 3; round++) await time.increase(DAY).then(() => slow.report(2_000e8));
    const noHistory = await hre.ethers.deployContract("MockFeed");
    await noHistory.report(2_000e8, 8, await time.latest());
    const withFeed = async (feed) => ({ markets: [{ ...market, feed: (await feed).target }] });
    const withSequencer = async (answer) => ({ sequencerFeed: (await newFeed("Uptime", answer)).target });

    for (const [change, message] of [
      [{ token: market.feed }, /options\.token: .* is not an ERC-20/],
      [{}, /options\.markets\.0: .* over the 1h allowed/],
      [await withFeed({ target: addressFor("nothing") }), /There is no contract/],
      [await withFeed({ target: token }), /is not a Chainlink feed/],
      [await withFeed(newFeed("Uptime", 0)), /answers 0, which is not a price/],
      [await withFeed(newFeed("BTC / USD", 90_000e8)), /is not the price of ETH/],
      [await withFeed(newFeed("ETH / BTC", 3e6)), /is not a price in dollars/],
      [await withFeed(noHistory), /does not give its rounds/],
      [await withFeed(slow), /silent for up to 1441m.*Allow more than its heartbeat/],
      [await withSequencer(2_000e8), /options\.sequencerFeed: .* answers 0 or 1/],
      [await withSequencer(1), /does not say that the sequencer is up/],
      [await withSequencer(0), /has just come back/],
    ] as const) {
      use({ options: { token, markets: [market], ...change } });
      await expect(printedBy(() => checkOptionSettings(hre))).to.be.rejectedWith(message);
    }
    use({ parts: ["options"] });
    await expect(checkOptionSettings(hre)).to.be.rejectedWith("must name their token and markets");
  });

  it("costs what was estimated, hands over both roles, and is held to the file", async () => {
    const [[deployer], admin] = [await hre.ethers.getSigners(), addressFor("admin")];
    const settings = { admin, parts: ["options", "price-bets"], options: { token, markets: [market] } };
    use({ admin, parts: [] });
    await deploy();
    use(settings);
    expect(await printedBy(() => checkOptionSettings(hre))).to.match(/^Warning: This chain is a rollup[^\n]*$/);
    await expect(runTask("doctor")).to.be.rejectedWith(/PriceResolver is not deployed.*OptionsExchange is not/s);
    const [{ gas }, first] = [await estimateCost(hre), (await time.latestBlock()) + 1];

    await deploy();

    let used = 0n;
    for (let block = await time.latestBlock(); block >= first; block--)
      used += (await hre.ethers.provider.getBlock(block)).gasUsed;
    expect(gas).to.be.closeTo(used, used / 20n);
    const options = await deployed("OptionsExchange");
    expect((await options.getMarket(0)).vol).to.equal(parseEther("0.625"));
    for (const role of [ZeroHash, await options.RISK_ROLE()])
      expect([await options.hasRole(role, admin), await options.hasRole(role, deployer)]).to.deep.equal([true, false]);
    expect(await runTask("doctor")).to.match(/no sequencerFeed.*No problem/s);

    use({ ...settings, options: { token: admin, markets: [{ ...market, symbol: "BTC" }] } });
    await expect(runTask("doctor")).to.be.rejectedWith(/options' token is.*no BTC market.*ETH market.*does not name/s);
    use({ ...settings, options: { token, markets: [{ ...market, feed: admin, maxAgeSeconds: 600 }] } });
    await time.increase(3_600);
    await expect(runTask("doctor")).to.be.rejectedWith(/market's feed is.*maxAgeSeconds is 3600.*no usable price/s);
  });

  it("is not asked of a file that names neither part", async () => {
    const committee = { members: [addressFor(1), addressFor(2)], quorum: 2 };
    use({ council: committee, multisig: committee });
    await deploy();
    expect(await hre.deployments.getOrNull("OptionsExchange")).not.to.exist;
    await hre.deployments.delete("PriceResolver");

    expect(await runTask("doctor")).to.match(/left out: swaps, options, price-bets, cross-chain\.\nNo problem/);
    expect((await estimateCost(hre)).parts.map(({ name }) => name)).to.deep.equal(["price-bets"]);
  });
});
