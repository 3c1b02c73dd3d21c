import { once } from "node:events";
import { expect } from "chai";
import { id as hashOf, verifyTypedData, ZeroAddress } from "ethers";
import hre from "hardhat";
import WebSocket, { WebSocketServer } from "ws";
import { buildLadder, FIRM_QUOTE_TYPES, InvalidInputError, Relayer } from "../../../sdk";
import { fromWire, toWire } from "../../../sdk/relayer/wire";
import { failureOf } from "../../support/errors";
import { eventually } from "../../support/relayer";
import { eth, setUpSwaps, usd } from "../../support/swaps";

describe("The maker kit, with a relayer that cannot be trusted", () => {
  let s, server, peer, heard, errors, uncaught, refusal, maker, ladder;
  const realNow = Date.now;
  const seconds = () => BigInt(Math.floor(Date.now() / 1000));

  /** Gathers what a listener throws, which would otherwise end the maker's process. */
  class Watched extends WebSocket {
    emit(...args: [string]) {
      try {
        return super.emit(...args);
      } catch (error) {
        return uncaught.push(error.message) > 0;
      }
    }
  }

  async function connect(options = {}) {
    const relayer = new Relayer(`http://127.0.0.1:${server.address().port}`, { apiKey: "key", WebSocket: Watched });
    const onError = (error) => errors.push(error.code ?? error.message);
    maker = await relayer.connectMaker({ quotes: s.quotes.withRunner(s.alice), onError, ...options });
    await maker.publish([ladder]);
  }

  function ask(fields = {}) {
    const request = {
      ...{ id: hashOf(`${heard.length}`), trader: s.bob.address, effectiveTrader: s.carol.address },
      ...{ baseToken: ladder.baseToken, quoteToken: ladder.quoteToken, baseTokenAmount: eth(1) },
      ...{ quoteExpiry: seconds() + 30n, nonce: BigInt(Date.now()), ...fields },
    };
    peer.send(toWire({ type: "request", ...request }));
    return new Promise<{ [field: string]: bigint & string }>((resolve) =>
      peer.once("message", (data) => resolve({ ...request, ...fromWire<object>(String(data)) } as never)),
    );
  }

  before(async () => {
    s = await setUpSwaps();
    const [base, quote] = [
      { address: s.weth.target, decimals: 18 },
      { address: s.dollar.target, decimals: 6 },
    ];
    ladder = buildLadder({ base, quote, minimum: "0.5", levels: [{ amount: "2", price: "3000" }] });
    server = new WebSocketServer({ host: "127.0.0.1", port: 0 }).on("connection", (socket) => {
      peer = socket.on("message", (data) => {
        const message = fromWire<{ type: string; id: string }>(String(data));
        heard.push(message);
        if (message.type === "hello") socket.send(toWire({ type: "welcome" }));
        if (message.type === "levels")
          socket.send(toWire({ type: refusal ? "refused" : "done", id: message.id, error: refusal }));
      });
    });
    await once(server, "listening");
  });
  beforeEach(() => ([heard, errors, uncaught, refusal] = [[], [], [], undefined]));
  afterEach(() => {
    Date.now = realNow;
    maker.close();
  });
  after(() => server.close());

  it("signs its own price and minimum for the parties asked, with WETH's levels serving ETH", async () => {
    await connect();

    const answer = await ask({ baseToken: ZeroAddress, pool: s.bob.address, minBaseTokenAmount: 1n });

    const terms = {
      ...{ ...answer, pool: s.alice.address, externalAccount: ZeroAddress, txid: answer.id },
      ...{ minBaseTokenAmount: eth(1) / 2n, baseTokenAmount: eth(1), quoteTokenAmount: usd(3000) },
    };
    const signature = `0x${answer.signature.slice(66)}`;
    expect(verifyTypedData(s.quotes.domain, FIRM_QUOTE_TYPES, terms, signature)).to.equal(s.alice.address);
  });

  it("declines whatever its levels do not cover, and a price that the relayer names", async () => {
    await connect();
    const requests = {
      "both amounts": { quoteTokenAmount: usd(9000) },
      "no amount": { baseTokenAmount: undefined },
      "a null amount": { baseTokenAmount: null, quoteTokenAmount: usd(3000) },
      "a negative amount": { baseTokenAmount: -eth(1) },
      "below the minimum": { baseTokenAmount: eth(1) / 2n - 1n },
      "past the depth": { baseTokenAmount: eth(2) + 1n },
      "an output past the depth": { baseTokenAmount: undefined, quoteTokenAmount: usd(6000) + 1n },
      "another token": { baseToken: s.coin.target },
      "the other direction": { baseToken: ladder.quoteToken, quoteToken: ladder.baseToken },
      "no trader": { trader: "nobody" },
    };

    for (const [name, fields] of Object.entries(requests)) expect((await ask(fields)).type, name).to.equal("decline");
  });

  it("signs no expiry and no nonce that is over a minute ahead", async () => {
    await connect();
    const { timestamp } = await hre.ethers.provider.getBlock("latest");
    const start = Math.max(timestamp, Number(seconds()));

    // The margin is for the time that the test takes.
    expect((await ask({ quoteExpiry: 2n ** 63n })).quoteExpiry).to.be.within(start + 55, start + 90);
    expect((await ask({ nonce: BigInt(Date.now() + 120_000) })).type).to.equal("decline");
    expect(errors).to.eql(["NONCE_AHEAD"]);
  });

  it("gives the maker the last word on a price, and declines if that fails", async () => {
    const words = [
      (listed) => ({ ...listed, quoteTokenAmount: listed.quoteTokenAmount - 1n, minBaseTokenAmount: 7n }),
      () => undefined,
      () => Promise.reject(new Error("No feed")),
    ];
    await connect({ price: (_, listed) => words.shift()(listed) });

    const { quoteTokenAmount, signature } = await ask();

    expect([quoteTokenAmount, BigInt(signature.slice(0, 66))]).to.eql([usd(3000) - 1n, 7n]);
    expect([(await ask()).type, (await ask()).type, errors]).to.eql(["decline", "decline", ["No feed"]]);
  });

  it("stops quoting levels that are a minute old", async () => {
    await connect();
    Date.now = () => realNow() + 60_000;

    expect((await ask()).type).to.equal("decline");
  });

  it("checks decimals on the chain, and withdraws the old levels when new ones are wrong", async () => {
    await connect();

    for (const [field, value] of Object.entries({ quoteDecimals: 18, baseDecimals: 6, baseToken: ZeroAddress })) {
      const error = await failureOf(maker.publish([{ ...ladder, [field]: value }]));
      expect(error).to.be.instanceOf(InvalidInputError).and.include({ field });
    }

    await eventually(() => expect(heard.slice(2).map(({ ladders }) => ladders)).to.eql([[], [], []]));
    expect((await ask()).type).to.equal("decline");
  });

  it("does not quote levels that the relayer has refused", async () => {
    await connect();
    refusal = { code: "INVALID_REQUEST", message: "No.", details: {} };

    expect(await failureOf(maker.publish([ladder]))).to.include({ code: "INVALID_REQUEST" });
    await eventually(() => expect(heard.at(-1).ladders).to.eql([]));
    expect((await ask()).type).to.equal("decline");
  });

  it("fails a call that a lost connection leaves open, and comes back with its levels", async () => {
    await connect();
    const open = maker.restrict(s.bob.address, 5);
    peer.terminate();

    expect(await failureOf(open)).to.include({ code: "REQUEST_FAILED" });
    await eventually(() => expect(heard.filter(({ type }) => type === "levels")).to.have.length(2));
    expect(heard.at(-2)).to.eql({ type: "hello", apiKey: "key", account: s.alice.address });
    expect(heard.at(-1).ladders).to.eql([ladder]);
  });

  it("throws nothing out of its listener for a message that it cannot read", async () => {
    const texts = ["<html>", "null", '{"type":"request","nonce":"soon"}', '{"type":"error"}', '{"type":"refused"}'];

    for (const text of texts) {
      await connect();
      peer.send(text);
      // The close follows the message, so the kit has read that by the time this one ends.
      peer.close();
      await once(peer, "close");
      maker.close();
    }

    expect(uncaught).to.eql([]);
  });
});
