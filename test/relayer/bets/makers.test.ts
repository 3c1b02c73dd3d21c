import { once } from "node:events";
import { mine, takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { WebSocket } from "ws";
import { BookMaker, DELIST_ORDERS_TYPES, HEARTBEAT_TYPES, InvalidInputError, packOrder, Relayer } from "../../../sdk";
import { buildDelisting } from "../../../sdk/relayer/delist";
import { refused, setUpBook } from "../../support/book";
import { failureOf } from "../../support/errors";
import { price } from "../../support/exchange";
import { long, short } from "../../support/orders";
import { eventually } from "../../support/relayer";
import { withSports } from "../../support/sports";

describe("Relayer: market makers", () => {
  let f, api, token, domain, book, maker;
  before(async () => {
    f = await setUpBook();
    Object.assign(f, withSports(f));
    ({ api, tokenAddress: token } = f);
    domain = (await api.config()).domains.delist;
  });
  beforeEach(async () => ([book, maker] = [await f.newBook(), await f.newMaker()]));
  after(() => f.stack.close());

  const hashes = async (status = "open") => (await api.orders(maker.address, { status })).items.map(({ hash }) => hash);

  describe("delisting", () => {
    it("takes 30 orders off with one signature and one request, by event, by hash, by match or all", async () => {
      const event = await api.publishEvent((await f.list()).eventId);
      const orders = [];
      while (orders.length < 30) orders.push(await f.order(maker, { matchId: event.lines[orders.length % 3].matchId }));
      const onEvent = (await api.postOrders(orders)).map(({ hash }) => hash);
      const [other, others] = [
        await f.newBook(),
        await api.postOrder(await f.order(f.alice, { matchId: event.lines[0].matchId })),
      ];
      const rest = [await book.post(maker), await other.post(maker), await book.post(maker)].map(({ hash }) => hash);
      const delist = async (choice) => (await new Relayer(f.relayer.url).delistOrders(maker, choice)).orderHashes;

      expect((await api.delistOrders(maker, { matchIds: [event.eventId] })).warnings[0].code).to.equal(
        "NOTHING_DELISTED",
      );
      expect(await delist({ eventIds: [event.eventId] })).to.have.members(onEvent);
      expect(await delist({ orderHashes: [rest[0], others.hash] })).to.deep.equal([rest[0]]);
      expect(await delist({ matchIds: [other.matchId] })).to.deep.equal([rest[1]]);
      expect(await delist({ all: true })).to.deep.equal([rest[2]]);
      expect((await api.order(others.hash)).status).to.equal("open");
    });

    it("refuses another's signature, an old one and an empty choice, and a replay spares later orders", async () => {
      const message = buildDelisting(maker.address, { all: true });
      const send = async (signer, fields = {}) =>
        f.send("POST /v1/orders/delist", {
          ...{ ...message, ...fields },
          signature: await signer?.signTypedData(domain, DELIST_ORDERS_TYPES, { ...message, ...fields }),
        });
      await book.post(maker);

      expect(
        [
          await send(undefined),
          await send(f.bob),
          await send(maker, { deadline: 5n }),
          await send(maker, { all: false }),
        ].map(({ code }) => code),
      ).to.deep.equal(["UNAUTHORIZED", "FORBIDDEN", "INVALID_REQUEST", "INVALID_REQUEST"]);
      for (const choice of [{}, { orderHashes: [] }, { all: true, matchIds: [1n] }, undefined])
        expect(await failureOf(api.delistOrders(maker, choice))).to.be.instanceOf(InvalidInputError);
      expect((await send(maker)).json.orderHashes).to.have.length(1);
      const later = await book.post(maker);
      await send(maker);

      expect(await hashes()).to.deep.equal([later.hash]);
      expect((await api.delistOrders(maker.address, { all: true })).orderHashes).to.deep.equal([later.hash]);
    });

    it("does not wait for a block that the relayer's node lacks", async () => {
      const { hash } = await book.post(maker);
      const call = { minBlock: 1e9 };

      expect((await new Relayer(f.relayer.url).delistOrders(maker, { all: true }, call)).orderHashes).to.deep.equal([
        hash,
      ]);
    });

    it("lists delisted orders for as long as they can fill, and marks unfunded ones", async () => {
      const expiry = (await time.latest()) + 1_000;
      const [brief, cancelled, lasting, open] = [
        await book.post(maker, { expiry }),
        await book.post(maker),
        await book.post(maker),
        await book.post(maker, long(0.4, 900)),
      ];
      await api.delistOrders(maker, { orderHashes: [brief.hash, cancelled.hash, lasting.hash] });
      expect(await hashes("delisted")).to.have.length(3);

      await f.exchange.withRunner(maker).cancelOrder(cancelled.order);
      await time.increaseTo(expiry + 1);
      await f.setFunds(maker, 500n);

      expect(await hashes("delisted")).to.deep.equal([lasting.hash]);
      expect(await hashes("ended")).to.deep.equal([cancelled.hash, brief.hash]);
      expect([await api.order(lasting.hash), await api.order(open.hash)].map(({ funded }) => funded)).to.deep.equal([
        true,
        false,
      ]);
    });

    it("replaces orders all together or not at all", async () => {
      const old = await book.post(maker);
      const [good, unfunded, cancelled] = [
        await book.order(maker, long(0.3, 300)),
        await book.order(maker, long(0.3, 99_000)),
        await book.order(maker),
      ];
      await f.exchange.withRunner(maker).cancelOrder(cancelled);

      await refused(api.replaceOrders(maker, { all: true }, [good, unfunded]), "INSUFFICIENT_FUNDS", { index: 1 });
      await refused(api.replaceOrders(maker, { all: true }, [cancelled, good]), "ORDER_CANCELLED", { index: 0 });
      await refused(api.replaceOrders(maker, { all: true }, [await book.order(f.alice)]), "INVALID_REQUEST");
      await refused(
        new Relayer(f.relayer.url).replaceOrders(maker, { all: true }, Array(11).fill(good)),
        "UNAUTHORIZED",
      );
      expect(await hashes("all"))
        .to.deep.equal(await hashes())
        .and.deep.equal([old.hash]);

      const { orderHashes, results } = await api.replaceOrders(maker, { all: true }, [good]);
      expect([orderHashes, await hashes()]).to.deep.equal([[old.hash], [results[0].hash]]);
      expect((await api.replaceOrders(maker, { all: true }, [good])).results[0].status).to.equal("open");
    });

    it("refuses a post-only order that meets another maker's funded price", async () => {
      const [broke, resting] = [await f.newMaker(), await book.post(f.alice, short(0.5, 500))];
      await book.post(broke, short(0.45, 550));
      await book.post(maker, short(0.3, 700));
      await f.setFunds(broke, 0n);
      await f.sync();
      const post = async (probability) =>
        api.postOrder(await book.order(maker, long(probability, 100)), { postOnly: true });

      await refused(post(0.5), "WOULD_CROSS", { hash: resting.hash });
      expect((await post(0.499)).status).to.equal("open");
    });

    it("drops an order whose sender has stopped waiting for it", async () => {
      const [order, sender] = [await book.order(maker), new AbortController()];
      const { intake } = f.relayer.parts;
      const ended = new Promise((resolve) => {
        // The relayer is slow: it gets to the order only after its sender has hung up.
        intake.submit = async (signed, terms) => {
          delete intake.submit;
          sender.abort();
          await eventually(() => expect(terms.isAbandoned()).to.equal(true));
          return intake.submit(signed, terms).finally(resolve);
        };
      });

      expect((await failureOf(api.postOrder(order, { signal: sender.signal }))).code).to.equal("ABORTED");
      await ended;
      expect(await hashes("all")).to.deep.equal([]);
    });

    it("delists when a heartbeat stops, and nobody else can keep it going", async () => {
      const [posted, calm] = [await book.post(maker), await f.newMaker()];
      const kept = await book.post(calm);
      await api.heartbeat(calm, 1);
      await api.heartbeat(calm, 0);
      const beat = { maker: maker.address, timeoutSeconds: 1, sentAtMs: Date.now() };
      const send = async (signer, fields = {}) =>
        f.send("POST /v1/orders/heartbeat", {
          ...beat,
          ...fields,
          signature: await signer.signTypedData(domain, HEARTBEAT_TYPES, { ...beat, ...fields }),
        });
      expect([(await send(f.bob)).code, (await send(maker, { sentAtMs: 5 })).code]).to.deep.equal([
        "FORBIDDEN",
        "INVALID_REQUEST",
      ]);

      await eventually(async () => {
        expect((await send(maker)).status).to.equal(200);
        expect(await hashes("delisted")).to.deep.equal([posted.hash]);
      });
      expect((await api.order(kept.hash)).status).to.equal("open");
    });
  });

  describe("one socket", () => {
    let live;
    afterEach(() => live?.stop());

    function watch(topics) {
      const seen = { books: new Map(), orders: [], states: [], entries: [], gaps: [], refusals: [], sockets: [] };
      class Socket extends WebSocket {
        constructor(url) {
          super(url);
          seen.sockets.push(this);
        }
      }
      live = new Relayer(f.relayer.url, { WebSocket: Socket, apiKey: "local" }).watch({
        ...topics,
        onBook: (each) => seen.books.set(each.matchId, each),
        onOrders: (_, orders) => seen.orders.push(orders.map(({ hash }) => hash)),
        onOrder: ({ status, filled }) => seen.states.push(`${status} ${filled}`),
        onEntry: (entry) => seen.entries.push(entry),
        onGap: (account) => seen.gaps.push(account),
        onRefused: ({ code }, { matchId }) => seen.refusals.push([code, matchId]),
      });
      return seen;
    }

    it("follows many books, and goes on past one that is refused", async () => {
      const [second, third] = [await f.newBook(), await f.newBook()];
      const seen = watch({ books: [book.matchId, 7n, second.matchId].map((matchId) => ({ matchId, token })) });
      const depths = () => [book, second, third].map(({ matchId }) => seen.books.get(matchId)?.long.length);
      await book.post(maker);
      await eventually(() => expect(depths()).to.deep.equal([1, 0, undefined]));

      live.unfollow({ books: [{ matchId: book.matchId, token }] });
      live.follow({ books: [{ matchId: third.matchId, token }] });
      for (const each of [book, second, third]) await each.post(maker);

      await eventually(() => expect(depths()).to.deep.equal([1, 1, 1]));
      expect([seen.refusals, seen.sockets.length]).to.deep.equal([[["UNKNOWN_MATCH", 7n]], 1]);
    });

    it("tells a maker of its orders and fills, each fill once, even across a lost connection", async () => {
      const first = await book.post(maker);
      const seen = watch({ accounts: [maker.address] });
      await eventually(() => expect(seen.orders).to.deep.equal([[first.hash]]));

      await f.take(f.carol, 600, await book.order(f.alice));
      await f.take(f.bob, 150, first.order);
      await eventually(() => expect(seen.states).to.deep.equal(["open 100"]));
      seen.sockets[0].terminate();
      await f.take(f.bob, 300, first.order);
      await eventually(() => expect(seen.orders).to.have.length(2));
      await api.delist(first.hash);

      await eventually(() => expect(seen.states.at(-1)).to.equal("delisted 300"));
      await eventually(() =>
        expect(seen.entries.map(({ amount, orderHash }) => [amount, orderHash])).to.deep.equal([
          [100n, first.hash],
          [200n, first.hash],
        ]),
      );
    });

    it("says when a reorg has undone a fill", async () => {
      const [{ order }, seen] = [await book.post(maker), watch({ accounts: [maker.address] })];
      await eventually(() => expect(seen.orders).to.have.length(1));
      const fork = await takeSnapshot();
      await f.take(f.bob, 600, order);
      await eventually(() => expect(seen.states).to.deep.equal(["filled 400"]));

      await fork.restore();
      await mine(2);

      await eventually(() => expect([seen.gaps[0], seen.states.at(-1)]).to.deep.equal([maker.address, "open 0"]));
    });

    it("ends a connection that sends nonsense or a wrong key, and bounds what one address follows", async () => {
      const talk = async (...messages) => {
        const socket = new WebSocket(`${f.relayer.url.replace("http", "ws")}/v1/live`);
        const codes = [];
        socket.on("message", (data) => codes.push(JSON.parse(`${data}`).error?.code));
        await once(socket, "open");
        for (const message of messages) socket.send(typeof message === "string" ? message : JSON.stringify(message));
        await once(socket, "close");
        return codes.filter(Boolean);
      };
      const accounts = Array.from({ length: 201 }, (_, at) => ({ account: `0x${`${at}`.padStart(40, "0")}` }));

      expect(await talk({ type: "hello", apiKey: "wrong" })).to.deep.equal(["UNAUTHORIZED"]);
      expect(
        await talk({ type: "follow", accounts: accounts.slice(1) }, { type: "follow", accounts: [accounts[0]] }, "{"),
      ).to.deep.equal(["RATE_LIMITED", "INVALID_REQUEST"]);
    });
  });

  describe("BookMaker", () => {
    const rung = (probability, stake) => ({ price: price(probability), stake: BigInt(stake) });
    const connect = (options = {}, client = api) => BookMaker.connect(client, maker, { token, ...options });

    it("keeps ladders on many lines, touches only what changed, and takes them down", async () => {
      const [other, kit] = [await f.newBook(), await connect({ heartbeatSeconds: 60 }, new Relayer(f.relayer.url))];
      const [leftOver, untouched] = [await book.post(maker), await (await f.newBook()).post(maker)];
      const ladders = (best) => [
        { matchId: book.matchId, long: [rung(best, 400), rung(0.3, 300)], short: [rung(0.5, 500)] },
        { matchId: other.matchId, short: [rung(0.2, 200)] },
      ];

      const first = await kit.keep(ladders(0.4));
      expect([first.posted.length, first.delisted]).to.deep.equal([4, [leftOver.hash]]);
      expect((await other.read()).levels.short).to.deep.equal([{ price: price(0.8), size: 1_000n }]);
      expect(await kit.keep(ladders(0.4))).to.deep.equal({ posted: [], refused: [], delisted: [] });
      expect((await kit.keep(ladders(0.45))).delisted).to.deep.equal([first.posted[0].hash]);

      await api.delistOrders(maker, { matchIds: [other.matchId] });
      expect((await kit.keep(ladders(0.45))).posted.map(({ status }) => status)).to.deep.equal(["open"]);
      for (const misspelt of [kit.keep([{ matchId: book.matchId, longs: [] }]), connect({ heartbeatSecs: 3 })].map(
        failureOf,
      ))
        expect(await misspelt).to.be.instanceOf(InvalidInputError);

      await kit.stop();
      expect(await hashes()).to.deep.equal([untouched.hash]);
    });

    it("signs a filled nonce again for what is filled plus the stake, with funds for the stake alone", async () => {
      await f.setFunds(maker, 800n);
      const [kit, ladders] = [await connect(), [{ matchId: book.matchId, long: [rung(0.4, 400)] }]];
      const [first] = (await kit.keep(ladders)).posted;
      await f.take(f.bob, 600, first.order);

      const [second] = (await kit.keep(ladders)).posted;

      expect(second.order).to.include({ nonce: first.order.nonce, amount: 800n });
      expect(second).to.include({ remaining: 400n, funded: true });
      expect((await f.take(f.bob, 9_000, first.order, second.order)).size).to.equal(1_000n);
      expect((await api.trades(maker.address)).items.map(({ orderHash }) => orderHash)).to.deep.equal([
        second.hash,
        first.hash,
      ]);
    });

    it("risks one stake for a rung, however many of its old prices are still out", async () => {
      const [kit, orders] = [await connect(), []];
      for (const probability of [0.5, 0.4, 0.5, 0.25])
        orders.push((await kit.keep([{ matchId: book.matchId, long: [rung(probability, 400)] }])).posted[0]);

      expect(orders.map(({ status }) => status)).to.deep.equal(Array(4).fill("open"));
      expect(orders[3].order.expiry).to.be.at.most(f.now() + 300n);
      await expect(
        f.sbet.connect(f.bob).trade(
          9_000,
          0,
          book.matchId,
          token,
          orders.map(({ order }) => packOrder(order)),
        ),
      ).to.changeTokenBalance(f.token, maker, -400n);
    });

    it("gives an expired rung's nonce to another line, and the old order stays expired", async () => {
      const [other, kit] = [await f.newBook(), await connect()];
      const [first] = (await kit.keep([{ matchId: book.matchId, long: [rung(0.4, 400)] }])).posted;
      await f.take(f.bob, 150, first.order);
      const onOther = (count) =>
        kit.keep([{ matchId: other.matchId, long: [rung(0.4, 400), rung(0.3, 600)].slice(0, count) }]);
      expect((await onOther(1)).posted[0].order.nonce).not.to.equal(first.order.nonce);

      await time.increase(400);
      const { order } = (await onOther(2)).posted[1];
      await f.take(f.bob, 9_000, order);

      expect(order).to.include({ nonce: first.order.nonce, amount: 700n });
      expect(await api.order(first.hash)).to.include({ status: "expired", filled: 100n });
    });

    it("waits for a fill to be confirmed before it offers that stake again", async () => {
      const [kit, ladders] = [await connect({ confirmations: 2 }), [{ matchId: book.matchId, long: [rung(0.4, 400)] }]];
      await f.take(f.bob, 600, (await kit.keep(ladders)).posted[0].order);

      expect((await kit.keep(ladders)).refused.map(({ error }) => error.code)).to.deep.equal(["ORDER_FILLED"]);
      await mine(2);
      expect((await kit.keep(ladders)).posted[0]).to.include({ remaining: 400n });
    });

    it("reports a rung that would cross, recovers from a cancelled nonce, and refuses a sure loss", async () => {
      const kit = await connect();
      const keep = (long, short = []) => kit.keep([{ matchId: book.matchId, long, short }]);
      await book.post(f.alice, short(0.5, 500));

      const { posted, refused: crossing } = await keep([rung(0.5, 400), rung(0.4, 400)]);
      expect(crossing.map(({ price: own, error }) => [own, error.code])).to.deep.equal([[price(0.5), "WOULD_CROSS"]]);
      await f.exchange.withRunner(maker).cancelUpTo(posted[0].order.nonce + 2n ** 48n);
      await keep([rung(0.4, 400)]);
      expect((await keep([rung(0.4, 400)])).posted).to.have.length(1);

      for (const [long, short] of [
        [[rung(0.45, 9)], [rung(0.6, 9)]],
        [[{ price: 40n, stake: 9n }], []],
      ])
        expect(await failureOf(keep(long, short))).to.be.instanceOf(InvalidInputError);
    });
  });
});
