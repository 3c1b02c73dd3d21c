import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { stub } from "../support/chain";
import { setUpExchange, START } from "../support/exchange";
import { short } from "../support/orders";

describe("SBET's copy of the trade terms", () => {
  let sbet, treasury, token, owner, alice, bob, carol, stranger, order, take, cross;
  beforeEach(async () => {
    ({ sbet, treasury, token, owner, alice, bob, carol, stranger, order, take, cross } = await setUpExchange());
  });

  // In both, the fee falls on Bob's stake of 600.
  const trade = async (fields = {}) => (await take(bob, 5000, await order(alice, fields))).tx;
  const matchOrders = async () => cross(carol, await order(bob, short(0.4, 600)), await order(alice));

  const expectFee = (tx, fee, paidIn = token) => expect(tx).to.changeTokenBalance(paidIn, sbet, 1000 + fee);
  const replaceTreasury = async () => {
    const next = await hre.ethers.deployContract("SBETTreasury", [owner]);
    await next.setExchange(sbet);
    await sbet.setTreasury(next);
    return next;
  };

  for (const [name, next] of Object.entries({ trade, matchOrders })) {
    describe(`on the very next ${name} after a trade`, () => {
      beforeEach(() => trade());

      for (const [change, make, error] of [
        ["a pause", () => sbet.pause(), "EnforcedPause"],
        ["an emergency", () => sbet.emergencyPause(), "EmergencyActive"],
        ["a removed token", () => treasury.removeAllowedToken(token), "TokenNotAllowed"],
        ["a new treasury's allowlist", replaceTreasury, "TokenNotAllowed"],
      ]) {
        it(`obeys ${change}`, async () => {
          await make();

          await expect(next()).to.be.revertedWithCustomError(sbet, error);
        });
      }

      it("charges a changed fee, and keeps charging it", async () => {
        await treasury.setProtocolFeeBps(1000);

        await expectFee(next(), 60);
        await expectFee(next(), 60);
      });

      it("charges a new treasury's fee", async () => {
        const replacement = await hre.ethers.deployContract("SBETTreasury", [owner]);
        await replacement.addAllowedToken(token);
        await replacement.setProtocolFeeBps(200);
        await sbet.setTreasury(replacement);

        await expectFee(next(), 12);
      });

      it("follows every change once the treasury no longer notifies it", async () => {
        await treasury.setExchange(ZeroAddress);

        await treasury.setProtocolFeeBps(100);
        await expectFee(next(), 6);
        await treasury.setProtocolFeeBps(200);
        await expectFee(next(), 12);
        await treasury.removeAllowedToken(token);
        await expect(next()).to.be.revertedWithCustomError(sbet, "TokenNotAllowed");
      });

      it("follows a change after the treasury has moved on to another exchange", async () => {
        await treasury.setExchange(await hre.ethers.deployContract("SBET", [owner, treasury]));
        await treasury.setProtocolFeeBps(100);

        await expectFee(next(), 6);
      });
    });
  }

  it("asks the treasury nothing while it has a copy, which only the treasury can expire", async () => {
    await trade();
    await stub("reverts", treasury.target);
    for (const caller of [owner, stranger]) await sbet.connect(caller).expireTradeTerms();

    await expectFee(trade(), 0);
  });

  it("keeps no copy of a refusal", async () => {
    await treasury.removeAllowedToken(token);
    await expect(trade()).to.be.revertedWithCustomError(sbet, "TokenNotAllowed");
    await treasury.addAllowedToken(token);

    await expectFee(trade(), 0);
  });

  it("lets a former treasury change its settings, to no effect", async () => {
    await (await replaceTreasury()).addAllowedToken(token);
    await treasury.setProtocolFeeBps(100);
    await treasury.removeAllowedToken(token);

    await expectFee(trade(), 0);
  });

  it("applies a change to every token when more than 16 have traded", async () => {
    const tokens = [];
    while (tokens.length < 18) {
      const added = await hre.ethers.deployContract("TestToken6");
      await treasury.addAllowedToken(added);
      for (const account of [alice, bob]) await fund(added, account, START, sbet.target);
      await trade({ token: added.target });
      tokens.push(added);
    }

    await treasury.setProtocolFeeBps(100);
    for (const each of tokens) await expectFee(trade({ token: each.target }), 6, each);

    await sbet.pause();
    for (const each of tokens) {
      await expect(trade({ token: each.target })).to.be.revertedWithCustomError(sbet, "EnforcedPause");
    }
  });
});
