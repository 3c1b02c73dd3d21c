// The steps of a cash-out.
import type { CashOutQuote, CashOutRequest, SponsoredCashOutQuote } from "../../../sdk";
import type { Token } from "../core/money";
import type { Subject } from "../core/subjects";
import { approve } from "../wallet/approve";
import type { Session } from "../wallet/session";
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

/** The AMM's prices are rounded, so a limit that is exactly a quote's worst price can cut it short. */
const PRICE_ROUNDING = 1_000n;

export function isWorse(fresh: Exit, seen: Exit): boolean {
  return (
    fresh.size !== seen.size ||
    fresh.arrivesNow < seen.arrivesNow ||
    fresh.minProceeds < seen.minProceeds ||
    fresh.worstPrice < seen.worstPrice
  );
}

export async function cashOut(
  session: Session,
  step: Step,
  { request, subject, token, agreed, confirm }: Selling,
): Promise<Exit> {
  const minPrice = agreed.worstPrice > PRICE_ROUNDING ? agreed.worstPrice - PRICE_ROUNDING : 1n;
  const check = async (): Promise<Exit> => {
    const quote = await confirm();
    // The sponsor's client checks its own draft.
    if ("transaction" in quote && !("relayFee" in agreed))
      await (await session.checker()).checkCashOut({ ...request, minPrice }, quote);
    return quote;
  };
  let quote = await step("Check the offer against the chain", async () => {
    await Promise.all([verifySubject(session, subject), verifyToken(session, token)]);
    return check();
  });

  if ("relayFee" in agreed) {
    const { matchId, venue, side, size } = request;
    const limits = { minPrice, minSize: agreed.size, maxRelayFee: agreed.relayFee };
    await step("Sign it, for the operator to send", async () =>
      (await session.sponsored()).cashOut({ matchId, token: token.address, venue, side, size, ...limits }),
    );
    return quote;
  }

  // Profit that waits for the result cannot pay the fee.
  const { shortfall, fee } = quote as CashOutQuote;
  if (
    shortfall &&
    (await approve(session, step, { token, spender: session.deployment.contracts.SBET.address, amount: fee }))
  )
    quote = await step("Check the price again", check);
  await step("Send it", () => session.relayer.send(session.signer, (quote as CashOutQuote).transaction));
  return quote;
}

export function partOf(payout: bigint, percent: string): bigint | undefined {
  return percent === "100" ? undefined : (payout * BigInt(percent)) / 100n;
}

/** What the whole bet will have made, once all of it is sold. */
export function profitAfter({ arrivesNow, waits }: Exit, cost: bigint, waiting: bigint): bigint {
  return arrivesNow + waits + waiting - cost;
}
