// npm start: a local chain with the exchange on it, its relayer and its web app, until Ctrl-C.
import { once } from "node:events";
import { createServer } from "node:net";
import { TASK_NODE, TASK_NODE_SERVER_CREATED, TASK_NODE_SERVER_READY } from "hardhat/builtin-tasks/task-names";
import { readBranding } from "../../../relayer/src/core/site";
import { loadHardhat, runCommand } from "../../cli";
import { LOCAL_CHAIN_ID, LOCAL_HOST, localPort } from "../../network";
import { DAY } from "../../time";
import { UserError } from "../../userError";
import { forkRelayer } from "../forkRelayer";
import { buildWebApp } from "./webApp";

const EXPORT_FILE = "deployments/localhost.json";
/** The demo winds the clock on. A quote's deadline counts from the last block, so that must never be old. */
const IDLE_BLOCK_MS = 20_000;

runCommand(async () => {
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(0));
  const port = localPort();
  const relayerPort = localPort("SBET_RELAYER_PORT", 8080);
  await requireFreePort(port, "SBET_PORT");
  await requireFreePort(relayerPort, "SBET_RELAYER_PORT");
  checkSite();

  console.log("Building, then deploying to a new local chain...");
  const hre = await loadHardhat();
  const building = buildWebApp();
  const { describeAccounts, optionTraders, seed, solverKey } = await import("./seed");
  const { listWeekend } = await import("./weekend");
  const { localSponsor } = await import("./sponsor");
  const { runSampleMaker } = await import("./makers");
  const { seedOptions, serveSampleQuotes, walkFeed } = await import("./options");
  // The first bet winds the clock on by a day. Starting early leaves it at the present, as apps' expiries assume.
  hre.config.networks.hardhat.initialDate = new Date(Date.now() - 2 * DAY * 1000).toISOString();

  hre.tasks[TASK_NODE_SERVER_CREATED].setAction(async () => {
    await hre.network.provider.send("hardhat_setLoggingEnabled", [false]);
    await seed(hre);
  });
  hre.tasks[TASK_NODE_SERVER_READY].setAction(async () => {
    const [maker, keeper] = await optionTraders(hre);
    // The chain is new each time, so the store is too.
    const settings = {
      SBET_RPC_URL: `http://${LOCAL_HOST}:${port}`,
      SBET_DEPLOYMENT: EXPORT_FILE,
      SBET_DATA_DIR: "memory://",
      SBET_KEEPER_KEY: solverKey(hre),
      ...(await localSponsor(hre)),
      SBET_KEEPER_JOBS: "match,event,swap,option,liquidation,price",
      ...(await serveSampleQuotes(hre, maker)),
      SBET_SITE: process.env.SBET_SITE ?? "",
    };
    const { listening } = forkRelayer({ ...settings, SBET_RELAYER_PORT: `${relayerPort}`, SBET_POLL_MS: "250" });
    // The relayer takes seconds to start, in which this process has nothing else to do.
    const [relayer] = await Promise.all([listening, seedOptions(hre, [maker, keeper])]);
    await listWeekend(hre, relayer);
    await runSampleMaker(hre, relayer);
    await hre.network.provider.send("evm_setIntervalMining", [IDLE_BLOCK_MS]);
    void walkFeed(hre);
    await building;

    console.log(describeAccounts(hre));
    console.log(`\nThe contracts: npx hardhat status --network localhost. Their ABIs: ${EXPORT_FILE}`);
    console.log("Options and bets on ETH, whose price moves: the tasks options:show, price-bet:show and feed:move");
    console.log(`The API: ${relayer}/docs (key "local")`);
    console.log(`Ready at http://${LOCAL_HOST}:${port} (chain ${LOCAL_CHAIN_ID}). Ctrl-C stops it.`);
    console.log(`\nOpen the app, and bet with its demo wallet: ${relayer}`);
  });
  await hre.run(TASK_NODE, { hostname: LOCAL_HOST, port, silent: true, export: EXPORT_FILE });
});

/** A mistake in the operator's file is told now, and not after the deployment. */
function checkSite(): void {
  try {
    readBranding(process.env.SBET_SITE?.trim() || undefined);
  } catch (error) {
    throw new UserError((error as Error).message);
  }
}

/** Checked first, since starting a chain erases the records of one that may still be running. */
async function requireFreePort(port: number, variable: string): Promise<void> {
  const probe = createServer().listen(port, LOCAL_HOST);
  try {
    await once(probe, "listening");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new UserError(`port ${port} cannot be used (${code}). Stop what is using it, or set ${variable} to another.`);
  }
  await once(probe.close(), "close");
}
