import type { ReactNode } from "react";
import type { ListedPriceBet } from "../../../sdk";
import { useChainTime } from "../wallet/useWallet";
import { TaskButton } from "../wallet/WalletButton";

/** A keeper usually does this first. A bettor does not have to wait for one. */
export function SettlePriceBet({ bet: { status, time, matchId } }: { bet: ListedPriceBet }): ReactNode {
  if (useChainTime() <= time || status !== "closed") return null;
  return (
    <TaskButton
      isQuiet
      job={(session, step) => step("Settle the bet", async () => (await session.priceBets()).settle(matchId))}
    >
      Settle the bet
    </TaskButton>
  );
}
