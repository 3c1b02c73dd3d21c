import { expect } from "chai";
import { id, Signature, TypedDataEncoder, Wallet, ZeroAddress } from "ethers";
import fc from "fast-check";
import {
  buildOrder,
  exchangeDomain,
  InvalidInputError,
  MAX_PRICE,
  ORDER_TYPES,
  packOrder,
  signOrder,
  unpackOrder,
} from "../../../sdk";
import { failureOf } from "../../support/errors";

describe("orders", () => {
  const maker = new Wallet(id("maker"));
  const token = `0x${"11".repeat(20)}`;
  const domain = exchangeDomain(31337, `0x${"22".repeat(20)}`);
  const params = {
    maker: maker.address,
    token,
    matchId: 7,
    amount: 400,
    price: 400_000_000,
    direction: 0,
    timestamp: 5,
  };

  it("signs the published type", () => {
    expect(TypedDataEncoder.from(ORDER_TYPES).encodeType("Order")).to.equal(
      "Order(address maker,address taker,address token,uint256 matchId,uint256 amount,uint32 price,uint8 direction," +
        "uint256 expiry,uint256 timestamp,uint256 orderGroup,uint256 nonce,bool isNFT,address nftAddress,uint256 nftId)",
    );
  });

  it("packs each field into its documented bits", () => {
    const fields = {
      maker: `0x${"aa".repeat(20)}`,
      taker: `0x${"bb".repeat(20)}`,
      direction: 1,
      expiry: 0xe1,
      timestamp: 0xf2,
    };
    const order = buildOrder({ ...params, ...fields, amount: 0xa3, price: 0xb4, orderGroup: 0xc5, nonce: 0xd6 });
    const signature = `0x${"01".repeat(32)}${"02".repeat(32)}1c`;

    expect(packOrder({ ...order, signature })).to.deep.equal([
      BigInt(`0x${"aa".repeat(20)}000100000000e100000000f2`),
      BigInt("0x000000000000000000000000000000a3000000b40000000000000000000000c5"),
      BigInt(`0x${"bb".repeat(20)}0000000000000000000000d6`),
      BigInt(`0x${"01".repeat(32)}`),
      BigInt(`0x82${"02".repeat(31)}`),
    ]);
  });

  it("unpacks a signed order to what was packed, from either form of signature", async () => {
    const signed = await signOrder(maker, domain, buildOrder(params));
    const compact = { ...signed, signature: Signature.from(signed.signature).compactSerialized };

    expect(unpackOrder(packOrder(signed), 7, token)).to.deep.equal(signed);
    expect(unpackOrder(packOrder(compact), 7, token)).to.deep.equal(signed);
    expect(packOrder({ ...signed, signature: "0x" }).slice(3)).to.deep.equal([0n, 0n]);
  });

  it("either refuses five arbitrary words or packs them back unchanged", () => {
    const word = fc.bigInt(0n, 2n ** 256n - 1n);
    const repacks = fc.property(fc.array(word, { minLength: 5, maxLength: 5 }), fc.boolean(), (words, clearByte) => {
      if (clearByte) words[0] &= ~(0xffn << 88n);
      if (((words[0] >> 88n) & 0xffn) === 0n) expect(packOrder(unpackOrder(words, 1, token))).to.deep.equal(words);
      else expect(() => unpackOrder(words, 1, token)).to.throw(InvalidInputError, "zero byte");
    });
    fc.assert(repacks, { seed: 1, numRuns: 1_000 });
  });

  it("names the field that is out of range", async () => {
    const wrong = {
      maker: ["0x12", undefined, maker.address.replace(/[a-f]/, (letter) => letter.toUpperCase())],
      matchId: [0],
      amount: [1, 2n ** 128n, 1.5, "ten"],
      price: [0, MAX_PRICE, 0.4],
      direction: [2],
      expiry: [Date.now(), -1],
      orderGroup: [2n ** 96n],
      nonce: [2n ** 96n],
    };
    for (const [field, values] of Object.entries(wrong)) {
      for (const value of values) {
        expect(await failureOf(() => buildOrder({ ...params, [field]: value }))).to.include({
          code: "INVALID_INPUT",
          field,
        });
      }
    }
  });

  it("refuses to pack what five words cannot carry", () => {
    const order = { ...buildOrder(params), signature: "0x" };
    expect(() => packOrder({ ...order, isNFT: true })).to.throw(InvalidInputError, "NFT");
    expect(() => packOrder({ ...order, signature: `0x${"11".repeat(130)}` })).to.throw(InvalidInputError, "64 or 65");
    expect(() => packOrder({ ...order, signature: `0x${"11".repeat(64)}1f` })).to.throw(InvalidInputError, "ERC-2098");
    expect(() => unpackOrder([1n], 7, token)).to.throw(InvalidInputError, "five words");
  });

  it("gives orders distinct nonces that carry the time", () => {
    const before = BigInt(Date.now());
    const nonces = Array.from({ length: 200 }, () => buildOrder(params).nonce);
    expect(new Set(nonces).size).to.equal(200);
    expect(nonces[0] >> 48n).to.be.within(before, BigInt(Date.now()));
  });

  it("refuses to sign for another maker", async () => {
    const order = buildOrder({ ...params, maker: ZeroAddress });
    expect(await failureOf(signOrder(maker, domain, order))).to.include({ field: "maker" });
  });
});
