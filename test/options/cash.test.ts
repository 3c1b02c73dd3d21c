import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { Hold, MAX_AGE, setUpOptions, setUpShort, wad } from "./support";

describe("OptionsExchange: cash", () => {
  it("credits a deposit to the named account, and pays a withdrawal to the named address", async () => {
    const { options, token, admin, alice, bob, deposit, usd, refuses } = await setUpOptions();

    await expect(deposit(alice, 100)).to.emit(options, "Deposited").withArgs(alice, admin, usd(100));
    expect(await options.token()).to.equal(token);
    expect([...(await options.getAccount(alice))]).to.eql([wad(100), 0n, 0n, wad(10)]);
    await refuses(options.connect(alice).withdraw(usd(100) + 1n, bob), "InsufficientCash").withArgs(alice);
    const withdrawal = await options.connect(alice).withdraw(usd(100), bob);

    await expect(withdrawal).to.emit(options, "Withdrawn").withArgs(alice, bob, usd(100));
    await expect(withdrawal).to.changeTokenBalances(token, [bob, options], [usd(100), -usd(100)]);
    expect(await options.cashOf(alice)).to.equal(0);
  });

  it("keeps the insurance fund apart from its giver's cash", async () => {
    const { options, admin, insure, withdraw, usd, refuses } = await setUpOptions();
    await expect(insure(50)).to.emit(options, "InsuranceFunded").withArgs(admin, usd(50));
    expect(await options.insuranceFund()).to.equal(wad(50));
    await refuses(withdraw(admin, 1), "InsufficientCash");
  });

  it("refuses to move nothing, or to move cash to nobody or to itself", async () => {
    const { options, alice, refuses } = await setUpOptions();
    await refuses(options.fundInsurance(0), "InvalidTransfer");
    for (const [account, amount] of [
      [alice, 0],
      [ZeroAddress, 1],
      [options, 1],
    ]) {
      await refuses(options.deposit(account, amount), "InvalidTransfer");
      await refuses(options.withdraw(amount, account), "InvalidTransfer");
    }
  });

  it("lets a seller withdraw down to its initial margin and no further", async () => {
    const { options, alice, deposit, withdraw, usd, refuses } = await setUpShort();
    await deposit(alice, 1_000);

    expect([...(await options.getAccount(alice))]).to.eql([wad(2_300), wad(1_300), wad(1_150), wad(2)]);
    expect(await options.withdrawable(alice)).to.equal(usd(1_000) - 1n);
    await refuses(withdraw(alice, 1_001), "InsufficientMargin").withArgs(alice, wad(1_299), wad(1_300));
    await withdraw(alice, 1_000);
    expect(await options.withdrawable(alice)).to.equal(0);
  });

  describe("tokens", () => {
    for (const [name, decimals, reply] of [
      ["18 decimals", 18, 0],
      ["6 decimals and no return value", 6, 1],
      ["2 decimals", 2, 2],
    ] as const)
      it(`pays a profit in a token with ${name}`, async () => {
        const { options, token, alice, bob, deposit, expireAt, withdraw, usd, day } = await setUpShort({ decimals });
        await token.setAnswer(reply);
        await deposit(alice, 1);
        await expireAt(2_100);
        await options.settleExpiry(0, day(1), 10);

        await expect(withdraw(bob, 1_100)).to.changeTokenBalance(token, bob, usd(1_100));
        await withdraw(alice, 201);
        expect(await token.balanceOf(options)).to.equal(0);
      });

    it("refuses a token with over 18 decimals, and a deposit that arrives short", async () => {
      const { token, admin, alice, deposit, insure, refuses } = await setUpOptions({ decimals: 6 });
      const fine = await hre.ethers.deployContract("OddToken", [19]);
      await refuses(hre.ethers.deployContract("OptionsExchange", [admin, fine, ZeroAddress, []]), "InvalidDollarToken");

      await token.setTransferFeeBps(1);
      await refuses(deposit(alice, 100), "InexactTransfer");
      await refuses(insure(100), "InexactTransfer");
    });

    it("settles an account that the token has blocked, and pays the others", async () => {
      const { options, token, alice, bob, expireAt, withdraw, usd, day } = await setUpShort({ decimals: 6 });
      await token.setBlocked(alice, true);
      await expireAt(2_000);
      await options.settleExpiry(0, day(1), 10);

      await expect(withdraw(alice, 300)).to.be.revertedWithCustomError(token, "Blocked");
      await expect(withdraw(bob, 1_000)).to.changeTokenBalance(token, bob, usd(1_000));
    });

    it("refuses each call that moves cash from inside a deposit", async () => {
      const { options, token, alice, deposit } = await setUpOptions({ decimals: 6 });
      const names = ["deposit", "fundInsurance", "withdraw", "trade", "liquidate", "settleExpiry", "settleAccount"];
      for (const name of names) {
        // Zeros decode as arguments of any type.
        await token.callOnNextTransfer(options, options.interface.getFunction(name).selector + "00".repeat(640));
        await expect(deposit(alice, 100), name)
          .to.emit(token, "CalledBack")
          .withArgs(false, options.interface.encodeErrorResult("ReentrancyGuardReentrantCall"));
      }
    });
  });

  describe("holds on withdrawals", () => {
    async function setUp() {
      const f = await setUpShort({ chainlink: true });
      await f.deposit(f.carol, 100);
      await time.increase(900);
      const expectHold = async (hold) => {
        expect([...(await f.options.withdrawalHold())]).to.eql([hold, 0n]);
        expect(await f.options.withdrawable(f.carol)).to.equal(hold === Hold.None ? f.usd(100) : 0);
        if (hold !== Hold.None) await f.refuses(f.withdraw(f.carol, 1), "WithdrawalsHeld").withArgs(hold, 0);
      };
      return { ...f, expectHold };
    }

    it("holds them for 15 minutes after a move of over 5%, either way", async () => {
      const { report, expectHold } = await setUp();
      for (const [price, hold] of [
        [2_100, Hold.None],
        [1_900, Hold.None],
        [1_899.99, Hold.PriceJump],
        [2_100.01, Hold.PriceJump],
      ]) {
        await report(price);
        await expectHold(hold);
      }
      await time.increase(890);
      await expectHold(Hold.PriceJump);
      await time.increase(10);
      await expectHold(Hold.None);
    });

    it("holds them from an expiry until its sellers are settled, which anyone can do", async () => {
      const { options, stranger, expireAt, day, expectHold } = await setUp();
      await expireAt(2_000);
      await expectHold(Hold.UnsettledExpiry);
      await options.connect(stranger).settleExpiry(0, day(1), 1);
      await expectHold(Hold.None);
    });

    it("holds them while a market with open options has no price", async () => {
      const { report, expectHold } = await setUp();
      await report(0);
      await expectHold(Hold.NoPrice);
      await report(2_000);
      await expectHold(Hold.None);
    });

    it("does not hold them for a market in which nothing is open", async () => {
      const { token, alice, deposit, withdraw, usd } = await setUpOptions();
      await deposit(alice, 100);
      await time.increase(MAX_AGE + 1);
      await expect(withdraw(alice, 100)).to.changeTokenBalance(token, alice, usd(100));
    });
  });
});
