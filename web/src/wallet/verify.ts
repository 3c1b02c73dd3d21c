// The relayer says what each bet is called. Before anything is signed, the chain must say the same.
import { buildMatch, type Market, SbetError, type SportsEvent } from "../../../sdk";
import { ETH, type Token } from "../core/money";
import type { Subject } from "../core/subjects";
import type { Session } from "./session";

export async function verifySubject(session: Session, subject: Subject): Promise<void> {
  if (subject.kind === "match") return requireSame("bet", subject.match.matchId, buildMatch(subject.match).matchId);
  if (subject.kind === "event") {
    const real = await (await session.sports()).get(subject.event.eventId);
    // Its lister may have added lines since.
    const lines = real.lines.slice(0, subject.event.lines.length);
    return requireSame("event", termsOfEvent(subject.event), termsOfEvent({ ...real, lines }));
  }
  const real = await (await session.markets()).get(subject.market.marketId);
  requireSame("market", termsOfMarket(subject.market), termsOfMarket(real));
}

/** With the wrong decimals, a stake of 10 could be one of millions. */
export async function verifyToken(session: Session, token: Token): Promise<void> {
  if (token.address === ETH.address) return requireSame("token", [token.decimals, token.symbol], [18, "ETH"]);
  const erc20 = session.erc20(token.address);
  // Some tokens give their symbol as bytes32, and then the relayer has none.
  const [decimals, symbol] = await Promise.all([erc20.decimals(), token.symbol && erc20.symbol()]);
  requireSame("token", [token.decimals, token.symbol], [decimals, symbol]);
}

export function requireSame(what: string, shown: unknown, real: unknown): void {
  const [first, second] = [shown, real].map((terms) =>
    JSON.stringify(terms, (_, value) => (["bigint", "number"].includes(typeof value) ? `${value}` : value)),
  );
  if (first !== second)
    throw new SbetError(
      "NOT_AS_SHOWN",
      `The chain's record of this ${what} differs from what this page shows, so nothing was signed. Reload the page, and tell the operator if it still does.`,
    );
}

function termsOfEvent(event: SportsEvent): unknown {
  const { league, home, away, startsAt, deadline, lister, graders, quorum } = event;
  const lines = event.lines.map(({ kind, points, matchId }) => [kind, points, matchId]);
  return [league, home, away, startsAt, deadline, lister, graders, quorum, lines];
}

function termsOfMarket(market: Market): unknown {
  const { question, token, creator, graders, quorum, council, voidRule, expiryTime, disputeBond } = market;
  const outcomes = market.outcomes.map(({ label, matchId }) => [label, matchId]);
  const answer = market.winningOutcome;
  return [question, token, creator, graders, quorum, council, voidRule, expiryTime, disputeBond, outcomes, answer];
}
