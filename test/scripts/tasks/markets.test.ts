import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { Wallet } from "ethers";
import hre from "hardhat";
import { deployLocally } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { MARKET_RESULT_TYPES } from "../../../sdk";
import { failureOf } from "../../support/errors";
import { runTask } from "../../support/tasks";

describe("the market tasks", () => {
  let markets, token6, accounts;
  const market = "0";
  const create = (args = {}) =>
    runTask("market:create", { question: "Rain?", token: "TestToken6", closes: "2d", liquidity: "100", ...args });
  const refusal = async (action) => (await failureOf(action)).message;

  beforeEach(async () => {
    ({ markets, token6, accounts } = await deployLocally(hre));
    await token6.mint(accounts[0], 500_000_000);
  });

  it("take a market from creation to the seed's return", async () => {
    expect(await create({ graderFee: "0.5" })).to.contain("Created market 0");
    expect(await runTask("market:show", { market })).to.match(/Stage +trading[^]*Yes +50\.0% +0xffffffff/);

    await time.increase(2 * DAY);
    expect(await runTask("market:show")).to.contain("waiting for graders");
    expect(await runTask("market:resolve", { market, outcome: "no" })).to.contain("can be disputed until");
    expect(await refusal(runTask("market:finalize", { market }))).to.contain("DisputeWindowNotPassed");
    await time.increase(DAY);
    await runTask("market:finalize", { market });

    expect(await runTask("market:show")).to.contain("final: No");
    expect(await runTask("claim")).to.equal("Claimed 100.0 tUSD from the seed of market 0.");
    expect(await token6.balanceOf(accounts[0])).to.equal(500_000_000);
  });

  it("gather a quorum from another machine, and overturn the answer", async () => {
    const remote = Wallet.createRandom();
    await create({ graders: `${accounts[0].address},${remote.address}` });
    await time.increase(2 * DAY);
    const sign = (winningOutcome) =>
      remote.signTypedData(markets.domain, MARKET_RESULT_TYPES, { marketId: 0, winningOutcome });
    const own = await runTask("market:resolve", { market, outcome: "Yes", signOnly: true });

    expect(await refusal(runTask("market:resolve", { market, outcome: "Yes", signatures: [own] }))).to.contain(
      "1 of 2 signatures",
    );
    expect(
      await refusal(runTask("market:resolve", { market, outcome: "Yes", signatures: [await sign(1)] })),
    ).to.contain("Signature 1 is not");
    await runTask("market:resolve", { market, outcome: "Yes", signatures: [await sign(0)] });
    await runTask("market:dispute", { market, reason: "Dry" });
    expect(await runTask("market:show")).to.contain("Yes is disputed");
    await runTask("market:verdict", { market, outcome: "1" });
    expect((await markets.get(0)).winningOutcome).to.equal(1);
  });

  it("refuse an outcome that could be a label or an index", async () => {
    await create({ outcomes: ["1", "2", "3+"] });
    await time.increase(2 * DAY);

    expect(await refusal(runTask("market:resolve", { market, outcome: "1" }))).to.contain("more than one outcome");
    await runTask("market:resolve", { market, outcome: "#0" });
    expect((await markets.get(0)).winningOutcome).to.equal(0);
  });

  it("show a creator's text without obeying it, and void", async () => {
    await create({ question: "Rain?\u001b[2J" });
    await runTask("market:void", { market });
    expect(await runTask("market:show")).to.match(/void +Rain\?\\u\{1b\}\[2J/);
  });

  it("warn of the refund rule, and of a creator who grades", async () => {
    const warnings = async (args) => {
      const [lines, { log, error }] = [[], console];
      Object.assign(console, { log() {}, error: (line) => lines.push(line) });
      const terms = { question: "Rain?", token: "TestToken6", closes: "2d", liquidity: "100", ...args };
      await hre.run("market:create", terms).finally(() => Object.assign(console, { log, error }));
      return lines.join("\n");
    };

    expect(await warnings({}))
      .to.contain("wash-trade")
      .and.contain("your own market's graders");
    expect(await warnings({ voidRule: "even", graders: accounts[3].address })).to.equal("");
  });

  it("send an unanswered market to the council, which voids it", async () => {
    await create({ voidRule: "even" });
    await time.increase(2 * DAY);

    expect(await runTask("market:dispute", { market, reason: "Silence" })).to.contain("to the council");
    expect(await runTask("market:show", { market })).to.match(
      /with the council, unanswered[^]*A void pays +1\/2 a share/,
    );
    expect(await runTask("market:resolve", { market, outcome: "No" })).to.contain("can be disputed until");
    const signatures = [await runTask("market:council-void", { market, signOnly: true })];
    expect(await runTask("market:council-void", { market, signatures })).to.equal("Market 0 is void.");
  });

  it("refuse bad options before any transaction", async () => {
    const nonce = await accounts[0].getNonce();
    const wrong = [
      [{ closes: "2099-02-30" }, "--closes must be a UTC time"],
      [{ closes: "2099-05-01T18:00" }, "--closes must be a UTC time"],
      [{ closes: "2020-05-01" }, "after the chain's time"],
      [{ liquidity: "1,000" }, "--liquidity must be a plain number"],
      [{ liquidity: "0.0000001" }, "at most 6 decimals"],
      [{ liquidity: "501" }, "holds 500.0 tUSD"],
      [{ token: "Nothing" }, "token must be an address"],
      [{ outcomes: ["Yes"] }, "2 to 20 labels"],
      [{ voidRule: "half" }, "--void-rule must be even or refund"],
    ];
    for (const [args, message] of wrong) expect(await refusal(create(args))).to.contain(message);
    expect(await accounts[0].getNonce()).to.equal(nonce);
  });
});
