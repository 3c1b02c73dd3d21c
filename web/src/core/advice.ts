// What went wrong, as a bettor should hear it: the cause, and what to do.
import { RelayerError, RevertError, SbetError } from "../../../sdk";
import { formatMoney, type Token } from "./money";
import { plain } from "./text";

export const PRICE_MOVED = "The price moved, so this was not sent. Look at the new figures, and try again.";

const PRICE_REVERTS = [
  ...["TradeNotOK", "PayoutTooLow", "CostExceedsMaxCost", "PayoutBelowMinPayout", "TooMuchDeferred"],
  ...["FillTooSmall", "TooFewShares", "TradeExpired", "BetDeadlinePassed", "DeadlinePassed", "SaleExpired"],
];
const CLOSED = "Betting on this has closed.";
const OWN_GAS = "Pay the network fee yourself in ETH, or try again later.";
const SHORT_OF_MARGIN = "This would leave your options account short of margin. Deposit more, or lower the amount.";

const BY_CODE: Record<string, string | undefined> = {
  USER_REJECTED: "You refused the request in your wallet, so it was not sent. Try again when you are ready.",
  NO_GAS: "Your wallet has too little ETH for the network fee. Add some, and try again.",
  NO_SIGNER: "Your wallet is locked or disconnected. Open it, and try again.",
  WRONG_CHAIN: "Your wallet has moved to another network. Switch it back, and try again.",
  NO_LIQUIDITY: "Nobody is offering a price for this at the moment.",
  NO_POSITION: "There is nothing left here to cash out or to claim.",
  INSUFFICIENT_MARGIN: SHORT_OF_MARGIN,
  MATCH_CLOSED: CLOSED,
  EXCHANGE_PAUSED: "The operator has paused betting. Your open bets stand.",
  BET_TOO_SMALL: "This is too small to be sent without ETH. Raise the amount, or pay the network fee yourself.",
  BUDGET_SPENT: `The operator cannot send any more bets for you today. ${OWN_GAS}`,
  SPONSOR_LACKS_FUNDS: `The operator cannot send this for you now. ${OWN_GAS}`,
  SPONSOR_BUSY: "Your last bet is still on its way. Wait for it, and try again.",
  NO_PERMIT: "This token needs an approval, which takes a little ETH. Add some, or bet in another token.",
  ALREADY_RELAYED:
    "An earlier attempt went through after all, in place of this one. Look in My bets before you try again.",
  RATE_LIMITED: "Too many requests came from your network. Wait a minute, and try again.",
  UNAVAILABLE: "The exchange cannot reach the chain. Try again in a moment.",
  BLOCK_NOT_REACHED: "The exchange is catching up with the chain. Try again in a moment.",
};

const NO_PRICE = "The price feed is not up to date, so this cannot be done now. Try again later.";
const BY_REVERT: Record<string, string | undefined> = {
  InsufficientCash: "Your options account has too little cash for this. Deposit more, or lower the amount.",
  InsufficientMargin: SHORT_OF_MARGIN,
  WithdrawalsHeld: "Withdrawals are held for now. Your account on the Options page says why, and until when.",
  InvalidInstrument: "This option has expired. Choose a later one.",
  PriceBetPending: "Its time has not passed, or its feed does not answer. Try again later.",
  ...{ NoUsablePrice: NO_PRICE, ExpiryNotPriced: NO_PRICE },
};

/** @param place Where to look for something that may have gone through. */
export function adviceFor(error: unknown, tokens: readonly Token[] = [], place = "in My bets"): string {
  if (!(error instanceof SbetError)) return plain(`Something went wrong: ${Object(error).message ?? error}`);
  const { code } = error;
  const message = error instanceof RelayerError ? plain(error.message) : error.message;
  const details: Record<string, unknown> = error instanceof RelayerError ? error.details : Object(error);

  if (message.includes("may still be mined"))
    return `It was sent, but your wallet could not confirm it. Look ${place} before you try again.`;
  if (code === "BAD_QUOTE") return `${message} Do not go on, and tell the operator.`;
  if (code === "REQUEST_FAILED")
    return message.startsWith("No relayer")
      ? `The exchange did not answer. Check your connection. If you had signed, look ${place} before you try again.`
      : `Your wallet failed: ${plain(message)}. Check it, and try again.`;

  const reverted = error instanceof RevertError ? error.errorName : code === "WOULD_REVERT" && `${details?.error}`;
  if (reverted && PRICE_REVERTS.includes(reverted)) return PRICE_MOVED;
  if (reverted === "MatchClosed") return CLOSED;
  if (reverted && BY_REVERT[reverted]) return BY_REVERT[reverted];
  if (reverted) return `The contract refused: ${plain(message.replace(/^\w+\(.*?\): /, ""))}`;

  const token = tokens.find(({ address }) => address === details?.token);
  const { balance, needed } = details ?? {};
  if (token && typeof balance === "bigint" && typeof needed === "bigint")
    return balance < needed
      ? `This needs ${formatMoney(needed, token, "up")}, and your wallet has ${formatMoney(balance, token)}. Add some, or lower the amount.`
      : `This needs an approval of ${formatMoney(needed, token, "up")}. Try again, and leave that amount as it is in your wallet.`;
  return BY_CODE[code] ?? message;
}
