import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { times } from "../support/chain";
import { marketOn, setUpOptions, wad } from "./support";

describe("OptionsExchange: bounds", () => {
  it("holds 32 instruments in an account, which can still add to one of them", async () => {
    const { alice, bob, carol, deposit, trade, sizesOf, refuses } = await setUpOptions();
    const sellers = [alice, carol];
    for (const seller of sellers) await deposit(seller, 100_000);
    for (let index = 0; index < 32; index++) await trade(bob, sellers[index % 2], { strike: 1_000 + index });

    await refuses(trade(bob, alice, { strike: 999 }), "TooManyPositions").withArgs(bob);
    await trade(bob, alice, { strike: 1_031 });
    expect(await sizesOf(bob)).to.eql([...times(31, () => wad(1)), wad(2)]);
  });

  it("has at most 16 markets", async () => {
    const { options, feed, refuses } = await setUpOptions();
    for (let id = 1; id < 16; id++) await options.addMarket(marketOn(feed, { symbol: `M${id}` }));
    await refuses(options.addMarket(marketOn(feed)), "InvalidMarketTerms");
  });

  it("[bound] withdraws from, liquidates and settles 32 shorts in 16 markets, each in one transaction", async () => {
    const f = await setUpOptions({ chainlink: true, markets: 16 });
    const { options, alice, bob, carol, day } = f;
    await f.deposit(alice, 20_000);
    await f.deposit(carol, 1_000_000);
    for (let index = 0; index < 32; index++)
      await f.trade(bob, alice, { marketId: index % 16, strike: 2_100, expiry: day(10 + index) });
    for (let round = 0; round < 16; round++) await f.report(2_000);

    await f.withdraw(alice, 1);
    await f.report(3_600);
    await f.liquidate(carol, alice);
    expect(await f.sizesOf(carol)).to.have.length(32);
    await time.increaseTo(day(42));
    await f.report(3_600);
    await options.settleAccount(carol);
    expect(await f.sizesOf(carol)).to.eql([]);
  });
});
