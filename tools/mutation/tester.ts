import { type ChildProcess, fork } from "node:child_process";
import { join } from "node:path";
import type { Job, JobResult } from "./worker";

/** A worker's memory grows with each chain that it starts. */
const JOBS_PER_WORKER = 40;

/** Hands jobs to a worker in the scratch copy, one at a time. A worker that dies fails the job. */
export class Tester {
  private worker?: ChildProcess;
  private jobs = 0;

  constructor(private readonly root: string) {}

  run(job: Job): Promise<JobResult> {
    if (this.jobs++ % JOBS_PER_WORKER === 0) this.close();
    const worker = (this.worker ??= fork(join(this.root, "tools/mutation/worker.ts"), {
      cwd: this.root,
      env: { ...process.env, HARDHAT_NETWORK: "hardhat" },
      execArgv: ["--require", "ts-node/register/transpile-only"],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    }));

    return new Promise((resolve, reject) => {
      const died = (): void => reject(new Error("The process that runs the tests ended unexpectedly."));
      worker.once("exit", died).once("message", (result: JobResult) => {
        worker.off("exit", died);
        resolve(result);
      });
      worker.send(job);
    });
  }

  close(): void {
    this.worker?.kill();
    this.worker = undefined;
  }
}
