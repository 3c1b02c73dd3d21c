import { once } from "node:events";
import { expect } from "chai";
import { WebSocket } from "ws";
import { Relayer } from "../../../sdk";
import { fromWire } from "../../../sdk/relayer/wire";
import { long, short } from "../../support/orders";
import { eventually } from "../../support/relayer";
import { metric, openBets } from "../../support/relayerBets";

describe("the relayer's stream", () => {
  let stack, relayer, match;
  const cleanups = [];

  function listen(query = {}, options = {}) {
    const search = new URLSearchParams({ matchId: `${match.matchId}`, token: stack.token, ...query });
    const socket = new WebSocket(`${relayer.url.replace("http", "ws")}/v1/stream?${search}`, options);
    const messages = [];
    socket.on("message", (data) => messages.push(fromWire(`${data}`)));
    cleanups.push(() => socket.terminate());
    const next = (type, seq = undefined) =>
      eventually(
        () =>
          messages.find((message) => message.type === type && (seq ?? message.seq) === message.seq) ??
          expect.fail(`No ${type}`),
      );
    return { socket, messages, next, closed: once(socket, "close") };
  }

  function watch(options = {}) {
    const seen = { books: [], errors: [], sockets: [], disconnects: 0 };
    class Socket extends WebSocket {
      constructor(url) {
        super(url);
        seen.sockets.push(this);
      }
    }
    const stop = new Relayer(relayer.url, { WebSocket: Socket }).watchBook({
      ...{ matchId: match.matchId, token: stack.token, ...options },
      onBook: (book) => seen.books.push(book),
      onError: (error) => seen.errors.push(error.code),
      onDisconnect: () => seen.disconnects++,
    });
    cleanups.push(stop);
    return Object.assign(seen, { stop });
  }

  const post = async (fields = undefined) => relayer.api.postOrder(await stack.order(stack.alice, match, fields));

  before(async () => {
    stack = await openBets();
    relayer = await stack.start({ SBET_HEARTBEAT_MS: "250" });
  });
  beforeEach(async function () {
    match = await stack.newMatch(this.currentTest.title);
    await relayer.sync();
    await relayer.api.listMatch(match);
  });
  afterEach(() => cleanups.splice(0).forEach((cleanup) => cleanup()));
  after(() => stack.close());

  it("sends a snapshot, numbered updates, and heartbeats that repeat the number", async () => {
    const first = await post();
    const { next, messages } = listen();
    const { feed, book } = await next("snapshot", 0);
    expect(book).to.deep.equal(await relayer.api.book(match.matchId));

    const better = await post(long(0.5, 500_000));
    const added = await next("update", 1);
    expect(added).to.deep.include({ feed, long: [better.hash, first.hash], short: [] });
    expect(added.changed.map(({ hash, size }) => [hash, size])).to.deep.equal([[better.hash, 1_000_000n]]);

    await relayer.api.delist(first.hash);
    expect(await next("update", 2)).to.deep.include({ long: [better.hash], changed: [] });
    expect(await next("heartbeat", 2)).to.include({ type: "heartbeat", feed, seq: 2 });
    expect(messages.filter(({ type }) => type === "update")).to.have.length(2);
  });

  it("resumes with just what was missed, or else with a snapshot", async () => {
    const steady = listen();
    const { feed } = await steady.next("snapshot");
    const updates = [];
    for (const seq of [1, 2, 3]) updates.push(await post().then(() => steady.next("update", seq)));

    for (const seq of [0, 1, 3]) {
      const { next, messages } = listen({ feed, seq });
      await next("heartbeat", 3);
      expect(messages.filter(({ type }) => type !== "heartbeat")).to.deep.equal(updates.slice(seq));
    }
    for (const query of [
      { feed: "another", seq: 1 },
      { feed, seq: 4 },
    ])
      expect((await listen(query).next("snapshot", 3)).book.long).to.have.length(3);
  });

  it("says why it refuses a stream, and closes it", async () => {
    for (const [query, code] of [
      [{ matchId: "7" }, "UNKNOWN_MATCH"],
      [{ seq: "-1" }, "INVALID_REQUEST"],
      [{ token: stack.bob.address }, "TOKEN_NOT_ALLOWED"],
    ]) {
      const { closed, messages } = listen(query);
      expect((await closed)[0]).to.equal(1008);
      expect(messages.map(({ error }) => error.code)).to.deep.equal([code]);
    }
  });

  it("drops a reader that answers no pings, and keeps the others", async () => {
    const before = await metric(relayer, "sbet_slow_readers_total");
    const [steady, slow] = [listen(), listen({}, { autoPong: false })];

    await slow.closed;

    await post();
    await steady.next("update", 1);
    expect(await metric(relayer, "sbet_slow_readers_total")).to.equal(before + 1);
  });

  it("drops a reader rather than buffer more than a megabyte for it", async () => {
    const { feeds } = relayer.parts;
    const { subscribe } = feeds;
    let send;
    feeds.subscribe = (...args) => ((send = args[2]), subscribe.apply(feeds, args));
    cleanups.push(() => delete feeds.subscribe);
    const { next, closed, messages } = listen();
    await next("snapshot");
    const dropped = async () => (await relayer.parts.metrics.slowReaders.get()).values[0].value;
    const before = await dropped();

    // The reader shares this thread, so it reads nothing until all 64 MB are sent.
    const megabyte = JSON.stringify({ type: "padding", text: "x".repeat(2 ** 20) });
    for (let count = 0; count < 64; count++) send(megabyte);

    expect(await dropped()).to.equal(before + 1);
    await closed;
    expect(messages.length).to.be.below(32);
  });

  describe("through the SDK's watchBook", () => {
    const sides = ({ long, short, levels, closed }) => ({ long, short, levels, closed });
    async function expectTheBook({ books }) {
      await relayer.sync();
      const book = await relayer.api.book(match.matchId, { token: stack.token });
      await eventually(() => expect(sides(books.at(-1))).to.deep.equal(sides(book)));
    }

    it("follows posts, fills and the close of the match", async () => {
      const seen = watch();
      await expectTheBook(seen);
      const [{ order }] = [await post(), await post(short(0.7, 300_000))];
      await expectTheBook(seen);

      await stack.take(stack.bob, order, 150_000);
      await expectTheBook(seen);
      expect(seen.books.at(-1).long[0].fillable).to.be.below(400_000);

      await stack.grade(match, 0);
      await expectTheBook(seen);
      expect(seen.books.at(-1)).to.deep.include({ closed: "MATCH_CLOSED", long: [], short: [] });
    });

    it("reconnects where it left off, and closes when stopped", async () => {
      const seen = watch();
      await expectTheBook(seen);

      seen.sockets[0].terminate();
      await post();

      await expectTheBook(seen);
      expect(seen.disconnects).to.equal(1);
      expect(seen.sockets[1].url).to.match(/feed=.+&seq=0$/);
      seen.stop();
      await once(seen.sockets[1], "close");
      expect(seen.disconnects).to.equal(1);
    });

    it("gives up a connection that has gone silent", async () => {
      const seen = watch({ silenceMs: 100 });

      await eventually(() => expect(seen.sockets.length).to.be.above(1));
    });

    it("ends at a refusal that will not pass", async () => {
      const seen = watch({ matchId: 7n });

      await once(seen.sockets[0], "close");
      expect(seen).to.deep.include({ errors: ["UNKNOWN_MATCH"], disconnects: 0, books: [] });
    });
  });
});
