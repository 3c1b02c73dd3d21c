import { once } from "node:events";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ConfigError, readConfig } from "../../relayer/src/core/config";
import { createLogger } from "../../relayer/src/core/log";
import { openStore } from "../../relayer/src/store/database";
import { forkRelayer } from "../../scripts/local/forkRelayer";
import { Relayer } from "../../sdk";
import { failureOf } from "../support/errors";
import { eventually, POSTGRES } from "../support/relayer";
import { health, openBets } from "../support/relayerBets";

// Each test goes on from the process that the last one left.
describe("the relayer's process", () => {
  let stack, child, api;

  async function fork() {
    const forked = forkRelayer(stack.settings);
    child = forked.process;
    const url = await forked.listening;
    await eventually(async () => expect(await health({ url })).to.include({ status: "ok" }));
    api = new Relayer(url, { apiKey: "local", retries: 0 });
  }

  before(async () => (stack = await openBets({ onDisk: true })));
  after(async () => {
    if (child?.kill("SIGKILL")) await once(child, "exit");
    await stack.close();
  });

  it("loses no acknowledged order when it is killed during intake", async () => {
    const match = await stack.newMatch("Killed");
    const waiting = [];
    const starting = fork();
    while (waiting.length < 80) waiting.push(await stack.order(stack.alice, match));
    await starting;
    await api.listMatch(match);

    const [acknowledged, exited] = [[], once(child, "exit")];
    const post = async () => {
      while (waiting.length > 0)
        if (acknowledged.push(await api.postOrder(waiting.pop())) === 30) child.kill("SIGKILL");
    };
    await Promise.allSettled(Array.from({ length: 8 }, post));
    expect(acknowledged.length).to.be.within(30, 79);
    expect(await exited).to.deep.equal([null, "SIGKILL"]);

    await fork();
    for (const report of acknowledged) expect(await api.order(report.hash)).to.deep.equal(report);
  });

  it("refuses a PGlite folder that another process is using", async () => {
    // On PostgreSQL the process holds no folder, so its lock is written here.
    if (POSTGRES) writeFileSync(join(stack.folder, "lock"), `${child.pid}`);

    const error = await failureOf(stack.start({ DATABASE_URL: "" }));

    expect(error).to.be.instanceOf(ConfigError);
    expect(error.message).to.include(`SBET_DATA_DIR: process ${child.pid} is using`);
    if (POSTGRES) rmSync(join(stack.folder, "lock"));
  });

  it("ends with code 0 on SIGTERM, and frees its folder", async () => {
    child.kill("SIGTERM");

    expect(await once(child, "exit")).to.deep.equal([0, null]);
    expect(existsSync(join(stack.folder, "lock"))).to.equal(false);
  });

  it("refuses the store of another exchange", async () => {
    const config = readConfig(stack.settings);
    config.deployment.contracts.SBET.address = stack.bob.address;

    const error = await failureOf(openStore(config, createLogger(config)));

    expect(error).to.be.instanceOf(ConfigError);
    expect(error.message).to.include(`exchange ${stack.exchange.address} on chain 31337`);
  });

  it("refuses a node on another chain than the deployment's", async () => {
    const file = join(stack.folder, "elsewhere.json");
    writeFileSync(file, JSON.stringify({ ...stack.node.deployment, chainId: 1 }));

    expect((await failureOf(stack.start({ SBET_DEPLOYMENT: file }))).message).to.include("the node is on chain 31337");
  });
});
