import { Link, useLocation } from "@tanstack/react-router";
import { type ReactNode, useEffect, useState } from "react";
import type { Prices } from "../../../sdk";
import { ownPrice, useBestPrice } from "../book/useBook";
import { adviceFor } from "../core/advice";
import { useConfig, useRelayer } from "../core/context";
import { exactAmount, formatMoney, type Token } from "../core/money";
import { lineOf, nameOf, type Selection, selectionsOf, type Side, SIDE_NAMES, titleOf } from "../core/subjects";
import { useSubject } from "../core/useSubject";
import { useAnnounce } from "../shell/announce";
import { DemoPlay } from "../shell/demoSlot";
import { Dialog } from "../ui/Dialog";
import { useMedia } from "../ui/useMedia";
import { WhoDecides } from "../ui/WhoDecides";
import { LooseSignatures } from "../wallet/LooseSignatures";
import { Steps } from "../wallet/Steps";
import { useTask } from "../wallet/useTask";
import { WalletButton } from "../wallet/WalletButton";
import { type Choice, isFarAbove, isWorse, type Offer, readOffer, worstPriceOf } from "./offer";
import { OfferSummary } from "./OfferSummary";
import type { Pick } from "./pick";
import { placeBet } from "./place";
import { SlipFields } from "./SlipFields";
import { useAgreed } from "./useAgreed";
import { keyOf, useSlip } from "./useSlip";

/** The width from which the slip has a column of its own. styles/layout.css has it too. */
const WIDE = "(min-width: 60rem)";

export default function BetSlip({ pick, onClose }: { pick: Pick; onClose(): void }): ReactNode {
  const [{ selection }, announce] = [pick, useAnnounce()];
  const [relayer, { tokens }, task] = [useRelayer(), useConfig(), useTask()];
  const slip = useSlip(pick);
  const { form, choice, token } = slip;
  const { price: best } = useBestPrice(selection, form.side, useFreshPrices(selection));
  const [placed, setPlaced] = useState<{ offer: Offer; isWhole: boolean }>();
  const { offer, before, error, accept, confirm } = useAgreed<Offer>({
    ...{ isWorse, key: choice && keyOf(choice), isPaused: task.isBusy || placed?.isWhole === true },
    read: (agreed) => readOffer(relayer, choice as Choice, agreed),
  });

  // Where it covers the page, going back must not leave it over another.
  const [isModal, path] = [!useMedia(WIDE), useLocation({ select: ({ pathname }) => pathname })];
  const [openedAt] = useState(path);
  useEffect(() => void (isModal && path !== openedAt && !task.isBusy && onClose()));

  const submit = (): void => {
    if (!choice || !offer || task.isBusy) return;
    if (before) return (accept(), task.reset());
    const onMatched = (matched: Offer): void => {
      if (!task.isShown())
        announce(
          `Bet placed. ${stakedIn(matched, token)}`,
          matched.rest.stake > 0n ? "You closed the slip, so the rest was not left on the book." : undefined,
        );
      setPlaced({ offer: matched, isWhole: false });
      // If the rest fails, trying again must not stake the matched part twice.
      slip.change({ stake: matched.rest.stake > 0n ? exactAmount(matched.rest.stake, token) : "" });
    };
    task.run(async (session, step) => {
      const done = await placeBet(session, step, { ...form, choice, token, agreed: offer, confirm, onMatched });
      if (!task.isShown() && done.rest.stake > 0n) announce("Order placed");
      setPlaced({ offer: done, isWhole: true });
    });
  };

  return (
    <Dialog title="Bet slip" isModal={isModal} onClose={onClose}>
      <p className={`picked ${form.side}`}>
        <strong>
          {SIDE_NAMES[form.side]} {nameOf(selection)}
        </strong>
        <small>{titleOf(selection.subject)}</small>
        {form.side === "short" && <small>You win if this does not happen.</small>}
      </p>
      {placed?.isWhole ? (
        <Placed offer={placed.offer} selection={selection} side={form.side} token={token} onClose={onClose} />
      ) : (
        <form className="stack" onSubmit={(event) => (event.preventDefault(), submit())}>
          <fieldset disabled={task.isBusy}>
            <SlipFields slip={slip} best={best} />
          </fieldset>
          {choice && offer && <OfferSummary choice={choice} offer={offer} token={token} />}
          <WhoDecides subject={selection.subject} />
          <div className="stack last">
            <div aria-live="polite" className="stack">
              {choice && !offer && !error && !task.isBusy && <p className="quiet">Getting a price…</p>}
              {choice && error && <p className="notice warning">{adviceFor(error, tokens)}</p>}
              {choice && offer && <Cautions choice={choice} offer={offer} before={before} best={best} token={token} />}
              {placed?.offer.quote && !task.isBusy && (
                <p className="notice success">
                  {formatMoney(placed.offer.quote.cost, token, "up")} was matched. The stake above is the rest.
                </p>
              )}
            </div>
            <LooseSignatures />
            <Steps task={task} />
            <WalletButton disabled={!offer || task.isBusy}>
              {before && offer ? "Accept the new price" : "Place bet"}
            </WalletButton>
          </div>
        </form>
      )}
    </Dialog>
  );
}

/** Only the prices are read again. The names and terms stay those that were chosen, which are what is checked. */
function useFreshPrices(picked: Selection): Prices {
  const { subject, matchId, token } = picked;
  const id = subject.kind === "event" ? subject.event : subject.kind === "market" ? subject.market : { matchId };
  const { data = subject } = useSubject(id, token, 10_000);
  return selectionsOf(data).find((each) => each.matchId === matchId)?.prices ?? { volume: 0n };
}

function Cautions(props: { choice: Choice; offer: Offer; before?: Offer; best?: bigint; token: Token }): ReactNode {
  const { choice, offer, before, best, token } = props;
  const money = (amount: bigint): string => formatMoney(amount, token);
  const cautions = [
    before && `The price has moved. It was a return of ${money(before.payout)} on a stake of ${money(before.cost)}.`,
    best &&
      isFarAbove(worstPriceOf(offer), ownPrice(best, choice.side)) &&
      "Some of this is at much worse odds than the best on offer. Check the stake and the odds.",
    isFarAbove(choice.amount, offer.cost) &&
      `Only ${formatMoney(offer.cost, token, "up")} can be matched now. The rest stays in your wallet.`,
  ];
  return cautions.map(
    (text, index) =>
      typeof text === "string" && (
        <p key={index} className="notice warning">
          {text}
        </p>
      ),
  );
}

function Placed(props: { offer: Offer; selection: Selection; side: Side; token: Token; onClose(): void }): ReactNode {
  const { offer, selection, side, token, onClose } = props;
  const [{ quote, rest }, { subject }, line] = [offer, selection, lineOf(selection)];
  return (
    <div className="stack">
      <p className="notice success" role="status" tabIndex={-1} ref={takeFocus}>
        <strong>{quote ? "Bet placed." : "Order placed."}</strong> {stakedIn(offer, token)}{" "}
        {rest.stake > 0n && `${formatMoney(rest.stake, token)} is on the book, waiting to be matched.`}
      </p>
      {subject.kind === "event" && line && quote && <DemoPlay event={subject.event} bet={{ line, side }} />}
      {subject.kind === "price" && quote && <DemoPlay {...subject.bet} winsAbove={side === "long"} />}
      <div className="spread">
        <Link to="/bets" onClick={onClose}>
          See my bets
        </Link>
        <button onClick={onClose}>Done</button>
      </div>
    </div>
  );
}

function stakedIn({ quote, minPayout }: Offer, token: Token): string {
  if (!quote) return "";
  const least = minPayout < quote.payout ? "at least " : "";
  return `You staked ${formatMoney(quote.cost, token, "up")} to return ${least}${formatMoney(minPayout, token)}.`;
}

function takeFocus(element: HTMLElement | null): void {
  element?.focus({ preventScroll: true });
}
