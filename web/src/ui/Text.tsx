import { type ReactNode, useCallback } from "react";
import { formatOdds, MAX_PRICE } from "../../../sdk";
import { useSite } from "../core/context";
import { exactAmount, formatAmount, formatMoney, type Rounding, type Token } from "../core/money";
import { usePreference } from "../core/preferences";
import { plain, shortAddress } from "../core/text";

/** Anyone's text. */
export function Text({ children }: { children: string }): ReactNode {
  return <bdi>{plain(children)}</bdi>;
}

interface Amount {
  amount: bigint;
  token: Token;
}

export function Money({ amount, token, round }: Amount & { round?: Rounding }): ReactNode {
  return (
    <span className="figure" title={amount < 0n ? undefined : exactAmount(amount, token)}>
      {formatMoney(amount, token, round)}
    </span>
  );
}

/** Without the symbol, for a column that has it in its heading. */
export function Figure({ amount, token }: Amount): ReactNode {
  return <span className="figure">{formatAmount(amount, token)}</span>;
}

export function Profit({ amount, token }: Amount): ReactNode {
  const text = formatMoney(amount, token);
  const tone = /^[0.]+\s/.test(text) ? "" : amount > 0n ? "gain" : "loss";
  return (
    <span className={`figure ${tone}`}>
      {tone === "gain" && "+"}
      {text}
    </span>
  );
}

/** In the reader's form. An AMM's price can round to a certainty, which has no odds. */
export function useOddsText(): (price: bigint) => string {
  const format = usePreference("odds");
  return useCallback((price) => (price > 0n && price < MAX_PRICE ? formatOdds(price, format) : "–"), [format]);
}

export function Odds({ price }: { price: bigint }): ReactNode {
  return <span className="figure">{useOddsText()(price)}</span>;
}

/** An AMM's price, as a percentage whatever the reader's form of odds. */
export function Chance({ price }: { price?: bigint }): ReactNode {
  return (
    price !== undefined &&
    price > 0n &&
    price < MAX_PRICE && <small className="figure">{formatOdds(price, "percent")} chance</small>
  );
}

export function Address({ address }: { address: string }): ReactNode {
  const { explorerUrl } = useSite();
  if (!explorerUrl) return <code className="address">{address}</code>;
  return (
    <a href={`${explorerUrl}/address/${encodeURIComponent(address)}`} target="_blank" rel="noreferrer" title={address}>
      <code>{shortAddress(address)}</code>
    </a>
  );
}

/** A row of a `dl`. */
export function Fact({ name, isMain, children }: { name: string; isMain?: boolean; children: ReactNode }): ReactNode {
  return (
    <div className={isMain ? "main" : undefined}>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </div>
  );
}
