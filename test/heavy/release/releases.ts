// A release as its users have it: its own files from git, its own lockfile's packages, and its own build.
import { execFile, fork, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join, resolve } from "node:path";
import { promisify } from "node:util";

/** The commit of each version of what users store. */
export const RELEASES = { 1: "f29ea26" };

const HARDHAT = "node_modules/hardhat/internal/cli/cli.js";
const run = promisify(execFile);

/** Without this process's Hardhat settings, which name today's configuration, or the colours that `CI` turns on. */
const environment = (more = {}) => ({
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(HARDHAT|TS_NODE|SBET|npm_config_local)_/.test(name)),
  ),
  NO_COLOR: "1",
  ...more,
});

/** It takes some minutes the first time, and is then kept in cache/. */
export async function checkOut(commit) {
  const cwd = resolve("cache/releases", commit);
  if (existsSync(join(cwd, ".built"))) return cwd;

  await run("git", ["cat-file", "-e", commit]).catch(() => {
    throw new Error(`This clone lacks commit ${commit}. Run "git fetch --unshallow".`);
  });
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  await run("git", ["archive", "--output", join(cwd, "release.tar"), commit]);
  await run("tar", ["-xf", "release.tar"], { cwd });
  await run("npm", ["run", "build"], { cwd, env: environment({ INIT_CWD: cwd }) });
  writeFileSync(join(cwd, ".built"), "");
  return cwd;
}

/** Runs a task on the local node unless it names a network, from the project in `cwd`, and gives what it printed. */
export async function hardhat(cwd, variables, ...args) {
  const options = { cwd, env: environment(variables) };
  const network = args.includes("--network") ? [] : ["--network", "localhost"];
  return (await run(process.execPath, [HARDHAT, ...args, ...network], options)).stdout;
}

/** The release's node, once its deploy steps have run. */
export async function startNode(cwd, exportTo) {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const port = `${probe.address().port}`;
  await once(probe.close(), "close");

  const args = [HARDHAT, "node", "--hostname", "127.0.0.1", "--port", port, "--export", exportTo];
  const child = spawn(process.execPath, args, { cwd, env: environment(), stdio: ["ignore", "pipe", "inherit"] });
  await new Promise((ready, failed) => {
    child.stdout.on("data", (text) => `${text}`.includes("Started HTTP") && ready(undefined));
    child.once("exit", () => failed(new Error("The release's node did not start.")));
  });
  return { port, stop: () => stop(child) };
}

/** The relayer of the project in `cwd`. */
export async function startRelayerIn(cwd, settings) {
  const options = { cwd, env: environment(settings), execArgv: ["--require", "ts-node/register"] };
  const child = fork(join(cwd, "relayer/src/main.ts"), options);
  const { url } = await new Promise<{ url: string }>((ready, failed) => {
    child.once("message", ready).once("exit", () => failed(new Error(`The relayer in ${cwd} did not start.`)));
  });
  return { url, stop: () => stop(child) };
}

async function stop(child) {
  if (child.kill()) await once(child, "exit");
}
