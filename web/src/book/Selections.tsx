import { type ReactNode, useState } from "react";
import { isTrading, nameOf, selectionsOf, type Subject } from "../core/subjects";
import { useHeldToken } from "../core/tokens";
import { Select } from "../ui/Fields";
import { Chance, Money } from "../ui/Text";
import { Depth } from "./Depth";
import { OddsButton } from "./OddsButton";
import { PriceChart } from "./PriceChart";
import { RecentTrades } from "./RecentTrades";

interface Props {
  subject: Subject;
  /** What stands in place of a selection's odds once betting has closed. */
  resultOf?(matchId: bigint): string | undefined;
}

/** Everything that can be bet on in an event or a market, and the trading in one of them. */
export function Selections({ subject, resultOf }: Props): ReactNode {
  const [all, isOpen] = [selectionsOf(subject), isTrading(subject)];
  const [chosen, choose] = useState("");
  const shown = all.find(({ matchId }) => `${matchId}` === chosen) ?? all[0];
  const token = useHeldToken(shown.token);
  return (
    <>
      <section className="card" aria-label="Prices">
        <table className="lines">
          <thead>
            <tr>
              <th>Selection</th>
              <th>{isOpen ? "Back" : "Result"}</th>
              {isOpen && <th>Lay</th>}
            </tr>
          </thead>
          <tbody>
            {all.map((selection) => (
              <tr key={selection.matchId}>
                <th scope="row">
                  {nameOf(selection)}
                  {isOpen && <Chance price={selection.prices.price} />}
                  {selection.prices.volume > 0n && (
                    <small>
                      <Money amount={selection.prices.volume} token={token} /> traded
                    </small>
                  )}
                </th>
                {isOpen ? (
                  (["long", "short"] as const).map((side) => (
                    <td key={side}>
                      <OddsButton selection={selection} side={side} hasStake />
                    </td>
                  ))
                ) : (
                  <td>{resultOf?.(selection.matchId) ?? "–"}</td>
                )}
              </tr>
            ))}
          </tbody>
        </table>
        {isOpen && <p className="quiet">Back a selection to win if it happens. Lay it to win if it does not.</p>}
      </section>

      <section className="card stack" aria-label="Trading">
        {all.length > 1 && (
          <Select
            label="Trading in"
            value={`${shown.matchId}`}
            options={all.map((each) => [`${each.matchId}`, nameOf(each)])}
            onChange={choose}
          />
        )}
        <PriceChart selection={shown} />
        <div className="halves">
          {isOpen && <Depth selection={shown} />}
          <RecentTrades selection={shown} />
        </div>
      </section>
    </>
  );
}
