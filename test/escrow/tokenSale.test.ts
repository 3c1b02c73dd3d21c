import { takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { id, parseEther, parseUnits, ZeroAddress } from "ethers";
import hre from "hardhat";
import { deployLocally, fund } from "../../scripts/local/deployment";
import { DAY } from "../../scripts/time";
import { atSecond, stub } from "../support/chain";
import { refused } from "../support/escrow";

describe("TokenSale", () => {
  let local, seller, buyer, holder, base, quote, sale, end, start;
  const deploy = (baseToken, quoteToken, ratio, depositor = seller) =>
    hre.ethers.deployContract("TokenSale", [depositor, baseToken, quoteToken, ratio, end, "receipts/{id}"], seller);

  // 1,000 base tokens on sale, at two for each quote token.
  before(async () => {
    local = await deployLocally(hre);
    [, seller, buyer, holder] = local.accounts;
    [base, quote] = [
      await hre.ethers.deployContract("OddToken", [6]),
      await hre.ethers.deployContract("OddToken", [6]),
    ];
    end = (await time.latest()) + DAY;
    sale = await deploy(base, quote, parseEther("2"));
    await fund(base, seller, 2000n, sale.target);
    await fund(quote, buyer, 1000n, sale.target);
    await sale.deposit(1000);
    start = await takeSnapshot();
  });
  afterEach(() => start.restore());

  const fails = (call, error, ...args) => refused(sale, call, error, ...args);
  const buy = (value, minimum = 0) => sale.connect(buyer).exchange(value, minimum);
  const receipts = () => Promise.all([base, quote].map((token) => sale["totalSupply(uint256)"](token.target)));

  describe("terms", () => {
    it("shows and logs what it was deployed with", async () => {
      const getters = [
        "getDepositor",
        "getExchangeType",
        "getBaseToken",
        "getQuoteToken",
        "getRatio",
        "getExchangeWindow",
      ];

      expect(await Promise.all(getters.map((getter) => sale[getter]()))).to.deep.equal([
        seller.address,
        0,
        base.target,
        quote.target,
        parseEther("2"),
        end,
      ]);
      expect(await sale.uri(0)).to.equal("receipts/{id}");
      await expect(sale.deploymentTransaction()).to.emit(sale, "DepositorSet").withArgs(seller);
    });

    it("needs a depositor and two different tokens", async () => {
      await fails(deploy(base, quote, 1, ZeroAddress), "InvalidAccount", ZeroAddress);
      await fails(deploy(base, base, 1), "InvalidToken", base, "both base and quote");
      await fails(deploy(base, buyer, 1), "InvalidToken", buyer, "not a contract");
    });

    it("keeps the depositor's functions from everyone else", async () => {
      for (const method of ["deposit", "setRatio", "setExchangeWindow"])
        await fails(sale.connect(buyer)[method](1), "UnauthorizedDepositor", buyer, seller);
    });

    it("takes a ratio from 1 to 1e36 while nothing is locked", async () => {
      await time.increaseTo(end);
      for (const ratio of [1, 10n ** 36n]) await expect(sale.setRatio(ratio)).to.emit(sale, "RatioSet").withArgs(ratio);
      for (const ratio of [0, 10n ** 36n + 1n]) await fails(sale.setRatio(ratio), "InvalidRatio");
    });

    it("lets the window grow or reopen, to at most a year ahead", async () => {
      await fails(sale.setExchangeWindow(end - 1), "InvalidExchangeWindow");
      await atSecond(end + 10);
      await fails(sale.setExchangeWindow(end + 10), "InvalidExchangeWindow", end + 10, end + 10);
      const latest = end + 12 + 365 * DAY;
      await atSecond(end + 11);
      await fails(sale.setExchangeWindow(latest), "InvalidExchangeWindow", latest, end + 11);

      await atSecond(end + 12);
      await expect(sale.setExchangeWindow(latest)).to.emit(sale, "ExchangeWindowSet").withArgs(latest);
      await expect(buy(1)).to.changeTokenBalance(base, buyer, 2);
    });
  });

  describe("the ratio of a locked deposit", () => {
    const TWENTY = parseEther("20");
    const stopsAt = async (most) => {
      expect(await sale.getMaxRatio()).to.equal(most);
      await expect(sale.setRatio(most + 1n))
        .to.be.revertedWithCustomError(sale, "TokenSaleRatioTooHigh")
        .withArgs(most + 1n, most);
      await sale.setRatio(most);
    };

    it("rises at most tenfold, so the seller's one unit buys back 20 of its 1,000", async () => {
      await fund(quote, seller, 1n, sale.target);

      await stopsAt(TWENTY);

      await expect(sale.exchange(1, 0)).to.changeTokenBalance(base, seller, 20);
    });

    it("keeps its limit through raises, cuts, purchases, further deposits and a longer window", async () => {
      await stopsAt(TWENTY);
      for (const step of [
        () => sale.setRatio(1),
        () => buy(1),
        () => sale.deposit(1),
        () => sale.setExchangeWindow(end + DAY),
        () => time.increaseTo(end + 1),
      ]) {
        await step();
        await stopsAt(TWENTY);
      }
    });

    it("is limited to the window's last second, and anew from its ratio when the window reopens", async () => {
      await sale.setRatio(TWENTY);
      await atSecond(end);
      await expect(sale.setRatio(TWENTY + 1n)).to.be.revertedWithCustomError(sale, "TokenSaleRatioTooHigh");
      await time.increaseTo(end + 1);
      expect(await sale.getMaxRatio()).to.equal(10n ** 36n);

      await sale.setExchangeWindow(end + DAY);

      await stopsAt(10n * TWENTY);
    });

    it("is limited anew by a deposit after it has sold out", async () => {
      await sale.setRatio(TWENTY);
      await buy(50);
      expect(await sale.getMaxRatio()).to.equal(10n ** 36n);

      await sale.deposit(1000);

      await stopsAt(10n * TWENTY);
    });

    it("is limited from the ratio at the first deposit, and never above 1e36", async () => {
      for (const [ratio, most] of [
        [10n ** 30n, 10n ** 31n],
        [10n ** 36n, 10n ** 36n],
      ]) {
        const other = await deploy(base, quote, 1);
        await fund(base, seller, 1n, other.target);
        await other.setRatio(ratio);
        await other.deposit(1);

        expect(await other.getMaxRatio()).to.equal(most);
      }
    });
  });

  describe("buying", () => {
    it("pays the buyer, and gives the depositor receipts that it can withdraw at once", async () => {
      const tx = await buy(100, 200);

      await expect(tx).to.emit(sale, "TokensExchanged").withArgs(buyer, quote, 100, base, 200);
      await expect(tx).to.changeTokenBalances(base, [sale, buyer], [-200, 200]);
      await expect(tx).to.changeTokenBalances(quote, [sale, buyer], [100, -100]);
      expect(await receipts()).to.deep.equal([800, 100]);
      await fails(sale.withdraw(quote, holder, 101), "InsufficientBalance", 100, 101);
      await expect(sale.withdraw(quote, holder, 100))
        .to.emit(sale, "TokensWithdrawn")
        .withArgs(seller, quote, 100, holder);
      expect(await quote.balanceOf(holder)).to.equal(100);
    });

    for (const [baseDecimals, quoteDecimals, ratio, pays, gets] of [
      [18, 6, "0.0005", "3000", "1.5"],
      [18, 6, "0.0005", "0.000001", "0.0000000005"],
      [6, 18, "2000", "1.5", "3000"],
      [6, 18, "1", "0.000001999999999999", "0.000001"],
    ])
      it(`sells ${gets} of ${baseDecimals} decimals for ${pays} of ${quoteDecimals}, at ${ratio}`, async () => {
        const [sold, paid] = [local[`token${baseDecimals}`], local[`token${quoteDecimals}`]];
        const [quoteValue, baseValue] = [parseUnits(pays, quoteDecimals), parseUnits(gets, baseDecimals)];
        const other = await deploy(sold, paid, parseEther(ratio));
        await fund(sold, seller, baseValue, other.target);
        await fund(paid, buyer, quoteValue, other.target);
        await other.deposit(baseValue);

        expect(await other.previewExchange(quoteValue)).to.equal(baseValue);
        await expect(other.connect(buyer).exchange(quoteValue, baseValue)).to.changeTokenBalance(
          sold,
          buyer,
          baseValue,
        );
      });

    it("holds a changed ratio to the buyer's minimum, and never sells nothing", async () => {
      await sale.setRatio(parseEther("0.5"));

      await expect(buy(100, 51)).to.be.revertedWithCustomError(sale, "TokenSaleBelowMinimum").withArgs(50, 51);
      await fails(buy(1), "ZeroValue");
    });

    it("needs the deposit and the buyer's allowance to cover it", async () => {
      await fails(buy(501), "InsufficientBalance", 1000, 1002);
      await quote.connect(buyer).approve(sale, 99);
      await fails(buy(100), "InsufficientAllowance", 99, 100);
    });

    it("runs to the window's last second", async () => {
      await atSecond(end);
      await buy(1);
      await atSecond(end + 1);
      await fails(buy(1), "InactiveExchangeWindow", end, end + 1);
    });

    it("does not depend on the depositor accepting receipts", async () => {
      await stub("reverts", seller.address);

      await expect(buy(100)).to.changeTokenBalance(base, buyer, 200);
    });
  });

  describe("receipts", () => {
    it("are minted for a deposit, under the token's address", async () => {
      await expect(sale.deposit(5)).to.emit(sale, "TokensDeposited").withArgs(seller, base, 5, BigInt(base.target));
      expect(await sale.balanceOf(seller, base.target)).to.equal(1005);
    });

    it("stay with the depositor until the window has ended, and then pay whoever holds them", async () => {
      await fails(sale.safeTransferFrom(seller, holder, base.target, 1, "0x"), "ActiveExchangeWindow");
      await atSecond(end);
      await fails(sale.withdraw(base, seller, 1), "ActiveExchangeWindow", end, end);

      await atSecond(end + 1);
      await sale.safeTransferFrom(seller, holder, base.target, 300, "0x");
      await sale.setExchangeWindow(end + DAY);

      await expect(sale.connect(holder).withdraw(base, holder, 300)).to.changeTokenBalance(base, holder, 300);
      expect(await receipts()).to.deep.equal([700, 0]);
    });

    it("for proceeds can be passed on during the sale", async () => {
      await buy(100);
      await sale.safeTransferFrom(seller, holder, quote.target, 100, "0x");

      expect(await sale.balanceOf(holder, quote.target)).to.equal(100);
    });

    it("are never moved for nothing, to nobody or to the sale", async () => {
      await buy(100);

      await fails(sale.deposit(0), "ZeroValue");
      await fails(sale.withdraw(quote, seller, 0), "ZeroValue");
      for (const to of [ZeroAddress, sale]) await fails(sale.withdraw(quote, to, 1), "InvalidAccount", to);
      await fails(sale.safeTransferFrom(seller, sale, quote.target, 1, "0x"), "InvalidAccount", sale);
    });
  });

  describe("odd tokens", () => {
    it("trades tokens that return nothing", async () => {
      for (const token of [base, quote]) await token.setAnswer(1);

      await expect(buy(100)).to.changeTokenBalance(base, buyer, 200);
    });

    it("notices a transfer that returns false, in or out", async () => {
      for (const token of [base, quote]) await token.setAnswer(2);
      await base.setBlocked(buyer, true);

      await fails(sale.deposit(1001), "TransferFailed", seller, sale, 1001);
      await fails(buy(100), "TransferFailed", sale, buyer, 200);
    });

    it("refuses a deposit or a payment that arrives short", async () => {
      for (const token of [base, quote]) await token.setTransferFeeBps(100);

      await fails(sale.deposit(100), "TransferFailed", seller, sale, 100);
      await fails(buy(100), "TransferFailed", buyer, sale, 100);
    });

    it("refuses a token's call back into a purchase or a withdrawal", async () => {
      for (const [method, args] of [
        ["exchange", [1, 0]],
        ["withdraw", [base.target, buyer.address, 1]],
      ]) {
        await quote.callOnNextTransfer(sale, sale.interface.encodeFunctionData(method, args));

        await expect(buy(100))
          .to.emit(quote, "CalledBack")
          .withArgs(false, id("ReentrancyGuardReentrantCall()").slice(0, 10));
      }
    });
  });
});
