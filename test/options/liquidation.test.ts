import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MinInt256 } from "ethers";
import { MAX_AGE, setUpOptions, setUpShort, wad } from "./support";

async function setUp(price) {
  const f = await setUpShort();
  await f.deposit(f.carol, 8_700);
  await f.report(price);
  return f;
}

describe("OptionsExchange: liquidation", () => {
  it("refuses an account that is healthy, that is empty, or that is the caller's", async () => {
    const { alice, bob, carol, stranger, report, liquidate, refuses } = await setUp(2_139);
    for (const account of [alice, bob, stranger])
      await refuses(liquidate(carol, account), "NotLiquidatable").withArgs(account);
    await report(2_140);
    await refuses(liquidate(alice, alice), "NotLiquidatable");
  });

  it("starts at a health of exactly 1", async () => {
    const { options, alice, carol, deposit, liquidate } = await setUp(2_200);
    await deposit(alice, 65);
    expect((await options.getAccount(alice)).healthFactor).to.equal(wad(1));
    await expect(liquidate(carol, alice)).to.emit(options, "Liquidated");
  });

  it("takes no more than restores the account", async () => {
    // It needs 1,365 and lacks 65. Closing all of it would free 1,365, and cost 1,200 and a fifth of the 165 between.
    const { options, alice, carol, liquidate, sizesOf, refuses } = await setUp(2_200);
    const [fraction, payment, discount] = await options.previewLiquidation(alice, wad(1));
    expect(fraction).to.be.closeTo(wad(65) / 132n, 1e10);
    expect([payment, discount]).to.eql([1_233n * fraction, 33n * fraction]);

    await expect(liquidate(carol, alice))
      .to.emit(options, "Liquidated")
      .withArgs(alice, carol, fraction, payment, discount);
    expect([await sizesOf(alice), await sizesOf(carol)]).to.eql([[fraction - wad(1)], [-fraction]]);
    expect(await options.cashOf(carol)).to.equal(wad(8_700) + payment);
    const { cash, maintenance } = await options.getAccount(alice);
    expect(cash - maintenance).to.be.within(1, wad("0.000002"));
    await refuses(liquidate(carol, alice), "NotLiquidatable");
  });

  it("keeps to the liquidator's largest fraction, least payment and margin", async () => {
    const { options, alice, carol, stranger, liquidate, day, refuses } = await setUp(2_200);
    const take = (least) => options.connect(carol).liquidate(alice, wad(0.1), least);

    await refuses(liquidate(stranger, alice), "InsufficientMargin");
    await refuses(take(wad(123.3) + 1n), "PaymentTooLow").withArgs(wad(123.3));
    await expect(take(wad(123.3)))
      .to.emit(options, "PositionTakenOver")
      .withArgs(alice, carol, [0, day(1), wad(1_000), true, wad(-0.1)], wad(1_200));
  });

  it("makes the liquidator pay for longs that are worth more than the shorts", async () => {
    const { options, alice, bob, carol, stranger, deposit, trade, report, liquidate, day, refuses } =
      await setUp(2_000);
    await deposit(bob, 10_000);
    await trade(alice, bob, { expiry: day(2), strike: 500, size: 2 });
    await report(2_200);

    // The positions are worth 3,400 - 1,200, and the discount is a fifth of that and of the margin of 1,365.
    const [fraction, payment] = await options.previewLiquidation(alice, wad(1));
    expect(payment).to.equal((713n - 2_200n) * fraction);
    await refuses(liquidate(stranger, alice), "InsufficientCash");
    await liquidate(carol, alice);
    expect(await options.cashOf(alice)).to.equal(wad(1_300) - payment);
  });

  describe("without a price", () => {
    it("waits for a stale feed", async () => {
      const { options, alice, bob, carol, deposit, trade, report, liquidate, day, refuses } = await setUpOptions();
      await deposit(alice, 1_400);
      await deposit(carol, 10_000);
      await trade(bob, alice, { expiry: day(30) });
      await report(2_300);
      await time.increase(MAX_AGE);

      await refuses(liquidate(carol, alice), "NotLiquidatable");
      await report(2_300);
      await expect(liquidate(carol, alice)).to.emit(options, "Liquidated");
    });

    for (const [side, size] of [
      ["long", 0.01],
      ["short", -0.01],
    ])
      it(`is not blocked by a small ${side} on another feed that has failed`, async () => {
        const { options, alice, bob, carol, other, deposit, trade, report, sizesOf } = await setUpOptions({
          markets: 2,
        });
        await deposit(alice, 1_320);
        for (const account of [bob, carol]) await deposit(account, 10_000);
        await trade(alice, bob, { marketId: 1, size });
        await trade(bob, alice);
        await other.report(0);
        await report(3_000);

        await options.connect(carol).liquidate(alice, wad(1), MinInt256);
        expect([await sizesOf(alice), await sizesOf(carol)]).to.eql([[wad(size)], [wad(-1)]]);
      });
  });

  // At 3,000 the liquidator is paid the mark of 2,000 and a fifth of 225. Alice has 1,300, and so is 745 short.
  describe("a debt", () => {
    it("falls first on the insurance fund", async () => {
      const { options, alice, carol, insure, liquidate, expectCash, refuses } = await setUp(3_000);
      await insure(1_000);

      await expect(liquidate(carol, alice)).to.emit(options, "DebtCovered").withArgs(alice, wad(745), 0);
      expect(await options.insuranceFund()).to.equal(wad(255));
      expect([...(await options.getAccount(alice))]).to.eql([wad(-745), 0n, 0n, 0n]);
      await expectCash(carol, 8_700 + 2_045);
      await refuses(liquidate(carol, alice), "NotLiquidatable");
    });

    it("then falls on all cash in proportion, the liquidator's too, and not on later deposits", async () => {
      const { options, alice, carol, dave, stranger, deposit, insure, liquidate, expectCash } = await setUp(3_000);
      await insure(145);
      await deposit(dave, 1_255);

      // Carol's 10,745 and Dave's 1,255 make 12,000, of which 600 is a twentieth.
      await expect(liquidate(carol, alice)).to.emit(options, "DebtCovered").withArgs(alice, wad(145), wad(600));
      await deposit(stranger, 100);
      expect(await options.insuranceFund()).to.equal(0);
      await expectCash(carol, 10_207.75);
      await expectCash(dave, 1_192.25);
      await expectCash(stranger, 100);
    });

    it("stays on the account, and what is repaid of it goes to the insurance fund", async () => {
      const { options, alice, bob, carol, deposit, insure, trade, liquidate, expectCash, refuses } = await setUp(3_000);
      await insure(745);
      await liquidate(carol, alice);
      await time.increase(900);

      await deposit(alice, 45);
      expect(await options.withdrawable(alice)).to.equal(0);
      await refuses(trade(alice, bob, { premium: 1 }), "InsufficientCash");
      await deposit(alice, 800);
      await expectCash(alice, 100);
      expect(await options.insuranceFund()).to.equal(wad(745));
    });

    it("is repaid by liquidating the longs that are left", async () => {
      const { options, alice, bob, carol, deposit, insure, trade, expireAt, liquidate, day } = await setUp(2_000);
      await insure(700);
      await deposit(bob, 10_000);
      await trade(alice, bob, { expiry: day(2), strike: 500 });
      await expireAt(3_000);

      // The long is worth 2,500, and brings four fifths of that.
      await liquidate(carol, alice);
      expect((await options.getPositions(carol))[0].size).to.be.closeTo(wad(700) / 2_000n, 1e10);
      expect(await options.insuranceFund()).to.equal(wad(700));
    });
  });
});
