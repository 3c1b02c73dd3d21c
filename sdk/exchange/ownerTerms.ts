import type { BigNumberish } from "ethers";
import type { SBET } from "../../typechain-types";
import { SbetError } from "../core/errors";
import { flag, uint } from "../core/input";
import { isResolverMatch } from "./match";
import { priceFeedWarning } from "./priceFeeds";

export interface OwnerTermsConsent {
  /** Allows a match whose feed or recovery terms the exchange's owner chose. Read them first. */
  acceptOwnerTerms?: boolean;
}

/** The accepted terms whose feed has been looked at. */
const examined = new Set<string>();

/** The owner's terms decide who wins, so betting under them takes consent. */
export async function requireConsent(
  exchange: SBET,
  matchId: BigNumberish,
  { acceptOwnerTerms }: OwnerTermsConsent,
): Promise<{ termsSetAt: bigint }> {
  const isAccepted = flag("acceptOwnerTerms", acceptOwnerTerms ?? undefined);
  const id = uint("matchId", matchId);
  const state = await exchange.getMatchState(id);
  if (state.termsSetAt === 0n || state.committed || isResolverMatch(id)) return state;
  if (isAccepted) return warnOnce(exchange, id, state.termsSetAt).then(() => state);

  const refusal =
    "The exchange's owner chose this match's feed or recovery terms. Replace them with commitRecovery, or read them and pass acceptOwnerTerms.";
  const warning = await priceFeedWarning(exchange, id).catch(() => undefined);
  throw new SbetError("OWNER_TERMS", warning ? `${refusal} Warning: ${warning}` : refusal);
}

/** A program that accepts every match's terms never sees the refusal. Its bet goes ahead, even if the feed is unread. */
async function warnOnce(exchange: SBET, matchId: bigint, termsSetAt: bigint): Promise<void> {
  const terms = `${exchange.target} ${matchId} ${termsSetAt}`;
  if (examined.has(terms)) return;
  examined.add(terms);
  const warning = await priceFeedWarning(exchange, matchId).catch(() => void examined.delete(terms));
  if (warning) console.warn(`Warning: ${warning}`);
}
