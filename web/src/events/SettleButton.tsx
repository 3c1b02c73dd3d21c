import type { ReactNode } from "react";
import type { SportsEvent } from "../../../sdk";
import { useChainTime } from "../wallet/useWallet";
import { TaskButton } from "../wallet/WalletButton";
import { isDue } from "./status";

/** A keeper usually does this first. A bettor does not have to wait for one. */
export function SettleButton({ event }: { event: SportsEvent }): ReactNode {
  if (!isDue(event, useChainTime())) return null;
  const label = event.status === "scored" ? "Settle the event" : "Refund the event";
  return (
    <TaskButton
      isQuiet
      job={(session, step) => step(label, async () => (await session.sports()).settle(event.eventId))}
    >
      {label}
    </TaskButton>
  );
}
