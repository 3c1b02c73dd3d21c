// The steps of a bet, from the check of what it is on to the order that is left on the book.
import { type BetQuote, Direction, SbetError } from "../../../sdk";
import { ownPrice } from "../book/useBook";
import { PRICE_MOVED } from "../core/advice";
import { formatMoney, type Token } from "../core/money";
import { approve, type Need } from "../wallet/approve";
import { nonceOfLoose, whileLoose } from "../wallet/signatures";
import type { Session } from "../wallet/session";
import { approveAndSend } from "../wallet/together";
import type { Step } from "../wallet/useTask";
import { verifyAllowed, verifySubject, verifyToken } from "../wallet/verify";
import { type Choice, DUST, type Offer, priceLimitOf } from "./offer";

export interface Placing {
  choice: Choice;
  token: Token;
  /** What the reader saw, and a newer offer that is no worse. */
  agreed: Offer;
  confirm(): Promise<Offer>;
  isUnlimited: boolean;
  /** How long the rest stays on the book. */
  keepSeconds: number;
  /** Called once the part that fills now has, whatever becomes of the rest. */
  onMatched(offer: Offer): void;
}

/** A new quote can be for another venue, which needs its own approval. */
const MAX_APPROVAL_ROUNDS = 3;

export async function placeBet(session: Session, step: Step, placing: Placing): Promise<Offer> {
  const { choice, token } = placing;
  const check = (): Promise<Offer> => checkedOffer(session, placing);
  let offer = await step("Check the bet against the chain", async () => {
    await Promise.all([
      verifySubject(session, choice.selection.subject),
      verifyAllowed(session, token),
      choice.payWith && verifyToken(session, choice.payWith),
    ]);
    return check();
  });

  const transaction = choice.isSponsored ? undefined : (offer.quote as BetQuote | undefined)?.transaction;
  const isSent =
    transaction !== undefined &&
    (await approveAndSend(session, step, needsOf(session, placing, offer), "place the bet", transaction));

  for (let round = 0; !choice.isSponsored && !isSent; round++) {
    if (round === MAX_APPROVAL_ROUNDS) throw new SbetError("PRICE_MOVED", PRICE_MOVED);
    let hasAsked = false;
    for (const need of needsOf(session, placing, offer)) hasAsked = (await approve(session, step, need)) || hasAsked;
    if (!hasAsked) break;
    offer = await step("Check the price again", check);
  }

  if (offer.quote) {
    if (!isSent)
      await step(choice.isSponsored ? "Sign the bet, for the operator to send" : "Place the bet", () =>
        take(session, placing, offer),
      );
    placing.onMatched(offer);
  }
  const { stake } = offer.rest;
  if (stake > 0n) await step(`Leave ${formatMoney(stake, token)} on the book`, () => leave(session, placing, stake));
  return offer;
}

async function checkedOffer(session: Session, { choice, agreed, confirm }: Placing): Promise<Offer> {
  const offer = await confirm();
  // The sponsor's client checks its own draft.
  if (offer.quote && !choice.isSponsored)
    await (
      await session.checker()
    ).checkBet({ ...offer.request, maxPrice: priceLimitOf(agreed) }, offer.quote as BetQuote);
  return offer;
}

function needsOf({ deployment }: Session, { choice, token, agreed, isUnlimited }: Placing, offer: Offer): Need[] {
  const quote = offer.quote as BetQuote | undefined;
  const order = { token, isUnlimited, spender: deployment.contracts.SBET.address, amount: offer.rest.stake };
  if (!quote) return [order];

  const spender = quote.approvalTarget;
  if (choice.payWith) return [{ token: choice.payWith, isUnlimited, spender, amount: agreed.maxPayment as bigint }];
  if (spender.toLowerCase() === order.spender.toLowerCase())
    return [{ ...order, amount: order.amount + quote.maxCost }];
  return [{ token, isUnlimited, spender, amount: quote.maxCost }, order];
}

async function take(session: Session, { choice, agreed }: Placing, { quote, request }: Offer): Promise<unknown> {
  if (!choice.isSponsored) return session.relayer.send(session.signer, (quote as BetQuote).transaction);
  const { matchId, token, side } = request;
  const amount = request.amount <= agreed.cost + DUST ? request.amount : agreed.cost + DUST;
  const limits = { maxPrice: priceLimitOf(agreed), minSize: agreed.minPayout, maxRelayFee: agreed.relayFee };
  return whileLoose(session, async () => (await session.sponsored()).bet({ matchId, token, side, amount, ...limits }));
}

async function leave(session: Session, { choice, keepSeconds }: Placing, amount: bigint): Promise<void> {
  const { selection, side, limit } = choice;
  const [exchange, block] = await Promise.all([session.exchange(), session.provider.getBlock("latest")]);
  const order = {
    ...{ matchId: selection.matchId, token: selection.token, amount, price: ownPrice(limit as bigint, side) },
    direction: side === "long" ? Direction.Long : Direction.Short,
    expiry: (block?.timestamp ?? 0) + keepSeconds,
  };
  // A second try at one order has the first's nonce, so that the two share one stake.
  const terms = [exchange.address, order.matchId, order.token, amount, order.price, side].join();
  const nonce = nonceOfLoose(session.account, terms, order.expiry);
  await whileLoose(
    session,
    async () => session.relayer.postOrder(await exchange.makeOrder({ ...order, nonce })),
    terms,
  );
}
