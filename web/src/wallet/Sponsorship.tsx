import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useRelayer } from "../core/context";
import { ETH, formatMoney, type Token } from "../core/money";
import { Check } from "../ui/Fields";
import { useBalance } from "./useWallet";

export interface Sponsorship {
  /** Unset where the operator does not sponsor this token. */
  relayFee?: bigint;
  isEnabled: boolean;
  isOn: boolean;
  set(isOn: boolean): void;
}

/** Whether the operator sends the transaction. It does by default for a wallet with no ETH. */
export function useSponsorship(token?: string): Sponsorship {
  const relayer = useRelayer();
  const { data } = useQuery({ queryKey: ["sponsor"], queryFn: () => relayer.sponsor(), staleTime: 60_000 });
  const [chosen, set] = useState<boolean>();
  const hasNoEth = useBalance(ETH.address) === 0n;
  const isEnabled = data?.enabled === true;
  const relayFee = isEnabled ? data.tokens.find((each) => each.token === token)?.relayFee : undefined;
  return { relayFee, isEnabled, isOn: relayFee !== undefined && (chosen ?? hasNoEth), set };
}

export function SponsorCheck({ sponsorship, token }: { sponsorship: Sponsorship; token: Token }): ReactNode {
  const { relayFee, isOn, set } = sponsorship;
  if (relayFee === undefined) return null;
  return (
    <Check checked={isOn} onChange={set}>
      Use no ETH: the operator sends it for {formatMoney(relayFee, token, "up")}
    </Check>
  );
}
