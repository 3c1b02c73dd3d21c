import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { mine, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import hre from "hardhat";
import { readConfig } from "../../../relayer/src/core/config";
import { startRelayer } from "../../../relayer/src/relayer";
import { listCheckpoints } from "../../../relayer/src/store/history";
import { indexedContracts, rereads } from "../../../relayer/src/store/schema";
import { fund } from "../../../scripts/local/deployment";
import { failureOf } from "../../support/errors";
import { NO_FAULTS, openNodeProxy } from "../../support/nodeProxy";
import { eventually } from "../../support/relayer";
import { health, metric, openBets } from "../../support/relayerBets";

// The relayers share a store, one after the other.
describe("the relayer on hosted nodes", () => {
  let stack, relayer, first, second, match, makers;

  async function start(settings = {}) {
    await relayer?.stop();
    relayer = await stack.start({ SBET_RPC_URL: first.url, ...settings });
  }
  const getBook = (query = "") => fetch(`${relayer.url}/v1/book/${match.matchId}?token=${stack.token}${query}`);
  const hashesIn = async (response) => (await response.json()).long.map(({ hash }) => hash);
  const post = async (maker) => relayer.api.postOrder(await stack.order(maker, match));

  before(async () => {
    stack = await openBets({ onDisk: true });
    [first, second] = [await openNodeProxy(stack.node.rpcUrl), await openNodeProxy(stack.node.rpcUrl)];
    makers = stack.accounts.slice(4, 8);
    for (const maker of makers) await fund(stack.token6, maker, 10n ** 10n, stack.exchange.address);
    match = await stack.newMatch("Hosted");
  });
  afterEach(() => [first, second].forEach((node) => Object.assign(node, NO_FAULTS)));
  after(async () => {
    await stack.close();
    for (const node of [first, second]) node.close();
  });

  it("serves every book, and ends equal to the chain, behind a node with every fault at once", async () => {
    Object.assign(first, { maxBatch: 3, refuseEvery: 7, maxRange: 5 });
    await start({ SBET_REREAD_MS: "200", SBET_LOG_LEVEL: "silent" });
    await relayer.api.listMatch(match);
    const posted = [];
    for (let round = 0; round < 3; round++) for (const maker of makers) posted.push(await post(maker));
    first.lagEvery = 5;

    const statuses = [];
    for (const [index, { order }] of posted.slice(0, 8).entries()) {
      // The node has each block at once, and its logs two blocks later.
      first.logsUpTo = (await time.latestBlock()) - 1;
      if (index % 2 === 0) await stack.exchange.withRunner(makers[index % 4]).cancelOrder(order);
      else await stack.take(stack.bob, order, 600_000);
      for (let count = 0; count < 4; count++) statuses.push((await getBook()).status);
    }
    first.logsUpTo = Infinity;

    await eventually(async () => {
      const response = await getBook();
      statuses.push(response.status);
      expect(await hashesIn(response)).to.deep.equal(posted.slice(8).map(({ hash }) => hash));
      for (const { address } of [stack.bob, ...makers]) {
        const { items } = await relayer.api.positions(address);
        const position = await stack.exchange.contract.getPositionDirect(match.matchId, stack.token, address);
        expect(items[0]?.position ?? 0n).to.equal(position);
      }
      expect((await relayer.api.trades(stack.bob.address)).items).to.have.length(4);
    });
    expect([...new Set(statuses)]).to.deep.equal([200]);
    expect(await metric(relayer, "sbet_log_repairs")).to.be.at.least(1);
  });

  it("finds a log that was left out even after a restart, and with no new block", async () => {
    await start({ SBET_REREAD_MS: "600000" });
    const { hash, order } = await post(makers[0]);
    first.logsUpTo = await time.latestBlock();
    await stack.exchange.withRunner(makers[0]).cancelOrder(order);
    await relayer.sync();
    expect(await relayer.api.order(hash)).to.include({ status: "open" });

    first.logsUpTo = Infinity;
    await start({ SBET_REREAD_MS: "10" });

    await eventually(async () => expect(await relayer.api.order(hash)).to.include({ status: "cancelled" }));
    await eventually(async () => expect(await relayer.parts.db.$count(rereads)).to.equal(0));
  });

  it("repairs a log without which a later one cannot be read", async () => {
    first.maxRange = 5;
    await start({ SBET_POLL_MS: "60000", SBET_REREAD_MS: "600000", SBET_LOG_LEVEL: "silent" });
    first.logsUpTo = await time.latestBlock();
    const market = await stack.newMarket();
    await mine(12);
    await relayer.sync();
    first.logsUpTo = Infinity;
    await stack.buy(stack.alice, market, 0, 1);
    await failureOf(relayer.sync());
    await relayer.stop();

    relayer = await startRelayer(readConfig({ ...stack.settings, SBET_REREAD_MS: "10", SBET_LOG_LEVEL: "silent" }));

    await eventually(async () => expect(await health(relayer)).to.include({ status: "ok" })).finally(relayer.stop);
  });

  it("makes two calls for a new block, three for several, and one for none, with its keeper on", async () => {
    await stack.newMarket();
    await start({ SBET_POLL_MS: "60000", SBET_REREAD_MS: "600000", SBET_KEEPER_KEY: `0x${"11".repeat(32)}` });
    await relayer.parts.keeper.renew();
    const callsFor = async (blocks) => {
      if (blocks > 0) await mine(blocks);
      first.calls.length = 0;
      await relayer.sync();
      await relayer.parts.keeper.work();
      return first.calls.length;
    };
    await callsFor(1);

    expect([await callsFor(1), await callsFor(1), await callsFor(5), await callsFor(0)]).to.deep.equal([2, 2, 3, 1]);
  });

  it("serves the last good block for the stated time, but not to a caller that knows of a later one", async () => {
    await start({ SBET_STALE_MS: "600000", SBET_LOG_LEVEL: "silent" });
    const [before, block] = [await hashesIn(await getBook()), await time.latestBlock()];
    await mine();
    await relayer.sync();

    first.isDown = true;
    const [response, refusal] = await Promise.all([getBook(), getBook(`&minBlock=${block + 1}`)]);

    expect([response.status, response.headers.get("x-block"), refusal.status]).to.deep.equal([200, `${block}`, 503]);
    expect(await hashesIn(response)).to.deep.equal(before);
    await eventually(async () => expect(await health(relayer)).to.include({ code: 200, node: "failing" }));

    relayer.parts.config.SBET_STALE_MS = 1;
    expect(await health(relayer)).to.include({ code: 503, status: "node unavailable" });
    expect((await getBook()).status).to.equal(503);
  });

  it("shows a frozen node in /health, and leaves one that is frozen or down for the next", async () => {
    second.frozenAt = first.frozenAt = await time.latestBlock();
    await start({ SBET_RPC_URL: `${first.url}, ${second.url}`, SBET_FROZEN_MS: "400", SBET_LOG_LEVEL: "silent" });
    await eventually(async () => expect(await health(relayer)).to.include({ code: 503, node: "frozen" }));

    const follows = () =>
      eventually(async () => {
        await mine();
        await sleep(100);
        expect(await health(relayer)).to.include({ code: 200, node: "ok", indexedBlock: await time.latestBlock() });
      });
    second.frozenAt = Infinity;
    await follows();
    Object.assign(first, NO_FAULTS);
    second.isDown = true;
    await follows();
  });

  it("reads the earlier logs of a part that is added to the deployment", async () => {
    await relayer.stop();
    const { SBET, SBETTreasury } = stack.node.deployment.contracts;
    const [whole, partial] = [stack.settings.SBET_DEPLOYMENT, join(stack.folder, "partial.json")];
    writeFileSync(partial, JSON.stringify({ chainId: 31337, contracts: { SBET, SBETTreasury } }));
    const { marketId } = await stack.newMarket();
    const store = await stack.newStore();
    await start({ ...store, SBET_DEPLOYMENT: partial });

    await start({ ...store, SBET_DEPLOYMENT: whole, SBET_LOG_LEVEL: "silent" });

    expect((await relayer.api.markets()).items.map((market) => market.marketId)).to.include(marketId);
    const { receipt } = await hre.deployments.get("PredictionMarket");
    expect((await listCheckpoints(relayer.parts.db)).at(-1).block).to.equal(receipt.blockNumber - 1);

    // As when another instance has started with a part more.
    await relayer.parts.db.insert(indexedContracts).values({ address: stack.bob.address });
    await mine();
    expect((await failureOf(relayer.sync())).message).to.include("Restart this one");
  });
});
