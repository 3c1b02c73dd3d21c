import type { ReactNode } from "react";
import { ownPrice } from "../book/useBook";
import type { Token } from "../core/money";
import { whatAVoidDoes } from "../core/trust";
import { Fact, Money, Profit, useOddsText } from "../ui/Text";
import { type Choice, graderFeeOf, type Offer, profitOf, worstPriceOf } from "./offer";

interface Props {
  choice: Choice;
  offer: Offer;
  token: Token;
}

/** All that a bet costs and pays. */
export function OfferSummary({ choice, offer, token }: Props): ReactNode {
  const { selection, side, payWith } = choice;
  const { quote, rest, relayFee, maxPayment } = offer;
  const oddsText = useOddsText();
  const oddsOf = (price: bigint): string => oddsText(ownPrice(price, side));
  const graderFee = graderFeeOf(selection, offer);
  const row = (name: string, amount: bigint, round?: "up"): ReactNode => (
    <Fact name={name}>
      <Money amount={amount} token={token} round={round} />
    </Fact>
  );
  const legs = [...(quote?.legs ?? []), { venue: "book", payout: rest.payout, cost: rest.stake, fee: 0n } as const];
  return (
    <>
      <dl className="facts">
        {row("Stake", offer.cost, "up")}
        {rest.stake > 0n && row("Matched now", quote?.cost ?? 0n, "up")}
        {rest.stake > 0n && row("Left on the book", rest.stake)}
        {quote?.fee ? row("Fee, in the stake", quote.fee, "up") : <Fact name="Fee">None</Fact>}
        {relayFee > 0n && row("Fee for sending, on top", relayFee, "up")}
        {payWith && maxPayment !== undefined && (
          <Fact name="You pay at most">
            <Money amount={maxPayment} token={payWith} round="up" />
          </Fact>
        )}
        {quote && rest.stake === 0n && oddsOf(quote.averagePrice) !== oddsOf(quote.worstPrice) && (
          <Fact name="Average odds">{oddsOf(quote.averagePrice)}</Fact>
        )}
        <Fact name="Worst odds">{oddsOf(worstPriceOf(offer))}</Fact>
        <Fact name="Return if you win" isMain>
          <Money amount={offer.payout} token={token} />
        </Fact>
        {quote && offer.minPayout < quote.payout && row("Or at the least", offer.minPayout)}
        {graderFee > 0n && row("Graders' fee, from the return", graderFee, "up")}
        <Fact name="Profit">
          <Profit amount={profitOf(offer, graderFee)} token={token} />
        </Fact>
      </dl>
      <p className="quiet">
        {whatAVoidDoes(
          selection,
          side,
          token,
          legs.filter(({ payout }) => payout > 0n),
        )}
        {quote &&
          quote.legs.length > 1 &&
          " For a better price it is split between the order book and the market maker, so My bets shows it in two parts."}
        {rest.stake > 0n &&
          " What is left on the book stays in your wallet until someone takes it, which may never happen."}
      </p>
    </>
  );
}
