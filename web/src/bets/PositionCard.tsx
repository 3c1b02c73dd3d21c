import { type ReactNode, useState } from "react";
import type { AccountPosition } from "../../../sdk";
import { isTrading, type Subject } from "../core/subjects";
import { BASE_UNITS, useHeldToken } from "../core/tokens";
import { SettleButton } from "../events/SettleButton";
import { statusOf as statusOfEvent } from "../events/status";
import { SettlePriceBet } from "../markets/SettlePriceBet";
import { statusOf as statusOfMarket, statusOfPriceBet } from "../markets/status";
import { Fact, Money, Odds, Profit } from "../ui/Text";
import { BetCard } from "./BetCard";
import { CashOutDialog } from "./CashOutDialog";
import { oddsOf, payoutOf, sideOf, waitingOf } from "./holdings";

/** @param isOnItsPage That page has the rest: who decides it, and how to settle it. */
export function PositionCard({
  position,
  isOnItsPage,
}: {
  position: AccountPosition;
  isOnItsPage?: boolean;
}): ReactNode {
  const [token, side] = [useHeldToken(position.token), sideOf(position)];
  const [isSelling, setSelling] = useState(false);
  const { state, cost, paid, value, profit } = position;
  const isUndecided = state === "open" || (state === "closed" && value > 0n);
  // Shares cannot be turned into money until their token's decimals are known.
  const hasReturn = state === "open" && (position.venue === "book" || token.symbol !== BASE_UNITS);
  const row = (name: string, amount: bigint, round?: "up"): ReactNode => (
    <Fact name={name}>
      <Money amount={amount} token={token} round={round} />
    </Fact>
  );
  return (
    <BetCard
      bet={position}
      side={side}
      tag={(subject) => tagOf(position, subject)}
      isUndecided={isUndecided && !isOnItsPage}
    >
      {(subject) => (
        <>
          <div className="spread">
            <dl className="figures">
              {cost > 0n && position.size !== 0n && row("Cost, with fees", cost, state === "open" ? "up" : undefined)}
              {hasReturn && cost > 0n && (
                <Fact name="Odds, after fees">
                  <Odds price={oddsOf(position, token)} />
                </Fact>
              )}
              {hasReturn && row("Returns if it wins", payoutOf(position, token))}
              {isUndecided && waitingOf(position) > 0n && row("Waits for the result", waitingOf(position))}
              {state === "claimable" && row("To claim", value)}
              {state === "settled" && row("Paid", paid)}
              {state !== "open" && (
                <Fact name="Profit">
                  <Profit amount={profit} token={token} />
                </Fact>
              )}
            </dl>
            {hasReturn && subject && isTrading(subject) && (
              <button onClick={() => setSelling(true)}>{position.venue === "amm" ? "Sell" : "Cash out"}</button>
            )}
          </div>
          {isSelling && subject && (
            <CashOutDialog position={position} subject={subject} onClose={() => setSelling(false)} />
          )}
          {isUndecided && !isOnItsPage && subject?.kind === "event" && <SettleButton event={subject.event} />}
          {isUndecided && !isOnItsPage && subject?.kind === "price" && <SettlePriceBet bet={subject.bet} />}
        </>
      )}
    </BetCard>
  );
}

function tagOf({ state, venue }: AccountPosition, subject: Subject): string | undefined {
  if (state === "closed") return "Cashed out";
  if (subject.kind === "market" && isTrading(subject)) return venue === "amm" ? "Market maker" : "Order book";
  if (subject.kind === "match" || isTrading(subject)) return undefined;
  if (subject.kind === "price") return statusOfPriceBet(subject.bet);
  return subject.kind === "event" ? statusOfEvent(subject.event) : statusOfMarket(subject.market);
}
