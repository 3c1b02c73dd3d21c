import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { UserError } from "../../../scripts/userError";
import type { Row } from "../relayer/stack";

const RELEASE = "cache/releases/f29ea26";
const ROUNDS = 3;
const TARGET = 1.25;

/** `npm start` here and in the first release, by turns. It needs the usual ports, so stop any that is running. */
export async function benchStart(): Promise<Row[]> {
  if (!existsSync(`${RELEASE}/.built`))
    throw new UserError("build the release first: npm run test:heavy -- test/heavy/release/release.test.ts");
  const times: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++)
    for (const [index, folder] of [RELEASE, "."].entries()) times[index].push(await secondsToStart(folder));

  const [then, now] = times.map((all) => all.sort((a, b) => a - b)[(ROUNDS - 1) / 2]);
  return [
    ["Seconds for npm start at the release", then, ""],
    ["The same today", now, `${(now / then).toFixed(2)}x, target ${TARGET}x`, now <= TARGET * then],
  ];
}

async function secondsToStart(cwd: string): Promise<number> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(HARDHAT|TS_NODE|npm)_/.test(name)));
  const startedAt = performance.now();
  const child = spawn("npm", ["start"], { cwd, env, detached: true, stdio: ["ignore", "pipe", "inherit"] });
  const closed = once(child, "close");
  await new Promise((ready, failed) => {
    child.stdout.on("data", (text) => `${text}`.includes("Ready at") && ready(undefined));
    void closed.then(() => failed(new Error(`npm start failed in ${cwd}`)));
  });
  const seconds = (performance.now() - startedAt) / 1_000;
  process.kill(-(child.pid as number), "SIGINT");
  await closed;
  return seconds;
}
