import type { ReactNode } from "react";
import type { Prices } from "../../../sdk";
import { nameOf, type Selection, type Side, SIDE_NAMES, titleOf } from "../core/subjects";
import { useTokens } from "../core/tokens";
import { usePick } from "../slip/pick";
import { Figure, useOddsText } from "../ui/Text";
import { useBestPrice } from "./useBook";

interface Props {
  selection: Selection & { prices: Prices };
  side: Side;
  /** Above the odds, where no heading says what they are for. */
  caption?: string;
  /** Whether to show how much can be staked at them. */
  hasStake?: boolean;
}

/** Live odds, which open the bet slip. With none on offer, the reader can still ask for a price. */
export function OddsButton({ selection, side, caption, hasStake }: Props): ReactNode {
  const [pick, oddsText, token] = [usePick(), useOddsText(), useTokens()(selection.token)];
  const { price, stake } = useBestPrice(selection, side, selection.prices);
  const odds = price ? oddsText(price) : undefined;
  return (
    <button
      className={`odds ${side}`}
      aria-label={`${SIDE_NAMES[side]} ${nameOf(selection)} ${odds ? `at ${odds}` : "at your own odds"}, ${titleOf(selection.subject)}`}
      onClick={() => pick({ selection, side, isOwnPrice: !price })}
    >
      {caption && <small>{caption}</small>}
      <strong>{odds ?? "–"}</strong>
      {hasStake && token && stake !== undefined && (
        <small>
          <Figure amount={stake} token={token} />
        </small>
      )}
    </button>
  );
}
