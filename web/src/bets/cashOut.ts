// The steps of a cash-out.
import type { CashOutQuote, CashOutRequest, SponsoredCashOutQuote } from "../../../sdk";
import type { Token } from "../core/money";
import type { Subject } from "../core/subjects";
import { DUST, PRICE_ROUNDING } from "../slip/offer";
import { approve } from "../wallet/approve";
import { whileLoose } from "../wallet/signatures";
import type { Session } from "../wallet/session";
import { approveAndSend } from "../wallet/together";
import type { Step } from "../wallet/useTask";
import { verifySubject, verifyToken } from "../wallet/verify";

export type Exit = CashOutQuote | SponsoredCashOutQuote;

interface Selling {
  request: CashOutRequest;
  subject: Subject;
  token: Token;
  /** What the reader saw, and a newer quote that is no worse. */
  agreed: Exit;
  confirm(): Promise<Exit>;
}

export const proceedsOf = ({ arrivesNow, waits }: Exit): bigint => arrivesNow + waits;

export function isWorse(fresh: Exit, seen: Exit): boolean {
  return (
    fresh.size !== seen.size ||
    fresh.arrivesNow < seen.arrivesNow ||
    fresh.remaining !== seen.remaining ||
    proceedsOf(fresh) < proceedsOf(seen)
  );
}

export async function cashOut(
  session: Session,
  step: Step,
  { request, subject, token, agreed, confirm }: Selling,
): Promise<Exit> {
  const check = async (): Promise<Exit> => {
    const quote = await confirm();
    await (await session.checker()).checkCashOut(request, quote);
    return quote;
  };
  let quote = await step("Check the offer against the chain", async () => {
    await Promise.all([verifySubject(session, subject), verifyToken(session, token)]);
    return check();
  });

  if ("relayFee" in agreed) {
    const [{ matchId, venue, side }, { size, relayFee }] = [request, agreed];
    const minPrice = quote.worstPrice > PRICE_ROUNDING ? quote.worstPrice - PRICE_ROUNDING : 1n;
    const limits = { size, minSize: size, minPrice, minProceeds: proceedsOf(agreed) - DUST, maxRelayFee: relayFee };
    const sell = async (): Promise<unknown> =>
      (await session.sponsored()).cashOut({ matchId, token: token.address, venue, side, ...limits });
    await step("Sign it, for the operator to send", () => whileLoose(session, sell));
    return quote;
  }

  // Profit that waits for the result cannot pay the fee.
  const { shortfall, fee, transaction } = quote as CashOutQuote;
  const need = { token, spender: session.deployment.contracts.SBET.address, amount: fee };
  if (shortfall && (await approveAndSend(session, step, [need], "send it", transaction))) return quote;
  if (shortfall && (await approve(session, step, need))) quote = await step("Check the price again", check);
  await step("Send it", () => session.relayer.send(session.signer, (quote as CashOutQuote).transaction));
  return quote;
}

export function partOf(payout: bigint, percent: string): bigint | undefined {
  return percent === "100" ? undefined : (payout * BigInt(percent)) / 100n;
}

/** What the whole bet will have made, once all of it is sold. */
export function profitAfter(exit: Exit, cost: bigint, waiting: bigint): bigint {
  return proceedsOf(exit) + waiting - cost;
}
