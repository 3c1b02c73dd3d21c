import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import hre from "hardhat";
import { DAY } from "../../../scripts/time";
import { fusion, FusionOrder } from "../../../sdk";
import { toWire } from "../../../sdk/relayer/wire";
import { addressOf } from "../../support/auctions";
import { addressFor, atSecond, times } from "../../support/chain";
import { failureOf } from "../../support/errors";
import { eth, openQuotes, usd } from "../../support/quotes";
import { POOL, poolOut } from "../../support/routing";

const PERCENT = 100_000;
const entry = (amount, percent) => ({ makerAmount: eth(amount), initialRateBump: percent * PERCENT });

/** A resolver that answers with its `grid`, unless it has a `reply` of its own. */
async function listen(name) {
  const resolver = { name, calls: [], grid: undefined, reply: undefined };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    resolver.calls.push({ method: request.method, path: request.url, headers: request.headers, body });
    if (resolver.reply) return resolver.reply(response);
    const answer = await fusion.answerQuote(body, () => resolver.grid);
    response.writeHead(answer.status).end(answer.body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return Object.assign(resolver, { url, close: () => server.close().closeAllConnections() });
}

describe("Exclusive resolvers", () => {
  let q, trader, stranger, ann, ben, elsewhere;
  before(async () => {
    [ann, ben, elsewhere] = await Promise.all(["ann", "ben", "elsewhere"].map(listen));
    [, trader, ann.account, ben.account, stranger] = await hre.ethers.getSigners();
    q = await openQuotes({
      SBET_RESOLVERS: JSON.stringify([
        { name: "ann", address: ann.account.address, url: `${ann.url}/fusion/`, apiKey: "Bearer of-ann" },
        { name: "ben", address: ben.account.address, url: ben.url },
      ]),
    });
    for (const account of [trader, ann.account, ben.account, stranger]) await q.enrich(account);
  });
  beforeEach(async () => {
    for (const each of [ann, ben]) Object.assign(each, { calls: [], grid: undefined, reply: undefined });
    await wait(2 * DAY);
  });
  after(async () => {
    for (const each of [ann, ben, elsewhere]) each.close();
    await q.close();
  });

  const wait = (seconds) => time.increase(seconds).then(q.relayer.sync);
  /** The pools pay 1,984.11 for the WETH, which is 4.43% above the floor. */
  const quote = (changes = {}, api = q.api) =>
    api.quoteAuction({
      ...{ tokenIn: q.WETH, tokenOut: q.USD, amountIn: eth(1), minAmountOut: usd(1_900), trader: trader.address },
      ...changes,
    });
  const winner = async () => (await quote()).exclusive?.resolver;

  async function signed(quoted) {
    const { order, extension, domain, types } = quoted;
    const signature = await trader.signTypedData(domain, types, order);
    const decoded = FusionOrder.fromDataAndExtension(order, fusion.Extension.decode(addressOf(q.auctions), extension));
    return {
      ...{ ...quoted, decoded },
      post: () => q.api.postSwapOrder({ kind: "auction", order, extension, signature }),
      fill: (taker, amount = order.makingAmount) =>
        q.auctions.contract.connect(taker).fillOrder(order, extension, signature, amount, usd(10_000), "0x"),
    };
  }
  async function posted() {
    const auction = await signed(await quote());
    await auction.post();
    return auction;
  }

  describe("the request", () => {
    it("is a POST to /quote with the order's terms, and only its own key for each resolver", async () => {
      await quote();

      const [[toAnn], [toBen]] = [ann.calls, ben.calls];
      expect(toAnn).to.include({ method: "POST", path: "/fusion/quote" });
      expect(toAnn.headers).to.include({ "content-type": "application/json", authorization: "Bearer of-ann" });
      expect(toBen).to.include({ path: "/quote", body: toAnn.body });
      expect(toBen.headers).not.to.have.any.keys("authorization", "x-api-key");

      const { quoteId, gasBumpEstimate, gasPriceEstimate, ...terms } = JSON.parse(toAnn.body);
      expect(terms).to.deep.equal({
        ...{ chainId: 31337, makerAsset: q.WETH, takerAsset: q.USD, makerAddress: trader.address },
        ...{ makerAmount: "1000000000000000000", minTakerAmount: "1900000000" },
      });
      expect(quoteId).to.match(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/);
      for (const number of [gasBumpEstimate, gasPriceEstimate]) expect(number).to.match(/^[1-9]\d*$/);
      const gasInDollars = poolOut(250_000n * BigInt(gasPriceEstimate), POOL.eth, POOL.dollars);
      expect(BigInt(gasBumpEstimate)).to.be.closeTo((gasInDollars * 10_000_000n) / usd(1_900), 1);
    });

    it("names WETH for ETH, and has a new id each time", async () => {
      for (let i = 0; i < 2; i++)
        await quote({ tokenIn: q.USD, amountIn: usd(2_100), tokenOut: ZeroAddress, minAmountOut: eth(1) });

      const [first, second] = ann.calls.map(({ body }) => JSON.parse(body));
      expect(first.takerAsset).to.equal(q.WETH);
      expect(BigInt(first.gasBumpEstimate)).to.equal((250_000n * BigInt(first.gasPriceEstimate)) / 10n ** 11n);
      expect(first.quoteId).not.to.equal(second.quoteId);
    });

    it("is not made for a caller without a key, or for a swap that is refused", async () => {
      ann.grid = [entry(1, 5)];

      expect((await quote({}, q.client())).exclusive).to.equal(undefined);
      for (const changes of [{ tokenIn: ZeroAddress }, { tokenOut: ZeroAddress }, { tokenOut: q.WETH }])
        expect((await failureOf(quote(changes))).code).to.equal("INVALID_REQUEST");
      expect((await failureOf(quote({ tokenOut: addressFor("token") }))).code).to.equal("UNSUPPORTED_TOKEN");
      expect(ann.calls).to.deep.equal([]);
    });
  });

  describe("the best grid", () => {
    it("alone fills for 30 seconds, at the promised amount", async () => {
      [ann.grid, ben.grid] = [[entry(1, 5)], [entry(1, 6)]];
      const start = (await time.latest()) + 1;
      const { exclusive, amountOut, decoded, fill } = await posted();

      const until = BigInt(start + 30);
      expect(exclusive).to.deep.equal({ resolver: "ben", address: ben.account.address, amountIn: eth(1), until });
      expect(amountOut).to.equal(usd(2_014));
      expect([ann, ben].map(({ account }) => decoded.isExclusiveResolver(addressOf(account)))).to.eql([false, true]);
      expect([until - 1n, until + 1n].map((at) => decoded.isExclusivityPeriod(at))).to.eql([true, false]);

      await expect(fill(ben.account, eth(0.25))).to.changeTokenBalance(q.token6, trader, usd(503.5));
      await atSecond(until - 2n);
      await expect(fill(ben.account, eth(0.25))).to.changeTokenBalance(q.token6, trader, usd(503.5));
      await atSecond(until - 1n);
      await expect(fill(ann.account)).to.be.revertedWithCustomError(q.auctions.contract, "ResolverNotAllowed");
      await atSecond(until);
      await expect(fill(stranger, eth(0.25))).to.changeTokenBalance(q.token6, trader, usd(503.5));
      // A second later it is at the market's price.
      await atSecond(until + 1n);
      const before = await q.token6.balanceOf(trader);
      await fill(ann.account);
      expect((await q.token6.balanceOf(trader)) - before).to.be.closeTo(usd(1_984.11) / 4n, usd(0.01));
    });

    it("must cover a tenth of the order, and is counted on for only its part", async () => {
      ann.grid = [{ makerAmount: eth(0.1) - 1n, initialRateBump: 16_777_215 }];
      expect(await winner()).to.equal(undefined);

      ann.grid = [entry(0.1, 10)];
      // A tenth at 2,090, and the rest at the market's 1,984.11.
      expect((await quote()).amountOut).to.be.closeTo(usd(1_994.7), usd(0.01));
    });

    it("starts from the market however low the floor, and from makers' levels if they beat the pools", async () => {
      const { amountOut, minAmountOut } = await quote({ minAmountOut: usd(100) });
      expect(amountOut).to.be.closeTo(usd(1_984.11), usd(0.01));
      expect(minAmountOut).to.be.closeTo(usd(992.05), usd(0.01));

      await q.maker("deep", stranger, [q.ladder(q.WETH, q.USD, [["1000", "1999"]])]);
      const large = await quote({ amountIn: eth(1_000), minAmountOut: undefined });
      await q.disconnectAll();
      expect(large.minAmountOut).to.equal(usd(1_999_000 * 0.995));
    });

    it("is the entry that adds most to the market's price, over its amount", async () => {
      // Above 4.4%: all at 5% adds 0.6, half at 7% adds 1.3, and a tenth at 10% adds 0.56.
      [ann.grid, ben.grid] = [[entry(1, 5), entry(0.5, 7), entry(0.1, 10)], [entry(1, 5.5)]];

      const { exclusive, decoded, fill } = await posted();

      expect(exclusive).to.include({ resolver: "ann", amountIn: eth(0.5) });
      expect(decoded.makingAmount).to.equal(eth(1));
      await expect(fill(ann.account, eth(0.5))).to.changeTokenBalance(q.token6, trader, usd(1_016.5));
    });

    it("may be below the market by the gas, and no more", async () => {
      const market = (await quote()).amountOut;
      const gasBump = Number(JSON.parse(ann.calls[0].body).gasBumpEstimate);
      const least = Number((market - usd(1_900)) / 190n) - gasBump;

      ann.grid = [{ makerAmount: eth(1), initialRateBump: least - 1 }];
      expect(await winner()).to.equal(undefined);
      // At the least bump nothing adds anything, and the larger amount wins.
      ann.grid = [{ makerAmount: eth(0.5), initialRateBump: least }];
      ben.grid = [{ makerAmount: eth(0.6), initialRateBump: least }];
      expect(await winner()).to.equal("ben");
    });

    it("is not needed: with none, anyone fills at once from the market's price", async () => {
      const { exclusive, amountOut, fill } = await posted();

      expect(exclusive).to.equal(undefined);
      expect(amountOut).to.be.closeTo(poolOut(eth(1), POOL.eth, POOL.dollars), 190);
      await atSecond((await time.latest()) + 1);
      await expect(fill(stranger)).to.changeTokenBalance(q.token6, trader, amountOut);
    });
  });

  describe("an answer", () => {
    const tempting = toWire({ grid: [entry(1, 50)] });
    const gridOf = (grid) => (response) => response.end(toWire({ grid }));
    const redirect = (status) => (response) => response.writeHead(status, { location: `${elsewhere.url}/quote` }).end();
    const descending = (length) => times(length, (i) => ({ ...entry(1, 50), makerAmount: eth(1) - BigInt(i) }));
    beforeEach(() => ([ben.grid, elsewhere.grid] = [[entry(1, 5)], [entry(1, 50)]]));

    for (const [fault, replies] of Object.entries({
      "has another status than 200": [400, 500, 201].map((code) => (out) => out.writeHead(code).end(tempting)),
      "is no grid": ["", "<html>", "null", "{}", '{"grid":{}}', '{"grid":[null]}'].map((b) => (out) => out.end(b)),
      "has no entries, or 51": [[], descending(51)].map(gridOf),
      "has an amount out of range": [eth(1) + 1n, 0n, -1n, "0.5"].map((makerAmount) =>
        gridOf([{ ...entry(1, 50), makerAmount }]),
      ),
      "has a bump out of range": [2 ** 24, -1, 5e6 + 0.5, null].map((initialRateBump) =>
        gridOf([entry(1, 50), { makerAmount: 1n, initialRateBump }]),
      ),
      "has amounts that do not fall": [0.5, 1].map((amount) => gridOf([entry(0.5, 50), entry(amount, 50)])),
      "is past 16,384 bytes": [(response) => response.end(tempting.padEnd(16_385))],
      "never comes": [() => undefined],
      "never ends": [(response) => response.write(tempting)],
      "is cut off": [(response) => response.destroy()],
      "is a redirect": [301, 302, 303, 307, 308].map(redirect),
    }))
      it(`is passed over if it ${fault}`, async () => {
        for (const [index, reply] of replies.entries()) {
          ann.reply = reply;
          expect(await winner(), `reply ${index}`).to.equal("ben");
        }
        expect([ann.calls.length, elsewhere.calls.length]).to.deep.equal([replies.length, 0]);
      });

    it("counts with 50 entries, 16,384 bytes, or the highest bump", async () => {
      const highest = gridOf([{ makerAmount: eth(1), initialRateBump: 2 ** 24 - 1 }]);
      for (ann.reply of [gridOf(descending(50)), (response) => response.end(tempting.padEnd(16_384)), highest])
        expect(await winner()).to.equal("ann");
    });
  });

  describe("the service level", () => {
    beforeEach(() => ([ann.grid, ben.grid] = [[entry(1, 6)], [entry(1, 5)]]));
    const record = async () => {
      await q.relayer.sync();
      const [{ executed, orders, isSuspended }] = await q.api.resolvers();
      return [executed, orders, isSuspended];
    };

    it("lists the resolvers without their URLs or keys", async () => {
      const clean = { orders: 0, executed: 0, isSuspended: false };
      expect((await q.call("/v1/resolvers", undefined, {})).body.resolvers).to.deep.equal(
        [ann, ben].map(({ name, account }) => ({ name, address: account.address, ...clean })),
      );
    });

    it("counts an order once the promised amount is filled, up to the period's last second", async () => {
      ann.grid = [entry(0.5, 8)];
      const { exclusive, fill } = await posted();

      await fill(ann.account, eth(0.5) - 1n);
      expect(await record()).to.deep.equal([0, 0, false]);
      await atSecond(exclusive.until - 1n);
      await fill(ann.account, 1n);
      expect(await record()).to.deep.equal([1, 1, false]);
    });

    it("counts a miss from the period's end, whatever is filled or cancelled then", async () => {
      const [late, cancelled] = [await posted(), await posted()];

      await time.increaseTo(late.exclusive.until - 1n);
      expect(await record()).to.deep.equal([0, 0, false]);
      await atSecond(late.exclusive.until);
      await late.fill(ann.account);
      await q.auctions.withRunner(trader).cancel(cancelled.decoded);
      expect(await record()).to.deep.equal([0, 2, false]);
    });

    it("leaves out an order that is never posted, posted late, or cancelled in the period", async () => {
      await quote();
      const [late, cancelled] = [await signed(await quote()), await posted()];
      await q.auctions.withRunner(trader).cancel(cancelled.decoded);
      await time.increaseTo(late.exclusive.until - 1n).then(q.relayer.sync);
      await late.post();

      await wait(60);
      expect(await record()).to.deep.equal([0, 0, false]);
    });

    it("keeps a resolver at 90%, and suspends it below", async () => {
      for (let i = 0; i < 9; i++) {
        await (await posted()).fill(ann.account);
        await q.relayer.sync();
      }
      await posted();
      await wait(31);
      expect(await record()).to.deep.equal([9, 10, false]);

      await posted();
      await wait(31);
      expect(await record()).to.deep.equal([9, 11, true]);
    });

    it("suspends on no fewer than 10 orders, and does not ask again for a day", async () => {
      for (let i = 0; i < 9; i++) await posted();
      await wait(31);
      expect(await record()).to.deep.equal([0, 9, false]);
      await posted();
      await wait(31);

      expect(await record()).to.deep.equal([0, 10, true]);
      expect([await winner(), ann.calls.length]).to.deep.equal(["ben", 10]);
      await wait(DAY - 120);
      expect(await winner()).to.equal("ben");
      await wait(120);
      expect([await winner(), await record()]).to.deep.equal(["ann", [0, 0, false]]);
    });
  });
});

describe("A resolver's side, in the SDK", () => {
  const [makerAsset, takerAsset, makerAddress] = ["sold", "bought", "maker"].map(addressFor);
  const request = { chainId: 1, makerAsset, takerAsset, makerAddress, quoteId: "q" };
  const amounts = { makerAmount: eth(1), minTakerAmount: usd(2_400) };
  const answer = (price, changes = {}) => fusion.answerQuote(toWire({ ...request, ...amounts, ...changes }), price);

  it("reads the request into bigints, and writes amounts as text and bumps as numbers", async () => {
    let seen;
    const price = (read) => (seen = read) && [entry(1, 0.1)];

    const { status, body } = await answer(price, { makerAsset: makerAsset.toLowerCase(), gasBumpEstimate: "50000" });

    expect(seen).to.deep.equal({ ...request, ...amounts, gasBumpEstimate: 50_000n, gasPriceEstimate: 0n });
    expect(status).to.equal(200);
    expect(JSON.parse(body)).to.deep.equal({ grid: [{ makerAmount: "1000000000000000000", initialRateBump: 10_000 }] });
  });

  it("answers 400 to a bad request, naming the field, and to an order that it will not quote", async () => {
    for (const field of Object.keys({ ...request, ...amounts })) {
      const { status, body } = await answer(() => [entry(1, 1)], { [field]: undefined });
      expect([status, JSON.parse(body).error.includes(field)], field).to.deep.equal([400, true]);
    }
    for (const body of ["{", "null"]) expect((await fusion.answerQuote(body, () => [])).status).to.equal(400);
    for (const grid of [undefined, []]) expect((await answer(() => grid)).status).to.equal(400);
  });

  it("answers 500 to its own failure or bad grid, and keeps the cause to itself", async () => {
    const error = new Error("secret");
    const body = '{"error":"The resolver failed."}';
    expect(await answer(() => Promise.reject(error))).to.deep.equal({ status: 500, body, error });
    expect(await answer(() => [entry(2, 1)])).to.include({ status: 500, body });
  });

  it("turns amounts into bumps and back, never promising more than was meant", () => {
    expect(fusion.takerAmountAt(usd(2_400), PERCENT)).to.equal(usd(2_424));
    expect(fusion.takerAmountAt(3n, 1)).to.equal(4n);
    const bumps = [usd(2_424), usd(2_424) - 1n, usd(2_399), usd(9_000)].map((n) => fusion.rateBumpFor(usd(2_400), n));
    expect(bumps).to.deep.equal([PERCENT, PERCENT - 1, 0, 2 ** 24 - 1]);
  });
});
