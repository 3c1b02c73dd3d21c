import { useChainQuery } from "../wallet/useWallet";
import { useConfig } from "./context";
import { ETH, type Token } from "./money";
import { usePreference } from "./preferences";

/** The token that the reader bets in, where there is a choice. */
export function useBetToken(): Token {
  const [{ tokens }, preferred] = [useConfig(), usePreference("token")];
  return tokens.find(({ address }) => address === preferred) ?? tokens[0];
}

/** Finds one of the tokens that the operator allows. A market can be in any other. */
export function useTokens(): (address: string) => Token | undefined {
  const { tokens } = useConfig();
  return (address) => tokens.find((token) => token.address === address);
}

/** Follows the symbol of any other token, which could be named after one of the operator's. */
export const UNLISTED = " (unlisted)";
/** The symbol of a token of which nothing is known yet. */
export const BASE_UNITS = "base units";

/** For what an account already holds, which must show even if the relayer does not list its token, or is away. */
export function useHeldToken(address: string): Token {
  const listed = useTokens()(address) ?? (address === ETH.address ? ETH : undefined);
  const isListKnown = useConfig().tokens.length > 0;
  const { data } = useChainQuery(
    `token ${address}`,
    listed ? undefined : (session) => session.readToken(address),
    Infinity,
  );
  if (listed) return listed;
  return data
    ? { ...data, symbol: data.symbol + (isListKnown ? UNLISTED : "") }
    : { address, symbol: BASE_UNITS, decimals: 0 };
}
