import { type ReactNode, useState } from "react";
import type { AccountPosition, CashOutRequest } from "../../../sdk";
import { adviceFor } from "../core/advice";
import { useConfig, useRelayer } from "../core/context";
import { formatMoney } from "../core/money";
import { nameOf, SIDE_NAMES, type Subject, titleOf } from "../core/subjects";
import { useHeldToken } from "../core/tokens";
import { useAnnounce } from "../shell/announce";
import { useAgreed } from "../slip/useAgreed";
import { Dialog } from "../ui/Dialog";
import { Toggle } from "../ui/Fields";
import { Fact, Money, Profit } from "../ui/Text";
import { LooseSignatures } from "../wallet/LooseSignatures";
import { SponsorCheck, useSponsorship } from "../wallet/Sponsorship";
import { Steps } from "../wallet/Steps";
import { useTask } from "../wallet/useTask";
import { useWallet } from "../wallet/useWallet";
import { WalletButton } from "../wallet/WalletButton";
import { cashOut, type Exit, isWorse, partOf, proceedsOf, profitAfter } from "./cashOut";
import { keyOf, payoutOf, sideOf, waitingOf } from "./holdings";

const PARTS = [
  ["100", "All"],
  ["50", "Half"],
  ["25", "A quarter"],
] as const;

interface Props {
  position: AccountPosition;
  subject: Subject;
  onClose(): void;
}

export function CashOutDialog({ position, subject, onClose }: Props): ReactNode {
  const [relayer, { tokens }, { account = "" }, token] = [
    useRelayer(),
    useConfig(),
    useWallet(),
    useHeldToken(position.token),
  ];
  const [task, sponsorship, announce] = [useTask(), useSponsorship(position.token), useAnnounce()];
  const [percent, setPercent] = useState<string>("100");
  const { matchId, venue } = position;
  const verb = venue === "amm" ? "Sell" : "Cash out";

  const request: CashOutRequest = {
    ...{ matchId, token: token.address, account, venue },
    ...{ side: sideOf(position), size: partOf(payoutOf(position, token), percent) },
  };
  const { offer, before, error, accept, confirm } = useAgreed<Exit>({
    ...{
      isWorse,
      isPaused: task.isBusy,
      key: `exit ${keyOf(position)} ${account} ${request.size} ${sponsorship.isOn}`,
    },
    read: () => (sponsorship.isOn ? relayer.quoteSponsoredCashOut(request) : relayer.quoteCashOut(request)),
  });

  const submit = (): void => {
    if (before) return (accept(), task.reset());
    task.run(async (session, step) => {
      const { arrivesNow, waits } = await cashOut(session, step, {
        request,
        subject,
        token,
        agreed: offer as Exit,
        confirm,
      });
      announce(
        `Sold for ${formatMoney(arrivesNow, token)}${waits > 0n ? ` now, and ${formatMoney(waits, token)} with the result` : ""}`,
      );
      onClose();
    });
  };

  return (
    <Dialog title={verb} onClose={onClose}>
      <p className={`picked ${request.side}`}>
        <strong>
          {SIDE_NAMES[request.side ?? "long"]} {nameOf({ ...position, subject })}
        </strong>
        <small>{titleOf(subject)}</small>
      </p>
      <fieldset disabled={task.isBusy}>
        <Toggle label="How much" value={percent} options={PARTS} onChange={setPercent} />
        <SponsorCheck sponsorship={sponsorship} token={token} />
      </fieldset>
      {offer && (
        <dl className="facts">
          <Fact name="You give up a return of">
            <Money amount={offer.size} token={token} />
          </Fact>
          <Fact name={offer.arrivesNow < 0n ? "You pay now, as the fee" : "You get now"} isMain>
            <Money amount={offer.arrivesNow} token={token} />
          </Fact>
          {offer.waits > 0n && (
            <Fact name="You get with the result">
              <Money amount={offer.waits} token={token} />
            </Fact>
          )}
          <Fact name="Fee, already taken off">
            <Money amount={offer.fee} token={token} round="up" />
          </Fact>
          {"relayFee" in offer && (
            <Fact name="Fee for sending, already taken off">
              <Money amount={offer.relayFee} token={token} round="up" />
            </Fact>
          )}
          {offer.remaining > 0n ? (
            <Fact name="The rest returns, if it wins">
              <Money amount={offer.remaining} token={token} />
            </Fact>
          ) : (
            <Fact name="Profit on this bet">
              <Profit amount={profitAfter(offer, position.cost, waitingOf(position))} token={token} />
            </Fact>
          )}
        </dl>
      )}
      <div aria-live="polite" className="stack">
        {!offer && !error && <p className="quiet">Getting a price…</p>}
        {error && <p className="notice warning">{adviceFor(error, tokens)}</p>}
        {offer && offer.waits > 0n && (
          <p className="quiet">What waits is paid whoever wins, but not if the bet is void.</p>
        )}
        {offer?.warnings?.some(({ code }) => code === "FAR_FROM_BEST_PRICE") && (
          <p className="notice warning">
            Some of this sells far below the best price. A smaller part would sell for more.
          </p>
        )}
        {offer?.warnings?.some(({ code }) => code === "PARTIAL_FILL") && (
          <p className="notice warning">There are buyers for only a part of it.</p>
        )}
        {offer && before && (
          <p className="notice warning">The price has moved. It was {formatMoney(proceedsOf(before), token)} in all.</p>
        )}
      </div>
      <LooseSignatures />
      <WalletButton disabled={!offer || task.isBusy} onClick={submit}>
        {before && offer ? "Accept the new price" : verb}
      </WalletButton>
      <Steps task={task} />
    </Dialog>
  );
}
