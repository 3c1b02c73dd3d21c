import { takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { deployLocally, fund } from "../../scripts/local/deployment";
import { DAY } from "../../scripts/time";
import { stub } from "../support/chain";
import { refused } from "../support/escrow";

const [TOKEN_FOR_TOKEN, FIAT_FOR_TOKEN] = [0, 1];
const HOUR = 3600;

describe("AbstractTokenExchange, for its heirs", () => {
  let harness, token6, token18, payer, seller, buyer, resolver, start;
  before(async () => {
    const local = await deployLocally(hre);
    ({ token6, token18 } = local);
    [payer, seller, buyer, resolver] = local.accounts;
    harness = await hre.ethers.deployContract("TokenExchangeHarness");
    await harness.setDepositor(seller);
    await harness.setExchangeType(FIAT_FOR_TOKEN);
    await harness.setBaseToken(token6);
    await harness.setExchangeWindow((await time.latest()) + DAY);
    await harness.setRefutationWindow(HOUR);
    await fund(token6, payer, 2000n, harness.target);
    await harness.deposit(seller, token6, 1000);
    start = await takeSnapshot();
  });
  afterEach(() => start.restore());

  const fails = (call, error, ...args) => refused(harness, call, error, ...args);

  it("deposits for another account, and withdraws from it", async () => {
    await expect(harness.deposit(buyer, token6, 5)).to.changeTokenBalance(token6, payer, -5);
    await expect(harness.withdraw(buyer, resolver, token6, 5)).to.changeTokenBalance(token6, resolver, 5);
    await fails(harness.deposit(seller, token18, 5), "InvalidToken", token18, "not the base token");
    await fails(harness.deposit(ZeroAddress, token6, 5), "InvalidAccount", ZeroAddress);
  });

  it("starts only exchanges of its own type, and no request for nothing", async () => {
    await fails(harness.initiateExchange(0, buyer, 1), "ZeroValue");
    await fails(harness.exchange(1), "WrongType");
    await harness.setExchangeType(TOKEN_FOR_TOKEN);
    await fails(harness.initiateExchange(1, buyer, 1), "WrongType");
  });

  it("takes a refutation window from an hour to 90 days", async () => {
    for (const duration of [HOUR - 1, 90 * DAY + 1])
      await fails(harness.setRefutationWindow(duration), "InvalidRefutationWindow");
    await harness.setRefutationWindow(90 * DAY);
    expect(await harness.getRefutationWindow()).to.equal(90 * DAY);
  });

  it("holds a request to the terms that it started with, and pays its requester", async () => {
    const changes = [
      () => harness.setDepositor(payer),
      () => harness.setExchangeType(TOKEN_FOR_TOKEN),
      () => harness.setBaseToken(token18),
      () => harness.setDisputeResolver(resolver, true),
    ];
    await harness.initiateExchange(600, buyer, 1);
    await harness.setRefutationWindow(DAY);
    for (const change of changes) await fails(change(), "TermsLocked");

    await time.increase(HOUR);

    await expect(harness.connect(buyer).completeExchange(1)).to.changeTokenBalance(token6, buyer, 600);
    for (const change of changes) await expect(change()).not.to.be.reverted;
  });

  it("makes a resolver the depositor only once it is dismissed", async () => {
    await harness.setDisputeResolver(resolver, true);
    await fails(harness.setDepositor(resolver), "InvalidAccount", resolver);

    await expect(harness.setDisputeResolver(resolver, false))
      .to.emit(harness, "DisputeResolverSet")
      .withArgs(resolver, false);
    await expect(harness.setDepositor(resolver)).to.emit(harness, "DepositorSet").withArgs(resolver);
  });

  it("says what keeps an address from being a token", async () => {
    const deploy = hre.ethers.deployContract;
    for (const [token, reason] of [
      [buyer, "not a contract"],
      [await stub("reverts"), "no balanceOf"],
      [await stub("returns nothing"), "no balanceOf"],
      [await deploy("BalanceOnlyToken"), "no allowance"],
      [await deploy("NoDecimalsToken"), "no decimals of at most 36"],
      [await deploy("OddToken", [37]), "no decimals of at most 36"],
      [await deploy("OddToken", [36]), ""],
    ])
      expect(await harness.isCompatibleERC20(token)).to.deep.equal([reason === "", reason]);
  });
});
