import { time } from "@nomicfoundation/hardhat-network-helpers";
import { blackScholes } from "black-scholes";
import { expect } from "chai";
import { formatUnits, ZeroAddress } from "ethers";
import hre from "hardhat";
import { DAY } from "../../scripts/time";
import { atSecond, secondOf, stub } from "../support/chain";
import { deployChainlink } from "./chainlink";
import { HOUR, marketOn, MAX_AGE, setUpOptions, wad } from "./support";

describe("OptionsExchange: markets", () => {
  it("keeps each privileged function to its role, and ends a power with the role", async () => {
    const { options, feed, admin, alice, refuses } = await setUpOptions();
    const [role, unauthorized] = [await options.RISK_ROLE(), "AccessControlUnauthorizedAccount"];
    await refuses(options.connect(alice).setVolatility(0, wad(0.7)), unauthorized);
    await refuses(options.connect(alice).grantRole(role, alice), unauthorized);

    await options.grantRole(role, alice);
    await options.revokeRole(role, admin);
    await refuses(options.connect(alice).addMarket(marketOn(feed)), unauthorized);
    await refuses(options.setVolatility(0, wad(0.7)), unauthorized);
    await expect(options.connect(alice).setVolatility(0, wad(0.7)))
      .to.emit(options, "VolatilitySet")
      .withArgs(0, wad(0.7));
  });

  describe("adding one", () => {
    for (const decimals of [0, 8, 18])
      it(`reads a feed with ${decimals} decimals`, async () => {
        const { options, admin } = await setUpOptions();
        const feed = await deployChainlink(admin, decimals);
        await feed.report(96_500n * 10n ** BigInt(decimals));

        const adding = await options.addMarket(marketOn(feed.address, { symbol: "AZ09AZ09AZ" }));
        const opensAt = BigInt((await secondOf(adding)) + 7 * DAY);
        await expect(adding).to.emit(options, "MarketAdded").withArgs(1, "AZ09AZ09AZ", feed.address, opensAt);
        expect((await options.getMarket(1)).toObject()).to.include({ opensAt, lastPrice: wad(96_500), vol: wad(0.6) });
        expect([await options.marketCount(), await options.spotOf(1)]).to.eql([2n, wad(96_500)]);
      });

    it("opens it after 7 days, and adds none once the exchange holds anything", async () => {
      const { options, feed, alice, bob, deposit, report, trade, day, refuses } = await setUpOptions();
      const opensAt = (await secondOf(options.addMarket(marketOn(feed)))) + 7 * DAY;
      await deposit(alice, 10_000);
      await refuses(options.addMarket(marketOn(feed, { symbol: "SOL" })), "MarketsAreFixed");

      await time.increaseTo(opensAt - 60);
      await report(2_000);
      await atSecond(opensAt - 1);
      await refuses(trade(bob, alice, { marketId: 1, expiry: day(11) }), "OptionMarketNotOpen").withArgs(1);
      await expect(trade(bob, alice, { marketId: 1, expiry: day(11) })).to.emit(options, "OptionTraded");
    });

    it("refuses bad terms, and a feed that has no price", async () => {
      const { options, feed, admin, report, refuses } = await setUpOptions();
      for (const fields of [
        ...["", "ETH", "btc", "A-B", "A:", "@", "ABCDEFGHIJK"].map((symbol) => ({ symbol })),
        ...[599, 2 * DAY + 1].map((maxAge) => ({ maxAge })),
        { feed: (await deployChainlink(admin, 19)).address },
      ])
        await refuses(options.addMarket(marketOn(feed, fields)), "InvalidMarketTerms");
      for (const vol of [wad(0.1) - 1n, wad(3) + 1n])
        await refuses(options.addMarket(marketOn(feed, { vol })), "InvalidVolatility");
      await report(0);
      await refuses(options.addMarket(marketOn(feed)), "NoUsablePrice");
      await refuses(options.getMarket(1), "UnknownOptionMarket").withArgs(1);
    });
  });

  it("moves a volatility by at most 0.1, once a day", async () => {
    const { options, refuses } = await setUpOptions();
    for (const vol of [wad(0.7) + 1n, wad(0.5) - 1n]) await refuses(options.setVolatility(0, vol), "InvalidVolatility");
    const allowedAt = (await secondOf(options.setVolatility(0, wad(0.5)))) + DAY;

    await atSecond(allowedAt - 1);
    await refuses(options.setVolatility(0, wad(0.4)), "VolatilityTooSoon").withArgs(allowedAt);
    await options.setVolatility(0, wad(0.4));
    expect((await options.getMarket(0)).vol).to.equal(wad(0.4));
  });

  describe("the spot", () => {
    it("is unusable once it is older than maxAge, not above zero, absurd, or from the future", async () => {
      const { options, report } = await setUpOptions({ chainlink: true });
      for (const [dollars, spot] of [
        [-1, 0],
        [1e12 + 1, 0],
        [1e12, 1e12],
      ]) {
        await report(dollars);
        expect(await options.spotOf(0)).to.equal(wad(spot));
      }
      await time.increase(MAX_AGE);
      expect(await options.spotOf(0)).to.equal(wad(1e12));
      await time.increase(1);
      expect([await options.spotOf(0), await options.sequencerFeed()]).to.eql([0n, ZeroAddress]);

      const mock = await hre.ethers.deployContract("MockFeed");
      await mock.report(1, 8, await time.latest());
      await options.addMarket(marketOn(mock));
      await mock.report(1, 8, (await time.latest()) + 100);
      expect(await options.spotOf(1)).to.equal(0);
    });

    it("is unusable while the sequencer is down, and for an hour after", async () => {
      const { options, uptime, alice, bob, deposit, trade, refuses } = await setUpOptions({ sequencer: true });
      expect(await options.sequencerFeed()).to.equal(uptime);
      await deposit(alice, 10_000);

      await uptime.report(1);
      await time.increase(2 * HOUR);
      await refuses(trade(bob, alice), "NoUsablePrice");
      await atSecond((await secondOf(uptime.report(0))) + HOUR);
      await refuses(trade(bob, alice), "NoUsablePrice");
      await expect(trade(bob, alice)).to.emit(options, "OptionTraded");

      await stub("reverts", uptime.target as string);
      expect(await options.spotOf(0)).to.equal(0);
    });
  });

  describe("a dead feed", () => {
    /** Bob has a call at the money with 60 days to run. The feed last said 2,100, and has just been found stale. */
    async function setUp(variant = {}) {
      const f = await setUpOptions({ chainlink: true, ...variant });
      await f.deposit(f.alice, 10_000);
      await f.trade(f.bob, f.alice, { strike: 2_000, expiry: f.day(60) });
      await f.trade(f.bob, f.alice);
      await f.report(2_100);
      await time.increase(MAX_AGE);
      return { ...f, since: await secondOf(f.options.connect(f.stranger).checkFeed(0)) };
    }

    it("lets anyone wind its market up after 7 days, at the marks on its last price", async () => {
      const { options, token, alice, bob, stranger, since, trade, report, day, refuses } = await setUp();
      await expect(options.checkFeed(0)).not.to.emit(options, "FeedChecked");
      await atSecond(since + 7 * DAY - 1);
      await refuses(options.closeMarket(0), "FeedNotDead").withArgs(0);
      await expect(options.connect(stranger).closeMarket(0)).to.emit(options, "MarketClosed").withArgs(0, wad(2_100));

      await report(5_000);
      for (const call of [
        () => options.closeMarket(0),
        () => options.checkFeed(0),
        () => options.setVolatility(0, wad(0.7)),
        () => trade(bob, alice, { expiry: day(60) }),
      ])
        await refuses(call(), "OptionMarketNotOpen");
      expect([await options.spotOf(0), await options.dueExpiry(0)]).to.eql([0n, BigInt(day(60))]);

      for (const expiry of [day(60), day(1)]) await options.settleExpiry(0, expiry, 10);
      for (const account of [alice, bob])
        await options.connect(account).withdraw(await options.withdrawable(account), account);
      const mark = blackScholes(2_100, 2_000, (day(60) - since - 7 * DAY) / (365 * DAY), 0.6, 0, "call");
      expect(Number(formatUnits(await token.balanceOf(bob), 6))).to.be.closeTo(1_100 + mark, 2e-6);
      expect(await token.balanceOf(options)).to.be.at.most(1);
    });

    for (const reply of ["reverts", "returns two words"])
      it(`settles on the last price that the exchange saw, if the feed ${reply}`, async () => {
        const { options, feed, since, day, refuses } = await setUp();
        await stub(reply, feed.target as string);
        await refuses(options.settleExpiry(0, day(1), 10), "ExpiryNotPriced");
        await atSecond(since + 7 * DAY);
        await options.closeMarket(0);
        expect(await options.settlementPrice(0, day(1))).to.equal(wad(2_000));
      });

    it("counts the 7 days anew after a usable price, or if nobody closed it in 14", async () => {
      const { options, since, report, refuses } = await setUp();
      await atSecond(since + 14 * DAY + 1);
      await refuses(options.closeMarket(0), "FeedNotDead");
      await expect(options.checkFeed(0))
        .to.emit(options, "FeedChecked")
        .withArgs(0, since + 14 * DAY + 2);

      await report(2_000);
      await expect(options.checkFeed(0)).to.emit(options, "FeedChecked").withArgs(0, 0);
      await time.increase(7 * DAY);
      await refuses(options.closeMarket(0), "FeedNotDead");
    });

    it("does not take two outages a week apart for one, though nobody called between them", async () => {
      const { options, since, report, refuses } = await setUp();
      await time.increaseTo(since + 5 * DAY);
      await report(2_000);
      await time.increaseTo(since + 7 * DAY);
      expect(await options.spotOf(0)).to.equal(0);
      await refuses(options.closeMarket(0), "FeedNotDead");
    });

    for (const hasWorked of [true, false])
      it(`${hasWorked ? "keeps" : "closes"} a reporting market whose sequencer has ${hasWorked ? "" : "not "}been up since`, async () => {
        const { options, uptime, report, refuses } = await setUpOptions({ sequencer: true });
        await uptime.report(1);
        await options.checkFeed(0);
        await time.increase(7 * DAY);
        if (hasWorked) await uptime.report(0);
        await report(2_000);

        if (hasWorked) await refuses(options.closeMarket(0), "FeedNotDead");
        else await expect(options.closeMarket(0)).to.emit(options, "MarketClosed");
      });

    it("leaves the risk role no say in what the wound-up options pay", async () => {
      const { options, refuses } = await setUp();
      await refuses(options.setVolatility(0, wad(0.7)), "NoUsablePrice");
    });
  });
});
