import type { ReactNode } from "react";
import { type OptionOffer, optionOutlook, optionProfitAtMark, type OptionTradePreview } from "../../../sdk";
import { formatMoney, type Rounding } from "../core/money";
import { Fact, Money } from "../ui/Text";
import { useChainTime } from "../wallet/useWallet";
import { PayoffDiagram } from "./PayoffDiagram";
import { Liquidation } from "./Risks";
import { isSameOption, type MarginAccount, markOf } from "./useMarginAccount";
import { formatHealth, formatSpot, inCash, inToken } from "./words";

interface Props {
  offer: OptionOffer;
  preview: OptionTradePreview;
  account: MarginAccount;
}

/** Only the premium is the relayer's word. The rest comes from it and from the chain. */
export function TradeSummary({ offer, preview: { before, after, refusal }, account }: Props): ReactNode {
  const [{ token, markets, positions }, { size }] = [account, offer];
  const market = markets.find(({ marketId }) => marketId === offer.marketId);
  const trade = { ...offer, premium: inCash(offer.premium, token) };
  const { breakEven, maxLoss, maxProfit } = optionOutlook(trade);
  const held = positions.find((position) => isSameOption(position, offer))?.size ?? 0n;
  const onlyCloses = size > 0n ? held <= -size : held >= -size;

  const mark = markOf(offer, market, useChainTime());
  const worth =
    mark === undefined ? undefined : optionProfitAtMark(mark, { size: size > 0n ? size : -size, basis: 0n });
  const isPoor = worth !== undefined && (size > 0n ? trade.premium * 4n > worth * 5n : trade.premium * 4n < worth * 3n);
  const money = (cash: bigint | undefined, round?: Rounding): ReactNode =>
    cash === undefined ? "No limit" : <Money amount={inToken(cash, token, round)} token={token} round={round} />;

  return (
    <>
      <dl className="facts">
        <Fact name={size > 0n ? "Premium that you pay" : "Premium that you get"} isMain>
          {money(trade.premium, size > 0n ? "up" : "down")}
        </Fact>
        {!onlyCloses && (
          <>
            <Fact name="Break-even">{breakEven === undefined ? "None" : formatSpot(breakEven)}</Fact>
            <Fact name="Most you can lose">{money(maxLoss, "up")}</Fact>
            <Fact name="Most you can gain">{money(maxProfit)}</Fact>
          </>
        )}
        <Fact name="Margin held after">{money(after.initial, "up")}</Fact>
        <Fact name="Health">
          {formatHealth(before.healthFactor)} now, {refusal ? "too low" : formatHealth(after.healthFactor)} after
        </Fact>
      </dl>
      {isPoor && (
        <p className="notice warning">
          This is a poor price. At the mark, it is worth {formatMoney(inToken(worth, token), token)}.
        </p>
      )}
      {size < 0n && !onlyCloses && <Liquidation />}
      {!onlyCloses && market && <PayoffDiagram trade={trade} symbol={market.symbol} spot={market.spot} token={token} />}
      {held !== 0n && (
        <p className="quiet">
          {onlyCloses
            ? `This closes ${held === -size ? "" : "part of "}your position.`
            : "The gain and loss are of this trade alone, without what you already hold."}
        </p>
      )}
    </>
  );
}
