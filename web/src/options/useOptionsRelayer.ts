import { useMemo } from "react";
import { OptionsRelayer } from "../../../sdk";
import { useSite } from "../core/context";

/** The first screen's client lacks these calls, which bring the contract's interface with them. */
export function useOptionsRelayer(): OptionsRelayer {
  const { relayerUrl } = useSite();
  return useMemo(() => new OptionsRelayer(relayerUrl, { retries: 1, timeoutMs: 15_000 }), [relayerUrl]);
}
