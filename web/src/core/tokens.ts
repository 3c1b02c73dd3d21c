import { useConfig } from "./context";
import type { Token } from "./money";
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

/** For what an account already holds, which must show even if its token is no longer allowed. */
export function useHeldToken(address: string): Token {
  return useTokens()(address) ?? { address, symbol: "base units of another token", decimals: 0 };
}
