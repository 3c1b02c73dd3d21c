import type { UseQueryResult } from "@tanstack/react-query";
import { type Instrument, type OptionAccount, optionMark, type OptionMarket } from "../../../sdk";
import type { Token } from "../core/money";
import { useChainQuery } from "../wallet/useWallet";

export interface MarginAccount extends OptionAccount {
  token: Token;
  markets: OptionMarket[];
}

/** All of it is read from the chain, so it needs no relayer, and takes none at its word about the token. */
export function useMarginAccount(): UseQueryResult<MarginAccount> {
  return useChainQuery(
    "margin account",
    async (session) => {
      const options = await session.options();
      const [account, token] = await Promise.all([
        options.getAccount(session.account),
        session.readToken(options.token.address),
      ]);
      // Markets are only ever added, so this has every one in which the account has a position.
      return { ...account, token, markets: await options.markets() };
    },
    8_000,
  );
}

/** Unset while the market has no usable price. */
export function markOf(option: Instrument, market: OptionMarket | undefined, now: number): bigint | undefined {
  const secondsLeft = option.expiry > now ? option.expiry - BigInt(now) : 0n;
  return market?.spot && optionMark(market.spot, { ...option, secondsLeft, vol: market.vol });
}

export function isSameOption(a: Instrument, b: Instrument): boolean {
  return (["marketId", "expiry", "strike", "isCall"] as const).every((name) => a[name] === b[name]);
}
