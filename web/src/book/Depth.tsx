import type { ReactNode } from "react";
import { nameOf, type Selection, SIDE_NAMES } from "../core/subjects";
import { useHeldToken } from "../core/tokens";
import { usePick } from "../slip/pick";
import { Money, useOddsText } from "../ui/Text";
import { levelsOf, useBook } from "./useBook";

const LEVELS = 6;

export function Depth({ selection }: { selection: Selection }): ReactNode {
  const [book, token, pick, oddsText] = [useBook(selection), useHeldToken(selection.token), usePick(), useOddsText()];
  return (
    <div>
      <h2>Depth</h2>
      <div className="depth">
        {(["long", "short"] as const).map((side) => {
          const levels = book && levelsOf(book, side).slice(0, LEVELS);
          return (
            <div key={side} role="group" aria-label={`To ${SIDE_NAMES[side].toLowerCase()}`}>
              <h3>To {SIDE_NAMES[side].toLowerCase()}</h3>
              {levels?.map(({ price, stake }) => (
                <button
                  key={price}
                  className={`odds ${side}`}
                  title={`${SIDE_NAMES[side]} ${nameOf(selection)} at these odds or better`}
                  onClick={() => pick({ selection, side, price, isOwnPrice: true })}
                >
                  <strong>{oddsText(price)}</strong>
                  <small>
                    <Money amount={stake} token={token} />
                  </small>
                </button>
              ))}
              {!levels?.length && <p className="quiet">{levels ? "No orders" : "Waiting for the book…"}</p>}
            </div>
          );
        })}
      </div>
    </div>
  );
}
