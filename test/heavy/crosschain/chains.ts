// Two anvils, deployed to and joined by the operator's own commands, with a relayer on the first.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import WebSocket from "ws";
import { readConfig } from "../../../relayer/src/core/config";
import { startRelayer } from "../../../relayer/src/relayer";
import { CrossChain, CrossChainRelayer } from "../../../sdk";
import { dataFolder } from "../../support/relayer";
import { startAnvil } from "../chains/anvil";
import { ethers } from "../chains/stack";
import { hardhat } from "../release/releases";
import { installWormhole, serveGuardians } from "./wormhole";

export const [HERE, THERE] = [31337, 84532];
/** The deploy step knows the second by its chain. */
const CORES = [`0x${"c0".repeat(20)}`, "0x79A1027a6A159502049F10906D333EC57E95F083"];
const keys = ethers.HDNodeWallet.fromPhrase(`${"test ".repeat(11)}junk`, "", "m/44'/60'/0'/0");

export async function openChains(cleanUps: (() => unknown)[]) {
  const folder = mkdtempSync(join(tmpdir(), "sbet-crosschain-"));
  cleanUps.push(() => rmSync(folder, { recursive: true }));
  const nodes = await Promise.all([HERE, THERE].map((id) => startAnvil("--chain-id", `${id}`)));
  const urls = nodes.map(({ port }) => `http://127.0.0.1:${port}`);
  cleanUps.push(...nodes.map(({ stop }) => stop));

  const settings = [
    { parts: ["swaps", "cross-chain"], crossChain: { wormhole: CORES[0] } },
    { parts: ["cross-chain"], testTokens: true },
  ];
  const chainAt = async (at: number) => {
    const [chainId, network] = [[HERE, THERE][at], ["localhost", "baseSepolia"][at]];
    const options = { cacheTimeout: -1, pollingInterval: 50, batchStallTime: 0 };
    const provider = new ethers.JsonRpcProvider(urls[at], chainId, options);
    cleanUps.push(() => provider.destroy());
    const wallet = (index) => new ethers.Wallet(keys.deriveChild(index).privateKey, provider);
    const wormhole = await installWormhole(wallet(0), CORES[at], 10_003 + at);

    const [file, record] = ["settings", "deployment"].map((name) => join(folder, `${name}${at}.json`));
    writeFileSync(file, JSON.stringify(settings[at]));
    const variables = {
      ...{ SBET_PORT: `${nodes[0].port}`, BASE_SEPOLIA_RPC_URL: urls[1], DEPLOYER_PRIVATE_KEY: wallet(0).privateKey },
      ...{ RELEASE_RECORDS: join(folder, "records"), SBET_SETTINGS: file },
    };
    const config = ["--config", join(__dirname, "hardhat.config.ts"), "--tsconfig", "tsconfig.json"];
    const task = (...args) => hardhat(process.cwd(), variables, ...config, ...args, "--network", network);
    await task("deploy", "--export", record);

    const deployment = JSON.parse(readFileSync(record, "utf8"));
    const { address, abi } = deployment.contracts.TestToken6;
    const token = new ethers.Contract(address, abi, wallet(0));
    const client = await CrossChain.connect(deployment, provider);
    return { chainId, provider, wallet, ...wormhole, task, record, deployment, token, client };
  };
  const [here, there] = await Promise.all([0, 1].map(chainAt));
  const guardians = await serveGuardians(there);
  cleanUps.push(guardians.close);

  const destination = { chainId: THERE, rpcUrl: urls[1], tokens: [there.token.target], hashflowChainId: 80_001 };
  const config = readConfig({
    ...{ SBET_RPC_URL: urls[0], SBET_DEPLOYMENT: here.record, SBET_DATA_DIR: await dataFolder(folder) },
    ...{ SBET_RELAYER_PORT: "0", SBET_POLL_MS: "100", SBET_LOG_LEVEL: "error", SBET_WEB: "off" },
    ...{ SBET_KEEPER_KEY: here.wallet(9).privateKey, SBET_KEEPER_JOBS: "cross-chain" },
    ...{ SBET_DESTINATIONS: JSON.stringify([destination]), SBET_WORMHOLE_API: guardians.url },
    SBET_WORMHOLE_POLL_MS: "200",
  });
  const relayer = await startRelayer(config);
  cleanUps.push(relayer.stop);
  await relayer.parts.indexer.sync();

  return {
    ...{ here, there, guardians, relayer, stopDestination: nodes[1].stop },
    api: new CrossChainRelayer(relayer.url, { apiKey: "local", retries: 0, WebSocket }),
    async passTime(seconds: number) {
      for (const { provider } of [here, there]) {
        await provider.send("evm_increaseTime", [seconds]);
        await provider.send("evm_mine", []);
      }
      await relayer.parts.indexer.sync();
    },
  };
}
