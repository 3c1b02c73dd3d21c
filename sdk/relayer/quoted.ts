// Sends a quote's transaction. The transaction itself does not say whom it is for, so that is kept beside it.
import { type ContractTransactionResponse, type Signer, type TransactionReceipt, ZeroAddress } from "ethers";
import { providerOf, transact } from "../core/connection";
import { InvalidInputError, RevertError, type Shortfall } from "../core/errors";
import { requireFunds } from "../core/funds";
import { accountOf } from "../core/signing";
import { sendSteadily } from "../core/steadyRunner";
import type { BetQuote } from "./betTypes";

type Transaction = BetQuote["transaction"];

const quoted = new WeakMap<
  Transaction,
  { account: string; shortfall?: Shortfall; isCashOut: boolean; isSent: boolean }
>();

export function noteQuote<Quote extends Pick<BetQuote, "transaction" | "shortfall">>(
  quote: Quote,
  account: string,
  isCashOut: boolean,
): Quote {
  quoted.set(quote.transaction, { account, shortfall: quote.shortfall, isCashOut, isSent: false });
  return quote;
}

export async function sendQuoted(signer: Signer, transaction: Transaction): Promise<TransactionReceipt> {
  const { to, data, value } = transaction;
  const sender = await accountOf(signer);
  const known = quoted.get(transaction) ?? { account: sender, isCashOut: false, isSent: false };
  if (known.account.toLowerCase() !== sender.toLowerCase())
    throw new InvalidInputError(
      "signer",
      `is ${sender}, who would pay for a quote that is for ${known.account}. Ask for a new one`,
    );
  if (known.isCashOut && known.isSent)
    throw new InvalidInputError("transaction", "has been sent, and would sell as much again. Ask for a new quote");

  known.isSent = true;
  try {
    return await transact(
      signer,
      () => sendSteadily(signer, { to, data, value }) as Promise<ContractTransactionResponse>,
    );
  } catch (error) {
    // After any other failure it may still be mined.
    known.isSent = !["REVERT", "USER_REJECTED", "NO_GAS", "WRONG_CHAIN"].includes(Object(error).code);
    // The exchange fills what the funds allow, and then says only that too little filled.
    if (error instanceof RevertError && known.shortfall && known.shortfall.token !== ZeroAddress)
      await requireFunds(providerOf(signer), known.shortfall);
    throw error;
  }
}
