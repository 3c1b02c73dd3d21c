// Two processes of the built package, as an operator runs them. test/heavy/postgres provides the servers' programs.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { mine } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import WebSocket from "ws";
import { fund } from "../../../scripts/local/deployment";
import { buildMatch, Relayer } from "../../../sdk";
import { failureOf } from "../../support/errors";
import { long } from "../../support/orders";
import { eth, openQuotes, usd } from "../../support/quotes";
import { createDatabase, eventually, POSTGRES } from "../../support/relayer";
import { health } from "../../support/relayerBets";
import { freePort, openPgBouncer, openRedis } from "./servers";

const RATE_LIMIT = 40;

// Each test goes on from the last.
describe("two relayers behind PgBouncer, with Redis", () => {
  let q, pooler, redis, a, b, match, alice, desk, maker;
  const children = [];

  function launch(settings = {}) {
    const port = freePort();
    const env = {
      ...{ ...q.settings, DATABASE_URL: pooler.url, REDIS_URL: redis.url, SBET_RELAYER_PORT: `${port}` },
      ...{ SBET_RATE_LIMIT: `${RATE_LIMIT}`, SBET_LOG_LEVEL: "info", ...settings },
    };
    const child = spawn(process.execPath, ["package"], { cwd: q.folder, env });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
    children.push(child);
    const url = `http://127.0.0.1:${port}`;
    const client = (apiKey = "local") => new Relayer(url, { apiKey, retries: 0, WebSocket });
    return { child, url, client, api: client(), output: () => output };
  }

  const stateOf = async ({ url }) => (await fetch(`${url}/health`, { headers: { "x-api-key": "local" } })).json();
  async function start(settings = {}) {
    const instance = launch(settings);
    await Promise.race([once(instance.child.stdout, "data"), once(instance.child, "close")]);
    expect(instance.child.exitCode, instance.output()).to.equal(null);
    await eventually(async () => expect(await stateOf(instance), instance.output()).to.include({ status: "ok" }));
    return instance;
  }

  const order = () =>
    q.exchange.withRunner(alice).makeOrder({ ...long(0.4, 400_000), ...match, token: q.USD, expiry: 0 });
  const swap = ({ address }, amountIn = eth(1)) => ({ tokenIn: q.WETH, tokenOut: q.USD, amountIn, trader: address });
  async function connectMaker({ api }) {
    maker?.close();
    maker = await api.connectMaker({ quotes: q.quotes.withRunner(desk), name: "desk" });
    await maker.publish([q.ladder(q.WETH, q.USD, [["10", "2100"]])]);
  }
  const expectMakers = ({ api }, names) =>
    eventually(async () => expect((await api.levels()).map((each) => each.maker)).to.deep.equal(names));

  before(async () => {
    q = await openQuotes();
    [, alice, desk] = q.accounts;
    for (const account of q.accounts.slice(1, 4)) await q.enrich(account);
    await q.relayer.stop();
    await fund(q.token6, alice, usd(1_000), q.exchange.address);
    const terms = buildMatch({ details: "Shared", graders: [desk.address], quorum: 1, recoveryDeadline: 2 ** 32 });
    await q.exchange.commitRecovery(terms);
    match = { matchId: terms.matchId };

    execFileSync("npx", ["ts-node", "tools/build/relayerPackage.ts", join(q.folder, "package")]);
    [pooler, redis] = [await openPgBouncer(await createDatabase(POSTGRES)), await openRedis()];
    // Together, so that both find the database empty.
    [a, b] = await Promise.all([start(), start()]);
    await a.api.listMatch(terms);
  });
  // A quote is dated by the latest block, and this chain's clock is ahead.
  beforeEach(() => mine());
  after(async () => {
    maker?.close();
    for (const child of children) if (child.kill("SIGKILL")) await once(child, "exit");
    await Promise.all([pooler?.close(), redis?.close()]);
    await q.close();
  });

  it("come from a package that needs only Node, serves the app and its documents, and has PGlite too", async () => {
    const alone = await start({ DATABASE_URL: "", REDIS_URL: "", SBET_DATA_DIR: "data" });

    for (const path of ["/", "/site.json", "/docs/static/index.html"])
      expect((await fetch(alone.url + path)).status, path).to.equal(200);
    for (const name of ["hardhat", "ts-node", "typescript"])
      expect(existsSync(join(q.folder, "package/node_modules", name)), name).to.equal(false);
    alone.child.kill();
    expect(await once(alone.child, "exit")).to.deep.equal([0, null]);
  });

  it("refuse a database whose certificate they do not trust, and a Redis that is not there", async () => {
    const failures = [
      [
        { DATABASE_URL: pooler.untrusting },
        "DATABASE_URL: the database cannot be reached (DEPTH_ZERO_SELF_SIGNED_CERT)",
      ],
      [{ REDIS_URL: `redis://127.0.0.1:${freePort()}` }, "REDIS_URL: Redis cannot be reached (ECONNREFUSED)"],
    ];
    for (const [settings, words] of failures) {
      const { child, output } = launch(settings);
      expect(await once(child, "close")).to.deep.equal([1, null]);
      expect(output()).to.include(words);
    }
  });

  it("stream on one what is posted to the other", async () => {
    let shown;
    const stop = b.api.watchBook({ ...match, token: q.USD, onBook: (book) => (shown = book) });
    try {
      await eventually(() => expect(shown.long).to.deep.equal([]));
      const { hash } = await a.api.postOrder(await order());

      await eventually(() => expect(shown.long.map((each) => each.hash)).to.deep.equal([hash]));
    } finally {
      stop();
    }
  });

  it("quote from one maker, and keep a trader to one live quote", async () => {
    const trader = q.accounts[3];
    await connectMaker(a);
    await expectMakers(b, ["desk"]);

    const quotes = await Promise.all([b, a, b].map(({ api }) => api.quoteSwap(swap(trader))));

    expect(quotes[0]).to.include({ maker: "desk", amountOut: usd(2_100) });
    expect(new Set(quotes.map(({ firmQuote }) => firmQuote.signature)).size).to.equal(1);
    for (const { api } of [a, b]) expect((await api.quoteSwap(swap(trader, eth(2)))).venue).to.be.oneOf(["v2", "v3"]);
    await expect(trader.sendTransaction(quotes[0].transaction)).to.changeTokenBalance(q.token6, trader, usd(2_100));
    expect(await b.api.quoteSwap(swap(trader, eth(2)))).to.include({ maker: "desk", amountOut: usd(4_200) });
  });

  it("obey a maker's restriction, and its lifting", async () => {
    const trader = q.accounts[4];
    await maker.restrict(trader.address, 600);

    expect((await b.api.restrictions(trader.address)).map((each) => each.maker)).to.deep.equal(["desk"]);
    expect((await b.api.quoteSwap(swap(trader))).venue).to.be.oneOf(["v2", "v3"]);
    await maker.restrict(trader.address, 0);
    expect(await b.api.quoteSwap(swap(trader))).to.include({ maker: "desk" });
  });

  it("count an address's requests together", async () => {
    const statuses = [];
    for (let count = 0; count < RATE_LIMIT + 2; count++) statuses.push((await health([a, b][count % 2])).code);

    // The sockets above came with no key, and so have used a little of it.
    expect(statuses.slice(0, RATE_LIMIT - 5)).not.to.include(429);
    expect(statuses.slice(-2)).to.deep.equal([429, 429]);
  });

  it("work alone while Redis is away, and together again after", async () => {
    await maker.restrict(q.accounts[9].address, 600);
    await redis.close();

    await expectMakers(b, []);
    expect(await stateOf(b)).to.include({ status: "ok", redis: "unavailable" });
    expect(await b.api.postOrder(await order())).to.include({ status: "open" });
    expect(await a.api.quoteSwap(swap(q.accounts[5]))).to.include({ maker: "desk" });

    redis = await openRedis(redis.port);
    await expectMakers(b, ["desk"]);
    await eventually(async () => expect(await b.api.restrictions(q.accounts[9].address)).to.have.length(1));
    expect(await b.api.quoteSwap(swap(q.accounts[6]))).to.include({ maker: "desk" });
  });

  for (const which of ["first", "second"])
    it(`lose no acknowledged order when the ${which} is killed, and the other serves its maker`, async () => {
      const [doomed, survivor] = which === "first" ? [a, b] : [b, a];
      const waiting = [];
      while (waiting.length < 60) waiting.push(await order());
      const acknowledged = [];
      const post = async ({ api }) => {
        while (waiting.length > 0)
          if (acknowledged.push(await api.postOrder(waiting.pop())) === 25) doomed.child.kill("SIGKILL");
      };

      const ends = await Promise.allSettled([a, b, a, b, a, b].map(post));

      expect(ends.filter(({ status }) => status === "rejected")).to.have.length(3);
      for (const report of acknowledged) expect(await survivor.api.order(report.hash)).to.deep.equal(report);
      expect(await failureOf(doomed.api.config())).to.include({ code: "REQUEST_FAILED" });
      await expectMakers(survivor, []);

      await connectMaker(survivor);
      const again = await start();
      [a, b] = which === "first" ? [again, b] : [a, again];
      await expectMakers(again, ["desk"]);
      expect(await again.api.quoteSwap(swap(q.accounts[which === "first" ? 7 : 8]))).to.include({ maker: "desk" });
    });
});
