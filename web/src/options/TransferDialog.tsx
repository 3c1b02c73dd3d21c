import { type ReactNode, useState } from "react";
import { exactAmount, formatMoney, parseAmount } from "../core/money";
import { readField } from "../core/typing";
import { useAnnounce } from "../shell/announce";
import { Dialog } from "../ui/Dialog";
import { Field } from "../ui/Fields";
import { approve } from "../wallet/approve";
import { approveAndSend } from "../wallet/together";
import { Steps } from "../wallet/Steps";
import { useTask } from "../wallet/useTask";
import { useBalance } from "../wallet/useWallet";
import { WalletButton } from "../wallet/WalletButton";
import { SharedLosses } from "./Risks";
import type { MarginAccount } from "./useMarginAccount";

interface Props {
  kind: "Deposit" | "Withdraw";
  account: MarginAccount;
  onClose(): void;
}

/** Moves cash between the wallet and the margin account. */
export function TransferDialog({ kind, account: { token, withdrawable, cash }, onClose }: Props): ReactNode {
  const [task, balance, announce, [text, setText]] = [
    useTask(),
    useBalance(token.address),
    useAnnounce(),
    useState(""),
  ];
  const isDeposit = kind === "Deposit";
  const most = isDeposit ? balance : withdrawable;
  const limit = most !== undefined && `${isDeposit ? "You have" : "You can withdraw"} ${formatMoney(most, token)}`;
  const { value: amount, problem } = readField(text, (typed) => parseAmount(typed, token));
  const isOver = !task.isBusy && amount !== undefined && most !== undefined && amount > most;

  const submit = (): void => {
    if (!amount || isOver) return;
    const money = formatMoney(amount, token);
    task.run(async (session, step) => {
      const options = await session.options();
      const need = { token, spender: options.address, amount };
      const deposit = await options.contract.deposit.populateTransaction(session.account, amount);
      if (!isDeposit) await step(`Withdraw ${money}`, () => options.withdraw(amount));
      else if (!(await approveAndSend(session, step, [need], "deposit it", deposit))) {
        await approve(session, step, need);
        await step(`Deposit ${money}`, () => options.deposit(amount));
      }
      announce(`You ${isDeposit ? "deposited" : "withdrew"} ${money}`);
      if (task.isShown()) onClose();
    });
  };

  return (
    <Dialog title={kind} onClose={onClose}>
      <form className="stack" onSubmit={(event) => (event.preventDefault(), submit())}>
        <fieldset disabled={task.isBusy}>
          <Field
            isFirst
            label="Amount"
            inputMode="decimal"
            placeholder="0.00"
            unit={token.symbol}
            hint={limit}
            problem={isOver ? `${limit}. Lower the amount.` : problem}
            {...{ value: text, onChange: setText }}
          />
          {!isDeposit && (
            <button type="button" onClick={() => setText(exactAmount(withdrawable, token))}>
              All that is free
            </button>
          )}
        </fieldset>
        {isDeposit && cash < 0n && <p className="notice warning">This repays your debt first.</p>}
        {isDeposit && <SharedLosses />}
        <Steps task={task} place="at your cash" />
        <WalletButton disabled={!amount || isOver || task.isBusy}>{kind}</WalletButton>
      </form>
    </Dialog>
  );
}
