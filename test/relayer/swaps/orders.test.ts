import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { mine, takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { drizzle as overPostgres } from "drizzle-orm/node-postgres";
import { migrate as migratePostgres } from "drizzle-orm/node-postgres/migrator";
import { drizzle } from "drizzle-orm/pglite";
import { migrate } from "drizzle-orm/pglite/migrator";
import { concat, MaxUint256, Signature, toBeHex, ZeroAddress, ZeroHash } from "ethers";
import { Client } from "pg";
import { prune } from "../../../relayer/src/pruning";
import { PERMIT2 } from "../../../scripts/deploying/chains";
import { fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { batch } from "../../../sdk";
import { argsOf, INTEGRATOR, RECEIVER } from "../../support/auctions";
import { addressFor } from "../../support/chain";
import { eth, openQuotes, usd } from "../../support/quotes";
import { createDatabase, dataFolder, POSTGRES } from "../../support/relayer";
import { deploySafe } from "../../support/safe";
import { auctionOf, batchOf } from "../../support/swapOrders";

const { EIP712, ETHSIGN, EIP1271, PRESIGN } = batch.SigningScheme;
const PATH = "/v1/swap-orders";
const MAX_OPEN = 5;
const WEEK = 7 * DAY;

describe("/v1/swap-orders", () => {
  let q, alice, bob, taker, pauper, safe;
  before(async () => {
    q = await openQuotes({ SBET_MAX_OPEN_ORDERS: `${MAX_OPEN}` });
    [, alice, bob, taker, pauper] = q.accounts;
    for (const account of [alice, bob, taker]) await q.enrich(account);
    await q.token6.mint(await q.batches.contract.executorOf(q.accounts[0]), usd(1_000_000));
    safe = await deploySafe([bob], 1);
    await q.weth.connect(bob).transfer(safe.address, eth(5));
    await safe.execute(q.weth, "approve", [q.approvals.address, MaxUint256]);
  });
  // Each test starts with all earlier orders expired.
  beforeEach(() => time.increase(WEEK + 60).then(q.relayer.sync));
  after(() => q.close());

  const post = ({ body }, changes = {}) => q.relayer.sync().then(() => q.call(PATH, { ...body, ...changes }, {}));
  const accepts = async (signed, changes = {}) => {
    const { status, body } = await post(signed, changes);
    expect([status, body.id], JSON.stringify(body)).to.deep.equal([201, signed.id]);
    return signed;
  };
  const refuses = async (signed, status, code, changes = {}) => {
    const answer = await post(await signed, changes);
    expect([answer.status, answer.body.code ?? answer.body.error?.code]).to.deep.equal([status, code]);
  };
  const state = async ({ id }) => {
    await q.relayer.sync();
    const { status, filled, remaining } = await q.api.swapOrder(id);
    return [status, filled, remaining];
  };
  const listed = async (query = {}) => (await q.api.swapOrders(query)).items.map(({ id }) => id);
  const auction = async (terms = {}, maker = alice) => accepts(await auctionOf(q, maker, terms));
  const resting = async (terms = {}, owner = alice) => accepts(await batchOf(q, owner, terms));

  /** Both use the order as the relayer serves it. */
  async function fill({ id }, makingAmount = eth(1)) {
    const { order, extension, signature } = await q.api.swapOrder(id);
    return q.auctions.contract.connect(taker).fillOrder(order, extension, signature, makingAmount, MaxUint256, "0x");
  }
  async function settle({ id }, executedAmount = undefined) {
    const { order, signature } = await q.api.swapOrder(id);
    const encoder = new batch.SettlementEncoder();
    encoder.encodeTrade(order, signature, { executedAmount });
    return q.batches.contract.settle(...encoder.encodedSettlement({ [q.WETH]: usd(2_000), [q.USD]: eth(1) }));
  }
  const sellsOne = (tx, { address }) => expect(tx).to.changeTokenBalance(q.weth, address, -eth(1));
  const withYParity = (signature) => {
    const { r, s, yParity } = Signature.from(signature);
    return concat([r, s, toBeHex(yParity)]);
  };

  describe("fields that say who is paid, or how much", () => {
    const fieldRefused = async (path, body) => {
      const { status, body: answer } = await q.call(path, body);
      return status === 400 ? answer.error.details.field : status;
    };

    it("are honoured inside an order, and refused by name where they are not signed", async () => {
      const receiver = addressFor("receiver");
      const sale = await batchOf(q, alice, { receiver, feeAmount: 7n });
      const { body: auctioned } = await auctionOf(q, alice);
      for (const [body, field] of [
        [{ ...sale.body, receiver: bob.address }, "receiver"],
        [{ ...sale.body, sellTokenBalance: "internal" }, "sellTokenBalance"],
        [{ ...sale.body, order: { ...sale.order, partnerFee: { bps: 5 } } }, "order.partnerFee"],
        [{ ...auctioned, fees: { integratorFee: 5 } }, "fees"],
        [{ ...auctioned, minAmountOut: usd(2_000) }, "minAmountOut"],
      ])
        expect(await fieldRefused(PATH, body)).to.equal(field);

      const sent = await settle(await accepts(sale, { receiver, feeAmount: 7n, quoteId: 1 }));

      await expect(sent).to.changeTokenBalance(q.token6, receiver, usd(2_000));
      await expect(sent).to.changeTokenBalance(q.weth, q.treasury, 7n);
    });

    it("pay an auction's receiver and its integrator", async () => {
      const signed = await auction({ receiver: RECEIVER, fees: { integrator: 100 }, curve: { initialRateBump: 0 } });

      await expect(fill(signed)).to.changeTokenBalances(
        q.token6,
        [RECEIVER, INTEGRATOR, alice],
        [usd(1_900), usd(19), 0],
      );
    });

    it("pass when a whole auction quote is posted with its signature", async () => {
      const quote = await q.api.quoteAuction({
        tokenIn: q.WETH,
        tokenOut: q.USD,
        amountIn: eth(1),
        trader: alice.address,
      });
      const signature = await alice.signTypedData(quote.domain, quote.types, quote.order);

      await accepts({ id: quote.id, body: { ...quote, kind: "auction", signature } });
    });

    it("are refused by name by each of the relayer's own quotes that lacks them", async () => {
      const swap = { tokenIn: q.WETH, tokenOut: q.USD, amountIn: eth(1), trader: alice.address };
      const held = { matchId: 1, token: q.USD, account: alice.address };
      const bet = { ...held, side: "long", amount: usd(1), taker: alice.address };
      for (const [path, body, more] of [
        ["swaps/quote", swap, { minAmountOut: 1, effectiveTrader: bob.address }],
        ["auctions/quote", swap, { amountOut: 1, allowPartialFills: false, unwrapWETH: true }],
        ["bets/quote", bet, { minPayout: 1 }],
        ["bets/cash-out", held, { minProceeds: 1 }],
        ["sponsor/quote", bet, { payWith: q.DAI }],
        ["sponsor/cash-out", held, {}],
        ["options/quote", { trader: alice.address, instrument: "ETH-1APR27-2200-C", size: 1 }, { direction: "sell" }],
      ])
        for (const [field, value] of Object.entries({ recipient: bob.address, feeBps: 5, ...more }))
          expect(await fieldRefused(`/v1/${path}`, { ...body, [field]: value }), path).to.equal(field);

      const { body } = await q.call("/v1/swaps/quote", { ...swap, note: "mine" });
      expect(body.warnings[0]).to.include({ code: "IGNORED_FIELD", field: "note" });
    });
  });

  describe("an auction order", () => {
    it("is stored once, and served as it was signed", async () => {
      const signed = await auction();

      expect((await post(signed)).status).to.equal(200);
      const { order, ...rest } = await q.api.swapOrder(signed.id);
      expect(Object.values(order).map(BigInt)).to.deep.equal(Object.values(signed.body.order).map(BigInt));
      expect(rest).to.include({ kind: "auction", owner: alice.address, extension: signed.body.extension });
      expect(await listed()).to.deep.equal([signed.id]);
    });

    it("is signed by a key in 65 or 64 bytes, or with 0 or 1 for v", async () => {
      for (const form of [String, (bytes) => Signature.from(bytes).compactSerialized, withYParity]) {
        const signed = await auctionOf(q, alice);
        await sellsOne(fill(await accepts(signed, { signature: form(signed.body.signature) })), alice);
      }
    });

    it("is signed by a Safe", async () => {
      const signed = await auctionOf(q, bob, { maker: safe.address });

      await refuses(signed, 400, "INVALID_SIGNATURE");
      await sellsOne(fill(await accepts(signed, { signature: await safe.signDigest(bob, signed.id) })), safe);
    });

    it("is taken in ETH once that is deposited, with no signature or approval", async () => {
      const signed = await auctionOf(q, pauper, { native: true });
      await refuses(signed, 409, "ORDER_FILLED");
      await q.auctions.withRunner(pauper).fund(signed.order);

      await accepts(signed, { signature: undefined });
      await fill(signed, eth(0.25));
      expect(await state(signed)).to.deep.equal(["open", eth(0.25), eth(0.75)]);
      await q.auctions.withRunner(pauper).cancel(signed.order);
      expect(await state(signed)).to.deep.equal(["cancelled", eth(0.25), 0n]);
    });

    it("is pruned some days after it expires, unless its ETH may still be deposited", async () => {
      const funded = await auctionOf(q, pauper, { native: true });
      await q.auctions.withRunner(pauper).fund(funded.order);
      const all = [await accepts(funded, { signature: undefined }), await auction(), await resting()];
      const statusesAfter = async (seconds) => {
        await time.increase(seconds);
        await q.relayer.sync();
        await prune(q.relayer.parts.db, q.relayer.parts.indexer, 2);
        return Promise.all(all.map(async ({ id }) => (await q.call(`${PATH}/${id}`)).status));
      };

      expect(await statusesAfter(DAY)).to.deep.equal([200, 200, 200]);
      expect(await statusesAfter(2 * DAY)).to.deep.equal([200, 404, 404]);
    });

    it("needs only the balance if it carries a permit", async () => {
      const maker = q.accounts[5];
      const terms = { sell: q.DAI, making: eth(10), taking: usd(9) };
      const deadline = (await time.latest()) + DAY;
      const permit = await q.approvals.withRunner(maker).signPermit2({ token: q.DAI, amount: eth(10), deadline });
      const signed = await auctionOf(q, maker, { ...terms, extra: { permit } });
      await refuses(signed, 409, "INSUFFICIENT_FUNDS");
      await fund(q.token18, maker, eth(10), PERMIT2);

      await refuses(auctionOf(q, maker, terms), 409, "INSUFFICIENT_FUNDS");
      await expect(fill(await accepts(signed), eth(10))).to.changeTokenBalance(q.token18, maker, -eth(10));
    });

    it("is refused for a wrong signature, extension, trait, amount or token", async () => {
      const [signed, other] = [await auctionOf(q, alice), await auctionOf(q, alice, { curve: { duration: 99n } })];
      const { order, extension } = signed.body;

      for (const signature of ["0x", other.body.signature, await q.auctions.withRunner(bob).sign(signed.order)])
        await refuses(signed, 400, "INVALID_SIGNATURE", { signature });
      for (const changes of [
        ...[{ extension: other.body.extension }, { extension: extension.slice(0, -2) }, { kind: "limit" }],
        ...[{ makerTraits: `${BigInt(order.makerTraits) | 1n}` }, { makingAmount: "0" }, { takerAsset: q.WETH }]
          .concat([{ takerAsset: ZeroAddress }])
          .map((fields) => ({ order: { ...order, ...fields } })),
      ])
        await refuses(signed, 400, "INVALID_REQUEST", changes);
      await refuses(auctionOf(q, alice, { buy: addressFor("token") }), 400, "UNSUPPORTED_TOKEN");
      expect(await listed()).to.deep.equal([]);
    });

    it("is refused if it is expired, lasts over a week or for ever, or is closed", async () => {
      const now = BigInt(await time.latest()) + 1n;
      const until = (expiry) => auctionOf(q, alice, { start: expiry - 112n, opens: expiry - 112n });
      await refuses(until(now - 1n), 400, "ORDER_EXPIRED");
      await refuses(until(now + BigInt(WEEK + 1)), 400, "INVALID_REQUEST");
      for (const expiry of [now, now + BigInt(WEEK)]) await accepts(await until(expiry));

      const signed = await auctionOf(q, alice);
      const makerTraits = `${BigInt(signed.body.order.makerTraits) & ~((2n ** 40n - 1n) << 80n)}`;
      await refuses(signed, 400, "INVALID_REQUEST", { order: { ...signed.body.order, makerTraits } });
      await q.auctions.withRunner(alice).cancel(signed.order);
      await refuses(signed, 409, "ORDER_FILLED");
    });

    it("needs funds only for what is left, and shows fills made before it was posted", async () => {
      const maker = q.accounts[6];
      await fund(q.token18, maker, eth(10) - 1n, q.approvals.address);
      const signed = await auctionOf(q, maker, { sell: q.DAI, making: eth(10), taking: usd(9) });
      const settlement = q.auctions.contract.connect(taker);
      await settlement.fillOrder(...argsOf(signed.order), signed.body.signature, eth(4), MaxUint256, "0x");

      await refuses(signed, 409, "INSUFFICIENT_FUNDS");
      await q.token18.mint(maker, 1);
      expect(await state(await accepts(signed))).to.deep.equal(["open", eth(4), eth(6)]);
    });

    it("is filled by its last part, or by its first if it fills once", async () => {
      const [many, once] = [await auction(), await auction({ extra: { allowMultipleFills: false, nonce: 1n } })];

      for (const each of [many, once]) await fill(each, eth(1) - 1n);
      expect(await state(many)).to.deep.equal(["open", eth(1) - 1n, 1n]);
      expect(await state(once)).to.deep.equal(["filled", eth(1) - 1n, 0n]);
      expect(await listed()).to.deep.equal([many.id]);
      await fill(many);
      expect([await state(many), await listed()]).to.deep.equal([["filled", eth(1), 0n], []]);
    });

    it("is no longer open once another order has used its nonce", async () => {
      const terms = { extra: { allowMultipleFills: false, nonce: 2n } };
      const [first, second] = [await auction(terms), await auction(terms)];

      await fill(first);

      expect(await q.auctions.remaining(second.order)).to.equal(0);
      expect([await state(second), await listed()]).to.deep.equal([["cancelled", 0n, 0n], []]);
    });
  });

  describe("a batch order", () => {
    for (const [name, scheme] of Object.entries({ EIP712, ETHSIGN }))
      it(`is signed with ${name}, in any form, and only by its owner`, async () => {
        for (const form of [String, (bytes) => Signature.from(bytes).compactSerialized, withYParity]) {
          const signed = await batchOf(q, alice, { scheme });
          const data = form(signed.body.signature.data);
          await refuses(signed, 400, "INVALID_SIGNATURE", { owner: bob.address });
          await refuses(signed, 400, "INVALID_SIGNATURE", { signature: { scheme: 1 - scheme, data } });
          await sellsOne(settle(await accepts(signed, { signature: { scheme, data } })), alice);
        }
      });

    it("is signed by a Safe, which must be its owner", async () => {
      const by = (signature) => ({ signature: { scheme: EIP1271, data: { verifier: safe.address, signature } } });
      const signed = await batchOf(q, safe, by("0x"));
      const valid = by(await safe.signDigest(bob, batch.extractOrderUidParams(signed.id).orderDigest));

      await refuses(signed, 400, "INVALID_SIGNATURE");
      await refuses(signed, 400, "INVALID_SIGNATURE", { ...valid, owner: alice.address });
      await sellsOne(settle(await accepts(signed, valid)), safe);
    });

    it("is taken only from the owner that its appData binds", async () => {
      const appData = batch.ownerAppData(alice.address);

      await refuses(batchOf(q, bob, { appData }), 400, "INVALID_SIGNATURE");
      await sellsOne(settle(await resting({ appData })), alice);
    });

    it("is signed on chain, before it is posted", async () => {
      const signed = await batchOf(q, alice, { signature: { scheme: PRESIGN, data: alice.address } });
      await refuses(signed, 400, "INVALID_SIGNATURE");
      await q.batches.withRunner(alice).preSign(signed.id);

      await refuses(signed, 400, "INVALID_SIGNATURE", { signature: { scheme: PRESIGN, data: bob.address } });
      await sellsOne(settle(await accepts(signed)), alice);
    });

    it("is refused for terms that cannot settle", async () => {
      const signed = await batchOf(q, alice);
      const changed = (fields) => ({ order: { ...signed.order, ...fields } });

      for (const fields of [
        ...[{ sellToken: ZeroAddress }, { buyToken: ZeroAddress }, { buyToken: q.WETH }, { kind: "swap" }],
        ...[{ sellAmount: 0n }, { buyAmount: 0n }, { validTo: 0 }, { validTo: 2 ** 32 }, { appData: "0x01" }],
        ...[{ sellTokenBalance: "external" }, { buyTokenBalance: "internal" }],
        ...[{ sellToken: batch.BUY_ETH_ADDRESS }, { validTo: (await time.latest()) + WEEK + 2 }],
      ])
        await refuses(signed, 400, "INVALID_REQUEST", changed(fields));
      await refuses(signed, 400, "UNSUPPORTED_TOKEN", changed({ buyToken: addressFor("token") }));
      await refuses(signed, 400, "ORDER_EXPIRED", changed({ validTo: await time.latest() }));
      await refuses(signed, 400, "INVALID_REQUEST", { signature: { scheme: 4, data: "0x" } });
      await q.batches.withRunner(alice).invalidate(signed.id);
      await refuses(signed, 409, "ORDER_FILLED");
    });

    it("needs the balance and approval for its fee too", async () => {
      const owner = q.accounts[7];
      const selling = (feeAmount) => batchOf(q, owner, { sellToken: q.DAI, sellAmount: 90n, feeAmount });
      await q.token18.mint(owner, 100);
      await refuses(selling(10n), 409, "INSUFFICIENT_FUNDS");
      await q.token18.connect(owner).approve(q.approvals.address, MaxUint256);

      await refuses(selling(11n), 409, "INSUFFICIENT_FUNDS");
      await accepts(await selling(10n));
    });

    it("counts what a sale has sold, its fee aside, and what a purchase has bought", async () => {
      const terms = { partiallyFillable: true, feeAmount: eth(0.1) };
      const [sale, purchase] = [await resting(terms), await resting({ ...terms, kind: batch.OrderKind.BUY })];

      await settle(sale, eth(0.25));
      await settle(purchase, usd(400));
      expect(await state(sale)).to.deep.equal(["open", eth(0.25), eth(0.75)]);
      expect(await state(purchase)).to.deep.equal(["open", usd(400), usd(1_500)]);

      await settle(sale, eth(0.75));
      await settle(purchase, usd(1_500));
      expect(await state(sale)).to.deep.equal(["filled", eth(1), 0n]);
      expect(await state(purchase)).to.deep.equal(["filled", usd(1_900), 0n]);
      expect((await post(sale)).body).to.include({ status: "filled" });
    });
  });

  it("keeps an order open to its last second", async () => {
    const first = await auction();
    const orders = [first, await resting({ validTo: Number(first.order.deadline) })];

    await time.increaseTo(first.order.deadline - 1n).then(q.relayer.sync);
    expect(await listed()).to.deep.equal(orders.map(({ id }) => id));
    await time.increaseTo(first.order.deadline);
    for (const each of orders) expect(await state(each)).to.deep.equal(["expired", 0n, 0n]);
    expect(await listed()).to.deep.equal([]);
  });

  it("reopens the orders whose fills and cancellations a reorg takes back", async () => {
    const orders = [await auction(), await auction(), await resting(), await resting()];
    const fork = await takeSnapshot();
    await fill(orders[0]);
    await q.auctions.withRunner(alice).cancel(orders[1].order);
    await settle(orders[2]);
    await q.batches.withRunner(alice).invalidate(orders[3].id);
    const statuses = (await Promise.all(orders.map(state))).map(([status]) => status);
    expect([statuses, await listed()]).to.deep.equal([["filled", "cancelled", "filled", "cancelled"], []]);

    await fork.restore();
    await mine(6);

    for (const each of orders) expect(await state(each)).to.deep.equal(["open", 0n, eth(1)]);
    expect(await listed()).to.deep.equal(orders.map(({ id }) => id));
  });

  it("limits each owner's open orders, of both kinds and posted at once", async () => {
    const first = await auction();
    const more = await Promise.all(Array.from({ length: MAX_OPEN }, () => batchOf(q, alice)));

    const answers = await Promise.all(more.map((each) => post(each)));

    expect(answers.map(({ status }) => status).sort()).to.deep.equal([201, 201, 201, 201, 409]);
    await refuses(auctionOf(q, alice), 409, "TOO_MANY_ORDERS");
    expect((await post(first)).status).to.equal(200);
    await resting({}, bob);
    await fill(first);
    await auction();
  });

  it("pages oldest first, by kind and owner, past an order that closes meanwhile", async () => {
    const orders = [await auction(), await resting({}, bob), await auction({}, bob), await resting(), await auction()];
    const ids = (...indexes) => indexes.map((index) => orders[index].id);
    expect(await listed({ kind: "batch" })).to.deep.equal(ids(1, 3));
    expect(await listed({ owner: bob.address.toLowerCase() })).to.deep.equal(ids(1, 2));
    expect(await listed({ kind: "auction", owner: alice.address })).to.deep.equal(ids(0, 4));

    const pages = [await q.api.swapOrders({ limit: 2 })];
    await fill(orders[0]).then(q.relayer.sync);
    while (pages.at(-1).next) pages.push(await q.api.swapOrders({ limit: 2, cursor: pages.at(-1).next }));

    expect(pages.map(({ items }) => items.map(({ id }) => id))).to.deep.equal([ids(0, 1), ids(2, 3), ids(4)]);
  });

  it("refuses a bad query or id, and does not find an unknown one", async () => {
    for (const rest of ["?kind=limit", "?owner=0x12", "?cursor=-1", "?limit=0", "?limit=201", "/nonsense"])
      expect((await q.call(PATH + rest)).status, rest).to.equal(400);
    expect((await q.call(`${PATH}/${ZeroHash}`)).status).to.equal(404);
  });

  it("works on a database that only the first migration made, and keeps its rows", async () => {
    const { settings, query, close } = await firstSchema(q);
    await query(`insert into chain (id, chain_id, exchange) values (1, 31337, '${q.exchange.address}')`);
    await query("insert into leases (name, holder, expires_at) values ('old', 'old', now())");
    expect((await query("select to_regclass('swap_orders') as found")).rows).to.deep.equal([{ found: null }]);
    await close();

    const { api, parts, sync } = await q.start(settings);

    const signed = await auction();
    await api.postSwapOrder(signed.body);
    await fill(signed).then(sync);
    expect(await api.swapOrder(signed.id)).to.include({ status: "filled" });
    expect((await parts.db.execute("select name from leases")).rows).to.deep.equal([{ name: "old" }]);
    expect((await parts.db.execute("select * from exclusives")).rows).to.deep.equal([]);
  });
});

/** A new store, as a relayer that had only migration 0000 left it. */
async function firstSchema({ folder }) {
  const migrationsFolder = join(folder, "migrations");
  cpSync(join(__dirname, "../../../relayer/migrations"), migrationsFolder, { recursive: true });
  const file = join(migrationsFolder, "meta/_journal.json");
  const journal = JSON.parse(readFileSync(file, "utf8"));
  writeFileSync(file, JSON.stringify({ ...journal, entries: journal.entries.slice(0, 1) }));

  if (POSTGRES) {
    const DATABASE_URL = await createDatabase(POSTGRES);
    const client = new Client(DATABASE_URL);
    await client.connect();
    await migratePostgres(overPostgres(client), { migrationsFolder });
    return { settings: { DATABASE_URL }, query: (text) => client.query(text), close: () => client.end() };
  }
  const SBET_DATA_DIR = await dataFolder(join(folder, "old"));
  const client = await PGlite.create(join(SBET_DATA_DIR, "pglite"));
  await migrate(drizzle(client), { migrationsFolder });
  return { settings: { SBET_DATA_DIR }, query: (text) => client.query(text), close: () => client.close() };
}
