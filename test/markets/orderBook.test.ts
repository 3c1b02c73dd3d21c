import { expect } from "chai";
import { fund } from "../../scripts/local/deployment";
import { Direction, MAX_PRICE, packOrder } from "../../sdk";
import { atSecond, times } from "../support/chain";
import { labels, setUpMarkets } from "../support/markets";

describe("Prediction market outcomes on the order book", () => {
  let market, token, exchange, alice, bob, closesAt, create, answer, dispute, finalize, pays;
  let sbet, matchIds;
  /** Alice stakes 400 and Bob 600, which leaves her long 1,000. */
  const bet = async (matchId) => {
    const order = await exchange.withRunner(alice).makeOrder({
      matchId,
      token: token.target,
      amount: 400,
      price: 400_000_000n,
      direction: Direction.Long,
      expiry: 0,
    });
    return sbet.connect(bob).trade(600, 0, matchId, token, [packOrder(order)]);
  };
  const finalPrices = () => Promise.all(matchIds.map((matchId) => sbet.getFinalPrice(matchId)));
  beforeEach(async () => {
    ({ market, token, exchange, alice, bob, closesAt, create, answer, dispute, finalize, pays } = await setUpMarkets());
    sbet = exchange.contract;
    for (const bettor of [alice, bob]) await fund(token, bettor, 0n, exchange.address);
    await create({ outcomeLabels: labels(3) });
    matchIds = [...(await market.getMarket(0)).subMarketMatchIds];
    for (const matchId of matchIds.slice(0, 2)) await bet(matchId);
  });

  it("trades until the second before the resolution time", async () => {
    await atSecond(closesAt - 1);
    await pays(bet(matchIds[2]), sbet, 1000);
    await atSecond(closesAt);
    await expect(bet(matchIds[2])).to.be.revertedWithCustomError(sbet, "MatchClosed");
  });

  it("settles the winner at MAX_PRICE and the rest at zero, after the window", async () => {
    await answer(1);
    await expect(sbet.connect(alice).claim(matchIds[1], token)).to.be.revertedWithCustomError(
      sbet,
      "MatchNotFinalized",
    );
    await finalize();
    expect(await finalPrices()).to.deep.equal([0, MAX_PRICE, 0]);
    await pays(sbet.connect(alice).claim(matchIds[1], token), alice, 1000);
    await pays(sbet.connect(bob).claim(matchIds[0], token), bob, 1000);
  });

  it("waits for a verdict, and follows it", async () => {
    await answer(1);
    await dispute();
    expect(await sbet.areMatchesFinalized(matchIds)).to.deep.equal([false, false, false]);
    await market.resolveDispute(0, 2, []);
    expect(await finalPrices()).to.deep.equal([0, 0, MAX_PRICE]);
  });

  it("settles each of three outcomes at a third on a void, even while the exchange is paused", async () => {
    await sbet.pause();
    await market.voidByCouncil(0, []);
    await sbet.unpause();
    expect(await finalPrices()).to.deep.equal(times(3, () => 333_333_333));
    await pays(sbet.connect(alice).claim(matchIds[0], token), alice, 333);
    await pays(sbet.connect(bob).claim(matchIds[0], token), bob, 666);
  });
});
