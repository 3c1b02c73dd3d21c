import { takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import fc from "fast-check";
import { MAX_PRICE, TradeStatus } from "../../../sdk";
import { setUpQuery } from "../../support/query";

const AMPLE = 10n ** 20n;
/** Set QUERY_ROUNDS for a deeper run. */
const ROUNDS = Number(process.env.QUERY_ROUNDS ?? 30);

const amounts = fc.oneof(fc.bigInt(2n, 40n), fc.bigInt(2n, 5_000n), fc.bigInt(2n, 10n ** 7n));
const prices = fc.oneof(
  { weight: 4, arbitrary: fc.integer({ min: 1, max: 99 }).map((percent) => BigInt(percent) * 10_000_000n) },
  { weight: 4, arbitrary: fc.bigInt(1n, MAX_PRICE - 1n) },
  { weight: 1, arbitrary: fc.constantFrom(1n, MAX_PRICE - 1n) },
);
const terms = fc.record({ amount: amounts, price: prices, direction: fc.nat(1) });
const quotes = fc.record({
  terms,
  orderGroup: fc.nat(1),
  /** The part of the order that a taker asks for beforehand. */
  percent: fc.oneof(fc.constant(0n), fc.bigInt(1n, 130n)),
  fault: fc.constantFrom("nonce", "group", "upTo", "all", "expired", "altered", ...Array(18).fill("none")),
});
const rounds = fc.record({
  position: fc.option(terms, { freq: 3 }),
  quotes: fc.array(quotes, { minLength: 2, maxLength: 3 }),
  balance: fc.oneof(fc.constant(0n), amounts, amounts, fc.constant(AMPLE)),
  allowance: fc.oneof(amounts, fc.constant(MaxUint256), fc.constant(MaxUint256)),
  feeBps: fc.constantFrom(0, 200),
});

describe("SBETQuery's order states", () => {
  let context;
  before(async () => {
    context = await setUpQuery();
  });

  it("[sweep] equal what a rich taker's trade then logs, over random orders, funds and positions", async () => {
    const { sbet, treasury, token, alice, bob, carol, order, take, setFunds, statesOf } = context;
    for (const bettor of [alice, bob, carol]) await setFunds(bettor, AMPLE);
    const maker = sbet.connect(alice);
    const start = await takeSnapshot();
    const seen = {};
    const count = (name) => (seen[name] = (seen[name] ?? 0) + 1);

    async function place({ terms, orderGroup, percent, fault }, nonce) {
      const offer = await order(alice, { ...terms, orderGroup, nonce, expiry: fault === "expired" ? 1 : 0 });
      const price = terms.direction === 0 ? terms.price : MAX_PRICE - terms.price;
      if (percent !== 0n)
        await take(carol, 2n + (terms.amount * (MAX_PRICE - price) * percent) / (price * 100n), offer);

      if (fault === "nonce") await maker.cancelOrderNonce(nonce);
      if (fault === "group") await maker.cancel(token, terms.amount, 1);
      if (fault === "upTo") await maker.cancelUpTo(nonce + 1);
      if (fault === "all") await maker.cancelAll();
      return fault === "altered" ? { ...offer, amount: offer.amount + 1n } : offer;
    }

    async function play({ position, quotes, balance, allowance, feeBps }) {
      await start.restore();
      if (position) await take(carol, AMPLE, await order(alice, { ...position, nonce: 99 }));
      const offers = [];
      for (const [nonce, quote] of quotes.entries()) offers.push(await place(quote, nonce));
      await setFunds(alice, balance, allowance);
      await treasury.setProtocolFeeBps(feeBps);

      const states = await statesOf(offers);
      const ready = await takeSnapshot();
      for (const [index, { status, fillHash, filled, fillable, size }] of states.entries()) {
        const { fills, skipped } = await take(bob, AMPLE, offers[index]);
        const logged = { status: TradeStatus.OK, makerStake: 0, size: 0, ...(fills[0] ?? skipped[0]) };
        expect([status, fillHash, fillable, size]).to.deep.equal([
          logged.status,
          logged.fillHash,
          logged.makerStake,
          logged.size,
        ]);
        await ready.restore();

        count(TradeStatus[Number(status)]);
        if (fillable === 0n) continue;
        if (filled !== 0n) count("partly filled");
        if (fillable + 1n < offers[index].amount - filled) count("cut to the funds");
        if (fillable > balance) count("paid for by closing");
      }
    }

    await fc.assert(fc.asyncProperty(rounds, play), { seed: 1, numRuns: ROUNDS, unbiased: true, endOnFailure: true });

    for (const name of ["OK", "partly filled", "cut to the funds", "paid for by closing", "ORDER_CANCELLED"])
      expect(seen[name] ?? 0, name).to.be.at.least(5);
    expect(seen).to.include.keys(
      "TRADE_TOO_SMALL",
      "ORDER_NO_BALANCE",
      "ORDER_EXPIRED",
      "INVALID_NONCE",
      "INVALID_SIGNATURE",
    );
  });
});
