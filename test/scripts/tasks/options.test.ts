import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther, parseUnits } from "ethers";
import hre from "hardhat";
import { deployLocally, fund } from "../../../scripts/local/deployment";
import { DAY, dayOf, formatTime } from "../../../scripts/time";
import { MAX_PRICE, Options } from "../../../sdk";
import { deployed } from "../../support/deployed";
import { failureOf } from "../../support/errors";
import { runTask } from "../../support/tasks";

const usd = (amount) => parseUnits(`${amount}`, 6);

describe("the tasks for options and bets on prices", () => {
  let local, options, alice, bob, carol;
  const refusal = async (task, args = {}) => (await failureOf(runTask(task, args))).message;
  beforeEach(async () => {
    local = await deployLocally(hre);
    [, alice, bob, carol] = local.accounts;
    options = await Options.connect({ contracts: await hre.deployments.all() }, bob);
  });

  /** Bob buys a call at 2,200 for 12 from each seller. Each of them has deposited 1,000. Gives its expiry. */
  async function buyCalls(days, ...sellers) {
    const expiry = (Math.floor((await time.latest()) / DAY) + days) * DAY + 8 * 3_600;
    const call = { marketId: 0, expiry, strike: parseEther("2200"), isCall: true, size: parseEther("1") };
    for (const account of [bob, ...sellers]) {
      await fund(local.token6, account, usd(1_000), options.address);
      await options.withRunner(account).deposit(usd(1_000));
    }
    const terms = { ...call, taker: bob.address, premium: usd(12), nonce: days, deadline: expiry };
    for (const seller of sellers) await options.trade(await options.withRunner(seller).signQuote(terms));
    return expiry;
  }

  it("settle each due expiry in batches, and show the hold until then", async () => {
    const [first, second] = [await buyCalls(2, alice, carol), await buyCalls(3, alice)];
    expect(await runTask("options:account", { account: alice.address })).to.match(
      /^Cash +2024\.00\n.*Health factor +6\.\d\d\n.*ETH-\w+-2200-C +-1 +\d/s,
    );
    await time.increase(900);
    await runTask("feed:move", { price: "2300.50" });
    expect(await runTask("doctor")).to.match(/Warning: Withdrawals .* over 5%.*No problem/s);
    await runTask("clock:wind", { time: "4d" });
    expect(await runTask("status")).to.match(/Withdrawals +held: an expiry of ETH.*ETH +2300\.5 +60% .* 25h +open/s);
    expect(await refusal("doctor")).to.include("Run options:settle");

    expect((await runTask("options:settle", { batch: 1 })).split("\n")).to.deep.equal(
      [second, first].map((expiry) => `Settled the ETH expiry of ${formatTime(expiry)}, at 2300.5.`),
    );
    expect(await runTask("options:settle")).to.equal("No expiry is due.");
    // 2,000, and three calls that each cost 12 and paid 100.50.
    expect(await runTask("options:account", { account: bob.address })).to.match(/Can withdraw +2265\.50\nIt has no/);
  });

  it("wind up a market only after 7 days of an outage on record", async () => {
    await buyCalls(60, alice);
    const market = "eth";
    expect(await runTask("options:check-feed", { market })).to.equal("ETH has a usable price, 2000.");
    expect(await refusal("options:close-market", { market })).to.include("has a usable price");
    await time.increase(2 * DAY);
    expect(await refusal("options:close-market", { market })).to.include("Run options:check-feed ETH");
    expect(await runTask("options:check-feed", { market })).to.match(/at most 25h old.*on record since/s);
    expect(await runTask("options:account", { account: alice.address })).to.match(/not known.*nothing, as ETH/s);
    expect(await refusal("options:close-market", { market })).to.include("between");
    await time.increase(7 * DAY);

    expect(await runTask("options:close-market", { market })).to.include("wound up for good, at 2000.");
    await runTask("options:settle");
    expect(await runTask("options:show")).to.match(/Withdrawals +flowing.*wound up at/s);
  });

  it("step a volatility in percent, and say when it can move again", async () => {
    const set = (percent) => ({ market: "ETH", percent });
    expect(await refusal("options:set-volatility", set("0.65"))).to.include("in percent a year, from 10 to 300");
    expect(await refusal("options:set-volatility", set("85"))).to.include("Set 70% now");
    expect(await refusal("options:set-volatility", { ...set("65"), market: "BTC" })).to.include("There is ETH.");

    const told = await runTask("options:set-volatility", set("50.25%"));

    const next = `allowed from ${formatTime(Math.ceil((await time.latest()) / 60) * 60 + DAY)}`;
    expect(told).to.include(next);
    expect((await options.markets())[0].vol).to.equal(parseEther("0.5025"));
    expect(await refusal("options:set-volatility", set("55"))).to.include(next);
  });

  it("add a market, which opens a week later, until the first deposit", async () => {
    const feed = (await hre.ethers.deployContract("TestFeed", ["BTC / USD", 90_000e8])).target;
    const market = { symbol: "btc", feed, volatility: "55", maxAge: "70m" };
    expect(await refusal("options:add-market", { ...market, symbol: "SOL" })).to.include("not the price of SOL");
    expect(await refusal("options:add-market", { ...market, symbol: "ETH" })).to.include("for ETH already");

    expect(await runTask("options:add-market", market)).to.include(
      `Added BTC, at 90000 dollars. It trades from ${formatTime((await time.latest()) + 7 * DAY)}.`,
    );
    expect((await options.markets())[1]).to.include({ feed, maxAge: 4_200n, vol: parseEther("0.55") });

    await buyCalls(30, alice);
    const sol = { symbol: "sol", feed: (await hre.ethers.deployContract("TestFeed", ["SOL / USD", 150e8])).target };
    expect(await refusal("options:add-market", { ...market, ...sol })).to.include("before the first deposit");
  });

  it("open a bet once, in dollars and with an offset, and settle it after the clock is wound past it", async () => {
    const day = dayOf((await time.latest()) + 5 * DAY);
    const bet = { feed: "ETH", price: "2100.5", time: `${day}T18:00+02:00` };
    const title = `ETH / USD at or above 2100.5 at ${day} 16:00 UTC`;
    expect(await refusal("price-bet:open", { ...bet, price: "2,100" })).to.include("must be a plain number");
    expect(await refusal("price-bet:open", { ...bet, time: "30m" })).to.include("give --closes");
    expect(await refusal("price-bet:open", { ...bet, closes: "9d" })).to.include("must be before the time");

    const told = await runTask("price-bet:open", bet);

    const [match] = /0x\w{64}/.exec(told);
    expect(told).to.include(`Opened: ${title}`).and.include(`until ${day} 15:00 UTC`);
    expect((await (await deployed("PriceResolver")).getBet(match)).price).to.equal(2_100.5e8);
    expect(await runTask("price-bet:open", bet)).to.include("Already opened");
    expect(await refusal("price-bet:settle", { match })).to.include("its time has not passed");
    await runTask("feed:move", { price: "2100.5" });
    await runTask("clock:wind", { time: "9d" });
    expect(await runTask("price-bet:show")).to.include(`${title}  due`);
    expect(await runTask("price-bet:settle")).to.equal(`${title}: yes.`);
    expect((await local.exchange.contract.getMatchState(match)).price).to.equal(MAX_PRICE);
    expect(await runTask("price-bet:settle")).to.equal("No bet on a price is due.");
  });
});
