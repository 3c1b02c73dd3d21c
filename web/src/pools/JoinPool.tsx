import { type ReactNode, useState } from "react";
import { poolPayout, SbetError } from "../../../sdk";
import { PRICE_MOVED } from "../core/advice";
import { formatMoney, parseAmount, type Token } from "../core/money";
import { readField } from "../core/typing";
import { useAnnounce } from "../shell/announce";
import { Field, Select } from "../ui/Fields";
import { Fact, Money } from "../ui/Text";
import { approve } from "../wallet/approve";
import { approveAndSend } from "../wallet/together";
import type { Session } from "../wallet/session";
import { Steps } from "../wallet/Steps";
import { useTask } from "../wallet/useTask";
import { useBalance } from "../wallet/useWallet";
import { requireSame, verifySubject, verifyToken } from "../wallet/verify";
import { WalletButton } from "../wallet/WalletButton";
import { type KnownPool, nameOfOutcome } from "./usePool";

/** Of the likely return that was shown. Every stake moves it a little. */
const LEAST_PERCENT = 99n;

export function JoinPool({ pool, token }: { pool: KnownPool; token: Token }): ReactNode {
  const [task, balance, announce] = [useTask(), useBalance(token.address), useAnnounce()];
  const [[chosen, choose], [stake, setStake]] = [useState("0"), useState("")];
  const [outcome, { value: amount, problem }] = [Number(chosen), readField(stake, (text) => parseAmount(text, token))];

  const submit = (): void => {
    if (!amount) return;
    task.run(async (session, step) => {
      await step("Check the pool against the chain", () => verifyPool(session, pool, token, { outcome, amount }));
      const pools = await session.pools();
      const need = { token, spender: pools.address, amount };
      const call = await pools.contract.joinPoolBet.populateTransaction(pool.poolId, outcome, amount);
      if (!(await approveAndSend(session, step, [need], "join the pool", call))) {
        await approve(session, step, need);
        await step("Join the pool", () => pools.join({ poolId: pool.poolId, outcome, amount }));
      }
      setStake("");
      announce(`You staked ${formatMoney(amount, token, "up")} on ${nameOfOutcome(pool, outcome)}`);
    });
  };

  return (
    <form className="card stack" aria-label="Join" onSubmit={(event) => (event.preventDefault(), submit())}>
      <h2>Join</h2>
      <fieldset disabled={task.isBusy} className="pair">
        <Select
          label="Outcome"
          value={chosen}
          options={pool.outcomes.map((_, index) => [`${index}`, nameOfOutcome(pool, index)])}
          onChange={choose}
        />
        <Field
          label="Stake"
          inputMode="decimal"
          placeholder="0.00"
          unit={token.symbol}
          hint={balance !== undefined && `You have ${formatMoney(balance, token)}`}
          {...{ value: stake, problem, onChange: setStake }}
        />
      </fieldset>
      {amount !== undefined && (
        <dl className="facts">
          <Fact name="Likely return if you win" isMain>
            <Money
              amount={poolPayout(amount, { total: pool.total, onOutcome: pool.outcomes[outcome].stake })}
              token={token}
            />
          </Fact>
        </dl>
      )}
      <p className="quiet">
        Later stakes change the return, and you cannot leave a pool. If it is void, none of its outcomes happens, or
        nobody backed the winner, you get your stake back.
      </p>
      <WalletButton disabled={!amount || task.isBusy}>Join pool</WalletButton>
      <Steps task={task} />
    </form>
  );
}

async function verifyPool(
  session: Session,
  pool: KnownPool,
  token: Token,
  { outcome, amount }: { outcome: number; amount: bigint },
): Promise<void> {
  const [real] = await Promise.all([
    session.pools().then((pools) => pools.get(pool.poolId)),
    verifyToken(session, token),
    pool.subject && verifySubject(session, pool.subject),
  ]);
  const outcomes = real.stakes.map((_, index) => [real.matchIds?.[index], real.labels?.[index]]);
  requireSame(
    "pool",
    [
      pool.token,
      pool.resolver,
      pool.closesAt,
      pool.overdueAt,
      pool.outcomes.map(({ matchId, label }) => [matchId, label]),
    ],
    [real.token, real.resolver, real.closesAt, real.overdueAt, outcomes],
  );

  const seen = poolPayout(amount, { total: pool.total, onOutcome: pool.outcomes[outcome].stake });
  if (poolPayout(amount, { total: real.total, onOutcome: real.stakes[outcome] }) * 100n < seen * LEAST_PERCENT)
    throw new SbetError("PRICE_MOVED", PRICE_MOVED);
}
