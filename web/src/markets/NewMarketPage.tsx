import { useNavigate } from "@tanstack/react-router";
import { type ComponentProps, type ReactNode, useState } from "react";
import { ETH, formatMoney } from "../core/money";
import { useBetToken } from "../core/tokens";
import { Field, Select } from "../ui/Fields";
import { Page } from "../ui/Page";
import { approve } from "../wallet/approve";
import { Steps } from "../wallet/Steps";
import { useTask } from "../wallet/useTask";
import { useChainQuery, useChainTime, useWallet } from "../wallet/useWallet";
import { verifyAllowed } from "../wallet/verify";
import { WalletButton } from "../wallet/WalletButton";
import { BLANK, type Draft, readDraft } from "./newMarket";

const FEES = [
  ["0", "None"],
  ["10", "0.1%"],
  ["25", "0.25%"],
  ["50", "0.5%"],
] as const;
const VOID_RULES = [
  ["even", "Pay every outcome an equal share"],
  ["refund", "Refund traders, which can cost you the whole seed"],
] as const;

export default function NewMarketPage(): ReactNode {
  const [token, task, navigate, now, { account }] = [
    useBetToken(),
    useTask(),
    useNavigate(),
    useChainTime(),
    useWallet(),
  ];
  const { data: creationFee } = useChainQuery("creation fee", async (session) =>
    (await session.markets()).contract.creationFee(),
  );
  const [draft, setDraft] = useState(BLANK);
  const [isTried, setTried] = useState(false);
  const { params, problems } = readDraft(draft, token, now);
  const bind = (name: keyof Draft): Pick<ComponentProps<typeof Field>, "value" | "onChange" | "problem"> => ({
    value: draft[name],
    onChange: (value) => setDraft((old) => ({ ...old, [name]: value })),
    problem: isTried ? problems[name] : undefined,
  });

  const submit = (): void => {
    setTried(true);
    if (!params) return;
    task.run(async (session, step) => {
      const [markets] = await step("Check the token against the chain", () =>
        Promise.all([session.markets(), verifyAllowed(session, token)]),
      );
      await approve(session, step, { token, spender: markets.address, amount: params.liquidity });
      const { marketId } = await step("Create the market", () => markets.create(params));
      await navigate({ to: `/markets/${marketId}` });
    });
  };

  return (
    <Page title="Create a market">
      <form className="card stack" noValidate onSubmit={(event) => (event.preventDefault(), submit())}>
        <fieldset disabled={task.isBusy}>
          <Field
            label="Question"
            dir="auto"
            hint="Word it so that graders are left in no doubt. It cannot be changed."
            {...bind("question")}
          />
          <Field label="Outcomes" rows={3} hint="One on each line. Exactly one must come true." {...bind("outcomes")} />
          <div className="pair">
            <Field
              label="Trading closes"
              type="datetime-local"
              hint="Your local time. Graders then have 30 days."
              {...bind("closes")}
            />
            <Field label="Category (optional)" dir="auto" {...bind("category")} />
          </div>
          <Field label="Where the answer will be found (optional)" dir="auto" {...bind("source")} />
          <div className="pair">
            <Field
              label="Seed"
              inputMode="decimal"
              unit={token.symbol}
              hint="It pays the winners, so you can lose all of it. What is left is yours after the result."
              {...bind("liquidity")}
            />
            <Select label="Your fee on each trade" options={FEES} {...bind("creatorFeeBps")} />
          </div>
          <Field
            label="Graders"
            rows={3}
            hint="The addresses of those who give the answer, one on each line."
            {...bind("graders")}
          />
          {account && draft.graders.toLowerCase().includes(account.toLowerCase()) && (
            <p className="notice warning">
              You are among the graders. Traders will be warned of that, as you gain what they lose.
            </p>
          )}
          <div className="pair">
            <Field label="Graders who must agree" inputMode="numeric" {...bind("quorum")} />
            <Select label="If it is void" options={VOID_RULES} {...bind("voidRule")} />
          </div>
        </fieldset>
        {!!creationFee && <p>Creating it costs {formatMoney(creationFee, ETH, "up")}, beside the network fee.</p>}
        {isTried && !params && (
          <p className="notice danger" role="alert">
            Some fields above need another look.
          </p>
        )}
        <WalletButton disabled={task.isBusy}>Create market</WalletButton>
        <Steps task={task} />
      </form>
    </Page>
  );
}
