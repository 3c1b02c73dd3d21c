import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { fund } from "../../scripts/local/deployment";
import { MAX_PRICE, packOrder, readTradeReceipt, TradeStatus } from "../../sdk";
import { atSecond, times } from "../support/chain";
import { price, setUpExchange, START } from "../support/exchange";
import { groupHash, long, nonceHash, short, signAnyOrder } from "../support/orders";

describe("SBET fills", () => {
  let sbet,
    exchange,
    token,
    token18,
    alice,
    bob,
    carol,
    dave,
    matchId,
    otherMatch,
    order,
    take,
    bet,
    positionOf,
    setFunds;
  beforeEach(async () => {
    ({
      sbet,
      exchange,
      token,
      token18,
      alice,
      bob,
      carol,
      dave,
      matchId,
      otherMatch,
      order,
      take,
      bet,
      positionOf,
      setFunds,
    } = await setUpExchange());
  });

  describe("one order", () => {
    it("leaves a maker who buys at 0.4 and a taker who brings 600 at +1000 and -1000", async () => {
      const offer = await order(alice);
      const { tx } = await take(bob, 600, offer);

      await expect(tx).to.changeTokenBalances(token, [alice, bob, sbet], [-400, -600, 1000]);
      expect([await positionOf(alice), await positionOf(bob)]).to.deep.equal([1000, -1000]);
      expect(await sbet.getFilledAmount(nonceHash(offer))).to.equal(400);
      await expect(tx).to.emit(sbet, "LogRequestTrade").withArgs(bob);
      await expect(tx)
        .to.emit(sbet, "LogTrade")
        .withArgs(bob, alice, matchId, token, nonceHash(offer), 0, price(0.4), 400, 1000, 600, -1000, -400, -600);
      await expect(tx).not.to.emit(sbet, "ExposureAdjustment");
    });

    it("charges a short maker the other side of the price", async () => {
      const offer = await order(alice, short(0.4, 600));
      const { tx } = await take(bob, 400, offer);

      await expect(tx).to.changeTokenBalances(token, [alice, bob], [-600, -400]);
      await expect(tx)
        .to.emit(sbet, "LogTrade")
        .withArgs(bob, alice, matchId, token, nonceHash(offer), 1, price(0.4), 400, 1000, 600, -1000, -400, -600);
    });

    for (const [limit, fields, amount, position, makerStake, takerStake] of [
      // 100 / 0.333 = 300.3, and 300 * 0.333 = 99.9.
      ["a long maker's amount", long(0.333, 100), 1000, 300, 99, 201],
      // 100 / 0.667 = 149.9, and 149 * 0.333 = 49.6.
      ["a short taker's amount", long(0.333, 1000), 100, 149, 49, 100],
      // 100 / 0.667 = 149.9, and 149 * 0.667 = 99.4.
      ["a short maker's amount", short(0.333, 100), 1000, -149, 99, 50],
      // 100 / 0.333 = 300.3, and 300 * 0.667 = 200.1.
      ["a long taker's amount", short(0.333, 1000), 100, -300, 200, 100],
    ]) {
      it(`rounds the size and the maker's stake down when the limit is ${limit}`, async () => {
        const { tx } = await take(bob, amount, await order(alice, fields));

        await expect(tx).to.changeTokenBalances(token, [alice, bob], [-makerStake, -takerStake]);
        expect([await positionOf(alice), await positionOf(bob)]).to.deep.equal([position, -position]);
      });
    }

    it("fills at the lowest price and at the highest", async () => {
      await token.mint(bob, 2n * MAX_PRICE);
      const lowest = await take(bob, 2n * MAX_PRICE, await order(alice, { price: 1, amount: 2 }));
      await expect(lowest.tx).to.changeTokenBalances(token, [alice, bob], [-2, -1_999_999_998]);

      await token.mint(carol, 2n * MAX_PRICE);
      const highest = await take(dave, 2, await order(carol, { price: MAX_PRICE - 1n, amount: 2n * MAX_PRICE }));
      await expect(highest.tx).to.changeTokenBalances(token, [carol, dave], [-1_999_999_998, -2]);
    });

    it("fills the rest of an order whose nonce is used, and no more", async () => {
      const offer = await order(alice);
      expect(await sbet.isNonceUsed(alice, offer.nonce)).to.be.false;

      expect((await take(bob, 150, offer)).size).to.equal(250);
      expect(await sbet.isNonceUsed(alice, offer.nonce)).to.be.true;
      expect((await take(carol, 5000, offer)).size).to.equal(750);
      expect((await take(dave, 5000, offer)).statuses).to.deep.equal([TradeStatus.TRADE_TOO_SMALL]);
    });

    it("counts two orders with one nonce against one budget", async () => {
      await bet({ nonce: 7 });

      expect((await bet({ nonce: 7, amount: 300 })).statuses).to.deep.equal([TradeStatus.TRADE_TOO_SMALL]);
      expect((await bet({ nonce: 7, amount: 500 })).size).to.equal(250); // (500 - 400) / 0.4
    });

    it("announces a match on its first fill, and neither before nor after", async () => {
      const skipped = await take(alice, 600, await order(alice));
      await expect(skipped.tx).not.to.emit(sbet, "MatchCreated");
      expect((await sbet.getMatchState(matchId)).staked).to.be.false;

      await expect((await bet()).tx)
        .to.emit(sbet, "MatchCreated")
        .withArgs(matchId, bob, ZeroAddress);
      await expect((await bet()).tx).not.to.emit(sbet, "MatchCreated");
      expect((await sbet.getMatchState(matchId)).staked).to.be.true;
    });

    it("keeps positions apart by match and by token", async () => {
      await bet();

      expect(await sbet.hasOpenPosition(matchId, bob, token)).to.be.true;
      expect(await sbet.hasOpenPosition(matchId, bob, token18)).to.be.false;
      expect(await sbet.hasOpenPosition(otherMatch("Rain").matchId, bob, token)).to.be.false;
    });
  });

  describe("several orders", () => {
    it("fills in the order given, and looks no further once the amount is used up", async () => {
      const expired = await order(dave, { expiry: 1 });
      const { tx, statuses } = await take(bob, 800, await order(alice), await order(carol, long(0.5, 500)), expired);

      // 600 goes to the first order, and the other 200 buys 400 of the second.
      await expect(tx).to.changeTokenBalances(token, [alice, carol, bob], [-400, -200, -800]);
      expect(await positionOf(bob)).to.equal(-1400);
      expect(statuses).to.be.empty;
    });

    it("logs a faulty order and goes on to the next", async () => {
      const expired = await order(carol, { expiry: 1 });
      const { tx, size } = await take(bob, 600, expired, await order(alice));

      await expect(tx)
        .to.emit(sbet, "LogTradeError")
        .withArgs(bob, carol, matchId, token, nonceHash(expired), TradeStatus.ORDER_EXPIRED);
      await expect(tx).not.to.emit(sbet, "SignatureRejected");
      expect(size).to.equal(1000);
    });

    it("fills an order that is listed twice only once", async () => {
      const offer = await order(alice);
      const { size, statuses } = await take(bob, 1200, offer, offer);

      expect(size).to.equal(1000);
      expect(statuses).to.deep.equal([TradeStatus.TRADE_TOO_SMALL]);
    });
  });

  describe("funds", () => {
    for (const [limit, funds] of [
      ["balance", (amount) => [amount, MaxUint256]],
      ["allowance", (amount) => [START, amount]],
    ]) {
      it(`cuts a fill to the maker's ${limit}, and counts only that against the order`, async () => {
        await setFunds(alice, ...funds(100));
        const offer = await order(alice);

        await expect((await take(bob, 600, offer)).tx).to.changeTokenBalances(token, [alice, bob], [-100, -150]);
        expect(await sbet.getFilledAmount(nonceHash(offer))).to.equal(100);
      });

      it(`cuts a fill to the taker's ${limit}`, async () => {
        await setFunds(bob, ...funds(150));

        await expect((await bet()).tx).to.changeTokenBalances(token, [alice, bob], [-100, -150]);
      });

      it(`skips a maker with no ${limit}`, async () => {
        await setFunds(alice, ...funds(0));
        const offer = await order(alice);

        expect((await take(bob, 600, offer)).statuses).to.deep.equal([TradeStatus.ORDER_NO_BALANCE]);
        expect(await sbet.isNonceUsed(alice, offer.nonce)).to.be.false;
      });

      it(`fills nothing for a taker with no ${limit}`, async () => {
        await setFunds(bob, ...funds(0));

        expect((await bet()).statuses).to.deep.equal([TradeStatus.TAKER_NO_BALANCE]);
      });
    }

    it("takes the lesser size when both parties are short of funds", async () => {
      await setFunds(alice, 100);
      await setFunds(bob, 300);

      expect((await bet()).size).to.equal(250); // 100 / 0.4, not 300 / 0.6
    });

    it("spends the taker's funds once across several orders", async () => {
      await setFunds(bob, 750);
      const { tx, statuses } = await take(bob, 5000, await order(alice), await order(carol), await order(dave));

      await expect(tx).to.changeTokenBalances(token, [alice, carol, dave, bob], [-400, -100, 0, -750]);
      expect(statuses).to.deep.equal([TradeStatus.TAKER_NO_BALANCE]);
    });

    it("spends a maker's funds once across several of its orders", async () => {
      await setFunds(alice, 500);

      expect((await take(bob, 5000, await order(alice), await order(alice))).size).to.equal(1250); // 500 / 0.4
    });
  });

  describe("groups", () => {
    it("shares one budget between matches, prices and directions", async () => {
      const rain = otherMatch("Rain").matchId;
      const first = await order(alice, { orderGroup: 1 });
      const second = await order(alice, { orderGroup: 1, matchId: rain, ...short(0.5, 400) });

      await take(bob, 450, first); // Alice stakes 300 of her 400.
      await take(bob, 5000, second);

      expect(await positionOf(alice, rain)).to.equal(-200);
      expect(await sbet.getFilledAmount(groupHash(first))).to.equal(400);
      expect(await sbet.getFilledAmount(nonceHash(first))).to.equal(0);
      expect(await sbet.isNonceUsed(alice, second.nonce)).to.be.true;
      expect((await take(bob, 600, first)).statuses).to.deep.equal([TradeStatus.TRADE_TOO_SMALL]);
    });

    it("gives another group, amount, token or maker a budget of its own", async () => {
      for (const account of [alice, bob]) await fund(token18, account, START, exchange.address);
      await bet({ orderGroup: 1 });

      expect((await bet({ orderGroup: 2 })).size).to.equal(1000);
      expect((await bet({ orderGroup: 1, amount: 200 })).size).to.equal(500);
      expect((await bet({ orderGroup: 1, token: token18.target })).size).to.equal(1000);
      expect((await take(bob, 600, await order(carol, { orderGroup: 1 }))).size).to.equal(1000);
    });
  });

  describe("a fault in an order", () => {
    for (const [fault, fields, status] of [
      ["a price of zero", { price: 0 }, TradeStatus.INVALID_PRICE_DIR],
      ["a price of one", { price: MAX_PRICE }, TradeStatus.INVALID_PRICE_DIR],
      ["a third direction", { direction: 2 }, TradeStatus.INVALID_PRICE_DIR],
      ["an amount of 1", { amount: 1 }, TradeStatus.AMOUNT_MALFORMED],
    ]) {
      it(`skips a signed order with ${fault}`, async () => {
        const offer = await signAnyOrder(alice, exchange.domain, { ...(await order(alice)), ...fields });

        expect((await take(bob, 600, offer)).statuses).to.deep.equal([status]);
      });
    }

    it("skips an order with a bit set in its zero byte", async () => {
      const [first, ...rest] = packOrder(await order(alice));
      const tx = await sbet.connect(bob).trade(600, 0, matchId, token, [[first | (1n << 88n), ...rest]]);

      const { skipped } = readTradeReceipt(await tx.wait(), exchange.address);
      expect(skipped.map((skip) => skip.status)).to.deep.equal([TradeStatus.INVALID_PRICE_DIR]);
    });

    it("skips the taker's own order", async () => {
      expect((await take(alice, 600, await order(alice))).statuses).to.deep.equal([TradeStatus.SELF_TRADE]);
    });

    it("fills a reserved order for its taker alone", async () => {
      const offer = await order(alice, { taker: bob.address });

      expect((await take(carol, 600, offer)).statuses).to.deep.equal([TradeStatus.INVALID_TAKER]);
      expect((await take(bob, 600, offer)).size).to.equal(1000);
    });

    it("skips a fill that would cost the maker nothing", async () => {
      // 2 / 0.9 buys a size of 2, of which the maker's part is 0.2.
      const { statuses } = await take(bob, 2, await order(alice, long(0.1, 400)));

      expect(statuses).to.deep.equal([TradeStatus.TRADE_TOO_SMALL]);
    });

    it("fills an order in its last second, and skips it in the next", async () => {
      const expiry = (await time.latest()) + 1000;
      const offer = await order(alice, { expiry });

      await atSecond(expiry);
      expect((await take(bob, 300, offer)).size).to.equal(500);
      await atSecond(expiry + 1);
      expect((await take(bob, 300, offer)).statuses).to.deep.equal([TradeStatus.ORDER_EXPIRED]);
    });
  });

  describe("a fault in the call", () => {
    it("trades in the call's last second, and reverts in the next", async () => {
      const expiry = (await time.latest()) + 1000;
      const orders = [packOrder(await order(alice))];
      const trade = () => sbet.connect(bob).trade(300, expiry, matchId, token, orders);

      await atSecond(expiry);
      await expect(trade()).to.emit(sbet, "LogTrade");
      await atSecond(expiry + 1);
      await expect(trade()).to.be.revertedWithCustomError(sbet, "TradeExpired");
    });

    it("takes an amount from 2 to 2^128 - 1", async () => {
      const offer = await order(alice, long(0.5, 500));

      await expect(take(bob, 1, offer))
        .to.be.revertedWithCustomError(sbet, "AmountTooSmall")
        .withArgs(1);
      await expect(take(bob, 2n ** 128n, offer))
        .to.be.revertedWithCustomError(sbet, "AmountTooLarge")
        .withArgs(2n ** 128n);
      expect((await take(bob, 2, offer)).size).to.equal(4);
      expect((await take(bob, 2n ** 128n - 1n, offer)).size).to.equal(996);
    });

    it("refuses no orders, and more than 50", async () => {
      const offer = await order(alice);

      await expect(sbet.trade(600, 0, matchId, token, [])).to.be.revertedWithCustomError(sbet, "EmptyPackedOrders");
      await expect(take(bob, 600, ...times(51, () => offer))).to.be.revertedWithCustomError(sbet, "InvalidBatchSize");
      expect((await take(bob, 600, ...times(50, () => offer))).size).to.equal(1000);
    });

    it("refuses a token that is not allowed", async () => {
      await expect(bet({ token: dave.address })).to.be.revertedWithCustomError(sbet, "TokenNotAllowed");
    });

    it("refuses match zero", async () => {
      const offer = { ...(await order(alice)), matchId: 0 };

      await expect(take(bob, 600, offer)).to.be.revertedWithCustomError(sbet, "InvalidMatchId");
    });
  });

  describe("the position cap", () => {
    const CAP = 10n ** 27n;
    beforeEach(async () => {
      for (const account of [alice, bob, carol]) await token.mint(account, 2n * CAP);
    });

    for (const [side, fields, sign] of [
      ["long", long, 1n],
      ["short", short, -1n],
    ]) {
      it(`cuts a ${side} maker's fill at 1e27, and then skips it`, async () => {
        const offer = await order(alice, fields(0.5, CAP));
        await take(bob, 500, offer);

        expect((await take(carol, CAP, offer)).size).to.equal(CAP - 1000n);
        expect(await positionOf(alice)).to.equal(sign * CAP);
        expect((await take(dave, 500, offer)).statuses).to.deep.equal([TradeStatus.TRADE_TOO_SMALL]);
      });

      it(`lets the taker of ${side} makers reach 1e27, and reverts beyond it`, async () => {
        await take(bob, CAP / 2n, await order(alice, fields(0.5, CAP)));
        expect(await positionOf(bob)).to.equal(-sign * CAP);

        const more = await order(carol, fields(0.5, 2));
        await expect(take(bob, 2, more)).to.be.revertedWithCustomError(sbet, "PositionTooLarge");
      });
    }

    it("lets one fill swing both parties from one cap to the other", async () => {
      await take(bob, CAP, await order(alice, long(0.5, CAP)));
      await take(bob, 2n ** 128n - 1n, await order(alice, short(0.5, 2n ** 128n - 1n)));

      expect([await positionOf(alice), await positionOf(bob)]).to.deep.equal([-CAP, CAP]);
      expect(await token.balanceOf(sbet)).to.equal(CAP);
    });
  });
});
