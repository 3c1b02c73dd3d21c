import type { ReactNode } from "react";
import { formatMoney } from "../core/money";
import { isolated, plain } from "../core/text";
import { DAY, HOUR } from "../core/time";
import { Check, Field, Select, Toggle } from "../ui/Fields";
import { useOddsText } from "../ui/Text";
import { SponsorCheck } from "../wallet/Sponsorship";
import type { Slip } from "./useSlip";

const SIDES = [
  ["long", "Back"],
  ["short", "Lay"],
] as const;
const KEEP = [
  [`${HOUR}`, "An hour"],
  [`${DAY}`, "A day"],
  [`${7 * DAY}`, "A week"],
] as const;

/** @param best The long side's price, for the side that is chosen. */
export function SlipFields({ slip, best }: { slip: Slip; best?: bigint }): ReactNode {
  const [{ form, change, token, balance, payments, problems, sponsorship }, oddsText] = [slip, useOddsText()];
  return (
    <>
      <Toggle label="Side" value={form.side} options={SIDES} onChange={(side) => change({ side })} />
      <Toggle
        label="Price"
        value={form.isOwnPrice ? "own" : "best"}
        options={[
          ["best", best ? `Best odds: ${oddsText(best)}` : "Best odds"],
          ["own", "My own odds"],
        ]}
        onChange={(kind) => change({ isOwnPrice: kind === "own", price: best, odds: undefined })}
      />
      <div className="pair">
        <Field
          isFirst
          label={form.side === "long" ? "Stake" : "Stake at risk"}
          inputMode="decimal"
          placeholder="0.00"
          unit={token.symbol}
          value={form.stake}
          problem={problems.stake}
          hint={balance !== undefined && `You have ${formatMoney(balance, token)}`}
          onChange={(stake) => change({ stake })}
        />
        {form.isOwnPrice && (
          <Field
            label="Odds"
            value={slip.odds}
            problem={problems.odds}
            hint={form.side === "long" ? "Or longer" : "Or shorter"}
            onChange={slip.typeOdds}
          />
        )}
      </div>
      {form.isOwnPrice && !sponsorship.isOn && (
        <Select
          label="Keep the rest on the book for"
          value={`${form.keepSeconds}`}
          options={KEEP}
          onChange={(seconds) => change({ keepSeconds: Number(seconds) })}
        />
      )}
      {form.isOwnPrice && sponsorship.isOn && (
        <p className="quiet">With no ETH, no order is left on the book. Only what matches now is staked.</p>
      )}
      {form.isOwnPrice && form.payWith !== token.address && (
        <p className="quiet">A bet at your own odds is paid for in {isolated(token.symbol)}.</p>
      )}
      <details>
        <summary>{paymentOf(slip)}</summary>
        <div className="stack">
          {payments.length > 1 && (
            <Select
              label="Pay with"
              value={form.payWith}
              options={payments.map(({ address, symbol }) => [address, plain(symbol)])}
              onChange={(payWith) => change({ payWith })}
            />
          )}
          <SponsorCheck sponsorship={sponsorship} token={token} />
          {!sponsorship.isOn && (
            <Check checked={form.isUnlimited} onChange={(isUnlimited) => change({ isUnlimited })}>
              Approve any amount, so that later bets take one step less
            </Check>
          )}
        </div>
      </details>
    </>
  );
}

function paymentOf({ form, payments, sponsorship }: Slip): string {
  const { symbol } = payments.find(({ address }) => address === form.payWith) ?? payments[0];
  const how = sponsorship.isOn ? ", and no ETH" : form.isUnlimited ? ", approving any amount" : "";
  return `Paying with ${isolated(symbol)}${how}`;
}
