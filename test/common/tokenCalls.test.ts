import { expect } from "chai";
import hre from "hardhat";
import { deployLocally } from "../../scripts/local/deployment";
import { stub } from "../support/chain";

describe("TokenCalls", () => {
  let calls, token, holder;
  beforeEach(async () => {
    ({
      token6: token,
      accounts: [holder],
    } = await deployLocally(hre));
    calls = await hre.ethers.deployContract("TokenCallsHarness");
  });

  it("finds the lesser of balance and allowance spendable", async () => {
    await token.mint(holder, 100);

    for (const [allowance, spendable] of [
      [0, 0],
      [99, 99],
      [101, 100],
    ]) {
      await token.approve(calls, allowance);
      expect(await calls.spendable(token, holder)).to.equal(spendable);
    }
  });

  it("finds nothing spendable in a token that does not answer", async () => {
    for (const name of ["reverts", "returns nothing"]) {
      expect(await calls.spendable(await stub(name), holder), name).to.equal(0);
    }
  });

  it("sets an allowance", async () => {
    expect(await calls.tryApprove.staticCall(token, holder, 7)).to.be.true;
    await calls.tryApprove(token, holder, 7);

    expect(await token.allowance(calls, holder)).to.equal(7);
  });

  for (const [name, approved] of [
    ["returns nothing", true],
    ["returns false", false],
    ["returns 2", false],
    ["reverts", false],
  ]) {
    it(`reports ${approved ? "success" : "a refusal"} when approve ${name}`, async () => {
      expect(await calls.tryApprove.staticCall(await stub(name), holder, 7)).to.equal(approved);
    });
  }
});
