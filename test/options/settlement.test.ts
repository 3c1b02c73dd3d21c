import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { DAY } from "../../scripts/time";
import { setUpOptions, setUpShort, wad } from "./support";

describe("OptionsExchange: settlement", () => {
  it("pays calls and puts what they are in the money by, and nothing otherwise", async () => {
    const { options, alice, bob, deposit, trade, expireAt, sizesOf, expectCash, day } = await setUpOptions();
    await deposit(alice, 10_000);
    await trade(bob, alice, { strike: 1_900, size: 2 });
    await trade(bob, alice, { strike: 2_300, size: 0.5, isCall: false });
    await trade(bob, alice, { strike: 2_100 });
    await trade(bob, alice, { strike: 2_000, isCall: false });
    await trade(bob, alice, { expiry: day(2) });
    await expireAt(2_100);

    await expectCash(bob, 2 * 200 + 0.5 * 200);
    await expect(options.settleAccount(bob))
      .to.emit(options, "PositionSettled")
      .withArgs(bob, [0, day(1), wad(1_900), true, wad(2)], wad(2_100), wad(400))
      .and.to.emit(options, "ExpiryPriced")
      .withArgs(0, day(1), wad(2_100));
    await expect(options.settleAccount(alice)).not.to.emit(options, "ExpiryPriced");
    await expect(options.settleAccount(bob)).not.to.emit(options, "PositionSettled");
    expect(await sizesOf(bob)).to.eql([wad(1)]);
    await expectCash(bob, 500);
    await expectCash(alice, 9_500);
  });

  it("prices only an expiry that has passed", async () => {
    const { options, day, refuses } = await setUpShort();
    await time.increaseTo(day(1) - 1);
    await refuses(options.settleExpiry(0, day(1), 1), "ExpiryNotPriced").withArgs(0, day(1));
    expect([await options.settlementPrice(0, day(1)), await options.dueExpiry(0)]).to.eql([0n, 0n]);

    for (const expiry of [day(1) - 1, day(-10)]) await refuses(options.settleExpiry(0, expiry, 1), "ExpiryNotPriced");
    await refuses(options.settleExpiry(1, day(1), 1), "UnknownOptionMarket");
    expect([await options.settlementPrice(0, day(1)), await options.dueExpiry(0)]).to.eql([wad(2_000), BigInt(day(1))]);
  });

  it("settles the sellers in batches, and lists each expiry until all of them are", async () => {
    const { options, alice, bob, carol, dave, deposit, trade, expireAt, sizesOf, day } = await setUpOptions();
    for (const seller of [alice, carol, dave]) await deposit(seller, 5_000);
    for (const seller of [alice, carol, dave, dave]) await trade(bob, seller);
    await trade(bob, alice, { expiry: day(300) });
    await expireAt(2_000, day(300));

    expect(await options.dueExpiry(0)).to.equal(day(300));
    await options.settleExpiry(0, day(300), 1);
    expect(await options.settleExpiry.staticCall(0, day(1), 2)).to.equal(1);
    await options.settleExpiry(0, day(1), 2);
    expect(await options.dueExpiry(0)).to.equal(day(1));
    await options.settleExpiry(0, day(1), 2);
    expect(await options.dueExpiry(0)).to.equal(0);
    for (const seller of [alice, carol, dave]) expect(await sizesOf(seller)).to.eql([]);
  });

  it("nets a spread's legs, so that its short makes no debt", async () => {
    const { options, alice, bob, carol, deposit, trade, expireAt, expectCash } = await setUpOptions();
    await deposit(bob, 10_000);
    await deposit(alice, 101);
    await trade(alice, bob, { strike: 1_100 });
    await trade(carol, alice);
    await expireAt(3_600);

    await expect(options.settleAccount(alice)).not.to.emit(options, "DebtCovered");
    await expectCash(alice, 1);
  });

  for (const order of ["bob carol", "carol bob"])
    for (const first of ["winner", "seller"])
      it(`shares a loss alike if the ${first} settles first, and they withdraw as ${order}`, async () => {
        const f = await setUpShort();
        const { options, token, bob, carol, usd } = f;
        await f.deposit(carol, 5_000);
        // Alice owes 2,000 and has 1,300. The 700 is a tenth of Bob's 2,000 and Carol's 5,000.
        await f.expireAt(3_000);
        if (first === "winner") await options.settleAccount(bob);
        await f.refuses(f.withdraw(bob, 1), "WithdrawalsHeld");
        await options.settleExpiry(0, f.day(1), 10);

        for (const account of order.split(" ").map((name) => f[name]))
          await options.connect(account).withdraw(await options.withdrawable(account), account);
        expect([await token.balanceOf(bob), await token.balanceOf(carol)]).to.eql([usd(1_800), usd(4_500)]);
      });

  for (const order of [
    [0, 1],
    [1, 0],
  ])
    it(`shares a loss alike when two markets expire together, and are settled as ${order.join(" then ")}`, async () => {
      const { options, alice, bob, carol, dave, deposit, trade, expireAt, expectCash, day } = await setUpOptions({
        markets: 2,
      });
      await deposit(alice, 1_300);
      await deposit(dave, 5_000);
      await trade(bob, alice);
      await trade(carol, dave, { marketId: 1 });
      // Alice is 700 short, which is a tenth of Bob's 2,000, Carol's 1,000 and the 4,000 that Dave has left.
      await expireAt(3_000);

      for (const marketId of order) await options.settleExpiry(marketId, day(1), 10);
      await expectCash(bob, 1_800);
      await expectCash(carol, 900);
      await expectCash(dave, 3_600);
    });

  it("takes the last price seen, 14 days after an expiry at which the feed's answer was no price", async () => {
    const { options, alice, bob, carol, expireAt, report, liquidate, expectCash, day, refuses } = await setUpShort();
    await expireAt(-1);
    await report(2_050);
    await options.checkFeed(0);

    await refuses(options.getAccount(alice), "ExpiryNotPriced").withArgs(0, day(1));
    await refuses(liquidate(carol, alice), "NotLiquidatable");
    await time.increaseTo(day(1) + 14 * DAY - 1);
    await refuses(options.settleExpiry(0, day(1), 1), "ExpiryNotPriced");
    await options.settleExpiry(0, day(1), 1);
    await expectCash(bob, 1_050);
  });

  it("gives the margin of later options while a long waits for its price", async () => {
    const { options, alice, bob, deposit, trade, expireAt, report, day } = await setUpShort();
    await deposit(bob, 2_000);
    await trade(alice, bob, { expiry: day(2) });
    await expireAt(0);
    await report(2_000);
    expect((await options.getAccount(bob)).initial).to.equal(wad(1_300));
  });
});
