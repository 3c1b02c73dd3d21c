import { skipToken, useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useConnection } from "wagmi";
import type { Eip1193 } from "../../../sdk";
import { required, useRelayer, useSite } from "../core/context";
import { ETH } from "../core/money";
import type { Session } from "./session";

export interface Wallet {
  account?: string;
  isOnOtherChain: boolean;
  /** Set once there is an account on the right chain. It loads the contracts' clients, which the first screen lacks. */
  open?(): Promise<Session>;
}

/** Opens the dialog in which a wallet is chosen. */
export const [AskForWalletContext, useAskForWallet] = required<() => void>();

/** Stands for a taker in a quote or a preview that is for no account. */
export const NOBODY = "0x000000000000000000000000000000000000dEaD";

const sessions = new Map<string, Session>();

export function useWallet(): Wallet {
  const [{ address, chainId, connector, status }, { deployment }, relayer] = [useConnection(), useSite(), useRelayer()];
  if (status !== "connected") return { isOnOtherChain: false };
  if (chainId !== deployment.chainId) return { account: address, isOnOtherChain: true };

  const open = async (): Promise<Session> => {
    const [{ Session }, provider] = await Promise.all([import("./session"), connector.getProvider()]);
    const key = `${connector.uid} ${address}`;
    if (!sessions.has(key)) sessions.set(key, new Session(provider as Eip1193, address, deployment, relayer));
    return sessions.get(key) as Session;
  };
  return { account: address, isOnOtherChain: false, open };
}

/** Reads the chain through the wallet. It is read again whenever the account's bets change. */
export function useChainQuery<T>(
  name: string,
  read: ((session: Session) => Promise<T>) | undefined,
  refreshMs = 30_000,
): UseQueryResult<T> {
  const { account, open } = useWallet();
  return useQuery({
    queryKey: ["account", account, "chain", name],
    queryFn: open && read ? async () => read(await open()) : skipToken,
    refetchInterval: refreshMs < Infinity && refreshMs,
  });
}

export function useBalance(token: string): bigint | undefined {
  return useChainQuery(`balance ${token}`, (session) => session.balanceOf(token)).data;
}

/** A little ETH may not pay for a transaction, so what needs none is offered below this too. */
const ENOUGH_WEI = 10n ** 15n;

export function useIsShortOfEth(): boolean {
  return (useBalance(ETH.address) ?? ENOUGH_WEI) < ENOUGH_WEI;
}

/** The later of this device's clock and the chain's, which on the local chain can be wound on. */
export function useChainTime(): number {
  const { data = 0 } = useChainQuery(
    "time",
    async ({ provider }) => (await provider.getBlock("latest"))?.timestamp ?? 0,
    5_000,
  );
  return Math.max(data, Math.floor(Date.now() / 1000));
}
