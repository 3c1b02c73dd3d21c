// npm run relayer [-- --reindex]
import { parseArgs } from "node:util";
import { readConfig, secretsOf } from "./core/config";
import { causeOf, createLogger, redact } from "./core/log";
import { startRelayer } from "./relayer";

/** A keeper may be waiting for a block. Nothing that was acknowledged depends on a clean end. */
const SHUTDOWN_MS = 20_000;

let secrets: string[] = [];

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { reindex: { type: "boolean" } } });
  const config = readConfig(process.env);
  const log = createLogger(config);
  secrets = secretsOf(config);
  const starting = startRelayer(config, { ...values, log });

  let isStopping = false;
  const shutDown = async (): Promise<void> => {
    if (isStopping) return;
    isStopping = true;
    setTimeout(() => process.exit(1), SHUTDOWN_MS).unref();
    await (await starting).stop();
    log.info("Stopped");
    process.exit(0);
  };
  // "disconnect" is the end of a parent process that forked this one.
  for (const event of ["SIGINT", "SIGTERM", "disconnect"]) process.on(event, () => void shutDown().catch(fail));

  const { url } = await starting;
  process.send?.({ url });
}

function fail(error: unknown): never {
  console.error(redact(`Error: ${causeOf(error)}`, secrets));
  process.exit(1);
}

main().catch(fail);
