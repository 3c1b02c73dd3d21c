import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { setUpMarkets, usd } from "../support/markets";
import { reads } from "../support/modules";

describe("A market whose void pays 1 / n", () => {
  const EVEN = 1;
  let f, amm;
  const create = (fields = {}) =>
    f.market.connect(f.creator).createMarketWith(f.params({ initialLiquidity: usd(1_000), ...fields }), EVEN);
  const expire = async () => {
    await time.increaseTo(f.expiresAt + 1);
    await f.market.connect(f.stranger).voidMarket(0);
  };
  beforeEach(async () => {
    f = await setUpMarkets();
    ({ amm } = f);
  });

  it("gives a wash trade nothing, and holds back no honest seller's profit", async () => {
    const { alice, bob, carol, creator, token } = f;
    await create();
    await reads(amm.voidRuleOf(0), EVEN);
    const washers = async () => (await token.balanceOf(alice)) + (await token.balanceOf(bob));
    const before = await washers();
    for (const step of [f.buy, f.sell]) for (const washer of [alice, bob]) await step(washer, 0, 20_000);
    await f.buy(carol, 0, 100);
    await f.buy(creator, 0, 1_000);
    const { payout, deferred } = await amm.previewSell(0, 0, 100n * 10n ** 18n, carol);
    expect(deferred).to.equal(0);
    await f.pays(amm.connect(carol).sell(0, 0, 100n * 10n ** 18n, payout), carol, payout);

    await expire();
    for (const washer of [alice, bob]) await f.refuses(f.redeem(washer), "NoWinningShares");
    expect(await washers()).to.be.within(before - 4n, before);
  });

  it("pays a third of a token for each share of three outcomes, once, and the provider the rest", async () => {
    const { alice, bob, token } = f;
    await create({ outcomeLabels: ["A", "B", "C"], creatorFeeBps: 50 });
    await f.buy(alice, 0, 60);
    await f.buy(alice, 2, 30);
    await f.buy(bob, 1, 100);
    await expire();

    await f.pays(f.redeem(alice), alice, usd(30));
    await f.refuses(f.redeem(alice), "NoWinningShares");
    await f.leave();
    await f.pays(f.redeem(bob), bob, 33_333_333);
    await reads(token.balanceOf(amm), 0);
  });

  it("cannot be voided by the owner alone once it has traded", async () => {
    await f.market.setDisputeCouncil(f.carol);
    await create();
    await f.market.voidMarket.staticCall(0);
    await amm.connect(f.alice).buy(0, 0, 10n ** 18n, MaxUint256);
    await f.refuses(f.market.voidMarket(0), "VoidNeedsCouncil");
  });

  it("gets its rule from the PredictionMarket alone", async () => {
    await f.refuses(amm.setVoidRule(0, EVEN), "OnlyPredictionMarket");
  });
});
