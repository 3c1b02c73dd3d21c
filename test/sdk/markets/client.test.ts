import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther, parseUnits } from "ethers";
import hre from "hardhat";
import { deployLocally, fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { MarketStatus, ShortfallError } from "../../../sdk";
import { failureOf } from "../../support/errors";

const usd = (amount) => parseUnits(`${amount}`, 6);

describe("the Markets client", () => {
  let markets, portfolio, token, params, marketId, accounts, alice, bob, grader;

  beforeEach(async () => {
    ({ markets, portfolio, token6: token, accounts } = await deployLocally(hre));
    [, alice, bob, grader] = accounts.map((account) => markets.withRunner(account));
    for (const account of accounts.slice(0, 3))
      await fund(token, account, usd(100_000), markets.address, markets.ammAddress);
    params = {
      question: "Rain?",
      outcomes: ["Yes", "No"],
      token: token.target,
      resolutionTime: (await time.latest()) + DAY,
    };
    Object.assign(params, { graders: [accounts[3].address], quorum: 1, creatorFeeBps: 50 });
    ({ marketId } = await markets.create(params));
    await markets.seed(marketId, usd(70), parseEther("100"));
  });

  const buy = async (client, outcome, shares) =>
    client.buy(await client.quoteBuy({ marketId, outcome, shares: parseEther(`${shares}`) }));

  it("creates a market with its fee, and reads it back", async () => {
    await markets.contract.setCreationFee(5);
    const created = await alice.create({
      ...params,
      outcomes: ["A", "B", "C", "D"],
      liquidity: usd(100),
      category: "é",
    });

    const market = await bob.get(created.marketId);
    expect(market).to.include({
      marketId: 1n,
      status: MarketStatus.Active,
      category: "é",
      creator: accounts[1].address,
    });
    expect(market.expiryTime - market.resolutionTime).to.equal(30 * DAY);
    expect(market.outcomes.map(({ label, price }) => [label, price])).to.deep.equal(
      [..."ABCD"].map((label) => [label, 250_000_000n]),
    );
    expect(await markets.contract.accruedFees()).to.equal(5);
  });

  it("names the field of a market that would be refused", async () => {
    const wrong = [
      ["question", { question: " " }],
      ["question", { question: "é".repeat(513) }],
      ["outcomes", { outcomes: ["Yes"] }],
      ["outcomes", { outcomes: ["Yes", "yes "] }],
      ["outcomes[1]", { outcomes: ["Yes", ""] }],
      ["expiryTime", { expiryTime: params.resolutionTime }],
      ["creatorFeeBps", { creatorFeeBps: 51 }],
      ["voidRule", { voidRule: "Even" }],
    ];
    for (const [field, change] of wrong)
      expect(await failureOf(markets.create({ ...params, ...change }))).to.include({ field });
    expect(await failureOf(markets.create({ ...params, resolutionTime: 5 }))).to.include({
      errorName: "PastResolutionTime",
    });
  });

  it("shows value, price impact and fee apart", async () => {
    const quote = await alice.quoteBuy({ marketId, outcome: 0, shares: parseEther("100") });

    // 100 ln((e + 1) / 2) = 62.0114507, and 0.5% of that is 0.3100573. The price becomes e / (e + 1).
    expect(quote).to.include({ value: usd(50), priceImpact: usd(12.011451), fee: usd(0.310058), cost: usd(62.321509) });
    expect([quote.priceBefore, quote.priceAfter]).to.deep.equal([500_000_000n, 731_058_579n]);
    expect((await alice.buy(quote)).cost).to.equal(quote.cost);

    const sale = await alice.quoteSell({ marketId, outcome: 0, shares: parseEther("100") });
    expect(sale).to.include({ value: usd(73.105857), priceImpact: usd(11.094407), fee: usd(0.310058), deferred: 0n });
    expect((await alice.sell(sale)).paid).to.equal(usd(62.01145) - usd(0.310058));
  });

  it("says what a budget buys, and never spends more", async () => {
    const quote = await alice.quoteBuy({ marketId, outcome: 1, budget: usd(50) });

    // 50 / 1.005 goes on shares: 100 ln(2 exp(0.49751244) - 1) = 82.82243.
    expect(quote.shares).to.be.closeTo(parseEther("82.82243"), parseEther("0.0001"));
    expect(quote.cost).to.be.within(usd(50) - 1n, usd(50));
    await buy(bob, 1, 1);
    expect(await failureOf(alice.buy(quote, { slippageBps: 0 }))).to.include({ errorName: "CostExceedsMaxCost" });
    expect((await alice.buy(quote, { slippageBps: 100 })).cost).to.be.within(usd(49), usd(50));
    expect(await failureOf(alice.quoteBuy({ marketId, outcome: 1, budget: 0 }))).to.include({ field: "budget" });
    expect(await failureOf(alice.quoteBuy({ marketId, outcome: 2, budget: 9 }))).to.include({ field: "outcome" });
  });

  it("holds a trade to its slippage bound", async () => {
    await buy(alice, 0, 10);
    const [purchase, sale] = [
      await alice.quoteBuy({ marketId, outcome: 1, shares: parseEther("10") }),
      await alice.quoteSell({ marketId, outcome: 0, shares: parseEther("10") }),
    ];
    await buy(bob, 1, 10);

    expect(await failureOf(alice.buy(purchase))).to.include({ errorName: "CostExceedsMaxCost" });
    expect(await failureOf(alice.sell(sale))).to.include({ errorName: "PayoutBelowMinPayout" });
    expect((await alice.sell(sale, { slippageBps: 600 })).paid).to.be.below(sale.payout);
  });

  it("names the spender that lacks funds", async () => {
    const quote = await grader.quoteBuy({ marketId, outcome: 0, shares: parseEther("1") });

    expect(await failureOf(grader.buy(quote)))
      .to.be.instanceOf(ShortfallError)
      .and.include({ spender: markets.ammAddress, held: 0n, needed: quote.cost });
    expect(await failureOf(grader.create({ ...params, liquidity: 7, graderFee: 2 }))).to.include({
      spender: markets.address,
      needed: 9n,
    });
  });

  it("quotes deferred profit before selling into it", async () => {
    await buy(bob, 1, 5_000);
    await buy(alice, 0, 5_000);
    await buy(bob, 0, 5_000);
    const before = await token.balanceOf(accounts[1]);

    const quote = await alice.quoteSell({ marketId, outcome: 0, shares: parseEther("5000") });
    expect(await failureOf(alice.sell({ ...quote, deferred: 0n }))).to.include({ errorName: "TooMuchDeferred" });
    expect(await alice.sell(quote)).to.include({ deferred: quote.deferred });

    expect(quote.deferred).to.be.above(usd(4_000));
    expect(await token.balanceOf(accounts[1])).to.equal(before + quote.payout - quote.deferred);
  });

  it("goes through answer, dispute and verdict to payouts", async () => {
    const { cost } = await buy(alice, 1, 40);
    await time.increase(DAY);
    expect(await failureOf(alice.signResult(marketId, 0))).to.include({ field: "signer" });
    await bob.submitResult(marketId, 0, [await grader.signResult(marketId, 0)]);
    await alice.dispute(marketId, "It stayed dry");
    await alice.submitVerdict(marketId, 1, [await markets.signVerdict(marketId, 1)]);

    expect(await alice.get(marketId)).to.include({ status: MarketStatus.Resolved, winningOutcome: 1 });
    expect((await markets.removeLiquidity(marketId)).amount).to.equal(usd(70) + cost - usd(40));
    expect((await alice.redeem(marketId)).payout).to.equal(usd(40));
  });

  it("shows no answer for a market that went to the council without one, until the verdict", async () => {
    await time.increase(DAY);
    await alice.dispute(marketId, "The graders are silent");
    expect(await alice.get(marketId)).to.include({
      status: MarketStatus.Disputed,
      winningOutcome: undefined,
      voidRule: "refund",
    });

    await alice.submitVerdict(marketId, 0, [await markets.signVerdict(marketId, 0)]);
    expect(await alice.get(marketId)).to.include({ status: MarketStatus.Resolved, winningOutcome: 0 });
  });

  it("has the council void an even market, whose shares are then claimed at one half", async () => {
    ({ marketId } = await markets.create({ ...params, liquidity: usd(100), voidRule: "even" }));
    await buy(alice, 1, 40);
    await markets.contract.transferOwnership(accounts[2]);
    expect(await failureOf(bob.void(marketId))).to.include({ errorName: "VoidNeedsCouncil" });
    expect(await failureOf(alice.signVoid(marketId))).to.include({ field: "signer" });

    await bob.submitVoid(marketId, [await markets.signVoid(marketId)]);

    expect(await alice.get(marketId)).to.include({ status: MarketStatus.Voided, voidRule: "even" });
    const { claimed } = await portfolio.withRunner(accounts[1]).claimAll();
    expect(claimed).to.deep.equal([{ kind: "market", marketId, token: token.target, amount: usd(20) }]);
  });
});
