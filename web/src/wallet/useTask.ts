// Something that the wallet does in steps, each of which the reader can follow.
import { useQueryClient } from "@tanstack/react-query";
import { useEffect, useRef, useState } from "react";
import { SbetError, toSbetError } from "../../../sdk";
import type { Session, Waiting } from "./session";
import { useWallet } from "./useWallet";

export interface StepState {
  label: string;
  state: "working" | "done" | "failed" | NonNullable<Waiting>;
}

/** What a step gives if it has turned out to be impossible, and other steps will take its place. */
export const UNDONE = Symbol();

export type Step = <T>(label: string, work: () => Promise<T>) => Promise<T>;
export type Job = (session: Session, step: Step) => Promise<unknown>;

export interface Task {
  steps: StepState[];
  isBusy: boolean;
  error?: unknown;
  /** False once its part of the page has been closed. */
  isShown(): boolean;
  run(job: Job): void;
  reset(): void;
}

type Progress = Pick<Task, "steps" | "isBusy" | "error">;

const IDLE: Progress = { steps: [], isBusy: false };

export function useTask(): Task {
  const [{ open }, queries] = [useWallet(), useQueryClient()];
  const [progress, setProgress] = useState(IDLE);
  const life = useRef({ isShown: true, isBusy: false }).current;
  useEffect(() => {
    life.isShown = true;
    return () => void (life.isShown = false);
  }, [life]);

  const mark = (state: StepState["state"]): void =>
    setProgress(({ steps, ...rest }) => ({
      ...rest,
      steps: steps.map((each) => (each.state === "done" ? each : { ...each, state })),
    }));
  const step: Step = async (label, work) => {
    // What the reader has closed must not go on asking the wallet.
    if (!life.isShown) throw new SbetError("ABORTED", "It was closed.");
    setProgress(({ steps }) => ({ isBusy: true, steps: [...steps, { label, state: "working" }] }));
    const result = await work();
    if (result === UNDONE) setProgress(({ steps }) => ({ isBusy: true, steps: steps.slice(0, -1) }));
    else mark("done");
    return result;
  };

  const run = async (job: Job): Promise<void> => {
    if (life.isBusy || !open) return;
    life.isBusy = true;
    setProgress({ steps: [], isBusy: true });
    const listener = (waiting: Waiting): void => mark(waiting ?? "working");
    let session: Session | undefined;
    let error: unknown;
    try {
      session = await open();
      session.listeners.add(listener);
      await job(session, step);
    } catch (cause) {
      error = toSbetError(cause);
      mark("failed");
    }
    session?.listeners.delete(listener);
    life.isBusy = false;
    setProgress(({ steps }) => ({ steps, isBusy: false, error }));
    for (const name of ["account", "subject", "pool", "offer"]) void queries.invalidateQueries({ queryKey: [name] });
  };

  return {
    ...progress,
    isShown: () => life.isShown,
    run: (job) => void run(job),
    reset: () => void (life.isBusy || setProgress(IDLE)),
  };
}
