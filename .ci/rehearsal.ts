// Deploys as an operator would, to a separate node that has Sepolia's chain id and timed blocks.
import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { getCreateAddress, JsonRpcProvider, parseEther, toQuantity, Wallet } from "ethers";
import { OptionsExchange__factory, SBET__factory, SBETTreasury__factory } from "../sdk";
import { CHAIN_ID, prepareChain } from "./rehearsalChain";
import { startFaultyProxy } from "./rehearsalProxy";

const folder = mkdtempSync(join(tmpdir(), "sbet-rehearsal-"));
const localUrl = (): string =>
  `http://127.0.0.1:${execFileSync("bash", [".ci/free-port"], { encoding: "utf8" }).trim()}`;
const url = localUrl();
const provider = new JsonRpcProvider(url, CHAIN_ID, { staticNetwork: true, cacheTimeout: -1, pollingInterval: 100 });
const [deployer, admin, ...members] = Array.from({ length: 4 }, () => Wallet.createRandom(provider));
const settings = join(folder, "sepolia.json");
const records = join(folder, "sepolia");
const pending = join(records, ".pendingTransactions");
const variables = { SEPOLIA_RPC_URL: url, DEPLOYER_PRIVATE_KEY: deployer.privateKey };

function start(args: string[], given: object = variables): { child: ChildProcess; output: () => string } {
  // A home of its own keeps the user's `hardhat vars` out of it.
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    CI: "true",
    REHEARSAL_RECORDS: folder,
    SBET_SETTINGS: settings,
    ...given,
  };
  const cli = [
    require.resolve("hardhat/internal/cli/cli.js"),
    "--config",
    ".ci/rehearsal.config.ts",
    "--tsconfig",
    "tsconfig.json",
  ];
  const child = spawn(process.execPath, [...cli, ...args], { env, stdio: ["ignore", "pipe", "pipe"] });
  let output = "";
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (data) => (output = (output + data).slice(-100_000)));
  return { child, output: () => output };
}

async function run(task: string, status: number, expected: RegExp, given: object = variables): Promise<string> {
  const { child, output } = start([task, "--network", "sepolia"], given);
  const [code] = await once(child, "close");
  assert.equal(code, status, output());
  assert.match(output(), expected);
  return output();
}

async function until(condition: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 300_000; !(await condition()); await sleep(20))
    assert(Date.now() < deadline, `Timed out: ${condition}`);
}

/** Kills a deployment while a transaction that matches is in the node's pool, and lets blocks go on a moment later. */
async function cutOff(at: (output: string) => boolean): Promise<void> {
  const { child, output } = start(["deploy", "--network", "sepolia"]);
  await until(() => at(output()) || assert.equal(child.exitCode, null, output()));
  await provider.send("evm_setIntervalMining", [0]);
  await until(async () => (await deployer.getNonce("pending")) > (await deployer.getNonce()) && existsSync(pending));
  await sleep(200);
  child.kill("SIGKILL");
  await once(child, "close");
  await provider.send("evm_setIntervalMining", [300]);
}

/** Adds every other part after the hand-over, through a URL that is dead and one that is faulty. */
async function addTheRest(): Promise<void> {
  const proxy = await startFaultyProxy(url);
  const hosted = { ...variables, SEPOLIA_RPC_URL: `${localUrl()}, ${proxy.url}` };
  const before = await deployer.getNonce();
  const output = await run("deploy", 0, /Not finished: only the admin/, hosted).finally(proxy.close);
  assert.equal(Object.keys(proxy.faults).length, 7, "A fault never happened");
  assert.equal((await deployer.getNonce()) - before, output.match(/\(tx: /g)?.length, "Something was sent twice");
  console.log("The second run went on through these faults:", proxy.faults);

  await run("doctor", 1, /SBET.holdsStakes is false for SBETPool/);
  await provider.send("hardhat_setBalance", [admin.address, toQuantity(parseEther("1"))]);
  const [, file] = /They are in (.*), for Safe/.exec(output) ?? assert.fail(output);
  for (const call of JSON.parse(readFileSync(file, "utf8")).transactions)
    await (await admin.sendTransaction(call)).wait();
}

async function rehearse(): Promise<void> {
  await until(() => provider.getBlockNumber().then(Boolean, () => false));
  const { token, feed } = await prepareChain(provider);
  const options = { token, markets: [{ symbol: "ETH", feed, maxAgeSeconds: 90_000, volatilityPercent: 60 }] };
  const committee = { members: members.map(({ address }) => address), quorum: 2 };
  const terms = { council: committee, multisig: committee, solvers: committee.members, options };
  const handTo = ({ address }: { address: string }, parts?: string[]): void =>
    writeFileSync(
      settings,
      JSON.stringify({ ...terms, parts, admin: address, tokens: [token], testTokens: true, protocolFeeBps: 25 }),
    );
  const mistaken = Wallet.createRandom();
  handTo(mistaken);

  await run("deploy", 1, /SEPOLIA_RPC_URL, DEPLOYER_PRIVATE_KEY/, {});
  await run("deploy", 1, /Missing or malformed: DEPLOYER_PRIVATE_KEY/, { SEPOLIA_RPC_URL: url });
  await run("deploy", 1, /has no ETH/);
  await provider.send("hardhat_setBalance", [deployer.address, "0x1"]);
  const refusal = await run("deploy", 1, /and this takes about .* Nothing was sent/);
  const estimate = Number(/In all +\d+ +([\d.]+)/.exec(refusal)?.[1]) * 1e6;
  handTo(mistaken, ["sports"]);
  await provider.send("hardhat_setBalance", [deployer.address, toQuantity(parseEther("10"))]);

  await cutOff((output) => /deploying "SBETTreasury".*deployed at/.test(output));
  await cutOff((output) => output.includes("SBETTreasury.revokeRole"));
  handTo(admin, ["sports"]);
  await run("deploy", 1, /only its key can go on/, { ...variables, DEPLOYER_PRIVATE_KEY: admin.privateKey });
  await run("doctor", 1, /The deployer has kept \d+ of its powers/);
  await run("deploy", 0, /Done/);

  handTo(admin);
  await addTheRest();

  const sent = await deployer.getNonce();
  await run("deploy", 0, /Done/);
  assert.equal(await deployer.getNonce("pending"), sent, "A second run sent something");
  console.log(await run("doctor", 0, /holds no power/, { SEPOLIA_RPC_URL: url }));

  const addressOf = (name: string): string => JSON.parse(readFileSync(join(records, `${name}.json`), "utf8")).address;
  assert.equal(
    addressOf("SBET"),
    getCreateAddress({ from: deployer.address, nonce: 1 }),
    "The exchange was deployed twice",
  );
  assert.equal(await SBET__factory.connect(addressOf("SBET"), provider).owner(), admin.address);
  const treasury = SBETTreasury__factory.connect(addressOf("SBETTreasury"), provider);
  assert.equal(await treasury.protocolFeeBps(), 25n);
  assert.notEqual((await treasury.queryFilter(treasury.filters.RoleGranted(undefined, mistaken.address))).length, 0);
  assert.equal(await treasury.hasAnyRole(mistaken), false, "The admin that was corrected kept a role");
  const optionsExchange = OptionsExchange__factory.connect(addressOf("OptionsExchange"), provider);
  assert.equal(await optionsExchange.spotOf(0), parseEther("2000"));
  assert(await optionsExchange.hasRole(await optionsExchange.RISK_ROLE(), admin), "The admin lacks the risk role");

  let gas = 0n;
  for (let block = await provider.getBlockNumber(); block > 0; block--) {
    const { prefetchedTransactions, gasUsed } = (await provider.getBlock(block, true)) ?? assert.fail();
    if (prefetchedTransactions[0]?.from === deployer.address) gas += gasUsed;
  }
  assert(Math.abs(estimate / Number(gas) - 1) < 0.1, `The estimate was ${estimate} gas, for ${gas}`);
  console.log(`The estimate was ${estimate.toLocaleString("en-US")} gas.`);
  console.log(`The deployment took ${sent} transactions and ${gas.toLocaleString("en-US")} gas.`);
}

const node = start(["node", "--no-deploy", "--no-reset", "--hostname", "127.0.0.1", "--port", new URL(url).port], {});
rehearse()
  .catch((error) => {
    console.error(error, node.child.exitCode === null ? "" : node.output());
    process.exitCode = 1;
  })
  .finally(() => {
    provider.destroy();
    node.child.kill();
    rmSync(folder, { recursive: true });
  });
