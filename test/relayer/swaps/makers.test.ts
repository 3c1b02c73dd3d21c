import { once } from "node:events";
import { expect } from "chai";
import { concat, dataSlice, MaxUint256, Signature, toBeHex, TypedDataEncoder, ZeroAddress } from "ethers";
import WebSocket from "ws";
import { MakerHub } from "../../../relayer/src/swaps/hub";
import { FIRM_QUOTE_TYPES, Relayer } from "../../../sdk";
import { fromWire } from "../../../sdk/relayer/wire";
import { failureOf } from "../../support/errors";
import { eth, openQuotes, usd } from "../../support/quotes";
import { eventually } from "../../support/relayer";
import { deploySafe } from "../../support/safe";

describe("The maker hub", () => {
  let q, api, trader, honest, other, hub;
  let keys = 0;
  const at = (price) => [q.ladder(q.WETH, q.USD, [["10", `${price}`]])];
  const names = () => hub.makers.map(({ name }) => name);
  const ask = (fields = {}) =>
    api.quoteSwap({ tokenIn: q.WETH, tokenOut: q.USD, amountIn: eth(1), trader: trader.address, ...fields });
  const settle = (quote) => q.changes(trader, quote.transaction, [q.WETH, q.USD]);
  const join = (apiKey, options = {}) =>
    q.client(apiKey).connectMaker({ quotes: q.quotes.withRunner(other), ...options });

  /** A bare connection that lists 2,100, the best price. `sign` gives the answer to a request, with any changes. */
  async function bare(respond = undefined, account = other) {
    const link = await q.socket();
    link.socket.on("message", async (data) => {
      const request = fromWire<{ type: string; id: string }>(String(data));
      if (request.type !== "request") return;
      const terms = { maker: account.address, txid: request.id, baseTokenAmount: eth(1), quoteTokenAmount: usd(2100) };
      const sign = (changes = {}, signer = account) =>
        q.quotes.withRunner(signer).sign({ ...terms, ...request, ...changes });
      const answer = await respond?.({ ...link, request, sign });
      if (answer) link.send({ type: "quote", id: request.id, ...answer });
    });
    link.send({ type: "hello", apiKey: "local", account: account.address, name: "bare" });
    link.send({ type: "levels", id: "first", ladders: at(2100) });
    await eventually(() => expect(link.received).to.deep.include({ type: "done", id: "first" }));
    return link;
  }

  before(async () => {
    q = await openQuotes();
    [, trader, honest, other] = q.accounts;
    hub = q.relayer.parts.engine.rfq.hub;
    for (const account of [trader, honest, other]) await q.enrich(account);
  });
  // A quote is live for one key, so each test has its own.
  beforeEach(async () => (api = q.client(await q.newKey(`client${++keys}`))));
  afterEach(() => q.disconnectAll());
  after(() => q.close());

  describe("at a connection", () => {
    it("refuses a missing key, an unknown one and a client's", async () => {
      const failures = [undefined, "unknown", await q.newKey("shopper")].map((key) => failureOf(join(key)));

      expect((await Promise.all(failures)).map(({ code }) => code)).to.eql([
        "UNAUTHORIZED",
        "UNAUTHORIZED",
        "FORBIDDEN",
      ]);
      expect(names()).to.eql([]);
    });

    it("closes on anything but a hello", async () => {
      for (const text of ["{", "null", '{"type":"levels","ladders":[]}', '{"type":"hello","apiKey":"local"}']) {
        const { socket, received } = await q.socket();
        socket.send(text);

        expect((await once(socket, "close"))[0]).to.equal(1008);
        expect(received.map(({ error }) => error.code)).to.eql(["INVALID_REQUEST"]);
      }
    });

    it("names a maker after its key, and drops it with its levels when the key is revoked", async () => {
      const [key, errors] = [await q.newKey("desk", "maker"), []];
      const maker = await join(key, { name: "somebody-else", onError: ({ code }) => errors.push(code) });
      await maker.publish(at(2000));
      expect(names()).to.eql(["desk"]);

      await fetch(`${q.relayer.url}/v1/keys/desk`, { method: "DELETE", headers: { "x-api-key": "local" } });

      await eventually(() => expect(errors).to.eql(["UNAUTHORIZED"]));
      expect(await api.levels()).to.eql([]);
      expect(await failureOf(join(key))).to.include({ code: "UNAUTHORIZED" });
    });

    it("puts a second connection under a name in the place of the first", async () => {
      const errors = [];
      const first = await q.maker("mm", other, at(2100), { onError: ({ code }) => errors.push(code) });
      await q.maker("mm", honest, at(2000));

      await eventually(() => expect(errors).to.eql(["FORBIDDEN"]));
      expect(await failureOf(first.publish(at(2200)))).to.include({ code: "REQUEST_FAILED" });
      expect((await ask()).firmQuote).to.include({ pool: honest.address, quoteTokenAmount: usd(2000) });
    });

    it("has the kit's levels again after a broken connection", async () => {
      const sockets = [];
      class Kept extends WebSocket {
        constructor(url) {
          super(url);
          sockets.push(this);
        }
      }
      const relayer = new Relayer(q.relayer.url, { apiKey: "local", WebSocket: Kept });
      const maker = await relayer.connectMaker({ quotes: q.quotes.withRunner(honest) });
      await maker.publish(at(2000));
      const [before] = hub.makers;

      sockets[0].terminate();

      await eventually(() => expect(hub.makers.filter((each) => each !== before && each.ladders[0])).to.have.length(1));
      expect(await settle(await ask().finally(() => maker.close()))).to.eql([-eth(1), usd(2000)]);
    });
  });

  describe("given levels", () => {
    it("refuses faulty ones, ends the earlier ones, and keeps the connection", async () => {
      const { send, received, socket } = await bare();
      const [good] = at(2000);
      const faults = [
        [[{ ...good, quoteToken: q.WETH, quoteDecimals: 18 }], "two tokens are the same"],
        [[good, good], "pair is repeated"],
        [[{ ...good, quoteDecimals: 18 }], "18 and 6 decimals"],
        [[{ ...good, minBaseTokenAmount: eth(10) + 1n }], "minimum is above"],
        [[{ ...good, baseToken: trader.address }], "not among /v1/tokens"],
        [[{ ...good, baseToken: ZeroAddress }], "baseToken"],
        [[{ ...good, levels: [{ amount: 1n, price: 0n }] }], "price"],
        [[{ ...good, levels: [{ amount: 0.5, price: 1n }] }], "amount"],
        [[{ ...good, levels: Array(21).fill(good.levels[0]) }], "levels"],
      ];

      for (const [ladders, words] of faults) {
        send({ type: "levels", id: "next", ladders });
        await once(socket, "message");
        expect(received.at(-1).error.message).to.include(words);
        expect(await api.levels()).to.eql([]);
      }
      expect(names()).to.eql(["bare"]);
    });

    it("lets them lapse after a minute", () => {
      const [own, real, timers] = [new MakerHub(), setTimeout, []];
      const maker = own.join({ name: "mm" } as never);
      globalThis.setTimeout = ((run, ms) => ({ unref: () => void timers.push({ run, ms }) })) as never;
      try {
        own.setLevels(maker, at(2000));
      } finally {
        globalThis.setTimeout = real;
      }
      expect([own.levels.length, timers[0].ms]).to.eql([1, 60_000]);

      timers[0].run();

      expect(own.levels).to.eql([]);
    });

    it("drops a maker that floods it", async () => {
      const { send, received, socket } = await bare();
      for (let count = 0; count < 5_000; count++) send({ type: "decline", id: "none" });

      await once(socket, "close");
      expect([received.at(-1).error.code, names()]).to.eql(["RATE_LIMITED", []]);
    });
  });

  describe("beside a maker with a better price", () => {
    beforeEach(() => q.maker("honest", honest, at(2000)));

    async function expectHonestQuote(link, reason = undefined) {
      const quote = await ask();

      expect(quote.maker).to.equal("honest");
      expect(await settle(quote)).to.eql([-eth(1), usd(2000)]);
      expect(link.received.filter(({ type }) => type === "request")).to.have.length(1);
      if (reason) await eventually(() => expect(link.received.at(-1).error?.details).to.eql({ reason }));
    }

    it("takes that price if its answer is sound, even with a v of 0 or 1", async () => {
      await bare(async ({ sign }) => {
        const quote = await sign();
        const { r, s, yParity } = Signature.from(dataSlice(quote.signature, 32));
        return { ...quote, signature: concat([dataSlice(quote.signature, 0, 32), r, s, toBeHex(yParity)]) };
      });

      expect(await settle(await ask())).to.eql([-eth(1), usd(2100)]);
    });

    it("ranks by what is signed, and not by what is listed", async () => {
      await expectHonestQuote(await bare(({ sign }) => sign({ quoteTokenAmount: usd(2000) - 1n })));
    });

    const withLeast = (quote, least) => ({ ...quote, signature: toBeHex(least, 32) + quote.signature.slice(66) });
    const faults = [
      ["is silent", () => undefined],
      ["declines", ({ send, request }) => send({ type: "decline", id: request.id })],
      ["disconnects", ({ socket }) => socket.terminate()],
      ["sends what is not JSON", ({ socket }) => socket.send("{")],
      ["sends no signature", async ({ sign }) => ({ ...(await sign()), signature: "0x" })],
      ["signs with another key", ({ sign }) => sign({}, trader), "signature"],
      ["signs for another trader", ({ sign }) => sign({ trader: honest.address }), "signature"],
      ["signs another nonce", ({ sign }) => sign({ nonce: 1 }), "signature"],
      ["claims more than it signed", async (m) => ({ ...(await m.sign()), quoteTokenAmount: usd(2200) }), "signature"],
      ["misstates its least fill", async ({ sign }) => withLeast(await sign(), 1), "signature"],
      ["has a least fill past the amount", async ({ sign }) => withLeast(await sign(), eth(2)), "amounts"],
      ["changes the amount", ({ sign }) => sign({ baseTokenAmount: eth(1) - 1n }), "amounts"],
      ["extends the expiry", (m) => m.sign({ quoteExpiry: m.request.quoteExpiry + 1n }), "expiry"],
      ["leaves four seconds of thirty", (m) => m.sign({ quoteExpiry: m.request.quoteExpiry - 26n }), "expiry"],
    ];
    for (const [fault, respond, reason] of faults)
      it(`gives the other's quote if it ${fault}`, async () => expectHonestQuote(await bare(respond), reason));

    it("gives the other's quote if it is slow, and tells it so", async () => {
      let late;
      const link = await bare(({ request, sign }) => void (late = { id: request.id, signing: sign() }));
      await expectHonestQuote(link);

      link.send({ type: "quote", id: late.id, ...(await late.signing) });

      await eventually(() => expect(link.received.at(-1).error?.code).to.equal("NOT_FOUND"));
    });

    const states = {
      "is a unit short of funds": ["funds", usd(2100) - 1n, MaxUint256],
      "is a unit short of approval": ["funds", usd(2100), usd(2100) - 1n],
      "has cancelled its nonces": ["nonce", usd(2100), usd(2100)],
    };
    for (const [index, [state, [reason, balance, allowance]]] of Object.entries(states).entries())
      it(`gives the other's quote if it ${state}`, async () => {
        const account = q.accounts[4 + index];
        await q.token6.connect(account).mint(account, balance);
        await q.token6.connect(account).approve(q.approvals.address, allowance);
        if (reason === "nonce") await q.quotes.withRunner(account).cancel(trader.address, Date.now() + 3_600_000);
        await q.relayer.sync();

        await expectHonestQuote(await bare(({ sign }) => sign(), account), reason);
      });
  });

  it("gives a pool's quote when the only maker changes an exact output", async () => {
    const link = await bare(({ sign }) => sign({ baseTokenAmount: eth("0.5"), quoteTokenAmount: usd(1999) }));

    const quote = await ask({ amountIn: undefined, amountOut: usd(2000) });

    expect(quote.venue).to.be.oneOf(["v2", "v3"]);
    expect(await settle(quote)).to.eql([-quote.amountIn, usd(2000)]);
    expect(link.received.at(-1).error.details).to.eql({ reason: "amounts" });
  });

  it("takes a Safe's quote when enough of its owners sign, and not before", async () => {
    const owners = q.accounts.slice(7, 9).sort((a, b) => (BigInt(a.address) < BigInt(b.address) ? -1 : 1));
    const safe = await deploySafe(owners, 2);
    await q.token6.mint(safe.address, usd(2100));
    await safe.execute(q.token6, "approve", [q.approvals.address, MaxUint256]);
    await q.relayer.sync();
    let signing = owners.slice(1);
    const signer = Object.assign(Object.create(owners[0]), {
      async signTypedData(domain, _, value) {
        const digest = TypedDataEncoder.hash(domain, FIRM_QUOTE_TYPES, value);
        return concat(await Promise.all(signing.map((owner) => safe.signDigest(owner, digest))));
      },
    });
    await q.maker("safe", signer, at(2100), { account: safe.address });

    expect((await failureOf(ask({ venues: ["makers"] }))).details).to.eql({ reason: "quote_deadline" });
    signing = owners;
    const { transaction } = await ask();

    expect(await q.changes(trader, transaction, [q.WETH, q.USD], safe.address)).to.eql([eth(1), -usd(2100)]);
  });
});
