// The slip's fields, and the choice that they add up to.
import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { type OddsFormat, priceFromOdds } from "../../../sdk";
import { ownPrice } from "../book/useBook";
import { useConfig, useRelayer, useSite } from "../core/context";
import { ETH, formatMoney, parseAmount, type Token } from "../core/money";
import { usePreference } from "../core/preferences";
import type { Side } from "../core/subjects";
import { DAY } from "../core/time";
import { useHeldToken } from "../core/tokens";
import { readField } from "../core/typing";
import { useOddsText } from "../ui/Text";
import { type Sponsorship, useSponsorship } from "../wallet/Sponsorship";
import { NOBODY, useBalance, useWallet } from "../wallet/useWallet";
import { type Choice, leastRest } from "./offer";
import type { Pick } from "./pick";

export interface Form {
  side: Side;
  stake: string;
  isOwnPrice: boolean;
  /** The exact price behind the odds, which are rounded, until the reader types others. */
  price?: bigint;
  /** With the form in which they were written: "5" means one price as a decimal, and another as a fraction. */
  odds?: { text: string; format: OddsFormat };
  payWith: string;
  keepSeconds: number;
  isUnlimited: boolean;
}

export interface Slip {
  form: Form;
  change(fields: Partial<Form>): void;
  typeOdds(text: string): void;
  token: Token;
  odds: string;
  balance?: bigint;
  /** The tokens that it can be paid with, its own first. */
  payments: Token[];
  sponsorship: Sponsorship;
  problems: { stake?: string; odds?: string };
  /** Unset until the fields make a bet. */
  choice?: Choice;
}

export function useSlip({ selection, ...start }: Pick): Slip {
  const [relayer, { limits }, { deployment }, { account }] = [useRelayer(), useConfig(), useSite(), useWallet()];
  const [token, format, oddsText] = [useHeldToken(selection.token), usePreference("odds"), useOddsText()];
  const [form, setForm] = useState<Form>({
    ...start,
    stake: "",
    payWith: token.address,
    keepSeconds: DAY,
    isUnlimited: false,
  });
  const sponsorship = useSponsorship(token.address);

  const { data: swappable = [] } = useQuery({
    queryKey: ["swap tokens"],
    queryFn: async () => [ETH, ...(await relayer.swapTokens()).filter(({ isAvailable }) => isAvailable)],
    ...{ enabled: "SwapAndBet" in deployment.contracts, staleTime: 60_000 },
  });
  // An order that waits is paid for later, from the wallet, and the sponsor takes no swaps.
  const others =
    form.isOwnPrice || sponsorship.isOn ? [] : swappable.filter(({ address }) => address !== token.address);
  const payWith = others.find(({ address }) => address === form.payWith);
  const balance = useBalance(token.address);

  const amount = readField(form.stake, (text) => parseAmount(text, token));
  const price =
    form.odds === undefined
      ? { value: form.price }
      : readField(form.odds.text, (text) => priceFromOdds(text, form.odds?.format));
  const limit = form.isOwnPrice && price.value !== undefined ? ownPrice(price.value, form.side) : undefined;
  const needed = (amount.value ?? 0n) + (sponsorship.isOn ? (sponsorship.relayFee ?? 0n) : 0n);
  const shortage =
    amount.value && !payWith && balance !== undefined && balance < needed
      ? `This needs ${formatMoney(needed, token, "up")}, and you have ${formatMoney(balance, token)}.${others.length > 0 ? " Lower it, or pay with something else." : ""}`
      : undefined;

  const isWhole = !shortage && (!form.isOwnPrice || limit !== undefined);
  const choiceOf = (stake: bigint): Choice => ({
    ...{
      selection,
      side: form.side,
      account: account ?? NOBODY,
      amount: stake,
      limit,
      payWith,
      isSponsored: sponsorship.isOn,
    },
    // An order draws on an approval of the exchange, which takes ETH.
    minRest: form.isOwnPrice && !sponsorship.isOn ? leastRest(stake, token, limits.minOrderMilli) : undefined,
  });
  return {
    ...{ form, token, balance, sponsorship, payments: [token, ...others] },
    change: (fields) => setForm((old) => ({ ...old, ...fields })),
    odds: form.odds?.format === format ? form.odds.text : price.value === undefined ? "" : oddsText(price.value),
    typeOdds: (text) => setForm((old) => ({ ...old, odds: { text, format } })),
    problems: { stake: amount.problem ?? shortage, odds: price.problem },
    choice: isWhole && amount.value !== undefined ? choiceOf(amount.value) : undefined,
  };
}

export function keyOf({ selection, side, account, amount, limit, payWith, isSponsored }: Choice): string {
  return [selection.matchId, selection.token, side, account, amount, limit, payWith?.address, isSponsored].join();
}
