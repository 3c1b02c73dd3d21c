import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { packOrder } from "../../sdk";
import { setUpExchange, START } from "../support/exchange";
import { long, short } from "../support/orders";

describe("SBET: tradeExact", () => {
  let f;
  beforeEach(async () => (f = await setUpExchange()));
  const exact = (taker, amount, size, orders, recipient = taker) =>
    f.sbet
      .connect(taker)
      .tradeExact(amount, 0, f.matchId, f.token, orders.map(packOrder), size, ZeroAddress, recipient);

  it("fills a size that no amount reaches, and stops before the next order", async () => {
    // At 0.1 a unit, an amount of 10 buys 100 and one of 11 buys 110.
    const orders = [await f.order(f.alice, long(0.9, 900)), await f.order(f.carol, long(0.9, 900))];
    const tx = exact(f.bob, 500, 103, orders);
    await expect(tx).to.changeTokenBalances(f.token, [f.bob, f.alice, f.carol], [-11, -92, 0]);
    await expect(tx).not.to.emit(f.sbet, "LogTradeError");
    expect(await f.positionOf(f.bob)).to.equal(-103);
  });

  it("adds up several orders, with the fee inside the amount", async () => {
    await f.treasury.setProtocolFeeBps(100);
    const orders = [await f.order(f.alice, long(0.5, 500)), await f.order(f.carol, long(0.4, 400))];
    // Stakes of 500 and 300, and 1% on top.
    await expect(exact(f.bob, 807, 1_500, orders)).to.be.revertedWithCustomError(f.sbet, "TradeNotOK");
    await expect(exact(f.bob, 808, 1_500, orders, f.dave)).to.changeTokenBalance(f.token, f.bob, -808);
    expect(await f.positionOf(f.dave)).to.equal(-1_500);
  });

  it("closes a position from an empty wallet", async () => {
    await f.bet();
    await f.setFunds(f.bob, 0, 0);
    await exact(f.bob, START, 1_000, [await f.order(f.carol, short(0.3, 7_000))]);
    expect([await f.positionOf(f.bob), await f.token.balanceOf(f.bob)]).to.deep.equal([0n, 700n]);
  });

  it("refuses a size of zero, and one that the orders cannot fill", async () => {
    const orders = [await f.order(f.alice)];
    for (const size of [0, 1_001])
      await expect(exact(f.bob, START, size, orders)).to.be.revertedWithCustomError(f.sbet, "TradeNotOK");
  });
});
