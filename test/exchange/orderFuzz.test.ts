import { expect } from "chai";
import { AbiCoder, getAddress, MaxUint256, toBeHex, TypedDataEncoder, ZeroAddress } from "ethers";
import fc from "fast-check";
import hre from "hardhat";
import {
  InvalidInputError,
  ORDER_TYPES,
  orderFillHash,
  packOrder,
  readTradeReceipt,
  toCompact,
  TradeStatus,
  unpackOrder,
} from "../../sdk";
import { setUpExchange } from "../support/exchange";

const SEED = 2026;
const ZERO_BYTE = 0xffn << 88n;
const FIELDS = ORDER_TYPES.Order;
const encoder = TypedDataEncoder.from(ORDER_TYPES);

/** Fields that are empty, full or one bit show a wrong shift or mask best. */
const uint = (bits) =>
  fc.oneof(
    fc.bigInt(0n, 2n ** BigInt(bits) - 1n),
    fc.constantFrom(0n, 2n ** BigInt(bits) - 1n),
    fc.nat(bits - 1).map((bit) => 1n << BigInt(bit)),
  );
const address = uint(160).map((value) => getAddress(toBeHex(value, 20)));
const join = (...widths) =>
  fc
    .tuple(...widths.map(uint))
    .map((parts) => parts.reduce((word, part, at) => (word << BigInt(widths[at])) | part, 0n));
const words = fc
  .tuple(
    fc.oneof(
      fc.tuple(join(160, 8, 8, 40, 40), join(128, 32, 96), join(160, 96)),
      fc.tuple(...[256, 256, 256].map(uint)),
    ),
    uint(256),
    uint(256),
    fc.boolean(),
  )
  .map(([[first, ...others], r, s, clear]) => [clear ? first & ~ZERO_BYTE : first, ...others, r, s])
  // Such a row announces a long signature, whose own tests are beside these.
  .filter(([first, , , r]) => r !== 0n || (first & ZERO_BYTE) !== 1n << 88n);

const orders = fc.record({
  maker: address,
  taker: address,
  amount: uint(128),
  price: uint(32),
  direction: uint(8).map(Number),
  expiry: uint(40),
  timestamp: uint(40),
  orderGroup: uint(96),
  nonce: uint(96),
  signature: fc
    .tuple(uint(256), uint(255), fc.constantFrom("1b", "1c"))
    // Two words of zero stand for no signature.
    .map(([r, s, v]) => (r + s === 0n && v === "1b" ? "0x" : toBeHex(r, 32) + toBeHex(s, 32).slice(2) + v)),
});

describe("the order unpackers, fuzzed", () => {
  let context;
  let harness;
  before(async () => {
    context = await setUpExchange();
    harness = await hre.ethers.deployContract("OrdersHarness");
  });

  function expectAgreement(unpacked, order) {
    const fields = AbiCoder.defaultAbiCoder().encode(
      FIELDS.map(({ type }) => type),
      FIELDS.map(({ name }) => order[name]),
    );
    expect(unpacked.fields).to.equal(fields);
    expect(unpacked.fillHash).to.equal(orderFillHash(order));
    expect(unpacked.structHash).to.equal(encoder.hash(order));
    expect([unpacked.r, unpacked.yParityAndS].map(BigInt)).to.deep.equal(toCompact(order.signature));
  }

  const inBatches = (items, check) =>
    fc.assert(fc.asyncProperty(uint(256), address, fc.array(items, { minLength: 20, maxLength: 20 }), check), {
      seed: SEED,
      numRuns: 12,
    });

  it("read arbitrary words alike, or both refuse them", async () => {
    const seen = { read: 0, refused: 0 };
    await inBatches(words, async (matchId, token, batch) => {
      for (const [at, unpacked] of (await harness.unpack(matchId, token, batch)).entries()) {
        const unpack = () => unpackOrder(batch[at], matchId, token);
        if ((batch[at][0] & ZERO_BYTE) === 0n) {
          const order = unpack();
          expectAgreement(unpacked, order);
          expect(packOrder(order)).to.deep.equal(batch[at]);
          seen.read++;
        } else {
          expect(unpack).to.throw(InvalidInputError, "zero byte");
          // The contract refuses by giving a direction, the seventh field, that no check accepts.
          expect(BigInt(`0x${unpacked.fields.slice(2 + 6 * 64, 2 + 7 * 64)}`)).to.equal(255n);
          seen.refused++;
        }
      }
    });
    expect(Math.min(seen.read, seen.refused)).to.be.at.least(30);
  });

  it("both give back any order that was packed", async () => {
    await inBatches(orders, async (matchId, token, batch) => {
      const whole = batch.map((order) => ({
        ...order,
        matchId,
        token,
        isNFT: false,
        nftAddress: ZeroAddress,
        nftId: 0n,
      }));
      const packed = whole.map(packOrder);
      for (const [at, unpacked] of (await harness.unpack(matchId, token, packed)).entries()) {
        expect(unpackOrder(packed[at], matchId, token)).to.deep.equal(whole[at]);
        expectAgreement(unpacked, whole[at]);
      }
    });
  });

  it("leave the exchange nothing to fill in arbitrary words, or in a signed order with a bit changed", async () => {
    const { sbet, alice, bob, matchId, tokenAddress, order } = context;
    const signed = packOrder(await order(alice, { nonce: 1 }));
    const trade = async (batch) => {
      const tx = await sbet.connect(bob).trade(600, 0, matchId, tokenAddress, batch);
      return readTradeReceipt(await tx.wait(), sbet.target);
    };
    const changed = fc
      .tuple(fc.nat(4), fc.nat(255))
      .map(([at, bit]) => signed.map((word, index) => (index === at ? word ^ (1n << BigInt(bit)) : word)));

    await inBatches(fc.oneof(words, changed), async (_matchId, _token, batch) => {
      const { fills, skipped } = await trade(batch);
      expect([fills.length, skipped.length]).to.deep.equal([0, batch.length]);
      for (const [at, { status, fillHash }] of skipped.entries()) {
        if ((batch[at][0] & ZERO_BYTE) !== 0n) expect(status).to.equal(TradeStatus.INVALID_PRICE_DIR);
        else expect(fillHash).to.equal(orderFillHash(unpackOrder(batch[at], matchId, tokenAddress)));
      }
    });
    expect((await trade([signed])).fills).to.have.length(1);
  });

  it("refuse, in the SDK, what is not five words with its own error", () => {
    const notAWord = fc.oneof(
      fc.bigInt({ max: -1n }),
      fc.bigInt({ min: MaxUint256 + 1n, max: 2n ** 300n }),
      fc.double({ noInteger: true }),
      fc.string().map((text) => `${text}?`),
      fc.constantFrom(null, undefined, {}, [], true, ""),
    );
    const spoilt = fc.tuple(words, fc.nat(4), notAWord).map(([good, at, bad]) => good.with(at, bad));
    const misshapen = fc.anything().filter((value) => !Array.isArray(value) || value.length !== 5);
    const property = fc.property(fc.oneof(spoilt, misshapen), (packed) => {
      expect(() => unpackOrder(packed, 1, ZeroAddress)).to.throw(InvalidInputError);
    });
    fc.assert(property, { seed: SEED, numRuns: 500 });
  });
});
