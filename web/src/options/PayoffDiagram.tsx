import type { ReactNode } from "react";
import { optionOutlook, optionProfitAt, type PricedOption } from "../../../sdk";
import type { Token } from "../core/money";
import { Profit } from "../ui/Text";
import { formatSpot, inToken } from "./words";

interface Props {
  trade: PricedOption;
  symbol: string;
  spot?: bigint;
  token: Token;
}

const [WIDTH, TOP, BOTTOM, HEIGHT] = [320, 16, 96, 116];

const ascending = (values: bigint[]): bigint[] => [...new Set(values)].sort((a, b) => (a < b ? -1 : 1));

/** Profit against the price at expiry, as a picture and as a table. */
export function PayoffDiagram({ trade, symbol, spot, token }: Props): ReactNode {
  const { breakEven } = optionOutlook(trade);
  const marked = ascending([trade.strike, breakEven, spot].filter((price) => price !== undefined));
  const [first, last] = [marked[0], marked[marked.length - 1]];
  const room = (last - first) / 2n + trade.strike / 10n;
  const [low, high] = [first > room ? first - room : 0n, last + room];
  const profits = ascending([0n, optionProfitAt(low, trade), optionProfitAt(high, trade)]);

  const x = (price: bigint): number => place(price, [low, high], [0, WIDTH]);
  const y = (profit: bigint): number => place(profit, [profits[0], profits[profits.length - 1]], [BOTTOM, TOP]);
  const line = [low, trade.strike, high].map((price) => `${x(price)},${y(optionProfitAt(price, trade))}`).join(" ");
  const zero = y(0n);
  const gainsAbove = trade.isCall === trade.size > 0n;
  const summary =
    breakEven === undefined
      ? `This ${gainsAbove ? "gains" : "loses"} at any price`
      : `This gains if ${symbol} ends ${gainsAbove ? "above" : "below"} ${formatSpot(breakEven)}, and loses otherwise`;
  const band = (tone: string, from: number, to: number): ReactNode => (
    <svg className={tone} y={from} height={to - from} viewBox={`0 ${from} ${WIDTH} ${to - from}`}>
      <polygon points={`0,${zero} ${line} ${WIDTH},${zero}`} />
      <polyline points={line} />
    </svg>
  );

  return (
    <div className="payoff">
      <svg role="img" aria-label={`Profit at expiry. ${summary}.`} viewBox={`0 0 ${WIDTH} ${HEIGHT}`}>
        <line x2={WIDTH} y1={zero} y2={zero} />
        {band("gain", 0, zero)}
        {band("loss", zero, HEIGHT)}
        {spot !== undefined && (
          <>
            <line className="now" x1={x(spot)} x2={x(spot)} y1={TOP - 2} y2={BOTTOM + 4} />
            <text x={x(spot)} y={TOP - 6} textAnchor="middle">
              Now
            </text>
          </>
        )}
        <text y={HEIGHT - 3}>{formatSpot(low)}</text>
        <text x={WIDTH / 2} y={HEIGHT - 3} textAnchor="middle">
          {symbol} at expiry
        </text>
        <text x={WIDTH} y={HEIGHT - 3} textAnchor="end">
          {formatSpot(high)}
        </text>
      </svg>
      <details>
        <summary>{summary}</summary>
        <table>
          <thead>
            <tr>
              <th>{symbol} at expiry</th>
              <th>Profit</th>
            </tr>
          </thead>
          <tbody>
            {ascending([low, ...marked, high]).map((price) => (
              <tr key={price}>
                <td className="figure">{formatSpot(price)}</td>
                <td>
                  <Profit amount={inToken(optionProfitAt(price, trade), token)} token={token} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </details>
    </div>
  );
}

/** Only the pixel is a `number`. */
function place(value: bigint, [least, most]: [bigint, bigint], [from, to]: [number, number]): number {
  return most === least ? from : from + Number(((value - least) * BigInt(to - from)) / (most - least));
}
