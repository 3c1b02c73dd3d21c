import { once } from "node:events";
import { createServer } from "node:http";
import { expect } from "chai";
import { InvalidInputError, Relayer } from "../../../sdk";
import { backoffMs, fromWire, toWire } from "../../../sdk/relayer/wire";
import { refused } from "../../support/book";
import { failureOf } from "../../support/errors";

describe("Relayer: the client", () => {
  let server, url, script, requests, waits;
  const realTimeout = globalThis.setTimeout;
  const refusal =
    (status, code, headers = {}) =>
    (response) =>
      response.writeHead(status, headers).end(toWire({ error: { code, message: "No.", details: { needed: 5n } } }));
  const page = (response) => response.end('{"items":[]}');

  /** Records the client's own waits, and skips them. */
  const list = async (options = {}) => {
    globalThis.setTimeout = ((callback, ms, ...rest) => {
      if (!/relayer[\\/]transport\.ts/.test(new Error().stack.split("\n")[2]))
        return realTimeout(callback, ms, ...rest);
      waits.push(ms);
      return realTimeout(callback, 0);
    }) as typeof setTimeout;
    return new Relayer(`${url}/`, options).matches({ limit: 2 }).finally(() => (globalThis.setTimeout = realTimeout));
  };

  beforeEach(async () => {
    [requests, waits] = [[], []];
    server = createServer((request, response) => script[requests.push(request) - 1](response));
    await once(server.listen(0, "127.0.0.1"), "listening");
    url = `http://127.0.0.1:${server.address().port}`;
  });
  afterEach(() => server.close().closeAllConnections());

  it("waits out retry-after on a 429, and backs off further each time", async () => {
    script = [refusal(429, "RATE_LIMITED", { "retry-after": "7" }), refusal(429, "RATE_LIMITED"), page];
    expect(await list({ apiKey: "key" })).to.deep.equal({ items: [] });
    expect(waits[0]).to.be.closeTo(7_250, 63);
    expect(waits[1]).to.be.closeTo(500, 125);
    expect(requests[2].url).to.match(/^\/v1\/matches\?limit=2\b/);
    expect(requests[2].headers["x-api-key"]).to.equal("key");
    expect(backoffMs(50)).to.be.closeTo(10_000, 2_500);
  });

  it("tries again after a 5xx, a proxy's page and a dropped connection", async () => {
    script = [
      refusal(503, "UNAVAILABLE"),
      (response) => response.writeHead(502).end("<html>"),
      (response) => response.destroy(),
      page,
    ];
    expect(await list()).to.deep.equal({ items: [] });
  });

  it("gives up after its retries, and at once on any other refusal", async () => {
    script = [refusal(429, "RATE_LIMITED"), refusal(429, "RATE_LIMITED"), refusal(409, "INSUFFICIENT_FUNDS")];
    await refused(list({ retries: 1 }), "RATE_LIMITED");
    await refused(list(), "INSUFFICIENT_FUNDS", { needed: 5n });
    expect(requests).to.have.length(3);
  });

  it("gives up on a server that never answers", async () => {
    script = [() => undefined];
    expect((await failureOf(list({ retries: 0, timeoutMs: 20 }))).code).to.equal("REQUEST_FAILED");
  });

  it("never posts an order again once its time is up", async () => {
    script = [() => undefined, refusal(503, "UNAVAILABLE", { "retry-after": "4" })];
    const api = new Relayer(url, { timeoutMs: 500 });

    expect((await failureOf(api.postOrder({}))).message).to.include("within 500 ms");
    await refused(api.postOrder({}), "UNAVAILABLE");
    expect(requests).to.have.length(2);
  });

  it("holds any call to a deadline, over all its attempts", async () => {
    script = [refusal(429, "RATE_LIMITED", { "retry-after": "60" }), () => undefined];
    await refused(new Relayer(url, { deadlineMs: 30_000 }).matches(), "RATE_LIMITED");
    expect((await failureOf(new Relayer(url).matches({}, { deadlineMs: 200 }))).message).to.include("within 200 ms");
    script.push(refusal(503, "BLOCK_NOT_REACHED"), () => undefined);
    await refused(new Relayer(url).matches({}, { deadlineMs: 800 }), "BLOCK_NOT_REACHED");
  });

  it("stops for a signal: before it sends, while it waits for an answer, and between attempts", async () => {
    const [waiting, resting] = [new AbortController(), new AbortController()];
    script = [
      () => waiting.abort(),
      (response) =>
        refusal(429, "RATE_LIMITED", { "retry-after": "600" })(
          response,
          setTimeout(() => resting.abort(), 50),
        ),
    ];
    for (const signal of [AbortSignal.abort(), waiting.signal, resting.signal])
      expect((await failureOf(new Relayer(url).matches({}, { signal }))).code).to.equal("ABORTED");
    expect(requests).to.have.length(2);
  });

  it("takes neither another server's JSON for an answer, nor an empty amount for zero", async () => {
    const bodies = [
      "{}",
      "null",
      '"ok"',
      '{"status":"up"}',
      '{"items":[{"amount":""}]}',
      '{"items":[{"size":"0x10"}]}',
    ];
    script = bodies.map((body) => (response) => response.end(body));
    for (const body of bodies) expect((await failureOf(list({ retries: 0 }))).code, body).to.equal("REQUEST_FAILED");
  });

  it("refuses bad input before sending anything", async () => {
    const api = new Relayer(url);
    for (const call of [
      () => new Relayer("localhost"),
      () => api.order("0x1"),
      () => api.book(-1n),
      () => api.trades("bob"),
    ])
      expect(await failureOf(call)).to.be.instanceOf(InvalidInputError);
    expect(requests).to.deep.equal([]);
  });

  it("carries amounts past 2^53 exactly, and leaves text as text", () => {
    const value = { amount: 2n ** 128n - 1n, position: -5n, details: "123", block: 4 };
    expect(fromWire(toWire(value))).to.eql(value);
  });
});
