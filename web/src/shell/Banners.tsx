import { useQueryClient } from "@tanstack/react-query";
import { type ReactNode, useEffect, useRef } from "react";
import { HEALTH, useHealth } from "../core/health";
import { useWallet } from "../wallet/useWallet";
import { SwitchButton } from "../wallet/WalletButton";

const TROUBLE = {
  offline: "The exchange cannot be reached, so prices may be old. Your bets are safe on the chain. Reconnecting…",
  behind: "The exchange is catching up with the chain, so prices may be old.",
};

export function Banners(): ReactNode {
  const [{ state }, { isOnOtherChain }, queries] = [useHealth(), useWallet(), useQueryClient()];
  const lastState = useRef(state);
  useEffect(() => {
    if (state === "ok" && lastState.current !== "ok")
      void queries.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== HEALTH[0] });
    lastState.current = state;
  }, [state, queries]);

  return (
    <section className="banners" aria-label="Connection" aria-live="polite">
      {state !== "ok" && <p className="notice warning">{TROUBLE[state]}</p>}
      {isOnOtherChain && (
        <p className="notice warning spread">
          Your wallet is on another network. <SwitchButton />
        </p>
      )}
    </section>
  );
}
