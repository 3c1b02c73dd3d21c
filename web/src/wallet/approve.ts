import { approveToken, RevertError, ShortfallError, type SignedOrder, TradeStatus } from "../../../sdk";
import { allPages } from "../core/paging";
import { ETH, formatMoney, type Token } from "../core/money";
import { isolated } from "../core/text";
import type { Session } from "./session";
import { NOBODY } from "./useWallet";
import type { Step } from "./useTask";

export interface Need {
  token: Token;
  spender: string;
  amount: bigint;
  /** Whether the reader chose to approve any amount. */
  isUnlimited?: boolean;
}

const ANY_AMOUNT = 2n ** 120n;

/** Approves just the amount, if the allowance is short. It says whether the wallet was asked. */
export async function approve(session: Session, step: Step, need: Need): Promise<boolean> {
  const wanted = await approvalFor(session, need);
  if (wanted) await step(`Approve ${wanted.words}`, () => approveToken(session.signer, wanted.approval));
  return wanted !== undefined;
}

/** What to approve, and how to say it. Undefined if the allowance is enough. */
export async function approvalFor(
  session: Session,
  { token, spender, amount, isUnlimited }: Need,
): Promise<{ approval: Parameters<typeof approveToken>[1]; words: string } | undefined> {
  if (amount === 0n || token.address === ETH.address) return undefined;
  const { account } = session;
  const [balance, allowance, resting] = await Promise.all([
    session.balanceOf(token.address),
    session.erc20(token.address).allowance(account, spender),
    restingOrders(session, token, spender),
  ]);
  if (balance < amount)
    throw new ShortfallError({ account, token: token.address, spender, balance, allowance, needed: amount });
  if (allowance >= amount + resting) return undefined;

  const what = isUnlimited ? `any amount of ${isolated(token.symbol)}` : formatMoney(amount + resting, token, "up");
  const why =
    resting === 0n || isUnlimited ? "" : `, of which ${formatMoney(resting, token, "up")} is for your waiting orders`;
  const approval = { token: token.address, spender, amount: isUnlimited ? "unlimited" : amount + resting };
  return { approval, words: what + why };
}

/** Orders on the book draw on the exchange's allowance too. A bet that used their share would leave them unfunded. */
async function restingOrders(session: Session, token: Token, spender: string): Promise<bigint> {
  const { relayer, account, deployment } = session;
  if (spender.toLowerCase() !== deployment.contracts.SBET.address.toLowerCase()) return 0n;
  const listed = await allPages((cursor) => relayer.orders(account, { cursor, limit: 200 }));

  // The relayer cannot make the approval larger than the account's orders that can still fill.
  let sum = 0n;
  for (const { order, remaining } of new Map(listed.map((report) => [`${report.order.nonce}`, report])).values())
    if (order.token === token.address && remaining > 0n && remaining <= order.amount && (await isLive(session, order)))
      sum += remaining;
  return sum;
}

/** Whether it is the account's own, and nothing but a lack of funds could stop it. */
async function isLive(session: Session, order: SignedOrder): Promise<boolean> {
  if (order.maker !== session.account) return false;
  try {
    const { skipped } = await (
      await session.exchange()
    ).previewTrade({ orders: [order], amount: ANY_AMOUNT, from: NOBODY });
    return skipped.every(
      ({ status }) => status === TradeStatus.ORDER_NO_BALANCE || status === TradeStatus.TAKER_NO_BALANCE,
    );
  } catch (error) {
    // Its match has closed.
    if (error instanceof RevertError) return false;
    throw error;
  }
}
