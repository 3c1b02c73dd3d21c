import { expect } from "chai";
import {
  concat,
  dataSlice,
  getBytes,
  hexlify,
  id,
  MaxUint256,
  Signature,
  toBeHex,
  TypedDataEncoder,
  ZeroAddress,
} from "ethers";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import {
  FILL_AMOUNT_OFFSET,
  FIRM_QUOTE_TYPES,
  rfqDomain,
  ShortfallError,
  signFirmQuote,
  withFillAmount,
} from "../../sdk";
import { atSecond, stub } from "../support/chain";
import { failureOf } from "../support/errors";
import { deploySafe } from "../support/safe";
import { deployUniswap, eth, expectInvalid, FAR, setUpSwaps, usd } from "../support/swaps";

const ETH = ZeroAddress;

describe("RfqSettlement", () => {
  let quotes, approvals, rfq, proxy, coin, dollar, weth, accounts, maker, trader, carol;
  beforeEach(async () => {
    ({ quotes, approvals, proxy, coin, dollar, weth, accounts, alice: maker, bob: trader, carol } = await setUpSwaps());
    rfq = quotes.contract.connect(trader);
  });

  /** By default the trader sells 1 coin for 3,000 dollars. */
  const terms = (changes = {}) => ({
    ...{ trader: trader.address, baseToken: coin.target, quoteToken: dollar.target, baseTokenAmount: eth(1) },
    ...{ quoteTokenAmount: usd(3000), quoteExpiry: FAR, nonce: 10, txid: id("quote"), ...changes },
  });
  const sign = (changes = {}, signer = maker) => quotes.withRunner(signer).sign(terms(changes));
  const refuses = (tx, error) => expect(tx).revertedWithCustomError(rfq, error);
  const digestOf = (quote) =>
    TypedDataEncoder.hash(quotes.domain, FIRM_QUOTE_TYPES, { ...quote, minBaseTokenAmount: quote.baseTokenAmount });
  const signedWith = (quote, ...parts) => ({
    ...quote,
    signature: concat([dataSlice(quote.signature, 0, 32), ...parts]),
  });

  describe("a fill", () => {
    it("moves both tokens straight between maker and trader", async () => {
      const tx = await rfq.tradeRFQT(await sign());

      await expect(tx).emit(rfq, "QuoteFilled").withArgs(maker, trader, id("quote"), coin, dollar, eth(1), usd(3000));
      await expect(tx).changeTokenBalances(coin, [trader, maker], [-eth(1), eth(1)]);
      await expect(tx).changeTokenBalances(dollar, [trader, maker], [usd(3000), -usd(3000)]);
    });

    it("is paid for by its caller, pays the trader, and uses the nonce of that trader and end user", async () => {
      const pairs = [
        [carol, trader],
        [trader, carol],
        [trader, trader],
        [carol, carol],
      ];
      const nonces = () => Promise.all(pairs.map((pair) => rfq.lastNonce(maker, ...pair)));

      const forCarol = await rfq.tradeRFQT(await sign({ trader: carol.address, effectiveTrader: trader.address }));
      await expect(forCarol).changeTokenBalances(coin, [trader, carol], [-eth(1), 0]);
      await expect(forCarol).changeTokenBalances(dollar, [trader, carol], [0, usd(3000)]);
      expect(await nonces()).to.deep.equal([10, 0, 0, 0]);

      const routed = await rfq.tradeRFQT(await sign({ effectiveTrader: carol.address, nonce: 4 }));
      await expect(routed).changeTokenBalances(coin, [trader, carol], [-eth(1), 0]);
      await expect(routed)
        .emit(rfq, "QuoteFilled")
        .withArgs(maker, carol, id("quote"), coin, dollar, eth(1), usd(3000));
      expect(await nonces()).to.deep.equal([10, 4, 0, 0]);
    });

    it("never spends the approval of an end user who is only named", async () => {
      const quote = await sign({ trader: carol.address, effectiveTrader: trader.address });

      await expect(rfq.connect(carol).tradeRFQT(quote))
        .revertedWithCustomError(proxy, "TransferFailed")
        .withArgs(coin, carol, eth(1));
    });

    it("refuses a stranger, and a trader who could not be paid", async () => {
      await refuses(rfq.connect(carol).tradeRFQT(await sign()), "NotTrader");
      for (const to of [ZeroAddress, rfq.target])
        await refuses(rfq.tradeRFQT(await sign({ trader: to, effectiveTrader: trader.address })), "InvalidRecipient");
    });

    it("is possible up to the second of expiry", async () => {
      const [first, second] = [await sign(), await sign({ nonce: 11 })];

      await atSecond(FAR);
      await expect(rfq.tradeRFQT(first)).emit(rfq, "QuoteFilled");
      await refuses(rfq.tradeRFQT(second), "QuoteExpired");
    });

    it("fails whole when the maker cannot pay", async () => {
      await expect(rfq.tradeRFQT(await sign({}, carol)))
        .revertedWithCustomError(proxy, "TransferFailed")
        .withArgs(dollar, carol, usd(3000));
    });
  });

  describe("a partial fill", () => {
    it("keeps the rate, rounded down, and uses the quote up", async () => {
      const quote = await sign({ baseTokenAmount: 30, quoteTokenAmount: 100, minBaseTokenAmount: 20 });

      const { received, receipt } = await quotes.withRunner(trader).fill(quote, { amount: 20 });

      expect(received).to.equal(66); // 20 × 100 / 30
      await expect(await receipt.getTransaction()).changeTokenBalances(coin, [trader, maker], [-20, 20]);
      await refuses(rfq.tradeRFQT(withFillAmount(quote, 20)), "QuoteAlreadyUsed");
    });

    it("must lie in the signed range, and pay something", async () => {
      for (const [least, amount] of [
        [20, 19],
        [20, 31],
        [undefined, 29],
        [0, 0],
        [0, 2],
      ]) {
        const quote = await sign({ baseTokenAmount: 30, quoteTokenAmount: 10, minBaseTokenAmount: least });
        await refuses(rfq.tradeRFQT({ ...quote, effectiveBaseTokenAmount: amount }), "InvalidFillAmount").withArgs(
          least ?? 30,
          30,
        );
      }
    });

    it("can be patched into the calldata, 224 bytes after the selector", async () => {
      // 0.5 WETH at 2,999.5, 1 at 3,000.5 and 0.5 at 3,002 come to 6,001.25. A quarter of that is 1,500.3125.
      const quote = await sign({
        baseToken: weth.target,
        baseTokenAmount: eth(2),
        quoteTokenAmount: usd(6001.25),
        minBaseTokenAmount: eth(0.5),
      });
      const patched = (amount) => {
        const data = getBytes(rfq.interface.encodeFunctionData("tradeRFQT", [quote]));
        data.set(getBytes(toBeHex(amount, 32)), 4 + FILL_AMOUNT_OFFSET);
        return trader.sendTransaction({ to: rfq, data: hexlify(data) });
      };

      expect(FILL_AMOUNT_OFFSET).to.equal(224);
      await refuses(patched(eth(0.5) - 1n), "InvalidFillAmount");
      const tx = await patched(eth(0.5));
      await expect(tx).changeTokenBalance(weth, trader, -eth(0.5));
      await expect(tx).changeTokenBalance(dollar, trader, usd(1500.3125));
    });
  });

  describe("nonces", () => {
    it("let only one of a maker's levels fill, and leave other makers' alone", async () => {
      const level = (size, pays, signer) => sign({ baseTokenAmount: eth(size), quoteTokenAmount: usd(pays) }, signer);
      await fund(dollar, carol, usd(310), proxy.target);

      await expect(rfq.tradeRFQT(await level(0.5, 1502))).changeTokenBalance(dollar, trader, usd(1502));
      await refuses(rfq.tradeRFQT(await level(1, 3000)), "QuoteAlreadyUsed");
      await refuses(rfq.tradeRFQT(await level(0.1, 310)), "QuoteAlreadyUsed");
      await expect(rfq.tradeRFQT(await level(0.1, 310, carol))).changeTokenBalance(dollar, trader, usd(310));
    });

    it("can be cancelled by their maker alone, and never lowered", async () => {
      await rfq.connect(carol).cancelQuotes(trader, trader, 99);
      const receipt = await quotes.withRunner(maker).cancel(trader.address, 10);

      await expect(receipt.hash).emit(rfq, "QuotesCancelled").withArgs(maker, trader, trader, 10);
      for (const nonce of [9, 10]) {
        await refuses(rfq.tradeRFQT(await sign({ nonce })), "QuoteAlreadyUsed");
        await refuses(rfq.connect(maker).cancelQuotes(trader, trader, nonce), "QuoteAlreadyUsed");
      }
      await expect(rfq.tradeRFQT(await sign({ nonce: 11 }))).emit(rfq, "QuoteFilled");
    });

    it("are cancelled for one trader and end user at a time", async () => {
      const receipt = await quotes.withRunner(maker).cancel(trader.address, 10, carol.address);

      await expect(receipt.hash).emit(rfq, "QuotesCancelled").withArgs(maker, trader, carol, 10);
      await refuses(rfq.tradeRFQT(await sign({ effectiveTrader: carol.address })), "QuoteAlreadyUsed");
      for (const others of [{}, { trader: carol.address, effectiveTrader: trader.address }])
        await expect(rfq.tradeRFQT(await sign(others))).emit(rfq, "QuoteFilled");
    });

    it("do not let a trader void a stranger's quotes by naming it as the end user", async () => {
      await fund(coin, carol, eth(1), proxy.target);
      const naming = await sign({ trader: carol.address, effectiveTrader: trader.address, nonce: MaxUint256 });
      await rfq.connect(carol).tradeRFQT(naming);

      await expect(rfq.tradeRFQT(await sign())).changeTokenBalance(dollar, trader, usd(3000));
    });

    it("are the same whether the trader is named as its own end user or not", async () => {
      await rfq.tradeRFQT(await sign({ effectiveTrader: ZeroAddress }));

      await refuses(rfq.tradeRFQT(await sign({ effectiveTrader: trader.address })), "QuoteAlreadyUsed");
    });

    it("are used up before a token can call back", async () => {
      const odd = await hre.ethers.deployContract("OddToken", [18]);
      await fund(odd, trader, eth(2), proxy.target);
      const quote = await sign({ baseToken: odd.target, trader: odd.target, effectiveTrader: trader.address });
      await odd.callOnNextTransfer(rfq, rfq.interface.encodeFunctionData("tradeRFQT", [quote]));

      await expect(rfq.tradeRFQT(quote))
        .emit(odd, "CalledBack")
        .withArgs(false, rfq.interface.encodeErrorResult("QuoteAlreadyUsed"));
    });
  });

  describe("ETH", () => {
    it("reaches the maker as WETH: 3 ETH for 2 × 3,000 + 2,999 dollars", async () => {
      const quote = await sign({ baseToken: ETH, baseTokenAmount: eth(3), quoteTokenAmount: usd(8999) });

      const tx = await (await quotes.withRunner(trader).fill(quote)).receipt.getTransaction();

      await expect(tx).changeEtherBalances([trader, maker, rfq], [-eth(3), 0, 0]);
      await expect(tx).changeTokenBalances(weth, [maker, rfq], [eth(3), 0]);
      await expect(tx).changeTokenBalance(dollar, trader, usd(8999));
    });

    it("is paid out of the maker's WETH, to a trader who accepts it", async () => {
      const out = { quoteToken: ETH, quoteTokenAmount: eth(2) };
      const refusing = await sign({ ...out, trader: await stub("reverts"), effectiveTrader: trader.address });
      await refuses(rfq.tradeRFQT(refusing), "EthTransferFailed");

      const tx = await rfq.tradeRFQT(await sign(out));

      await expect(tx).changeEtherBalances([trader, rfq], [eth(2), 0]);
      await expect(tx).changeTokenBalances(weth, [maker, rfq], [-eth(2), 0]);
    });

    it("must be exactly the fill amount, and is refused otherwise", async () => {
      const half = withFillAmount(await sign({ baseToken: ETH, minBaseTokenAmount: 1 }), eth(0.5));

      for (const value of [0, eth(0.5) - 1n, eth(0.5) + 1n, eth(1)])
        await refuses(rfq.tradeRFQT(half, { value }), "IncorrectETHValue");
      await refuses(rfq.tradeRFQT(await sign(), { value: 1 }), "IncorrectETHValue");
      await refuses(trader.sendTransaction({ to: rfq, value: 1 }), "UnexpectedETH");
      await expect(rfq.tradeRFQT(half, { value: eth(0.5) })).changeTokenBalance(dollar, trader, usd(1500));
    });
  });

  describe("the signature", () => {
    it("covers every field but the fill amount", async () => {
      const quote = await sign({ effectiveTrader: trader.address });
      const changes = {
        ...{
          pool: carol,
          externalAccount: maker,
          trader: carol,
          effectiveTrader: carol,
          baseToken: weth,
          quoteToken: weth,
        },
        ...{ baseTokenAmount: eth(2), quoteTokenAmount: 1, quoteExpiry: FAR + 1, nonce: 11, txid: id("other") },
        signature: concat([toBeHex(1, 32), dataSlice(quote.signature, 32)]),
      };

      for (const [field, value] of Object.entries(changes))
        await refuses(rfq.tradeRFQT({ ...quote, [field]: value }), "InvalidQuoteSignature");
    });

    it("is refused if cut short, for nobody, or for another chain or contract", async () => {
      const quote = await sign();
      for (const bad of [
        { ...quote, signature: dataSlice(quote.signature, 0, 31) },
        signedWith(quote),
        signedWith({ ...quote, pool: ZeroAddress }, new Uint8Array(65)),
        await signFirmQuote(maker, rfqDomain(1, rfq.target), terms()),
        await signFirmQuote(maker, rfqDomain(31337, proxy.target), terms()),
      ])
        await refuses(rfq.tradeRFQT(bad), "InvalidQuoteSignature");
    });

    it("may be 64 bytes", async () => {
      const quote = await sign();
      const { compactSerialized } = Signature.from(dataSlice(quote.signature, 32));

      await expect(rfq.tradeRFQT(signedWith(quote, compactSerialized))).emit(rfq, "QuoteFilled");
    });

    it("is the external account's if there is one, and that account trades", async () => {
      const quote = { ...(await sign()), pool: carol.address, externalAccount: maker.address };
      const by = async (signer) =>
        signedWith(
          quote,
          await signer.signTypedData(quotes.domain, FIRM_QUOTE_TYPES, { ...quote, minBaseTokenAmount: eth(1) }),
        );

      await refuses(rfq.tradeRFQT(await by(carol)), "InvalidQuoteSignature");
      await expect(rfq.tradeRFQT(await by(maker))).changeTokenBalances(coin, [maker, carol], [eth(1), 0]);
    });

    it("may be a Safe's, from enough of its owners or approved on chain", async () => {
      const owners = accounts.slice(4, 6).sort((a, b) => (BigInt(a.address) < BigInt(b.address) ? -1 : 1));
      const safe = await deploySafe(owners, 2);
      await dollar.mint(safe.address, usd(6000));
      await safe.execute(dollar, "approve", [proxy.target, MaxUint256]);
      const [first, second] = [await sign({ maker: safe.address }), await sign({ maker: safe.address, nonce: 11 })];
      const signatures = await Promise.all(owners.map((owner) => safe.signDigest(owner, digestOf(first))));

      await refuses(rfq.tradeRFQT(signedWith(first, signatures[0])), "InvalidQuoteSignature");
      await expect(rfq.tradeRFQT(signedWith(first, ...signatures))).changeTokenBalance(coin, safe.address, eth(1));

      await refuses(rfq.tradeRFQT(signedWith(second)), "InvalidQuoteSignature");
      await safe.approveDigest(digestOf(second));
      await expect(rfq.tradeRFQT(signedWith(second))).changeTokenBalance(dollar, safe.address, -usd(3000));
    });
  });

  describe("a permit", () => {
    for (const method of ["signPermit", "signPermit2"])
      it(`from ${method} pays for a fill, even if somebody submits it first`, async () => {
        const erc20 = await deployUniswap("ERC20", carol, eth(2));
        const [token, mine] = [erc20.target, approvals.withRunner(carol)];
        if (method === "signPermit2") await mine.approve(token, "unlimited", "permit2");

        for (const nonce of [1, 2]) {
          const permit = await mine[method]({ token, amount: eth(1), deadline: FAR });
          if (nonce === 2) await approvals.submitPermit(token, carol.address, permit);
          await quotes
            .withRunner(carol)
            .fill(await sign({ trader: carol.address, baseToken: token, nonce }), { permit });

          expect([await erc20.balanceOf(maker), await dollar.balanceOf(carol)]).to.deep.equal([
            eth(nonce),
            usd(3000 * nonce),
          ]);
          expect(await mine.allowance(token)).to.deep.equal({ direct: 0n, viaPermit2: 0n });
        }
      });
  });

  describe("the SDK", () => {
    it("gives each quote its own id, and the time as its nonce", async () => {
      const [defaults, before] = [{ nonce: undefined, txid: undefined }, Date.now()];
      const [first, second] = [await sign(defaults), await sign(defaults)];

      expect(first.txid).not.to.equal(second.txid);
      expect(first.nonce).to.be.within(before, second.nonce);
    });

    it("types a shortfall and a revert", async () => {
      const short = await failureOf(quotes.withRunner(carol).fill(await sign({ trader: carol.address })));
      expect(short)
        .to.be.instanceOf(ShortfallError)
        .and.include({ spender: proxy.target, needed: eth(1) });

      const late = await failureOf(quotes.withRunner(trader).fill(await sign({ quoteExpiry: 1 })));
      expect(late.errorName).to.equal("QuoteExpired");
    });

    it("names the argument that is wrong", async () => {
      const [quote, client] = [await sign({ minBaseTokenAmount: 0 }), quotes.withRunner(trader)];
      const wrong = {
        ...{ maker: "0x", trader: undefined, effectiveTrader: "bob", baseToken: "ETH", quoteToken: coin.target },
        ...{
          baseTokenAmount: 0,
          quoteTokenAmount: 0,
          minBaseTokenAmount: eth(1) + 1n,
          quoteExpiry: -1,
          nonce: 0,
          txid: "0x01",
        },
      };

      await expectInvalid([
        ...Object.entries(wrong).map(([field, value]) => [field, () => sign({ [field]: value })]),
        ...[0, eth(1) + 1n].map((amount) => ["amount", () => client.fill(quote, { amount })]),
        ["amount", async () => withFillAmount(await sign(), eth(1) - 1n)],
        ["signature", () => client.fill({ ...quote, signature: "0x00" })],
        ["permit", () => client.fill(quote, { permit: "yes" })],
        ["trader", () => client.cancel("0x", 1)],
        ["effectiveTrader", () => client.cancel(carol.address, 1, "0x")],
        ["upToNonce", () => client.cancel(carol.address, -1)],
      ]);
    });
  });
});
