import { ZeroAddress } from "ethers";
import type { View } from "../chain/view";
import { Refusal } from "../core/refusal";
import type { Database } from "../store/database";
import { findListing, type Listing } from "./queries/listings";

/** A match that is not found is not remembered, as it can be listed at any moment. */
export function requireListing(db: Database, view: View, matchId: bigint): Promise<Listing> {
  const find = async (): Promise<Listing> => {
    const listing = await findListing(db, matchId);
    if (listing) return listing;
    throw new Refusal("UNKNOWN_MATCH", "The match is not in /v1/events, /v1/matches, /v1/markets or /v1/price-bets.", {
      matchId,
    });
  };
  return view.ask(`listing ${matchId}`, find, false);
}

/** A book's token: the one asked for, or else its market's, or else the first that is allowed. */
export async function tokenOf(db: Database, view: View, matchId: bigint, asked?: string): Promise<string> {
  return asked ?? (await requireListing(db, view, matchId)).outcome?.token ?? firstToken(view);
}

export async function firstToken(view: View): Promise<string> {
  return (await view.tokens())[0]?.address ?? ZeroAddress;
}
