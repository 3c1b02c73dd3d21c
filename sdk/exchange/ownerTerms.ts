import type { BigNumberish } from "ethers";
import type { SBET } from "../../typechain-types";
import { SbetError } from "../core/errors";
import { flag, uint } from "../core/input";
import { isResolverMatch } from "./match";

export interface OwnerTermsConsent {
  /** Allows a match whose feed or recovery terms the exchange's owner chose. Read them first. */
  acceptOwnerTerms?: boolean;
}

/** The owner's terms decide who wins, so betting under them takes consent. */
export async function requireConsent(
  exchange: SBET,
  matchId: BigNumberish,
  { acceptOwnerTerms }: OwnerTermsConsent,
): Promise<{ termsSetAt: bigint }> {
  const isAccepted = flag("acceptOwnerTerms", acceptOwnerTerms ?? undefined);
  const state = await exchange.getMatchState(uint("matchId", matchId));
  if (state.termsSetAt === 0n || state.committed || isResolverMatch(BigInt(matchId)) || isAccepted) return state;
  throw new SbetError(
    "OWNER_TERMS",
    "The exchange's owner chose this match's feed or recovery terms. Replace them with commitRecovery, or read them and pass acceptOwnerTerms.",
  );
}
