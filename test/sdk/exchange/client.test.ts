import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { BrowserProvider, ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import {
  Direction,
  Exchange,
  MAX_PRICE,
  OrderSkippedError,
  RevertError,
  ShortfallError,
  toSbetError,
  TradeStatus,
} from "../../../sdk";
import { scanLogs } from "../../../sdk/core/logs";
import { failureOf } from "../../support/errors";
import { price, setUpExchange, START } from "../../support/exchange";

describe("the Exchange client", () => {
  describe("connecting", () => {
    it("refuses a deployment from another chain, an empty address and a missing contract", async () => {
      const { exchange, alice } = await setUpExchange();
      const contracts = { SBET: { address: exchange.address } };

      expect((await Exchange.connect({ chainId: "31337", contracts }, alice)).address).to.equal(exchange.address);
      expect(await failureOf(Exchange.connect({ chainId: 1, contracts }, alice))).to.include({ code: "WRONG_CHAIN" });
      expect(await failureOf(Exchange.connect(alice.address, alice))).to.include({ code: "NOT_DEPLOYED" });
      expect(await failureOf(Exchange.connect({ contracts: {} }, alice))).to.include({ field: "deployment" });
    });

    it("reads with a provider alone, and asks for a signer to send", async () => {
      const { exchange, alice, bob, order } = await setUpExchange();
      const reader = exchange.withRunner(hre.ethers.provider);

      const preview = await reader.previewTrade({ orders: [await order(alice)], amount: 600, from: bob.address });
      expect(preview.size).to.equal(1_000n);
      expect(await failureOf(reader.cancelAll())).to.include({ code: "NO_SIGNER" });
    });
  });

  describe("trading", () => {
    it("takes an order that has been through JSON, with addresses in lower case", async () => {
      const { exchange, alice, bob, order, positionOf } = await setUpExchange();
      const json = JSON.stringify(await order(alice), (_, value) => (typeof value === "bigint" ? `${value}` : value));
      const received = JSON.parse(json.replace(/0x\w+/g, (hex) => hex.toLowerCase()));

      const result = await exchange.withRunner(bob).trade({ orders: [received], amount: 600 });

      expect(result).to.include({ size: 1_000n, stake: 600n, fee: 0n });
      expect(await positionOf(bob)).to.equal(-1_000n);
    });

    it("says which token and spender fall short, what is held and what is needed, and sends nothing", async () => {
      const { exchange, treasury, tokenAddress, alice, bob, order, setFunds } = await setUpExchange();
      await treasury.setProtocolFeeBps(100);
      await setFunds(bob, 500n, 200n);
      const orders = [await order(alice)];
      const nonce = await bob.getNonce();

      const error = await failureOf(exchange.withRunner(bob).trade({ orders, amount: 5_000 }));

      expect(error).to.be.instanceOf(ShortfallError);
      // The whole order takes a stake of 600, and 1% on top.
      expect(error).to.include({
        token: tokenAddress,
        spender: exchange.address,
        balance: 500n,
        held: 200n,
        needed: 606n,
      });
      expect(error.message).to.contain("add 106 to the balance and approve the spender for 606");
      expect(await bob.getNonce()).to.equal(nonce);
    });

    it("accepts a fill that funds have cut, down to minFill", async () => {
      const { exchange, alice, bob, order, setFunds } = await setUpExchange();
      await setFunds(bob, 300n);
      const trade = async (minFill) =>
        exchange.withRunner(bob).trade({ orders: [await order(alice)], amount: 600, minFill });

      expect(await failureOf(trade(501))).to.be.instanceOf(ShortfallError);
      expect((await trade(500)).size).to.equal(500n);
    });

    it("reports skipped orders beside the fills, and throws the reason when none fills", async () => {
      const { exchange, alice, bob, carol, order, setFunds } = await setUpExchange();
      await setFunds(alice, 0n);
      const [unfunded, good] = [await order(alice), await order(carol)];
      const taker = exchange.withRunner(bob);

      const error = await failureOf(taker.trade({ orders: [unfunded], amount: 600 }));
      expect(error).to.be.instanceOf(OrderSkippedError).and.include({ status: TradeStatus.ORDER_NO_BALANCE });
      expect(error.shortfall).to.include({ account: alice.address, held: 0n, needed: 400n });

      const { skipped, fills } = await taker.trade({ orders: [unfunded, good], amount: 600 });
      expect(skipped.map((skip) => skip.maker)).to.deep.equal([alice.address]);
      expect(fills.map((fill) => fill.maker)).to.deep.equal([carol.address]);
    });

    it("names what the exchange would revert with", async () => {
      const { exchange, sbet, treasury, token, alice, bob, order, grade } = await setUpExchange();
      const orders = [await order(alice)];
      const refusal = async (params = {}) =>
        (await failureOf(exchange.withRunner(bob).trade({ orders, amount: 600, ...params }))).errorName;

      expect(await refusal({ minFill: 1_001 })).to.equal("TradeNotOK");
      expect(await refusal({ expiry: 1 })).to.equal("TradeExpired");
      expect(await refusal({ recipient: ZeroAddress })).to.equal("InvalidRecipient");
      await grade(0);
      expect(await refusal()).to.equal("MatchClosed");
      await treasury.removeAllowedToken(token);
      expect(await refusal()).to.equal("TokenNotAllowed");
      await sbet.pause();
      expect(await refusal()).to.equal("EnforcedPause");
    });

    it("refuses no orders, too many, and orders from two matches", async () => {
      const { exchange, alice, bob, order } = await setUpExchange();
      const one = await order(alice);
      for (const orders of [[], Array(51).fill(one), [one, await order(alice, { matchId: 5 })]]) {
        expect(await failureOf(exchange.withRunner(bob).trade({ orders, amount: 600 }))).to.include({
          field: "orders",
        });
      }
    });

    it("matches crossing orders, and names a fault in the left one", async () => {
      const { exchange, token, alice, bob, carol, order } = await setUpExchange();
      const left = await order(alice, { amount: 500, price: price(0.5) });
      const right = [await order(bob, { amount: 600, direction: Direction.Short })];
      const matcher = exchange.withRunner(carol);

      expect(await failureOf(matcher.matchOrders({ ...left, amount: 501n }, right))).to.include({
        errorName: "InvalidOrderSignature",
      });
      expect(await matcher.matchOrders(left, right)).to.include({ size: 1_000n, stake: 500n });
      expect(await token.balanceOf(carol)).to.equal(START + 100n);
    });
  });

  describe("cancelling", () => {
    const ways = {
      cancelOrder: [TradeStatus.ORDER_CANCELLED, (maker, signed) => maker.cancelOrder(signed)],
      cancelGroup: [TradeStatus.ORDER_CANCELLED, (maker, signed) => maker.cancelGroup(signed)],
      cancelUpTo: [TradeStatus.INVALID_NONCE, (maker, signed) => maker.cancelUpTo(signed.nonce + 1n)],
      cancelAll: [TradeStatus.ORDER_CANCELLED, (maker) => maker.cancelAll()],
    };
    for (const [name, [status, cancel]] of Object.entries(ways)) {
      it(`${name} ends an order, and the next one made still fills`, async () => {
        const { exchange, alice, bob, order } = await setUpExchange();
        const signed = await order(alice, { orderGroup: 1 });
        await cancel(exchange.withRunner(alice), signed);
        const taker = exchange.withRunner(bob);

        expect(await failureOf(taker.trade({ orders: [signed], amount: 600 }))).to.include({ status });
        expect((await taker.trade({ orders: [await order(alice)], amount: 600 })).size).to.equal(1_000n);
      });
    }

    it("refuses to cancel another account's order, which would cancel nothing", async () => {
      const { exchange, alice, bob, order } = await setUpExchange();
      expect(await failureOf(exchange.withRunner(bob).cancelOrder(await order(alice)))).to.include({ field: "order" });
    });
  });

  describe("safe defaults", () => {
    it("bets under the owner's terms only by consent, and then dates the order after them", async () => {
      const { exchange, sbet, matchId, alice, bob, order } = await setUpExchange();
      const early = await order(alice);
      await sbet.configureRecovery(matchId, (await time.latest()) + DAY, 0);
      const taker = exchange.withRunner(bob);
      const orders = [early, await order(alice, { acceptOwnerTerms: true })];

      expect(await failureOf(order(alice, { acceptOwnerTerms: false }))).to.include({ code: "OWNER_TERMS" });
      expect(await failureOf(taker.trade({ orders, amount: 6_000 }))).to.include({ code: "OWNER_TERMS" });
      const { size, skipped } = await taker.trade({ orders, amount: 6_000, acceptOwnerTerms: true });
      expect([size, skipped[0].status]).to.deep.equal([1_000n, TradeStatus.ORDER_CANCELLED]);
    });

    it("refuses a price as a match's feed unless told, and then tells each bettor", async () => {
      const { exchange, sbet, matchId, token, alice, order } = await setUpExchange();
      const newFeed = async (name, answer) =>
        (await hre.ethers.deployContract("TestFeed", [name, answer])).getAddress();
      const [usdc, rain] = [await newFeed("USDC / USD", 99_990_000), await newFeed("Rain on 1/5", 40_000_000)];
      for (const [feed, problem] of [
        [await newFeed("", 2_000e8), "cannot settle the match"],
        [usdc, "would pay the long side 99.99%"],
        [await token.getAddress(), "does not answer"],
        [alice.address, "does not answer"],
      ])
        await expect(exchange.setFeed(matchId, feed)).to.be.rejectedWith(problem);

      await exchange.setFeed(1, rain);
      await exchange.setFeed(matchId, usdc, { acceptPriceFeed: true });

      expect([await sbet.matchOracle(1), await exchange.feedWarning(1)]).to.deep.equal([rain, undefined]);
      const warning = await exchange.feedWarning(matchId);
      expect(warning).to.include("USDC / USD");
      await expect(order(alice, { acceptOwnerTerms: false })).to.be.rejectedWith(warning);
      const [{ warn }, told] = [console, []];
      console.warn = (text) => told.push(text);
      await order(alice)
        .then(() => order(alice))
        .finally(() => (console.warn = warn));
      expect(told).to.deep.equal([`Warning: ${warning}`]);
    });

    it("voids the orders made under the owner's terms when it replaces them, and only then", async () => {
      const { exchange, sbet, match, alice, bob, order, take } = await setUpExchange();
      await sbet.configureRecovery(match.matchId, (await time.latest()) + DAY, 0);
      const stale = await order(alice, { acceptOwnerTerms: true });
      await exchange.commitRecovery(match);
      const fresh = await order(alice, { acceptOwnerTerms: false });
      await exchange.commitRecovery(match);

      expect(await take(bob, 6_000, stale, fresh)).to.deep.include({
        size: 1_000n,
        statuses: [TradeStatus.ORDER_CANCELLED],
      });
    });

    it("lets an order expire after a day", async () => {
      const { alice, order } = await setUpExchange();
      const { expiry, timestamp } = await order(alice, { expiry: undefined });
      expect(expiry - timestamp).to.equal(DAY);
    });

    it("matches at a loss only up to maxLoss", async () => {
      const { exchange, treasury, alice, bob, carol, order } = await setUpExchange();
      await treasury.setProtocolFeeBps(100);
      const [left, right] = [await order(alice), [await order(bob, { amount: 600, direction: Direction.Short })]];
      const matcher = exchange.withRunner(carol);

      expect(await failureOf(matcher.matchOrders(left, right, 3))).to.include({ code: "UNPROFITABLE" });
      expect((await matcher.matchOrders(left, right, 4)).fee).to.equal(4n);
    });

    it("keeps a late grader's signature from restarting the 24 hours", async () => {
      const { graders, match, grade } = await setUpExchange();
      await grade(0);
      expect(await failureOf(grade(0, match, graders.slice(1)))).to.include({ errorName: "UnknownSigner" });
    });
  });

  describe("winnings", () => {
    it("lists what is won as maker and as taker, net of the grader fee, and claims it", async () => {
      const { exchange, token, tokenAddress, alice, bob, match, otherMatch, order, take, settle } = await setUpExchange(
        { graderFee: 100 },
      );
      const [taken, lost, open] = ["taken", "lost", "open"].map((details) => otherMatch(details));
      for (const { matchId } of [match, lost, open]) await take(bob, 600, await order(alice, { matchId }));
      await take(alice, 300, await order(bob, { matchId: taken.matchId }));
      await settle(MAX_PRICE);
      await settle(0, taken);
      await settle(0, lost);
      const client = exchange.withRunner(alice);

      expect(await client.listWinnings()).to.have.deep.members([
        {
          matchId: match.matchId,
          token: tokenAddress,
          position: 1_000n,
          finalPrice: MAX_PRICE,
          payout: 990n,
          graderFee: 10n,
        },
        { matchId: taken.matchId, token: tokenAddress, position: -500n, finalPrice: 0n, payout: 495n, graderFee: 5n },
      ]);
      const before = await token.balanceOf(alice);
      expect((await client.claimWinnings()).receipts).to.have.length(1);
      expect(await token.balanceOf(alice)).to.equal(before + 990n + 495n);
      expect(await client.claimWinnings()).to.deep.equal({ claimed: [], receipts: [] });
    });

    it("claims in the other tokens when one refuses the account", async () => {
      const { exchange, token, token18, alice, bob, order, take, settle } = await setUpExchange({ odd: true });
      for (const account of [alice, bob]) await fund(token18, account, START, exchange.address);
      await take(bob, 600, await order(alice));
      await take(bob, 600, await order(alice, { token: await token18.getAddress() }));
      await settle(MAX_PRICE);
      await token.setBlocked(alice, true);

      expect(await failureOf(exchange.withRunner(alice).claimWinnings())).to.be.instanceOf(RevertError);
      expect(await token18.balanceOf(alice)).to.equal(START + 600n);
    });

    it("recovers a match that nobody graded", async () => {
      const { exchange, token, tokenAddress, match, matchId, alice, bob, order, take } = await setUpExchange();
      await exchange.commitRecovery(match);
      await take(bob, 600, await order(alice));
      expect(await failureOf(exchange.recover(matchId))).to.include({ errorName: "RecoveryNotReady" });

      await time.increaseTo(match.recoveryDeadline);
      await exchange.recover(matchId);
      await exchange.withRunner(bob).claim(matchId, tokenAddress);
      expect(await token.balanceOf(bob)).to.equal(START - 600n + 500n);
    });

    it("scans every block once when a node refuses long ranges, and gives up on a node that refuses all", async () => {
      const blocks = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);
      const limited = async (from, to) => (to - from >= 100 ? Promise.reject(new Error("range")) : blocks(from, to));

      expect(await scanLogs(limited, 7, 1_000)).to.deep.equal(blocks(7, 1_000));
      expect((await failureOf(scanLogs(() => Promise.reject(new Error("down")), 0, 1e9))).message).to.equal("down");
    });
  });

  describe("errors", () => {
    it("decodes a revert from a bare binding, through Hardhat's provider and through ethers' own", async () => {
      const { sbet, alice } = await setUpExchange();
      const browser = await new BrowserProvider(hre.network.provider).getSigner(alice.address);

      for (const signer of [alice, browser]) {
        const error = toSbetError(await failureOf(sbet.connect(signer).pause()));
        expect(error).to.be.instanceOf(RevertError).and.include({ errorName: "OwnableUnauthorizedAccount" });
        expect(error.args).to.deep.equal([alice.address]);
      }
    });

    it("types revert data that it does not know, and a failure that is no revert", () => {
      expect(toSbetError({ error: { data: "0x12345678" } })).to.include({ code: "REVERT", errorName: "Unknown" });
      expect(toSbetError({ data: "0x" })).to.include({ errorName: "Unknown" });
      expect(toSbetError(new Error("socket hang up"))).to.include({
        code: "REQUEST_FAILED",
        message: "socket hang up",
      });
    });
  });
});
