import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Node } from "./amsterdamNode";

/** Runs the platform's own binary on a free loopback port, as the launcher exits with 0 when anvil fails. */
export async function startAnvil(...flags: string[]): Promise<Node> {
  const platform = `${process.platform}-${process.arch.replace("x64", "amd64")}`;
  const binary = require.resolve(`@foundry-rs/anvil-${platform}/bin/anvil`);
  const child = spawn(binary, ["--host", "127.0.0.1", "--port", "0", ...flags], {
    stdio: ["ignore", "pipe", "inherit"],
  });

  const port = await new Promise<number>((ready, failed) => {
    child.stdout.on("data", (text) => {
      const listening = /Listening on 127\.0\.0\.1:(\d+)/.exec(`${text}`);
      if (listening) ready(Number(listening[1]));
    });
    child.once("error", failed).once("exit", () => failed(new Error("anvil did not start.")));
  });
  return {
    port,
    stop: async () => child.exitCode === null && child.signalCode === null && child.kill() && once(child, "exit"),
  };
}
