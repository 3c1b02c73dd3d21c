import { type ReactNode, useState } from "react";
import type { OptionAccount, OptionStanding } from "../../../sdk";
import { Fact, Money } from "../ui/Text";
import type { Job } from "../wallet/useTask";
import { TaskButton } from "../wallet/WalletButton";
import { TransferDialog } from "./TransferDialog";
import type { MarginAccount } from "./useMarginAccount";
import { formatHealth, inToken, WHOLE } from "./words";

const HOLDS: Record<NonNullable<OptionAccount["hold"]>, string> = {
  "unsettled expiry": "options have expired, and their sellers have yet to be settled. Anyone can do that now.",
  "no price": "a price feed is not up to date. They start again when it is, or once its market is wound up.",
  "price jump": "a price has moved by over 5% in 15 minutes. They start again when it has steadied.",
  insolvency: "a seller cannot pay. They start again once it has been liquidated and its flag is taken off.",
};
const [LIQUIDATED_AT, HEALTHY_FROM] = [WHOLE, 2n * WHOLE];
/** Few enough for one transaction, even if each has all the positions that it can. */
const SELLERS_AT_ONCE = 10;

export function AccountCard({ account }: { account: MarginAccount }): ReactNode {
  const { cash, standing, withdrawable, hold, token } = account;
  const [transfer, setTransfer] = useState<"Deposit" | "Withdraw">();
  const [tone, health] = healthOf(standing);
  const row = (name: string, amount: bigint): ReactNode => (
    <Fact name={name}>
      <Money amount={inToken(amount, token, "up")} token={token} round="up" />
    </Fact>
  );
  return (
    <>
      <dl className="facts">
        <Fact name="Cash" isMain>
          <Money amount={inToken(cash, token)} token={token} />
        </Fact>
        {standing && standing.initial > 0n && row("Held as margin", standing.initial)}
        {standing && standing.maintenance > 0n && row("Liquidated at cash of", standing.maintenance)}
        <Fact name="Free to withdraw">
          <Money amount={withdrawable} token={token} />
        </Fact>
        <Fact name="Health">{standing ? formatHealth(standing.healthFactor) : "–"}</Fact>
      </dl>
      <p className={`notice ${tone}`} role="status">
        {health}
      </p>
      {hold && <p className="notice warning">Withdrawals are held for everyone, as {HOLDS[hold]}</p>}
      {hold === "unsettled expiry" && (
        <TaskButton isQuiet job={settleDue}>
          Settle the expiry
        </TaskButton>
      )}
      <div className="actions">
        <button className="primary" onClick={() => setTransfer("Deposit")}>
          Deposit
        </button>
        <button disabled={withdrawable === 0n} onClick={() => setTransfer("Withdraw")}>
          Withdraw
        </button>
      </div>
      {transfer && <TransferDialog kind={transfer} account={account} onClose={() => setTransfer(undefined)} />}
    </>
  );
}

function healthOf(standing?: OptionStanding): [tone: string, words: string] {
  if (!standing) return ["warning", "Your health is not known, as a market in which you have sold has no fresh price."];
  const { cash, initial, maintenance, healthFactor } = standing;
  if (cash < 0n) return ["danger", "In debt. Whatever you deposit or win repays that first."];
  if (maintenance === 0n) return ["", "Nothing here needs margin, so nothing can be liquidated."];
  if (healthFactor <= LIQUIDATED_AT) return ["danger", "You can be liquidated now. Deposit, or close what you sold."];
  if (cash < initial)
    return ["warning", "Short of margin. You cannot withdraw or add risk, and at a health of 1 you can be liquidated."];
  return healthFactor < HEALTHY_FROM
    ? ["warning", "At risk. If the price moves against you and health falls to 1, you can be liquidated."]
    : ["success", "Healthy. You can be liquidated if health falls to 1."];
}

/** A keeper usually does this first. Nobody's money has to wait for one. */
const settleDue: Job = async (session, step) => {
  const options = await session.options();
  for (const { marketId, symbol } of await options.markets())
    for (let due; (due = await options.contract.dueExpiry(marketId)) !== 0n;) {
      const expiry = due;
      await step(`Settle ${symbol} sellers`, async () =>
        (await options.contract.settleExpiry(marketId, expiry, SELLERS_AT_ONCE)).wait(),
      );
    }
};
