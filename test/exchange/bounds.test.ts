// Coverage instrumentation changes gas, so a coverage run leaves out the tests marked [bound].
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { id, Wallet as Key } from "ethers";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { DAY } from "../../scripts/time";
import { MAX_PRICE, packOrder, readTradeReceipt, TradeStatus } from "../../sdk";
import { addressFor, times } from "../support/chain";
import { setUpExchange, START } from "../support/exchange";
import { short, signAnyResult, submitResult, Wallet, walletOrder } from "../support/orders";
import { useMockTreasury } from "../support/treasury";

const ONE_TRANSACTION = { gasLimit: 16_777_216 };

describe("SBET's loops, within 16,777,216 gas", () => {
  let sbet, exchange, token, alice, bob, carol, graders, matchId, otherMatch, order, takeWith, settle, positionOf;
  beforeEach(async () => {
    ({ sbet, exchange, token, alice, bob, carol, graders, matchId, otherMatch, order, takeWith, settle, positionOf } =
      await setUpExchange({ graderFee: 100 }));
    await useMockTreasury(sbet, { pullPercent: 50 });
  });

  /** Each wallet holds 200 of the 400 that it offers, so that its transfer fails once and is tried again. */
  const fiftyOrders = async (behaviour) => {
    const grouped = await order(alice, { orderGroup: 1 });
    const orders = [];
    while (orders.length < 50) orders.push(packOrder(await walletOrder({ sbet, token }, behaviour, grouped, 200)));
    return orders;
  };

  it("[bound] takes 50 grouped orders whose wallets accept with their last gas", async () => {
    const orders = await fiftyOrders(Wallet.AcceptWithLastGas);
    const tx = await sbet
      .connect(bob)
      .tradeWith(START, 0, matchId, token, orders, 0, addressFor("integrator"), carol, ONE_TRANSACTION);

    expect(await positionOf(carol)).to.equal(50 * -500);
    expect((await tx.wait()).gasUsed).to.be.above(50 * 200_000);
  });

  it("[bound] matches 50 such orders against one more", async () => {
    const fields = { ...short(0.3, START), orderGroup: 1 };
    const left = await walletOrder({ sbet, token }, Wallet.AcceptWithLastGas, await order(alice, fields), START / 2n);
    await sbet.matchOrders(
      matchId,
      token,
      packOrder(left),
      await fiftyOrders(Wallet.AcceptWithLastGas),
      ONE_TRANSACTION,
    );

    expect(await positionOf(left.maker)).to.equal(50 * -500);
  });

  it("[bound] skips 50 orders whose wallets run out of gas", async () => {
    const tx = await sbet
      .connect(bob)
      .trade(START, 0, matchId, token, await fiftyOrders(Wallet.RunOutOfGas), ONE_TRANSACTION);

    const { skipped } = readTradeReceipt(await tx.wait(), exchange.address);
    expect(skipped.map((skip) => skip.status)).to.deep.equal(times(50, () => TradeStatus.INVALID_SIGNATURE));
  });

  it("[bound] pays 100 claims in 100 tokens, of one match or of 100", async () => {
    const matches = times(100, (index) => otherMatch(`Race ${index}`, { quorum: 1 }));
    const tokens = [];
    for (const race of matches) {
      const each = await hre.ethers.deployContract("TestToken6");
      for (const account of [alice, bob]) await fund(each, account, START, sbet.target);
      // The winners have never held the tokens, which makes each transfer cost the most.
      for (const [target, recipient] of [
        [race.matchId, graders[0]],
        [matchId, graders[1]],
      ]) {
        const offer = await order(alice, { matchId: target, token: each.target, timestamp: 0 });
        await takeWith(bob, 606, [offer], { recipient });
      }
      const result = { matchId: race.matchId, finalPrice: 0, revision: 0 };
      await submitResult(sbet, race, 0, await signAnyResult([graders[2]], exchange.domain, result));
      tokens.push(each.target);
    }
    await settle(0);
    const ids = matches.map((race) => race.matchId);
    for (const each of ids) await sbet.executeFinalization(each);

    for (const tx of [
      await sbet.connect(graders[0]).batchClaimPositions(ids, tokens, ONE_TRANSACTION),
      await sbet.connect(graders[1]).claimMulti(matchId, tokens, ONE_TRANSACTION),
    ]) {
      const events = (await tx.wait()).logs.filter((log) => log.eventName === "LogClaim");
      expect(events.map((event) => event.args.amount)).to.deep.equal(times(100, () => 990));
    }
  });

  it("[bound] pushes 100 payouts to accounts that hold nothing", async () => {
    const winners = times(100, addressFor);
    const offer = await order(alice, { amount: 100 * 400 });
    for (const recipient of winners) await takeWith(bob, 606, [offer], { recipient });
    await settle(0);

    await expect(sbet.claimFor(matchId, token, winners, ONE_TRANSACTION)).to.changeTokenBalance(
      token,
      sbet,
      100 * -990,
    );
  });

  it("[bound] records a result that all of 32 graders signed, and pays the last of them", async () => {
    const keys = [...times(31, (index) => new Key(id(`grader ${index}`))), carol];
    const match = otherMatch("Rain", { graders: keys.map((key) => key.address), quorum: 32, graderFee: 320 });
    await takeWith(bob, 606, [await order(alice, { matchId: match.matchId })]);
    const signatures = await signAnyResult(keys, exchange.domain, {
      matchId: match.matchId,
      finalPrice: MAX_PRICE,
      revision: 0,
    });

    await submitResult(sbet, match, MAX_PRICE, signatures, ONE_TRANSACTION);

    await time.increase(DAY);
    await sbet.executeFinalization(match.matchId);
    await sbet.connect(alice).claim(match.matchId, token);
    // 3.2% of 1,000, shared by 32.
    await expect(sbet.connect(carol).claimGraderFees(match.matchId, token, ONE_TRANSACTION)).to.changeTokenBalance(
      token,
      carol,
      1,
    );
  });
});
