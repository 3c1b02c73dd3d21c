// A deployment made by the operator's command on some node, with a relayer in its own process.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "chai";
import { Direction, Exchange, Relayer, Sports } from "../../../sdk";
import { dataFolder, eventually } from "../../support/relayer";
import { hardhat, startRelayerIn } from "../release/releases";
import type { Node } from "./amsterdamNode";

/** The project's own copy, as a counterpart brings another into test/heavy. */
export const ethers = createRequire(require.resolve("../../../sdk"))("ethers");
export const usd = (amount: number): bigint => BigInt(amount * 1e6);
export const HOUR = 3600;

/** What a live chain has already, and the local deployment makes for itself. */
const OUTSIDE = /^(WETH|Uniswap(V2Factory|V3Factory|V3Quoter)|UniversalRouter)$/;

/** @param cleanUps Is given what to call afterwards, last first, even if this throws. */
export async function deployOn(node: Node, cleanUps: (() => unknown)[]) {
  const folder = mkdtempSync(join(tmpdir(), "sbet-chain-"));
  const url = `http://127.0.0.1:${node.port}`;
  const provider = new ethers.JsonRpcProvider(url, 31337, { cacheTimeout: -1, pollingInterval: 50, batchStallTime: 0 });
  cleanUps.push(
    node.stop,
    () => rmSync(folder, { recursive: true }),
    () => provider.destroy(),
  );

  const withEther = async (wallet) => {
    await provider.send("hardhat_setBalance", [wallet.address, ethers.toQuantity(ethers.parseEther("10000"))]);
    return wallet;
  };
  let serial = 0;
  const newWallet = () => new ethers.Wallet(ethers.id(`Account ${serial++}`), provider);
  const keys = ethers.HDNodeWallet.fromPhrase(`${"test ".repeat(11)}junk`, "", "m/44'/60'/0'/0").connect(provider);
  const [operator] = await Promise.all([0, 1, 2].map((index) => withEther(keys.deriveChild(index))));

  const variables = { SBET_PORT: `${node.port}`, RELEASE_RECORDS: join(folder, "records") };
  const config = ["--config", join(__dirname, "hardhat.config.ts"), "--tsconfig", "tsconfig.json"];
  const file = join(folder, "deployment.json");
  await hardhat(process.cwd(), variables, ...config, "deploy", "--export", file);
  const deployment = JSON.parse(readFileSync(file, "utf8"));
  const deploymentGas = await gasOf(provider, deployment);
  await hardhat(process.cwd(), variables, ...config, "open-pools");

  const at = (name: string, runner = operator) =>
    new ethers.Contract(deployment.contracts[name].address, deployment.contracts[name].abi, runner);
  const mined = async (sending) => (await sending).wait();
  const token = at("TestToken6");
  const sponsor = await withEther(newWallet());
  const relayer = await startRelayerIn(process.cwd(), {
    ...{ SBET_RPC_URL: url, SBET_DEPLOYMENT: file, SBET_DATA_DIR: await dataFolder(folder) },
    ...{ SBET_RELAYER_PORT: "0", SBET_POLL_MS: "100", SBET_LOG_LEVEL: "error", SBET_WEB: "off" },
    ...{ SBET_SPONSOR_KEY: sponsor.privateKey, SBET_SPONSOR_WEI_PER_DAY: `${ethers.parseEther("1")}` },
    SBET_SPONSOR_TOKENS: JSON.stringify([{ token: token.target, relayFee: "0", feeInWei: "0", minPayout: "1" }]),
  });
  cleanUps.push(relayer.stop);
  const api = new Relayer(relayer.url, { apiKey: "local", retries: 0 });
  const [exchange, sports] = [await Exchange.connect(deployment, operator), await Sports.connect(deployment, operator)];
  const indexed = () =>
    eventually(async () => {
      const health = await (await fetch(`${relayer.url}/health`)).json();
      expect(health).to.include({ status: "ok", indexedBlock: await provider.getBlockNumber() });
    });
  const passTime = async (seconds: number) => {
    await provider.send("evm_increaseTime", [seconds]);
    await provider.send("evm_mine", []);
  };
  // A sponsor approves its tokens as it starts.
  await eventually(async () => expect(await token.allowance(sponsor, at("BetRouter"))).not.to.equal(0));

  return {
    ...{ provider, deployment, deploymentGas, operator, token, api, exchange, url: relayer.url },
    ...{ at, mined, indexed, newWallet },
    /** A new account with ETH and these test dollars, which the named contracts may spend. */
    async account(dollars: number, ...spenders: string[]) {
      const wallet = await withEther(newWallet());
      if (dollars) await mined(token.mint(wallet, usd(dollars)));
      for (const name of spenders) await mined(token.connect(wallet).approve(at(name), ethers.MaxUint256));
      return wallet;
    },
    /** Lists and publishes an event that starts in an hour. Its one line is the home team's win. */
    async listEvent() {
      const grader = newWallet();
      const { eventId } = await sports.list({
        ...{ sport: "football", home: "Redbrook", away: "Eastfen", graders: [grader.address], quorum: 1 },
        ...{ startsAt: (await provider.getBlock("latest")).timestamp + HOUR, lines: [{ kind: "home" }] },
      });
      await indexed();
      await api.publishEvent(eventId);
      const { matchId } = (await sports.get(eventId)).lines[0];
      return {
        matchId,
        /** The maker risks this much against the home team, at odds of 2.5. */
        offer: (maker, dollars: number) =>
          exchange.withRunner(maker).makeOrder({
            ...{ matchId, token: token.target, direction: Direction.Short },
            ...{ amount: usd(dollars), price: 400_000_000, expiry: 0 },
          }),
        async homeWins() {
          const ruling = { kind: "score", home: 2, away: 1 } as const;
          await passTime(2 * HOUR);
          await sports.submit(eventId, ruling, [
            await sports.withRunner(grader).sign(await sports.get(eventId), ruling),
          ]);
          await passTime(2 * HOUR);
          await sports.settle(eventId);
        },
      };
    },
  };
}

/** Of every block so far, but for those that made the outside contracts. */
async function gasOf(provider, { contracts }): Promise<bigint> {
  const outside = Object.keys(contracts).flatMap((name) => (OUTSIDE.test(name) ? [contracts[name].address] : []));
  let gas = 0n;
  for (let height = await provider.getBlockNumber(); height > 0; height--) {
    for (const hash of (await provider.getBlock(height)).transactions) {
      const { contractAddress, gasUsed } = await provider.getTransactionReceipt(hash);
      if (!outside.includes(contractAddress)) gas += gasUsed;
    }
  }
  return gas;
}
