import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { Signature, TypedDataEncoder } from "ethers";
import { OPTION_QUOTE_TYPES } from "../../sdk";
import { atSecond } from "../support/chain";
import { deploySafe } from "../support/safe";
import { MAX_AGE, setUpOptions, setUpShort, wad } from "./support";

async function setUp() {
  const f = await setUpOptions();
  for (const account of [f.alice, f.bob]) await f.deposit(account, 10_000);
  return { ...f, fill: (terms, signature) => f.options.connect(f.bob).trade(terms, signature) };
}

describe("OptionsExchange: trading", () => {
  it("moves the premium from buyer to seller, whichever is the taker, and forgets a closed position", async () => {
    const { options, alice, bob, trade, sizesOf, expectCash, usd, day } = await setUp();

    await expect(trade(bob, alice, { size: 2, premium: 2_010, nonce: 7 }))
      .to.emit(options, "OptionTraded")
      .withArgs(bob, alice, 7, [0, day(1), wad(1_000), true, wad(2)], usd(2_010));
    expect([await sizesOf(bob), await sizesOf(alice)]).to.eql([[wad(2)], [wad(-2)]]);
    await expectCash(alice, 12_010);

    await trade(bob, alice, { size: -2, premium: 1_990 });
    expect([await sizesOf(bob), await sizesOf(alice)]).to.eql([[], []]);
    await expectCash(alice, 10_020);
    await expectCash(bob, 9_980);
  });

  it("keeps apart options that differ in strike, expiry, kind or market", async () => {
    const { alice, bob, deposit, trade, sizesOf, day } = await setUpOptions({ markets: 2 });
    await deposit(alice, 10_000);
    for (const fields of [{}, { strike: 1_001 }, { expiry: day(2) }, { isCall: false }, { marketId: 1 }, {}])
      await trade(bob, alice, fields);
    expect(await sizesOf(bob)).to.eql([2, 1, 1, 1, 1].map(wad));
  });

  describe("a quote", () => {
    it("fills once, for its taker alone, up to its deadline", async () => {
      const { options, alice, bob, carol, quote, sign, trade, fill, refuses } = await setUp();
      const deadline = (await time.latest()) + 100;
      const terms = quote(bob, alice, { deadline });
      const signature = await sign(alice, terms);

      await refuses(options.connect(carol).trade(terms, signature), "NotQuoteTaker");
      await refuses(trade(alice, alice), "NotQuoteTaker");
      await atSecond(deadline);
      await fill(terms, Signature.from(signature).compactSerialized);
      expect(await options.isQuoteUsed(alice, terms.nonce)).to.equal(true);
      await refuses(trade(bob, alice, { deadline }), "OptionQuoteExpired");
      await refuses(trade(bob, alice, { nonce: terms.nonce }), "OptionQuoteUsed");
    });

    it("is cancelled by its maker, and by nobody else", async () => {
      const { options, alice, bob, trade, refuses } = await setUp();
      await options.connect(bob).cancelQuotes([3]);
      await expect(options.connect(alice).cancelQuotes([1, 2]))
        .to.emit(options, "OptionQuoteCancelled")
        .withArgs(alice, 2);

      for (const nonce of [1, 2]) await refuses(trade(bob, alice, { nonce }), "OptionQuoteUsed");
      await expect(trade(bob, alice, { nonce: 3 })).to.emit(options, "OptionTraded");
    });

    it("needs its maker's signature of these terms, for this chain and contract", async () => {
      const { options, domain, alice, bob, quote, sign, fill, refuses } = await setUp();
      const terms = quote(bob, alice);
      expect(await options.hashQuote(terms)).to.equal(TypedDataEncoder.hash(domain, OPTION_QUOTE_TYPES, terms));

      for (const signature of [
        "0x",
        await sign(bob, terms),
        await sign(alice, { ...terms, premium: 1n }),
        await alice.signTypedData({ ...domain, chainId: 1 }, OPTION_QUOTE_TYPES, terms),
        await alice.signTypedData({ ...domain, verifyingContract: bob.address }, OPTION_QUOTE_TYPES, terms),
      ])
        await refuses(fill(terms, signature), "InvalidOptionSignature");
    });

    it("can come from a Safe, by an owner's key or by approval on chain, and a Safe can take one", async () => {
      const { options, alice, bob, carol, dave, deposit, quote, sign, fill, sizesOf, refuses } = await setUp();
      const safe = await deploySafe([carol], 1);
      await deposit(safe, 10_000);
      const [signed, approved, taken] = [quote(bob, safe), quote(bob, safe), quote(safe, alice, { size: 0.5 })];

      const digest = await options.hashQuote(signed);
      await refuses(fill(signed, await safe.signDigest(dave, digest)), "InvalidOptionSignature");
      await fill(signed, await safe.signDigest(carol, digest));
      await refuses(fill(approved, "0x"), "InvalidOptionSignature");
      await safe.approveDigest(await options.hashQuote(approved));
      await fill(approved, "0x");
      await safe.execute(options, "trade", [taken, await sign(alice, taken)]);

      expect(await sizesOf(safe)).to.eql([wad(-1.5)]);
    });

    it("names a known market, 08:00 within 366 days, and a strike and size in their steps", async () => {
      const { alice, bob, trade, sizesOf, day, refuses } = await setUp();
      await refuses(trade(bob, alice, { marketId: 256 }), "UnknownOptionMarket").withArgs(256);
      for (const fields of [
        ...[day(1) + 1, day(0), day(367)].map((expiry) => ({ expiry })),
        ...[0, 1_000_000_001, wad(1_000) + 10n ** 9n].map((strike) => ({ strike })),
        ...[0, 0.015, 1_000_000_001, -1_000_000_001].map((size) => ({ size })),
      ])
        await refuses(trade(bob, alice, fields), "InvalidInstrument");

      await trade(bob, alice, { expiry: day(366), strike: 1_000_000_000, size: 0.01 });
      expect(await sizesOf(bob)).to.eql([wad(0.01)]);
      await atSecond(day(1));
      await refuses(trade(bob, alice), "InvalidInstrument");
    });
  });

  describe("margin", () => {
    it("needs the premium from the buyer, and the initial margin from the seller with the premium counted", async () => {
      const { alice, bob, deposit, trade, expectCash, refuses } = await setUpOptions();
      await deposit(alice, 300);
      await deposit(bob, 1_000);

      await refuses(trade(bob, alice, { premium: 1_001 }), "InsufficientCash").withArgs(bob);
      await refuses(trade(alice, bob, { premium: 1_001, size: -1 }), "InsufficientCash").withArgs(bob);
      for (const call of [
        () => trade(bob, alice, { premium: 999 }),
        () => trade(alice, bob, { premium: 999, size: -1 }),
      ])
        await refuses(call(), "InsufficientMargin").withArgs(alice, wad(1_299), wad(1_300));
      await trade(bob, alice, { premium: 1_000 });
      await expectCash(bob, 0);
    });

    it("needs more than a spread's width, as exactly that could be liquidated", async () => {
      const { options, alice, bob, carol, deposit, trade, refuses } = await setUp();
      await trade(carol, bob, { strike: 1_100 });
      await deposit(carol, 100);
      await refuses(trade(alice, carol), "InsufficientMargin");
      await trade(alice, carol, { premium: 1 });
      expect([...(await options.getAccount(carol))]).to.eql([wad(101), wad(100), wad(100), wad(1.01)]);
    });

    it("refuses new shorts on a stale feed, but lets longs change hands and a whole short close", async () => {
      const { options, alice, bob, carol, trade, sizesOf, day, refuses } = await setUp();
      const expiry = day(30);
      await trade(bob, alice, { expiry });
      await time.increase(MAX_AGE);

      await refuses(options.getAccount(alice), "NoUsablePrice").withArgs(0);
      await refuses(trade(bob, alice, { expiry }), "NoUsablePrice");
      await trade(carol, bob, { expiry });
      await trade(alice, carol, { expiry });
      expect(await sizesOf(alice)).to.eql([]);
    });
  });

  describe("an account below its initial margin", () => {
    it("can buy back, paying no more than the maintenance margin that this frees", async () => {
      const { alice, bob, report, trade, expectCash, refuses } = await setUpShort();
      // It needs 1,415 and 1,257.5, and has 1,300.
      await report(2_100);

      await refuses(trade(alice, bob, { size: 0.1, premium: 125.76 }), "InsufficientMargin");
      await trade(alice, bob, { size: 0.1, premium: 125.75 });
      await expectCash(alice, 1_174.25);
    });

    it("cannot sell more, even for more than the margin that this adds", async () => {
      const { alice, bob, deposit, report, trade, refuses } = await setUpShort();
      await deposit(bob, 100);
      await report(2_100);
      await refuses(trade(bob, alice, { size: 0.01, premium: 20 }), "InsufficientMargin");
    });

    it("cannot raise either margin, even where the other stays", async () => {
      const { options, alice, bob, deposit, report, trade, refuses } = await setUpOptions();
      await deposit(alice, 400);
      await deposit(bob, 1_000);
      const put = { isCall: false, strike: 500 };
      await trade(alice, bob, { ...put, strike: 20 });
      await trade(bob, alice, put);
      await trade(alice, bob, { strike: 20_000, size: 0.01 });
      // Alone, the short needs 10% and 7.5% of the spot. With the long, it can lose 500 - 20.
      await report(5_000);
      expect([...(await options.getAccount(alice))].slice(1, 3)).to.eql([wad(480), wad(375)]);

      await refuses(trade(bob, alice, { ...put, strike: 20, premium: 30 }), "InsufficientMargin");
      // The long call covers this one, so the worst loss stays. Alone, it adds 3.75 to the 375.
      await refuses(trade(bob, alice, { strike: 30_000, size: 0.01, premium: 30 }), "InsufficientMargin");
    });

    it("gives away nothing against the marks while it can be liquidated", async () => {
      const { alice, bob, deposit, report, trade, sizesOf, day, refuses } = await setUpShort();
      await deposit(bob, 1_400);
      await trade(alice, bob, { expiry: day(2), strike: 900 });
      await deposit(bob, 10_000);
      // The short's mark is 3,000, and the long's 3,100.
      await report(4_000);

      await refuses(trade(alice, bob, { size: 0.1, premium: 300.01 }), "InsufficientMargin");
      await trade(alice, bob, { size: 0.1, premium: 300 });
      const sale = { expiry: day(2), strike: 900, size: 0.1 };
      await refuses(trade(bob, alice, { ...sale, premium: 309.99 }), "InsufficientMargin");
      await trade(bob, alice, { ...sale, premium: 310 });
      expect(await sizesOf(alice)).to.eql([wad(-0.9), wad(0.9)]);
    });
  });
});
