import { createHash } from "node:crypto";
import { expect } from "chai";
import { id } from "ethers";
import { STATUS_OF, toRefusal } from "../../../relayer/src/core/refusal";
import { apiKeys } from "../../../relayer/src/store/schema";
import { SbetError } from "../../../sdk";
import { revertError } from "../../../sdk/core/reverts";
import { setUpBook } from "../../support/book";
import { times } from "../../support/chain";

const OPERATOR = { "x-api-key": "local" };
const LIMIT = 40;
const NEVER_VALID = [null, [[]], {}, 1.5, -1, 1e300];
const ODD = ["", "\0", "a\0b", "\ud800", "0x", "-0", "0", "9".repeat(78), `0x${"ff".repeat(65)}`, true];

describe("Relayer: HTTP", () => {
  let f, book, bodies;
  const send = (line, body = undefined, headers = {}) => f.send(line, body, { ...OPERATOR, ...headers });

  before(async () => {
    f = await setUpBook({ SBET_RATE_LIMIT: `${LIMIT}` });
    book = await f.newBook();
    const { order } = await book.post(f.alice);
    const { matchId, token } = order;
    bodies = {
      "POST /v1/orders": order,
      "POST /v1/orders/batch": { orders: [order] },
      "POST /v1/matches": Object.fromEntries(Object.entries(book.match).filter(([field]) => field !== "witness")),
      "POST /v1/bets/quote": { matchId, token, side: "short", amount: 60, taker: f.bob.address, slippageBps: 1 },
      "POST /v1/keys": { name: "fuzz", role: "client" },
    };
  });
  after(() => f.stack.close());

  it("refuses malformed and oversized bodies on every route that takes one", async () => {
    for (const line of Object.keys(bodies)) {
      for (const body of [
        "",
        "{",
        "null",
        "[]",
        "7",
        "\0",
        '{"__proto__":{}}',
        "[".repeat(50_000) + "]".repeat(50_000),
      ])
        expect(await send(line, body), `${line} ${body.slice(0, 20)}`).to.include({
          status: 400,
          code: "INVALID_REQUEST",
        });
      expect((await send(line)).status).to.equal(400);
      for (const type of ["text/plain", "application/xml", ";"])
        expect((await send(line, "x", { "content-type": type })).status).to.equal(400);
      expect(await send(line, `"${"x".repeat(131_071)}"`)).to.include({ status: 413, code: "BODY_TOO_LARGE" });
    }
  });

  it("names a field of the wrong type, and never fails on an odd value", async () => {
    for (const [line, body] of Object.entries<object>(bodies))
      for (const field of Object.keys(body)) {
        const answers = await Promise.all(
          [...NEVER_VALID, ...ODD].map((value) => send(line, { ...body, [field]: value })),
        );
        for (const [index, { status, text }] of answers.entries()) {
          expect(status, `${line} ${field} ${index}`).to.be.below(500);
          if (index < NEVER_VALID.length && field !== "orders")
            expect(text).to.include("INVALID_REQUEST").and.include(field);
        }
      }
  });

  it("refuses bad paths, cursors and limits", async () => {
    const ofAccount = (account) =>
      ["orders", "positions", "trades", "claimable"].map((what) => `GET /v1/accounts/${account}/${what}`);
    const paged = ["GET /v1/matches", "GET /v1/markets", ...ofAccount(f.alice.address)];
    const lines = [
      ...["%00", "%zz", "%ff", "-1", "0x12", "9".repeat(78), "a".repeat(500)].flatMap((bad) => [
        ...[`GET /v1/orders/${bad}`, `DELETE /v1/orders/${bad}`, `GET /v1/book/${bad}`, `DELETE /v1/keys/${bad}`],
        ...[`GET /${bad}`, `GET /v1/book/${book.matchId}?token=${bad}`, ...ofAccount(bad)],
        ...paged.flatMap((line) => [`${line}?cursor=${bad}`, `${line}?limit=${bad}0`]),
      ]),
      ...paged.flatMap((line) => [`${line}?cursor=1&cursor=2`, `${line}?limit=0`, `${line}?limit=201`]),
      ...[`GET /v1/book/${book.matchId}?depth=101`, "PUT /v1/orders"],
    ];
    for (const line of lines) {
      const { status, code } = await send(line);
      expect([status, STATUS_OF[code]], line).to.satisfy(([got, meant]) => got === meant && got >= 400 && got < 500);
    }
    const cursors = ["9".repeat(15), "999999999-999999999", `${"9".repeat(78)}-${f.tokenAddress}`];
    for (const line of paged)
      for (const query of cursors.flatMap((cursor) => [`cursor=${cursor}`, `cursor=${cursor}&venue=amm`]))
        expect((await send(`${line}?${query}`)).status, `${line}?${query}`).to.be.below(500);
  });

  it("takes addresses and hashes in any letter case", async () => {
    const flip = (text) =>
      text.replace(/[a-f]/gi, (letter) => (letter < "a" ? letter.toLowerCase() : letter.toUpperCase()));
    for (const recase of [(text) => text.toLowerCase(), (text) => text.toUpperCase(), flip]) {
      const order = await book.order(f.carol);
      const [maker, token] = [order.maker, order.token].map(recase);
      const { json } = await send("POST /v1/orders", { ...order, maker, token });
      expect(json.order).to.include({ maker: order.maker, token: order.token });
      for (const path of [
        `orders/${recase(json.hash)}`,
        `accounts/${maker}/orders`,
        `book/${book.matchId}?token=${token}`,
      ])
        expect((await send(`GET /v1/${path}`)).text).to.include(json.hash);
    }
  });

  it("stores only a key's hash, keeps to its role, and forgets it when revoked", async () => {
    const { key } = (await send("POST /v1/keys", { name: "bot" })).json;
    const rows = await f.relayer.parts.db.select().from(apiKeys);
    expect(rows).to.deep.include({
      name: "bot",
      role: "client",
      sha256: createHash("sha256").update(key).digest("hex"),
    });
    expect((await send("POST /v1/keys", { name: "bot" })).status).to.equal(400);

    const asBot = { "x-api-key": key };
    expect((await send("POST /v1/orders/batch", { orders: [] }, asBot)).status).to.equal(200);
    for (const line of ["POST /v1/keys", "POST /v1/matches", "DELETE /v1/keys/bot"]) {
      expect(await send(line, {}, asBot)).to.include({ status: 403, code: "FORBIDDEN" });
      expect(await f.send(line, {})).to.include({ status: 401, code: "UNAUTHORIZED" });
    }
    const deputy = (await send("POST /v1/keys", { name: "deputy", role: "operator" })).json.key;
    expect((await send("DELETE /v1/keys/bot", undefined, { "x-api-key": deputy })).status).to.equal(200);
    expect((await send("GET /v1/config", undefined, asBot)).status).to.equal(401);
    expect((await send("DELETE /v1/keys/bot")).status).to.equal(404);
  });

  it("serves metrics, and documents each route", async () => {
    const { text } = await send("GET /metrics");
    expect(text)
      .to.match(/sbet_orders_total\{outcome="stored"\} [1-9]/)
      .and.include("sbet_indexer_up 1");
    expect(text).to.include('route="/v1/orders"').and.not.include(f.alice.address);
    expect((await send("GET /docs")).text).to.include("swagger");
    const { paths } = (await send("GET /openapi.json")).json;
    expect(paths).to.include.keys("/health", "/v1/book/{matchId}", "/v1/orders/{hash}");
    for (const [line, body] of Object.entries<object>(bodies))
      expect(paths[line.slice(5)].post.requestBody.content["application/json"].schema.properties).to.include.keys(
        Object.keys(body),
      );
  });

  it("gives other failures a code, and keeps their words to itself", () => {
    expect(toRefusal(revertError("InvalidRecipient"))).to.deep.include({
      code: "WOULD_REVERT",
      details: { error: "InvalidRecipient" },
    });
    for (const [error, code] of [
      [new Error("secret"), "INTERNAL_ERROR"],
      [new SbetError("REQUEST_FAILED", "secret"), "UNAVAILABLE"],
    ])
      expect(JSON.stringify(toRefusal(error)))
        .to.include(code)
        .and.not.include("secret");
  });

  it("answers a flood with 429 on every route, and goes on serving a key", async () => {
    const flood = await Promise.all(
      times(3 * LIMIT, (n) => f.send("GET /v1/config", undefined, { "x-forwarded-for": `192.0.2.${n}` })),
    );
    expect(flood.filter(({ status }) => status !== 429).length).to.be.at.most(LIMIT);
    expect(flood.map(({ status }) => status))
      .to.include(200)
      .and.not.include(500);

    const { paths } = (await send("GET /openapi.json")).json;
    const lines = Object.keys(paths).flatMap((path) =>
      Object.keys(paths[path]).map((method) => `${method.toUpperCase()} ${path}`),
    );
    for (const line of [...lines, "GET /nowhere"]) {
      const { status, headers, json } = await f.send(line, undefined, { "x-api-key": id(line) });
      expect(status, line).to.equal(429);
      expect(Number(headers.get("retry-after")), line).to.be.within(1, 60);
      // The adapters word a refusal as their originals do.
      if (/ \/(liquorice|hashflow|uniswap|totle)/.test(line)) continue;
      expect(json.error.details).to.deep.equal({
        perMinute: LIMIT,
        retryAfterSeconds: Number(headers.get("retry-after")),
      });
    }
    expect((await send("GET /v1/config")).status).to.equal(200);
  });
});
