import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { Relayer } from "../../../sdk";
import { refused, setUpBook } from "../../support/book";
import { times } from "../../support/chain";
import { price } from "../../support/exchange";
import { long, short, signAnyOrder } from "../../support/orders";

describe("Relayer: the book", () => {
  let f, book, maker;
  before(async () => (f = await setUpBook()));
  beforeEach(async () => ([book, maker] = [await f.newBook(), await f.newMaker(1_000n)]));
  after(() => f.stack.close());

  it("orders each side by price, then by arrival, and sums the levels", async () => {
    const hashes = [];
    for (const fields of [long(0.2, 100), long(0.4, 400), long(0.4, 200), short(0.8, 100), short(0.6, 100)])
      hashes.push((await book.post(f.alice, fields)).hash);
    const read = await book.read();
    const places = (side) => side.map(({ hash }) => hashes.indexOf(hash));
    expect([places(read.long), places(read.short)]).to.deep.equal([
      [1, 2, 0],
      [4, 3],
    ]);
    expect(read.levels.long).to.deep.equal([
      { price: price(0.4), size: 1_500n },
      { price: price(0.2), size: 500n },
    ]);
    expect(places((await book.read({ depth: 2 })).long)).to.deep.equal([1, 2]);
  });

  it("follows fills, and reports filled and remaining", async () => {
    const posted = await book.post(maker);
    await f.take(f.bob, 150, posted.order);
    expect(await f.report(posted)).to.include({ status: "open", filled: 100n, remaining: 300n });
    expect(await book.fillable()).to.deep.equal([300n]);
    await f.take(f.bob, 450, posted.order);
    expect(await f.report(posted)).to.include({ status: "filled", filled: 400n, remaining: 0n });
    expect(await book.fillable()).to.deep.equal([]);
  });

  it("follows both orders of a matchOrders", async () => {
    const [left, right] = [await book.post(maker, long(0.5, 500)), await book.post(f.bob, short(0.4, 300))];
    await f.cross(f.carol, left.order, right.order);
    // The payout is 300 / 0.6 = 500, of which the left order stakes half.
    expect(await f.report(left)).to.include({ status: "open", filled: 250n, remaining: 250n });
    expect(await f.report(right)).to.include({ status: "filled", filled: 300n });
    expect(await book.fillable()).to.deep.equal([250n]);
  });

  for (const [kind, cancel] of Object.entries({
    nonce: (exchange, order) => exchange.cancelOrder(order),
    group: (exchange, order) => exchange.cancelGroup(order),
    "lower nonces": (exchange) => exchange.cancelUpTo(6),
    timestamp: (exchange) => exchange.cancelAll(),
  }))
    it(`drops an order cancelled by ${kind}, and keeps the next`, async () => {
      const gone = await book.post(maker, { nonce: 5, orderGroup: 1 });
      await book.post(maker, { nonce: 6, amount: 200, timestamp: (await time.latest()) + 50 });
      await cancel(f.exchange.withRunner(maker), gone.order);
      expect(await f.report(gone)).to.include({ status: "cancelled", delisted: false });
      expect(await book.fillable()).to.deep.equal([200n]);
    });

  it("follows balances and allowances, and counts a maker's funds once", async () => {
    for (let count = 0; count < 3; count++) await book.post(maker);
    expect(await book.fillable()).to.deep.equal([400n, 400n, 200n]);
    await f.setFunds(maker, 500);
    expect(await book.fillable()).to.deep.equal([400n, 100n]);
    await f.setFunds(maker, 5_000, 0);
    expect(await book.fillable()).to.deep.equal([]);
    await f.setFunds(maker, 5_000, 900);
    expect(await book.fillable()).to.deep.equal([400n, 400n, 100n]);
  });

  it("shares a group's budget, also between matches", async () => {
    const other = await f.newBook();
    const first = await book.post(maker, { orderGroup: 9 });
    await book.post(maker, { orderGroup: 9, price: price(0.2) });
    const elsewhere = await other.post(maker, { orderGroup: 9 });
    expect(await book.fillable()).to.deep.equal([400n]);
    await f.take(f.bob, 150, elsewhere.order);
    expect(await book.fillable()).to.deep.equal([300n]);
    expect(await f.report(first)).to.include({ filled: 100n, remaining: 300n });
  });

  it("drops an order once no block could fill it", async () => {
    const expiry = f.now() + 1_000n;
    const posted = await book.post(maker, { expiry });
    await time.increaseTo(expiry - 1n);
    expect(await book.fillable()).to.deep.equal([400n]);
    await time.increaseTo(expiry);
    expect(await book.fillable()).to.deep.equal([]);
    expect((await f.report(posted)).status).to.equal("expired");
  });

  it("finds a funded order behind a page of unfunded ones", async () => {
    const order = await book.order(maker, long(0.5, 100));
    await f.api.postOrders(
      await Promise.all(times(51, (nonce) => signAnyOrder(maker, f.exchange.domain, { ...order, nonce }))),
    );
    const { hash } = await book.post(f.alice);
    await f.setFunds(maker, 0);
    expect((await book.read({ depth: 1 })).long.map((entry) => entry.hash)).to.deep.equal([hash]);
  });

  it("shows exactly what a sweep on chain then fills", async () => {
    await f.take(maker, 150, await book.order(f.carol));
    for (const fields of [long(0.61, 777), long(0.37, 333), long(0.29, 555)]) await book.post(maker, fields);
    for (const at of [0.53, 0.31]) await book.post(f.alice, { ...long(at, 901), orderGroup: 4 });
    await book.post(f.carol, long(0.43, 101));
    const shown = (await book.read()).long;
    const swept = await f.take(f.dave, 100_000, ...shown.map(({ order }) => order));
    expect(shown.length).to.be.at.least(4);
    expect(swept.statuses).to.deep.equal([]);
    expect(swept.fills.map(({ makerStake, size }) => [makerStake, size])).to.deep.equal(
      shown.map(({ fillable, size }) => [fillable, size]),
    );
  });

  it("delists for the maker alone, and tells delisted from cancelled", async () => {
    const [posted, api] = [await book.post(maker), new Relayer(f.relayer.url)];
    await refused(api.delist(posted.hash), "UNAUTHORIZED");
    await refused(api.delist(posted.hash, f.bob), "FORBIDDEN", { maker: maker.address, recovered: f.bob.address });
    expect(await api.delist(posted.hash, maker)).to.include({ status: "delisted", delisted: true });
    expect(await book.fillable()).to.deep.equal([]);

    await f.take(f.bob, 150, posted.order);
    expect(await f.report(posted)).to.include({ status: "delisted", filled: 100n });
    await f.exchange.withRunner(maker).cancelOrder(posted.order);
    expect(await f.report(posted)).to.include({ status: "cancelled", delisted: true, filled: 100n });
  });
});
