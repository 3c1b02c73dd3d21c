import * as oneInch from "@1inch/fusion-sdk";
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import fc from "fast-check";
import { fusion } from "../../../sdk";
import { addressOf, argsOf, GWEI, orderFrom, setUpAuctions } from "../../support/auctions";
import { addressFor, times } from "../../support/chain";
import { failureOf } from "../../support/errors";

const START = 1_700_000_000n;
const TAKERS = times(6, (index) => addressFor(`taker ${index}`));
const [A, B] = TAKERS;
const [settlement, maker, sell, buy] = ["settlement", "maker", "sell", "buy"].map(addressFor);
const BASE = { settlement, maker, sell, buy, start: START, salt: 1n, resolvers: [[A, 0]] };

const both = (terms) => [fusion, oneInch].map((sdk) => orderFrom({ ...BASE, ...terms }, sdk));
// Made once, as checking an address is slow.
const [OURS, THEIRS] = [fusion, oneInch].map((sdk) =>
  Object.fromEntries(TAKERS.map((taker) => [taker, new sdk.Address(taker)])),
);
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 6, numRuns, unbiased: true });

const int = (min, max) => fc.integer({ min, max });
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 4 });
const percent = fc.oneof(int(0, 100), int(0, 100), fc.constantFrom(0, 100)).map((value) => value * 100);
/** As likely to be dust as to be huge. */
const amount = int(1, 120).chain((bits) => fc.bigInt(1n, 2n ** BigInt(bits)));
/** Round delays make ties common. The last taker is never listed. */
const resolvers = fc.uniqueArray(
  fc.tuple(fc.constantFrom(...TAKERS.slice(0, -1)), fc.oneof(int(-20, 90), fc.constantFrom(0, 10, 20))),
  { minLength: 1, maxLength: 5, selector: ([account]) => account },
);
const curve = fc.oneof(int(0, 100_000), int(0, 2 ** 24 - 1)).chain((initialRateBump) =>
  fc.record({
    initialRateBump: fc.constant(initialRateBump),
    duration: fc.bigInt(0n, 600n),
    points: fc.array(fc.record({ coefficient: int(0, initialRateBump), delay: int(0, 120) }), { maxLength: 6 }),
    gasCost: maybe(fc.record({ gasBumpEstimate: fc.bigInt(0n, 50_000n), gasPriceEstimate: fc.bigInt(0n, 100_000n) })),
  }),
);
const fees = fc
  .record({ resolver: maybe(int(1, 1_000)), discount: percent, integrator: maybe(int(1, 1_000)), share: percent })
  .filter(({ resolver, integrator }) => resolver || integrator);

const fills = fc.record({ making: amount, taking: amount, curve, resolvers, fees: maybe(fees) }).chain((terms) => {
  const estimate = fc.bigInt(
    terms.taking,
    terms.taking + (terms.taking * BigInt(terms.curve.initialRateBump)) / 20_000_000n,
  );
  const corners = terms.curve.points.reduce((list, { delay }) => [...list, list.at(-1) + BigInt(delay)], [0n]);
  return fc.record({
    terms: (terms.fees ? maybe(fc.record({ estimate, share: percent })) : fc.constant(undefined)).map((surplus) => ({
      ...terms,
      surplus,
    })),
    taker: fc.constantFrom(...TAKERS),
    size: fc.oneof(fc.constant(terms.making), fc.bigInt(1n, terms.making)),
    elapsed: fc.oneof(fc.bigInt(-10n, terms.curve.duration + 10n), fc.constantFrom(...corners, terms.curve.duration)),
    baseFee: fc.oneof(fc.constant(0n), fc.bigInt(0n, 100n * GWEI)),
  });
});

/** The taking amount, and what the receiver, the integrator and the protocol get, by 1inch. */
function theirAmounts(order, { taker, size, elapsed, baseFee }) {
  const [who, at] = [THEIRS[taker], START + elapsed];
  return [
    order.calcTakingAmount(who, size, at, baseFee),
    order.getUserReceiveAmount(who, size, at, baseFee),
    order.getIntegratorFee(who, at, baseFee, size),
    order.getProtocolFee(who, at, baseFee, size) + order.getSurplusFee(who, size, at, baseFee),
  ];
}

describe("Auctions beside @1inch/fusion-sdk", () => {
  let s;
  before(async () => (s = await setUpAuctions()));

  describe("amounts", () => {
    let cases;
    before(() => {
      cases = sample(fills, 400).map((fill, index) => {
        const [ours, theirs] = both(fill.terms);
        return { ...fill, ours, theirs, expected: theirAmounts(theirs, fill), label: `case ${index}` };
      });
    });

    it("draws orders with every kind of fee and bump", () => {
      const kinds = {
        "no fees": ({ terms }) => !terms.fees,
        "integrator fee": ({ expected }) => expected[2] > 0n,
        discount: ({ terms, taker }) =>
          terms.fees?.resolver && terms.fees.discount && terms.resolvers.some(([account]) => account === taker),
        "surplus fee": (c) => c.theirs.getSurplusFee(THEIRS[c.taker], c.size, START + c.elapsed, c.baseFee) > 0n,
        "gas bump": (c) => theirAmounts(c.theirs, { ...c, baseFee: 0n })[0] > c.expected[0],
        "partial fill": ({ terms, size }) => size < terms.making,
        "past a point": ({ terms: { curve }, elapsed }) => elapsed > curve.points[0]?.delay && elapsed < curve.duration,
      };
      for (const [kind, matches] of Object.entries(kinds)) expect(cases.filter(matches).length, kind).to.be.above(30);
    });

    it("has the same amounts in the SDK, for 400 random fills", () => {
      for (const { ours, taker, size, elapsed, baseFee, expected, label } of cases) {
        const fill = [OURS[taker], size, START + elapsed, baseFee];
        const { toIntegrator, toProtocol } = ours.getAmounts(...fill);
        const found = [ours.calcTakingAmount(...fill), ours.getUserReceiveAmount(...fill), toIntegrator, toProtocol];
        expect(found, label).to.deep.equal(expected);
      }
    });

    it("[sweep] has the same amounts in the contract, and never pays the receiver less than the floor", async () => {
      for (const { ours, terms, taker, size, elapsed, baseFee, expected, label } of cases) {
        const found = await s.settlement.getAmountsAt(...argsOf(ours), taker, size, START + elapsed, baseFee, 0);
        expect([...found], label).to.deep.equal(expected);
        expect(found.toReceiver * terms.making, label).to.be.at.least(size * terms.taking);
      }
    });

    it("rebuilds random orders from their structs and their extensions' bytes", () => {
      for (const { ours, taker, size, elapsed, baseFee, expected, label } of cases.slice(0, 100)) {
        const extension = fusion.Extension.decode(addressOf(settlement), ours.extension.encode());
        const copy = fusion.FusionOrder.fromDataAndExtension(ours.build(), extension);
        expect(argsOf(copy), label).to.deep.equal(argsOf(ours));
        expect(Object.values(copy.getAmounts(OURS[taker], size, START + elapsed, baseFee)), label).to.deep.equal(
          expected,
        );
      }
    });
  });

  describe("whitelists", () => {
    const lists = sample(resolvers, 100);
    const delaysOf = (list) => list.map(([, delay]) => Math.max(delay, 0)).sort((a, b) => a - b);
    /** The start, and each resolver's first second, with the seconds on either side. */
    const edgesOf = (list) =>
      [0, ...delaysOf(list)].flatMap((delay) => [-1, 0, 1].map((step) => START + BigInt(delay + step)));

    it("admits the same resolvers in the same seconds in the SDK", () => {
      for (const list of lists) {
        const [ours, theirs] = both({ resolvers: list });
        for (const at of edgesOf(list))
          expect(
            TAKERS.map((taker) => ours.canExecuteAt(OURS[taker], at)),
            `${list} at ${at}`,
          ).to.deep.equal(TAKERS.map((taker) => theirs.canExecuteAt(THEIRS[taker], at)));
      }
    });

    it("admits the same resolvers in the same seconds in the contract", async () => {
      const [now, seen] = [BigInt(await time.latest()), new Set()];
      for (const [index, list] of lists.slice(0, 48).entries()) {
        // The list opened so long ago that its last entry starts a second from now, now, or a second ago.
        const opens = now - BigInt(Math.max(list.at(-1)[1], 0) + (index % 3) - 1);
        const taker = index % 4 === 0 ? TAKERS[index % 6] : list.at(-1)[0];
        const isAllowed = orderFrom({ ...BASE, opens, resolvers: list }, oneInch).canExecuteAt(THEIRS[taker], now);
        // With a limit of zero, a resolver that is admitted gets as far as the price.
        const args = await s.fillArgs(s.create({ opens, resolvers: list }), { max: 0 });
        const call = s.settlement.connect(s.taker.provider).fillOrder.staticCall(...args, { from: taker });
        await s.fails(call, isAllowed ? "TakingAmountTooHigh" : "ResolverNotAllowed");
        seen.add(isAllowed);
      }
      expect(seen.size).to.equal(2);
    });

    it("agrees on exclusivity if the first resolver starts with the list, but for the second resolver's first second", () => {
      const prompt = lists.filter((list) => delaysOf(list)[0] === 0);
      expect(prompt.length).to.be.above(30);
      for (const list of prompt) {
        const [ours, theirs] = both({ resolvers: list });
        for (const taker of TAKERS)
          expect(ours.isExclusiveResolver(OURS[taker]), `${list}`).to.equal(theirs.isExclusiveResolver(THEIRS[taker]));
        for (const at of edgesOf(list).filter((second) => Number(second - START) !== delaysOf(list)[1]))
          expect(ours.isExclusivityPeriod(at), `${list} at ${at}`).to.equal(theirs.isExclusivityPeriod(at));
      }
    });

    it("calls a resolver exclusive, on any list, just while 1inch lets it alone execute", () => {
      for (const list of lists) {
        const [ours, theirs] = both({ resolvers: list });
        const admitted = (at) => TAKERS.filter((taker) => theirs.canExecuteAt(THEIRS[taker], at));
        const first = admitted(START + BigInt(delaysOf(list)[0]));
        expect(
          TAKERS.filter((taker) => ours.isExclusiveResolver(OURS[taker])),
          `${list}`,
        ).to.deep.equal(first.length === 1 ? first : []);
        for (const at of edgesOf(list).filter((second) => admitted(second).length > 0))
          expect(ours.isExclusivityPeriod(at), `${list} at ${at}`).to.equal(admitted(at).length === 1);
      }
    });
  });

  it("has the same times, flags and nonces", () => {
    const flags = ["allowPartialFills", "allowMultipleFills", "unwrapWETH", "enablePermit2", "optimizeReceiverAddress"];
    const extras = fc.record({
      ...Object.fromEntries(flags.map((flag) => [flag, maybe(fc.boolean())])),
      nonce: fc.bigInt(0n, 2n ** 40n - 1n),
      orderExpirationDelay: maybe(fc.bigInt(0n, 1_000n)),
    });
    const names = [
      "deadline",
      "auctionStartTime",
      "auctionEndTime",
      "partialFillAllowed",
      "multipleFillsAllowed",
      "nonce",
      "realReceiver",
    ];
    for (const terms of sample(fc.record({ extra: extras, curve, receiver: fc.constantFrom(maker, B) }), 60)) {
      const [ours, theirs] = both(terms);
      for (const name of [...names, "receiver"]) expect(`${ours[name]}`, name).to.equal(`${theirs[name]}`);
      for (const at of [ours.deadline, ours.deadline + 1n])
        expect(ours.isExpiredAt(at)).to.equal(theirs.isExpiredAt(at));
      // Bit 251 asks 1inch's protocol for a call after the fill, which has no counterpart here.
      expect(BigInt(ours.build().makerTraits) | (1n << 251n)).to.equal(BigInt(theirs.build().makerTraits));
    }
  });

  // Each pair of answers is ours, then 1inch's.
  describe("differences", () => {
    const ask = (list, method, ...args) =>
      [fusion, oneInch].map((sdk) =>
        orderFrom({ ...BASE, resolvers: list }, sdk)[method](
          ...args.map((arg) => (typeof arg === "string" ? new sdk.Address(arg) : arg)),
        ),
      );
    const pair = (first, second) => [
      [A, first],
      [B, second],
    ];

    it("ends exclusivity in the second in which another resolver can fill, one before 1inch", () => {
      expect(ask(pair(0, 10), "canExecuteAt", B, START + 10n)).to.deep.equal([true, true]);
      expect(ask(pair(0, 10), "isExclusivityPeriod", START + 10n)).to.deep.equal([false, true]);
    });

    it("compares start times where 1inch compares the gaps between them", () => {
      expect(ask(pair(10, 20), "isExclusiveResolver", A)).to.deep.equal([true, false]);
      expect(ask(pair(10, 10), "isExclusiveResolver", A)).to.deep.equal([false, true]);
      expect(ask(pair(10, 30), "isExclusivityPeriod", START + 25n)).to.deep.equal([true, false]);
    });

    it("takes the zero address for anyone, and never for an exclusive resolver", () => {
      expect(ask([[ZeroAddress, 0]], "canExecuteAt", A, START)).to.deep.equal([true, false]);
      expect(ask([[ZeroAddress, 0]], "isExclusiveResolver", ZeroAddress)).to.deep.equal([false, true]);
    });

    it("compares whole addresses, where 1inch compares their last ten bytes", () => {
      const lookalike = `0x${"1".repeat(20)}${A.slice(-20).toLowerCase()}`;
      expect(ask([[A, 0]], "canExecuteAt", lookalike, START)).to.deep.equal([false, true]);
    });

    it("keeps the receiver in the struct of an order with fees, where 1inch names its settlement", () => {
      const orders = both({ receiver: B, fees: { resolver: 100 } });
      expect(orders.map((order) => `${order.receiver}`)).to.deep.equal([B.toLowerCase(), settlement.toLowerCase()]);
    });

    for (const [name, terms, field] of [
      [
        "a point above the start",
        { curve: { points: [{ coefficient: 1_000_001, delay: 1 }] } },
        "points[0].coefficient",
      ],
      ["a fee above 10%", { fees: { resolver: 1_001 } }, "fee"],
      ["a fee on surplus with nobody to pay it to", { surplus: { estimate: 2_000n, share: 100 } }, "fees"],
      ["a resolver 80,000 s after the start", { resolvers: pair(40_000, 80_000) }, "allowFrom"],
    ])
      it(`refuses ${name}, which 1inch accepts`, async () => {
        expect(orderFrom({ ...BASE, ...terms }, oneInch).makingAmount).to.equal(1_000n);
        expect(await failureOf(() => orderFrom({ ...BASE, ...terms }))).to.include({ code: "INVALID_INPUT", field });
      });
  });
});
