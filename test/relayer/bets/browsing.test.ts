import { mine, takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { toBeHex } from "ethers";
import { fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { MatchStatus, Relayer } from "../../../sdk";
import { refused, setUpBook } from "../../support/book";
import { price } from "../../support/exchange";
import { COST, usd, wad } from "../../support/markets";
import { long, short } from "../../support/orders";
import { withSports } from "../../support/sports";

describe("Relayer: browsing", () => {
  let f, api, token;
  before(async () => {
    // It does not poll, so whatever is fresh here is so because the request made it.
    f = await setUpBook({ SBET_POLL_MS: "60000" });
    Object.assign(f, withSports(f));
    ({ api, tokenAddress: token } = f);
  });
  after(() => f.stack.close());

  const publish = async (params) => api.publishEvent((await f.list(params)).eventId);
  const post = async (maker, { matchId }, fields) => api.postOrder(await f.order(maker, { matchId, ...fields }));

  describe("events", () => {
    it("filters by sport, league, time and text, whatever the case and accents", async () => {
      const now = await time.latest();
      await publish({ home: "Atlético Norte", league: "Liga Río", startsAt: now + 2 * DAY });
      await publish({ home: "100% Hoops\0", sport: "basketball", league: "Hill League", startsAt: now + DAY });
      await publish({ home: "Norte Rovers", startsAt: now + 3 * DAY });
      const homes = async (query) => (await api.events(query)).items.map(({ home }) => home);

      expect(await homes({ search: "" })).to.deep.equal(["100% Hoops\0", "Atlético Norte", "Norte Rovers"]);
      expect(await homes({ sport: "Football", search: "NORTE" })).to.deep.equal(["Atlético Norte", "Norte Rovers"]);
      expect(await homes({ league: "liga rio" })).to.deep.equal(["Atlético Norte"]);
      expect(await homes({ search: "kestrel atletico" })).to.deep.equal(["Atlético Norte"]);
      expect(await homes({ from: now + 2 * DAY, to: now + 3 * DAY })).to.deep.equal(["Atlético Norte"]);
      expect([await homes({ search: "%" }), await homes({ search: "_' or 1=1 --\0" })]).to.deep.equal([
        ["100% Hoops\0"],
        [],
      ]);
      expect(await api.leagues()).to.deep.equal([
        { sport: "basketball", league: "Hill League", events: 1 },
        { sport: "football", league: "Coast League", events: 1 },
        { sport: "football", league: "Liga Río", events: 1 },
      ]);
    });

    it("finds clubs as people type them", async () => {
      await publish({ home: "Łódź Straße", away: "Nott’m Bodø Æ" });
      for (const search of ["lodz strasse", "nott'm bodo ae", "nottm vs ŁÓDŹ", "lodz v bodø"])
        expect((await api.events({ search })).items, search).to.have.length(1);
    });

    it("gives each line the best prices that are funded, and its volume", async () => {
      const { eventId, lines } = await publish({ home: "Priced" });
      const [broke, closer] = [await f.newMaker(), await f.newMaker(600n)];
      await f.take(closer, 600, (await post(f.alice, lines[0], long(0.4, 400))).order);
      await post(f.alice, lines[0], long(0.3, 300));
      await post(f.alice, lines[0], short(0.55, 450));
      await post(broke, lines[0], short(0.5, 500));
      await f.setFunds(broke, 0n);
      await f.sync();
      const read = async () => (await api.events({ search: "priced" })).items[0].lines;

      expect((await read())[0]).to.include({
        longPrice: price(0.55),
        shortPrice: price(0.7),
        lastPrice: price(0.4),
        volume: 1_000n,
      });
      expect((await read())[1]).to.deep.equal({ kind: "draw", name: "draw", matchId: lines[1].matchId, volume: 0n });
      // Its wallet is empty, but closing its position pays for this.
      await post(closer, lines[0], long(0.35, 350));
      expect((await read())[0]).to.include({ shortPrice: price(0.65) });

      await f.sports.suspend(eventId);
      expect((await read())[0]).to.not.have.any.keys("longPrice", "shortPrice");
    });

    it("takes back what a reorg undoes", async () => {
      const [{ eventId }, fork] = [await publish({ home: "Forked" }), await takeSnapshot()];
      await f.sports.suspend(eventId);
      const undone = await publish({ home: "Forked too" });
      expect(await api.event(eventId)).to.include({ status: "suspended" });

      await fork.restore();
      await mine(3);
      await f.sync();

      expect(
        (await api.events({ search: "forked", status: "open" })).items.map((event) => event.eventId),
      ).to.deep.equal([eventId]);
      await refused(api.event(undone.eventId), "UNKNOWN_EVENT");
    });
  });

  describe("markets, pools and trades", () => {
    it("lists and filters markets and pools, and reads each by its id", async () => {
      const market = await f.newMarket(["Hail", "Sleet"]);
      const event = await publish({ home: "Pooled" });
      const { poolId } = await f.pools.createFromEvent({ sports: f.sports, eventId: event.eventId, token });
      await fund(f.token, f.bob, 50n, f.pools.address);
      await f.pools.withRunner(f.bob).join({ poolId, outcome: 2, amount: 50 });
      await market.post(f.alice, short(0.6, 400));
      const count = async (list, query) => (await api[list](query)).items.length;

      expect(await api.market(market.marketId)).to.include({ isOpen: true, voidRule: "refund", quorum: 2n });
      expect((await api.market(market.marketId)).outcomes[0]).to.include({ price: price(0.5), longPrice: price(0.6) });
      expect(
        await count("markets", {
          status: "open",
          category: "weather",
          search: "sleet",
          creator: f.owner.address,
          token,
        }),
      ).to.equal(1);
      for (const query of [
        { category: "sport" },
        { search: "snow" },
        { creator: f.bob.address },
        { token: f.bob.address },
      ])
        expect(await count("markets", query)).to.equal(0);

      const pool = await api.pool(poolId);
      expect(pool).to.include({ title: "Pooled v Kestrel Bay", isOpen: true, total: 50n, closesAt: event.startsAt });
      expect(pool.outcomes[2]).to.deep.equal({ label: "Kestrel Bay", matchId: event.lines[2].matchId, stake: 50n });
      expect(pool.subjects[2]).to.deep.equal({
        matchId: event.lines[2].matchId,
        eventId: event.eventId,
        title: "Pooled v Kestrel Bay: away",
      });
      expect([
        await count("pools", { status: "open", search: "pooled" }),
        await count("pools", { search: "other" }),
      ]).to.deep.equal([1, 0]);
      await f.sports.suspend(event.eventId);
      expect([await count("pools", { status: "open" }), await count("pools", {})]).to.deep.equal([0, 1]);

      await refused(api.market(99n), "NOT_FOUND");
      await refused(api.pool(99n), "NOT_FOUND");
      await refused(api.match(99n), "UNKNOWN_MATCH");
      await refused(api.match(market.matchId), "NOT_FOUND", { marketId: market.marketId });
      await refused(api.match(event.lines[0].matchId), "NOT_FOUND", { eventId: event.eventId });
    });

    it("shows everyone's trades, and prices by interval", async () => {
      const book = await f.newBook();
      const hour = BigInt(Math.ceil((await time.latest()) / 3_600) * 3_600 + 3_600);
      for (const [at, fields] of [
        [0n, long(0.4, 400)],
        [60n, short(0.7, 300)],
        [120n, long(0.2, 200)],
        [180n, long(0.5, 500)],
        [7_200n, long(0.6, 600)],
      ]) {
        const order = await book.order(f.alice, fields);
        await time.setNextBlockTimestamp(hour + at);
        await f.take(f.bob, 5_000, order);
      }
      await f.sync();

      const first = await api.publicTrades(book.matchId, { to: hour + 120n, limit: 1 });
      expect(first.items[0]).to.include({
        time: hour + 60n,
        side: "long",
        price: price(0.7),
        size: 1_000n,
        venue: "book",
      });
      expect(
        (await api.publicTrades(book.matchId, { cursor: first.next })).items.map(({ side }) => side),
      ).to.deep.equal(["short"]);
      const flat = { open: price(0.6), high: price(0.6), low: price(0.6), close: price(0.6) };
      expect(await api.priceHistory(book.matchId)).to.deep.equal([
        { time: hour, open: price(0.4), close: price(0.5), high: price(0.7), low: price(0.2), volume: 4_000n },
        { time: hour + 7_200n, ...flat, volume: 1_000n },
      ]);
      expect(
        (await api.priceHistory(book.matchId, { interval: "1m", limit: 2 })).map((each) => each.time),
      ).to.deep.equal([hour + 180n, hour + 7_200n]);
    });

    it("prices an AMM trade by its average", async () => {
      const market = await f.newMarket();
      await fund(f.token, f.bob, usd(100), f.markets.ammAddress);
      await f.markets.amm.connect(f.bob).buy(market.marketId, 0, wad(100), usd(100));
      await f.sync();

      expect((await api.publicTrades(market.matchId)).items[0]).to.include({
        venue: "amm",
        side: "long",
        price: COST * 10n,
        volume: COST,
      });
    });
  });

  describe("freshness", () => {
    it("has an approval and a bet straight after a wallet mined them", async () => {
      const [book, bettor] = [await f.newBook(), await f.newMaker(600n)];
      const request = { matchId: book.matchId, token, side: "short", amount: 600n, taker: bettor.address };
      await book.post(f.alice);
      await f.token.connect(bettor).approve(f.sbet, 0);
      expect((await api.quoteBet(request)).shortfall).to.include({ allowance: 0n });

      await f.token.connect(bettor).approve(f.sbet, 600);
      const quote = await api.quoteBet(request);
      expect(quote.shortfall).to.equal(undefined);
      const { blockNumber } = await (await bettor.sendTransaction(quote.transaction)).wait();

      const { block, items } = await api.positions(bettor.address);
      expect([block, items[0].position]).to.deep.equal([blockNumber, -1_000n]);
    });

    it("catches up for a given block, and for one that the SDK mined itself", async () => {
      const book = await f.newBook();
      const [first, second] = [await book.post(f.alice), await book.post(f.carol)];
      const read = async (call = {}) => (await api.book(book.matchId, {}, call)).long.length;

      const { blockNumber } = await (await f.sbet.connect(f.alice).cancelOrderNonce(first.order.nonce)).wait();
      expect([await read(), await read({ minBlock: blockNumber })]).to.deep.equal([2, 1]);
      await f.exchange.withRunner(f.carol).cancelOrder(second.order);
      expect(await read()).to.equal(0);
      expect((await f.send("GET /v1/tokens")).headers.get("x-block")).to.equal(`${blockNumber + 1}`);
    });

    it("waits for a block that is about to come, and refuses one that does not", async () => {
      const next = (await time.latestBlock()) + 1;
      const [soon, never] = [next, next + 1].map((minBlock) => api.events({}, { minBlock }));
      await mine();

      expect((await soon).block).to.equal(next);
      await refused(never, "BLOCK_NOT_REACHED", { block: next, minBlock: next + 1 });
    });
  });

  describe("input as people give it", () => {
    it("takes ids in hex", async () => {
      const book = await f.newBook();
      const hex = toBeHex(book.matchId, 32);

      expect((await f.send("POST /v1/orders", { ...(await book.order(f.alice)), matchId: hex })).status).to.equal(201);
      expect((await f.send(`GET /v1/book/${hex.toUpperCase()}`)).json.long).to.have.length(1);
      expect((await api.match(hex)).shortPrice).to.equal(price(0.6));
      expect((await f.send("GET /v1/book/0x")).status).to.equal(400);
    });

    it("names the unit of what it refuses", async () => {
      const order = await (await f.newBook()).order(f.alice);
      for (const [fields, words] of [
        [{ amount: "1.5" }, "amount: Expected base units of the token"],
        [{ amount: 1.5 }, "amount: Expected base units of the token"],
        [{ amount: "" }, "amount: Expected base units of the token"],
        [{ expiry: Date.now() }, "expiry: Expected Unix seconds, not milliseconds"],
        [{ price: 0.4 }, "price: Expected a probability out of 1000000000"],
      ])
        expect((await f.send("POST /v1/orders", { ...order, ...fields })).json.error.message).to.include(words);
    });

    it("warns of a field that it ignored, and of a price of 40", async () => {
      const [book, seen] = [await f.newBook(), []];
      const client = new Relayer(f.relayer.url, {
        apiKey: "local",
        onWarning: ({ code, field }) => seen.push(`${code} ${field}`),
      });

      const { warnings } = await client.postOrder({
        ...(await book.order(f.alice, { direction: 1, price: 40 })),
        post_only: true,
      });
      const [plain, doubtful] = await client.postOrders([
        await book.order(f.alice),
        await book.order(f.alice, { price: 400_000 }),
      ]);
      await client.events({ leage: "Coast League" });

      expect(warnings[1].message).to.include("40% is 400000000");
      expect([plain.warnings, doubtful.warnings.length]).to.deep.equal([undefined, 1]);
      expect(seen).to.deep.equal([
        "IGNORED_FIELD post_only",
        "DOUBTFUL_PRICE price",
        "DOUBTFUL_PRICE orders.1.price",
        "IGNORED_FIELD leage",
      ]);
    });
  });

  describe("past their time", () => {
    it("stops calling a match, a market and their orders open", async () => {
      const [book, market] = [await f.newBook(), await f.newMarket()];
      const posted = await market.post(f.alice);
      const open = async (list) => (await f.sync(), await api[list]({ status: "open" })).items;
      expect((await open("matches")).map(({ matchId }) => matchId)).to.include(book.matchId);

      await time.increaseTo(book.match.recoveryDeadline + 1n);

      expect([await open("matches"), await open("markets"), await open("events")]).to.deep.equal([[], [], []]);
      expect((await api.match(book.matchId)).status).to.equal(MatchStatus.Expired);
      expect((await api.market(market.marketId)).isOpen).to.equal(false);
      expect((await api.order(posted.hash)).status).to.equal("closed");
    });
  });
});
