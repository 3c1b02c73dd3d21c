import { useQueryClient } from "@tanstack/react-query";
import { useEffect } from "react";
import { useConfig, useFeed } from "../core/context";
import { partsOf } from "../core/entries";
import { HEALTH } from "../core/health";
import { formatMoney } from "../core/money";
import { useWallet } from "../wallet/useWallet";
import { useAnnounce } from "./announce";

/** A burst of fills reads the account's lists once. */
const GATHER_MS = 300;

/** Follows the account: it keeps its lists fresh, and tells of a payout or of an order that was taken. */
export function AccountWatch(): null {
  const [feed, queries, { account }, { tokens }, announce] = [
    useFeed(),
    useQueryClient(),
    useWallet(),
    useConfig(),
    useAnnounce(),
  ];
  useEffect(() => (account ? feed.watchAccount(account) : undefined), [feed, account]);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    feed.events = {
      onDisconnect: () => void queries.invalidateQueries({ queryKey: HEALTH }, { cancelRefetch: false }),
      onAccountChange: () => {
        timer ??= setTimeout(() => {
          timer = undefined;
          void queries.invalidateQueries({ queryKey: ["account"] });
        }, GATHER_MS);
      },
      onEntry: (entry) => {
        const [{ kind, venue, role, cash, amount, token: address }, [title]] = [entry, partsOf(entry)];
        const token = tokens.find((each) => each.address === address);
        if (token && kind === "payout" && cash > 0n) announce(`You were paid ${formatMoney(cash, token)}`, title);
        if (token && kind === "trade" && venue === "book" && role !== "taker")
          announce(`Your order was matched for ${formatMoney(amount, token, "up")}`, title);
      },
    };
  }, [feed, queries, tokens, announce]);
  return null;
}
