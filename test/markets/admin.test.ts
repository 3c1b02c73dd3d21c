import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { DAY } from "../../scripts/time";
import { MarketStatus } from "../../sdk/markets/market";
import { addressFor, stub, times } from "../support/chain";
import { setUpMarkets, usd } from "../support/markets";

describe("PredictionMarket administration", () => {
  let market, amm, token, exchange, owner, creator, alice, closesAt;
  let params, create, open, buy, sell, dispute, status, refuses;
  beforeEach(async () => {
    ({
      market,
      amm,
      token,
      exchange,
      owner,
      creator,
      alice,
      closesAt,
      params,
      create,
      open,
      buy,
      sell,
      dispute,
      status,
      refuses,
    } = await setUpMarkets());
  });
  const deployBare = () => hre.ethers.deployContract("PredictionMarket", [owner, exchange.address]);

  it("starts with no fees, a window of one day, and the owner as fee recipient", async () => {
    const bare = await deployBare();
    expect(
      await Promise.all([
        bare.creationFee(),
        bare.disputeBond(),
        bare.disputeWindow(),
        bare.feeRecipient(),
        bare.exchange(),
      ]),
    ).to.deep.equal([0, 0, DAY, owner.address, exchange.address]);
  });

  it("refuses the zero address for any party", async () => {
    await refuses(hre.ethers.deployContract("PredictionMarket", [owner, ZeroAddress]), "ZeroAddress");
    await refuses(hre.ethers.deployContract("PredictionAMM", [ZeroAddress]), "ZeroAddress");
    for (const name of ["setAMM", "setFeeRecipient", "setDisputeCouncil"])
      await refuses(market[name](ZeroAddress), "ZeroAddress");
  });

  it("keeps every setting to the owner", async () => {
    const calls = {
      setAMM: [amm],
      setCreationFee: [1],
      setDisputeBond: [1],
      setDisputeWindow: [1],
      setFeeRecipient: [alice],
      setDisputeCouncil: [alice],
      setDisputeCouncilMembers: [[alice], 1],
      pause: [],
      unpause: [],
      withdrawFees: [],
      transferOwnership: [alice],
      renounceOwnership: [],
    };
    for (const [name, args] of Object.entries(calls))
      await refuses(market.connect(alice)[name](...args), "OwnableUnauthorizedAccount");
  });

  it("lets not even the owner steer the AMM", async () => {
    const calls = {
      openPool: [0, alice, token, 6, 2, closesAt, 0, 0],
      resolvePool: [0, 0],
      voidPool: [0],
      setPaused: [true],
    };
    for (const [name, args] of Object.entries(calls)) await refuses(amm[name](...args), "OnlyPredictionMarket");
  });

  it("takes its own AMM once, and creates nothing until it has that and a council", async () => {
    const bare = await deployBare();
    const own = await hre.ethers.deployContract("PredictionAMM", [bare]);
    await refuses(bare.createMarket(params()), "AMMNotSet");
    await refuses(bare.setAMM(amm), "AMMMismatch");
    await expect(bare.setAMM(own)).to.emit(bare, "AMMSet").withArgs(own);
    await refuses(bare.setAMM(own), "AMMAlreadySet");
    await refuses(bare.createMarket(params()), "DisputeCouncilNotSet");
  });

  it("pauses and resumes before it has an AMM", async () => {
    const bare = await deployBare();
    await expect(bare.pause()).to.emit(bare, "Paused");
    await expect(bare.unpause()).to.emit(bare, "Unpaused");
  });

  it("stores and announces each setting", async () => {
    for (const [name, value] of Object.entries({
      CreationFee: 3,
      DisputeBond: 4,
      DisputeWindow: 5,
      FeeRecipient: alice,
    })) {
      await expect(market[`set${name}`](value)).to.emit(market, `${name}Updated`).withArgs(value);
      expect(await market[name[0].toLowerCase() + name.slice(1)]()).to.equal(value);
    }
  });

  it("allows a window from one second to 30 days", async () => {
    for (const seconds of [0, 30 * DAY + 1]) await refuses(market.setDisputeWindow(seconds), "InvalidDisputeWindow");
    for (const seconds of [1, 30 * DAY])
      await expect(market.setDisputeWindow(seconds)).to.emit(market, "DisputeWindowUpdated");
  });

  it("takes a council of up to 32 distinct members who can reach their quorum", async () => {
    const members = times(32, addressFor);
    for (const args of [
      [members, 0],
      [members, 33],
      [[...members, alice], 1],
      [[], 1],
    ])
      await refuses(market.setDisputeCouncilMembers(...args), "InvalidQuorum");
    await refuses(market.setDisputeCouncilMembers([alice, alice], 1), "DuplicateCouncilMember");
    await expect(market.setDisputeCouncilMembers(members, 32))
      .to.emit(market, "DisputeCouncilUpdated")
      .withArgs(members, 32);
    expect(await market.getDisputeCouncil()).to.deep.equal([members, 32]);
  });

  it("charges the creation fee, returns the excess, and keeps the fee until its recipient can take it", async () => {
    await market.setCreationFee(100);
    await refuses(create({}, { value: 99 }), "InsufficientCreationFee");
    await create({}, { value: 100 });
    await expect(create({}, { value: 150 })).to.changeEtherBalance(creator, -100);
    await market.setFeeRecipient(await stub("reverts"));
    await refuses(market.withdrawFees(), "EthTransferFailed");
    await market.setFeeRecipient(alice);
    const tx = await market.withdrawFees();
    await expect(tx).to.emit(market, "FeesWithdrawn").withArgs(alice, 200);
    await expect(tx).to.changeEtherBalance(alice, 200);
    expect(await market.accruedFees()).to.equal(0);
  });

  it("stops creation, trades, results and disputes during a pause", async () => {
    await open();
    await create();
    await buy(alice, 0, 1);
    await market.pause();
    expect([await status(), await market.isMarketActive(0)]).to.deep.equal([MarketStatus.Paused, false]);
    for (const call of [
      create,
      dispute,
      () => market.resolveMarket(0, 0, []),
      () => market.resolveDispute(0, 0, []),
      market.pause,
      market.renounceOwnership,
    ])
      await refuses(call(), "EnforcedPause");
    await refuses(buy(alice, 0, 1), "PoolNotActive");
    await refuses(sell(alice, 0, 1), "PoolNotActive");
    await refuses(amm.connect(creator).seedLiquidity(1, usd(70), 1), "PoolNotActive");

    await market.unpause();
    await refuses(market.unpause(), "ExpectedPause");
    await expect(sell(alice, 0, 1)).to.emit(amm, "SharesSold");
    await expect(market.renounceOwnership()).to.emit(market, "OwnershipTransferred").withArgs(owner, ZeroAddress);
  });
});
