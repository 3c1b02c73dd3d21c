import { type ReactNode, useState } from "react";
import { instrumentName, type OptionOffer } from "../../../sdk";
import { adviceFor } from "../core/advice";
import { formatMoney } from "../core/money";
import { formatMoment } from "../core/time";
import { readField } from "../core/typing";
import { useAnnounce } from "../shell/announce";
import { useAgreed } from "../slip/useAgreed";
import { Dialog } from "../ui/Dialog";
import { Field, Toggle } from "../ui/Fields";
import { Address, Text } from "../ui/Text";
import { Steps } from "../wallet/Steps";
import { useTask } from "../wallet/useTask";
import { useChainQuery, useWallet } from "../wallet/useWallet";
import { WalletButton } from "../wallet/WalletButton";
import { SharedLosses } from "./Risks";
import { type OptionChoice, refusalOf, tradeOption } from "./trade";
import { TradeSummary } from "./TradeSummary";
import { TransferDialog } from "./TransferDialog";
import { useMarginAccount } from "./useMarginAccount";
import { useOptionsRelayer } from "./useOptionsRelayer";
import { formatSize, nameOfOption, parseSize } from "./words";

const SIDES = [
  ["long", "Buy"],
  ["short", "Sell"],
] as const;
/** A maker stands by its quote for a while, so the one on screen is the one that is accepted. */
const REFRESH_MS = 20_000;

const isWorse = (fresh: OptionOffer, seen: OptionOffer): boolean =>
  fresh.size > 0n ? fresh.premium > seen.premium : fresh.premium < seen.premium;

export function Ticket({ start, onClose }: { start: OptionChoice; onClose(): void }): ReactNode {
  const [relayer, { account: trader }, task, announce] = [useOptionsRelayer(), useWallet(), useTask(), useAnnounce()];
  const { data: account, error: accountError } = useMarginAccount();
  const [side, setSide] = useState<"long" | "short">(start.size > 0n ? "long" : "short");
  const [[text, setText], [isDepositing, setDepositing]] = [useState(formatSize(start.size)), useState(false)];
  const { value: count, problem } = readField(text, parseSize);
  const size = count && (side === "long" ? count : -count);
  const named = { ...start, symbol: start.market.symbol };
  const [name, instrument] = [nameOfOption(named), instrumentName(named)];

  const key = trader && size ? `option ${trader} ${instrument} ${size}` : undefined;
  const { offer, before, error, accept } = useAgreed<OptionOffer>({
    ...{ key, isWorse, isPaused: task.isBusy, refreshMs: REFRESH_MS },
    read: () => relayer.quoteOption({ trader: trader as string, instrument, size: size as bigint }),
  });
  const { data: preview, error: previewError } = useChainQuery(
    `${key} ${offer?.premium}`,
    offer && (async (session) => (await session.options()).previewTrade(offer, session.account)),
    8_000,
  );
  const refusal = account && preview && !task.isBusy ? refusalOf(preview, account.token) : undefined;
  const failure = key && (error ?? previewError ?? accountError);
  const isReady = account && offer && preview && size && !refusal && !task.isBusy;

  const submit = (): void => {
    if (!isReady) return;
    if (before) return (accept(), task.reset());
    const { token } = account;
    task.run(async (session, step) => {
      await tradeOption(session, step, { relayer, offer, token, market: start.market });
      announce(
        `You ${size > 0n ? "bought" : "sold"} ${formatSize(size)} for ${formatMoney(offer.premium, token)}`,
        name,
      );
      if (task.isShown()) onClose();
    });
  };

  return (
    <>
      <Dialog title="Ticket" onClose={onClose}>
        <p className={`picked ${side}`}>
          <strong>{name}</strong>
          <small>Expires {formatMoment(start.expiry)}, in your time</small>
        </p>
        <form className="stack" onSubmit={(event) => (event.preventDefault(), submit())}>
          <fieldset disabled={task.isBusy}>
            <div className="pair narrow">
              <Toggle label="Side" value={side} options={SIDES} onChange={setSide} />
              <Field
                isFirst
                label="Size"
                inputMode="decimal"
                unit={named.symbol}
                {...{ value: text, problem, onChange: setText }}
              />
            </div>
          </fieldset>
          {account && offer && preview && <TradeSummary offer={offer} preview={preview} account={account} />}
          <p className="quiet">
            It settles in cash, at the price of <Text>{named.symbol}</Text> that the feed at{" "}
            <Address address={start.market.feed} /> gives at expiry, or failing that at its last.
          </p>
          <SharedLosses />
          <div className="stack last">
            <div aria-live="polite" className="stack">
              {key && !preview && !failure && <p className="quiet">Getting the best quote…</p>}
              {failure && <p className="notice warning">{adviceFor(failure, [], "at your positions")}</p>}
              {refusal && <p className="notice warning">{refusal}</p>}
              {account && before && (
                <p className="notice warning">
                  The price has moved. It was {formatMoney(before.premium, account.token)}.
                </p>
              )}
            </div>
            <Steps task={task} place="at your positions" />
            {refusal && preview?.refusal !== "TooManyPositions" && (
              <button type="button" onClick={() => setDepositing(true)}>
                Deposit
              </button>
            )}
            <WalletButton disabled={!isReady}>
              {before && offer ? "Accept the new price" : side === "long" ? "Buy" : "Sell"}
            </WalletButton>
          </div>
        </form>
      </Dialog>
      {isDepositing && account && (
        <TransferDialog kind="Deposit" account={account} onClose={() => setDepositing(false)} />
      )}
    </>
  );
}
