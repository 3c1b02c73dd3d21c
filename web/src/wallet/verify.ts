// The relayer says what each bet is called. Before anything is signed, the chain must say the same.
import { Contract } from "ethers";
import { buildMatch, type ListedPriceBet, type Market, SbetError, type SportsEvent } from "../../../sdk";
import { ETH, type Token } from "../core/money";
import type { Subject } from "../core/subjects";
import { UNLISTED } from "../core/tokens";
import type { Session } from "./session";

const TREASURY = ["function tradeTerms(address) view returns (bool, uint256, bool)"];
const FEED = ["function description() view returns (string)", "function decimals() view returns (uint8)"];

export async function verifySubject(session: Session, subject: Subject): Promise<void> {
  if (subject.kind === "price") return verifyPriceBet(session, subject.bet);
  if (subject.kind === "match") {
    const { matchId } = buildMatch(subject.match);
    // Until its terms are committed, the exchange's owner can set others.
    const { committed } = await (await session.exchange()).contract.getMatchState(matchId);
    return requireSame("bet", [subject.match.matchId, true], [matchId, committed]);
  }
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
  const { decimals, symbol } = await session.readToken(token.address);
  requireSame("token", [token.decimals, token.symbol.replace(UNLISTED, "")], [decimals, symbol]);
}

/** Anyone can make a token with another's symbol, and a market in it. Only the exchange's own list tells them apart. */
export async function verifyAllowed(session: Session, token: Token): Promise<void> {
  const [treasury] = await Promise.all([(await session.exchange()).contract.treasury(), verifyToken(session, token)]);
  const [isAllowed] = await new Contract(treasury, TREASURY, session.provider).tradeTerms(token.address);
  requireSame("token", true, isAllowed);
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

async function verifyPriceBet(session: Session, shown: ListedPriceBet): Promise<void> {
  const bet = await (await session.priceBets()).get(shown.matchId);
  const feed = new Contract(bet.feed, FEED, session.provider);
  const [ownName, decimals] = await Promise.all([feed.description(), feed.decimals()]);
  const description = ownName === shown.description ? ownName : await nameAsMarket(session, bet.feed);
  requireSame("bet", termsOfPriceBet(shown), termsOfPriceBet({ ...bet, description, decimals }));
}

/** The relayer names an options market's feed after that market. */
async function nameAsMarket(session: Session, feed: string): Promise<string | undefined> {
  const markets = "OptionsExchange" in session.deployment.contracts ? await (await session.options()).markets() : [];
  const market = markets.find((each) => each.feed === feed);
  return market && `${market.symbol} / USD`;
}

function termsOfPriceBet(bet: Partial<ListedPriceBet>): unknown {
  return (["feed", "description", "price", "decimals", "time", "closesAt", "maxAge"] as const).map((name) => bet[name]);
}

function termsOfEvent(event: SportsEvent): unknown {
  const names = [
    "league",
    "home",
    "away",
    "startsAt",
    "firstStartsAt",
    "deadline",
    "settlesAt",
    "revision",
    "lister",
    "graders",
    "quorum",
  ] as const;
  return [names.map((name) => event[name]), event.lines.map(({ kind, points, matchId }) => [kind, points, matchId])];
}

function termsOfMarket(market: Market): unknown {
  const terms = [
    "question",
    "resolutionSource",
    "token",
    "resolutionTime",
    "expiryTime",
    "voidRule",
    "winningOutcome",
  ] as const;
  const deciders = ["creator", "graders", "quorum", "council", "disputeBond"] as const;
  return [
    [...terms, ...deciders].map((name) => market[name]),
    market.outcomes.map(({ label, matchId }) => [label, matchId]),
  ];
}
