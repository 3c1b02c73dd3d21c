import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import hre from "hardhat";
import { deployLocally } from "../../scripts/local/deployment";
import { DAY } from "../../scripts/time";
import { checkResolvers } from "../../sdk";
import { addressFor, stub } from "../support/chain";
import { failureOf } from "../support/errors";
import { expectInvalid } from "../support/swaps";

const [ARBITER, SECOND_KEY, OTHER] = ["arbiter", "second key", "other"].map(addressFor);

describe("An escrow's resolvers", () => {
  let escrow, token6, buyer;
  beforeEach(async () => {
    const local = await deployLocally(hre);
    [token6, buyer] = [local.token6, local.accounts[2]];
    const terms = [local.accounts[1], token6, (await time.latest()) + DAY, DAY];
    escrow = await hre.ethers.deployContract("FiatEscrow", [...terms, [ARBITER, SECOND_KEY, ARBITER], ""]);
  });

  const check = (trusted, more = {}) => checkResolvers(buyer, { escrow: escrow.target, trusted, ...more });

  it("are listed once each", async () => {
    expect(await escrow.getDisputeResolvers()).to.deep.equal([ARBITER, SECOND_KEY]);
  });

  for (const source of ["list", "logs"])
    it(`pass the buyer's check by its ${source} only if every one is trusted`, async () => {
      if (source === "logs") await stub("reverts", escrow.target);

      const error = await failureOf(check([ARBITER, OTHER]));

      expect(error.code).to.equal("UNTRUSTED_RESOLVER");
      expect(error.message).to.include(SECOND_KEY).and.not.include(ARBITER);
      expect((await failureOf(check([]))).code).to.equal("UNTRUSTED_RESOLVER");
      expect(await check([OTHER, SECOND_KEY.toLowerCase(), ARBITER])).to.deep.equal([ARBITER, SECOND_KEY]);
    });

  it("never pass for want of logs, or of an escrow", async () => {
    await stub("reverts", escrow.target);
    const startBlock = (await escrow.deploymentTransaction().wait()).blockNumber + 1;

    for (const more of [{ startBlock }, { escrow: token6.target }, { escrow: OTHER }])
      expect((await failureOf(check([ARBITER, SECOND_KEY], more))).code).to.equal("NOT_DEPLOYED");
  });

  it("are not checked with a wrong field, which is named", () =>
    expectInvalid([
      ["trusted", () => check(ARBITER)],
      ["trusted", () => check(["0x12"])],
      ["escrow", () => check([], { escrow: "0x12" })],
      ["startBlock", () => check([], { startBlock: -1 })],
    ]));
});
