import type { ReactNode } from "react";
import { adviceFor } from "../core/advice";
import { useConfig } from "../core/context";
import type { StepState, Task } from "./useTask";

const STATES: Record<StepState["state"], string> = {
  working: "Working…",
  wallet: "Confirm in your wallet",
  chain: "Waiting for the network…",
  done: "Done",
  failed: "Not done",
};

export function Steps({ task: { steps, error }, place }: { task: Task; place?: string }): ReactNode {
  const { tokens } = useConfig();
  return (
    <div className="progress" aria-live="polite">
      {steps.length > 0 && (
        <ol className="steps">
          {steps.map(({ label, state }, index) => (
            <li key={index} data-state={state}>
              <span>{label}</span> <small>{STATES[state]}</small>
            </li>
          ))}
        </ol>
      )}
      {error !== undefined && (
        <p className="notice danger" role="alert">
          {adviceFor(error, tokens, place)}
        </p>
      )}
    </div>
  );
}
