import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import hre from "hardhat";
import { DAY } from "../../scripts/time";
import { MarketStatus } from "../../sdk/markets/market";
import { addressFor, atSecond, secondOf, times } from "../support/chain";
import { BOND, labels, setUpMarkets, usd } from "../support/markets";
import { hashOf } from "../support/orders";

describe("PredictionMarket creation", () => {
  let market, token, owner, creator, alice, graders, closesAt, expiresAt, params, create, refuses;
  beforeEach(async () => {
    ({ market, token, owner, creator, alice, graders, closesAt, expiresAt, params, create, refuses } =
      await setUpMarkets());
  });

  it("records a market as it was given, under ids that count from zero", async () => {
    await expect(create()).to.emit(market, "MarketCreated").withArgs(0, creator, "Will it rain?", 2);
    const createdAt = await secondOf(create({ outcomeLabels: labels(3), creatorFeeBps: 50 }));
    const matchIds = times(3, (i) => hashOf(["address", "uint256"], [market.target, 256 + i]) | (0xffffffffn << 224n));
    expect(await market.getMarket(1)).to.deep.equal([
      ...[1, creator.address, 1, MarketStatus.Active, "Will it rain?", labels(3), "Weather", "The gauge"],
      ...[closesAt, expiresAt, token.target, 50, 3, matchIds, 0, createdAt, 0, 0],
    ]);
    expect([(await market.getMarket(0)).marketType, await market.getMarketCount()]).to.deep.equal([0, 2]);
  });

  it("keeps the council, bond and window that held at creation", async () => {
    await create({ graderFee: 9 });
    await market.setDisputeCouncil(alice);
    await market.setDisputeBond(1);
    await market.setDisputeWindow(2);
    await create();
    const keys = graders.map((grader) => grader.address);
    expect(await market.getResolutionTerms(0)).to.deep.equal([
      keys,
      2,
      9,
      [owner.address],
      1,
      BOND,
      DAY,
      ZeroAddress,
      (await market.getMarket(0)).expiryTime,
    ]);
    expect(await market.getResolutionTerms(1)).to.deep.equal([
      keys,
      2,
      0,
      [alice.address],
      1,
      1,
      2,
      ZeroAddress,
      (await market.getMarket(1)).expiryTime,
    ]);
  });

  for (const [what, fields, error] of [
    ["one outcome", { outcomeLabels: labels(1) }, "TooFewOutcomes"],
    ["21 outcomes", { outcomeLabels: labels(21) }, "TooManyOutcomes"],
    ["no token", { token: ZeroAddress }, "ZeroAddress"],
    ["a token with no code", { token: addressFor("empty") }, "UnsupportedToken"],
    ["a fee of 51 basis points", { creatorFeeBps: 51 }, "CreatorFeeTooHigh"],
    ["a quorum of zero", { graderQuorum: 0 }, "InvalidGraderQuorum"],
    ["a quorum of 4 in 3", { graderQuorum: 4 }, "InvalidGraderQuorum"],
    ["33 graders", { graders: times(33, addressFor) }, "InvalidGraderQuorum"],
    ["a repeated grader", { graders: [addressFor(1), addressFor(1)] }, "InvalidGraderQuorum"],
    ["a zero grader", { graders: [addressFor(1), ZeroAddress] }, "InvalidGraderQuorum"],
    ["an empty question", { question: "" }, "InvalidTextLength"],
    ["a question of 1,026 bytes in 513 letters", { question: "é".repeat(513) }, "InvalidTextLength"],
    ["a source of 1,025 bytes", { resolutionSource: "x".repeat(1025) }, "InvalidTextLength"],
    ["a category of 129 bytes", { category: "x".repeat(129) }, "InvalidTextLength"],
    ["an empty label", { outcomeLabels: ["Yes", ""] }, "InvalidTextLength"],
    ["a label of 129 bytes", { outcomeLabels: ["Yes", "x".repeat(129)] }, "InvalidTextLength"],
    ["an expiry past 40 bits", { resolutionTime: 2 ** 40 - 1, expiryTime: 2 ** 40 }, "ExpiryTooLate"],
    ["a seed whose b passes 96 bits", { initialLiquidity: usd(10 ** 11) }, "InvalidLiquidityParam"],
  ]) {
    it(`refuses ${what}`, () => refuses(create(fields), error));
  }

  it("refuses a token with 19 decimals", async () => {
    await refuses(create({ token: await hre.ethers.deployContract("OddToken", [19]) }), "UnsupportedToken");
  });

  it("needs no category or source", async () => {
    await expect(create({ category: "", resolutionSource: "" })).to.emit(market, "MarketCreated");
  });

  it("needs a resolution time at least one second ahead", async () => {
    await atSecond(closesAt - 1);
    await create();
    await atSecond(closesAt);
    await refuses(create(), "PastResolutionTime");
  });

  it("needs an expiry from one second to 365 days after that", async () => {
    for (const gap of [-1, 0]) await refuses(create({ expiryTime: closesAt + gap }), "ExpiryBeforeResolution");
    await refuses(create({ expiryTime: closesAt + 365 * DAY + 1 }), "ExpiryTooLate");
    for (const gap of [1, 365 * DAY])
      await expect(create({ expiryTime: closesAt + gap })).to.emit(market, "MarketCreated");
  });

  it("knows no market or outcome past the last", async () => {
    await create();
    for (const [name, ...args] of [
      ["getMarket"],
      ["getResolutionTerms"],
      ["getOutcomeMatchId", 0],
      ["resolveMarket", 0, []],
      ["disputeResolution", ""],
      ["resolveDispute", 0, []],
      ["finalizeResolution"],
      ["voidMarket"],
    ])
      await refuses(market[name](1, ...args), "MarketDoesNotExist");
    await refuses(market.getOutcomeMatchId(0, 2), "InvalidOutcomeIndex");
    expect(await market.isMarketActive(1)).to.equal(false);
  });

  it("pages by category and by creator, 100 at most", async () => {
    await market.connect(alice).createMarket(params({ category: "Sport" }));
    for (let i = 0; i < 101; i++) await create();
    for (const page of [
      (...range) => market.getMarketsByCategory("Weather", ...range),
      (...range) => market.getMarketsByCreator(creator, ...range),
    ]) {
      expect(await page(0, MaxUint256)).to.deep.equal(times(100, (i) => i + 1));
      expect(await page(2, 2)).to.deep.equal([3, 4]);
      expect(await page(99, 5)).to.deep.equal([100, 101]);
      for (const range of [
        [0, 0],
        [101, 1],
        [MaxUint256, MaxUint256],
      ])
        expect(await page(...range)).to.deep.equal([]);
    }
    expect(await market.getMarketsByCategory("Sport", 0, 9)).to.deep.equal([0]);
    expect(await market.getMarketsByCreator(owner, 0, 9)).to.deep.equal([]);
  });
});
