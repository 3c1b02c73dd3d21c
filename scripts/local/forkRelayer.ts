import { type ChildProcess, fork } from "node:child_process";
import { join } from "node:path";
import { UserError } from "../userError";

export interface ForkedRelayer {
  process: ChildProcess;
  /** Its URL, once it listens. It may still be indexing. */
  listening: Promise<string>;
}

/** Starts a relayer with these settings and no others. It ends with this process. */
export function forkRelayer(settings: Record<string, string>, args: string[] = []): ForkedRelayer {
  const child = fork(join(__dirname, "../../relayer/src/main.ts"), args, {
    execArgv: ["--require", "ts-node/register"],
    env: { SBET_LOG_LEVEL: "warn", ...settings },
  });
  const listening = new Promise<string>((resolve, reject) => {
    child.once("message", ({ url }: { url: string }) => resolve(url));
    child.once("exit", () => reject(new UserError("the relayer did not start.")));
  });
  return { process: child, listening };
}
