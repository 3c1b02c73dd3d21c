import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { expect } from "chai";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { serveChain } from "../../scripts/local/serve";
import { setUpExchange } from "../support/exchange";
import { usd } from "../support/markets";

describe("The viem example", () => {
  it("plays a whole bet with keys that viem holds", async () => {
    const { token, exchange, alice, bob } = await setUpExchange();
    for (const account of [alice, bob]) await fund(token, account, usd(150), exchange.address);
    const [node, folder] = [await serveChain(hre), mkdtempSync(join(tmpdir(), "sbet-viem-"))];
    try {
      mkdirSync(join(folder, "deployments"));
      writeFileSync(join(folder, "deployments", "localhost.json"), JSON.stringify(node.deployment));
      const { stdout } = await promisify(execFile)(
        process.execPath,
        ["--require", require.resolve("ts-node/register"), resolve("examples/viem.ts")],
        { cwd: folder, env: { SBET_PORT: new URL(node.rpcUrl).port, TS_NODE_PROJECT: resolve("tsconfig.json") } },
      );

      expect(stdout).to.equal("Bob staked 100 at 2.50\nBob was paid 250\n");
    } finally {
      await node.close();
      rmSync(folder, { recursive: true });
    }
  });
});
