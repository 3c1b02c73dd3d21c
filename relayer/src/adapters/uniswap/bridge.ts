// BRIDGE: a maker's firm quote for a token on another chain. It is paid for through the CrossChainSettlement.
import { ZeroAddress } from "ethers";
import { z } from "zod";
import { approvalCalls } from "../../../../sdk/core";
import { tradeCall } from "../../../../sdk/crosschain";
import { gasFor, type Work } from "../../chain/gasSchedule";
import { Refusal } from "../../core/refusal";
import type { CrossChainDesk } from "../../crosschain/desk";
import { signedCrossChainQuote } from "../../crosschain/schemas";
import { hash, uint, word } from "../../http/schemas";
import { gasLimitFor } from "../../swaps/transactions";
import { chainId, requireChain } from "../chains";
import type { Approval, ApprovalRequest, Payment, Permit2Choice, PermitOptions } from "./approvals";
import { requireSameRecipient } from "./fields";
import { auctionQuote, directQuote, type transaction } from "./schemas";
import { type MarketRequest, recipientOf } from "./trade";

type Transaction = z.output<typeof transaction>;

const ESCROW_WORK: Work = { gas: 190_000n, newSlots: 3n };

export const bridgeQuote = auctionQuote.omit({ orderId: true, orderInfo: true }).extend({
  ...{ destinationChainId: chainId, tradeId: hash, gasUseEstimate: uint(24), gasFee: word },
  xChainFeeEstimate: word.describe("In wei. The transaction's value includes it"),
  bridgeInfo: signedCrossChainQuote,
  approvesByTransaction: directQuote.shape.approvesByTransaction,
});

type Quote = z.output<typeof bridgeQuote>;

export async function bridgeApproval(desk: CrossChainDesk, request: ApprovalRequest): Promise<Approval> {
  const { walletAddress: wallet, token, amount, tokenOutChainId } = request;
  requireChain(desk.engine.chain.chainId, request.chainId);
  desk.destinations.get(tokenOutChainId as number);
  await desk.engine.tokens.get(token);
  const [approval = null, cancel = null] = (await approvalsFor(desk, { wallet, token, amount }, "unlimited")).reverse();
  return { approval, cancel };
}

/** `permitTransaction` approves just this payment, for a client whose `check_approval` named no destination. */
export async function quoteBridge(
  desk: CrossChainDesk,
  request: MarketRequest & PermitOptions,
  integrator: string,
): Promise<{ routing: "BRIDGE"; quote: Quote; permitData: null; permitTransaction?: Transaction }> {
  const { engine } = desk;
  const { swapper, tokenIn, tokenOut, tokenInChainId, tokenOutChainId, amount, type: tradeType } = request;
  requireChain(engine.chain.chainId, tokenInChainId);
  const { offers } = await desk.quote(
    { tokenIn, tokenOut, exact: tradeType === "EXACT_INPUT" ? "in" : "out", amount },
    tokenOutChainId,
    { integrator, trader: recipientOf(engine, request), effectiveTrader: swapper },
  );

  const { tradeId, quote: signed } = offers[0];
  const payment = { wallet: swapper, token: tokenIn, amount: signed.baseTokenAmount };
  const [gas, approvals] = await Promise.all([
    gasFor(engine.chain.provider, ESCROW_WORK),
    approvalsFor(desk, payment, payment.amount),
  ]);
  const quote = {
    ...{ chainId: tokenInChainId, destinationChainId: tokenOutChainId, swapper, tradeType, slippage: 0 },
    input: { token: tokenIn, amount: signed.baseTokenAmount },
    output: { token: tokenOut, amount: signed.quoteTokenAmount, recipient: signed.dstTrader },
    ...{ deadline: Number(signed.quoteExpiry), tradeId, xChainFeeEstimate: signed.xChainFee, bridgeInfo: signed },
    ...{ gasUseEstimate: gas, gasFee: gas * (await engine.gasPrice()) },
    ...(request.generatePermitAsTransaction && { approvesByTransaction: true }),
  };
  // A token that must first be set to zero takes two transactions, which only `check_approval` can give.
  const permitTransaction = approvals.length === 1 ? approvals[0] : undefined;
  return { routing: "BRIDGE", quote, permitData: null, permitTransaction };
}

export async function buildBridge(
  desk: CrossChainDesk,
  request: { quote: Quote; recipient?: string | null; deadline?: number; signature?: string } & Permit2Choice,
): Promise<Transaction> {
  const { chain, view } = desk.engine;
  const { quote } = request;
  const { swapper: from, bridgeInfo: signed } = quote;
  requireChain(chain.chainId, quote.chainId);
  requireSameRecipient(signed.dstTrader, request.recipient, quote.output.recipient);
  requireAsSigned(quote, desk.destinations.source.address);
  if (request.signature !== undefined) throw new Refusal("INVALID_REQUEST", "signature: A BRIDGE quote has no permit.");
  if (signed.quoteExpiry < view.now) throw new Refusal("INVALID_REQUEST", "Quote expired. Ask for a new one.");
  if ((request.deadline ?? Infinity) < signed.quoteExpiry)
    throw new Refusal("INVALID_REQUEST", `deadline: The maker signed ${signed.quoteExpiry}, so none can be earlier.`);

  const payment = { wallet: from, token: signed.baseToken, amount: signed.baseTokenAmount };
  if (!quote.approvesByTransaction && !request.isPermit2Disabled && !(await isApproved(desk, payment)))
    throw new Refusal(
      "INVALID_REQUEST",
      `Approve ${signed.srcSettlement} first. Send the quote's permitTransaction, or give /check_approval a tokenOutChainId.`,
    );

  const call = tradeCall(signed);
  const gasLimit = await gasLimitFor(chain.provider, from, call, quote.gasUseEstimate);
  return { ...call, from, chainId: quote.chainId, gasLimit };
}

/** Only the signed terms reach the chain, so a change to any other field would be ignored. */
function requireAsSigned(quote: Quote, settlement: string): void {
  const { input, output, bridgeInfo: signed } = quote;
  const pairs = {
    swapper: [quote.swapper, signed.srcTrader],
    destinationChainId: [quote.destinationChainId, signed.dstChainId],
    "input.token": [input.token, signed.baseToken],
    "input.amount": [input.amount, signed.baseTokenAmount],
    "output.token": [output.token, signed.quoteToken],
    "output.amount": [output.amount, signed.quoteTokenAmount],
    xChainFeeEstimate: [quote.xChainFeeEstimate, signed.xChainFee],
    "bridgeInfo.srcSettlement": [signed.srcSettlement, settlement],
  };
  for (const [field, [given, expected]] of Object.entries(pairs))
    if (given !== expected)
      throw new Refusal("INVALID_REQUEST", `${field}: Expected ${expected}. To change it, ask for a new quote.`);
}

async function isApproved({ destinations }: CrossChainDesk, { wallet, token, amount }: Payment): Promise<boolean> {
  return token === ZeroAddress || (await destinations.source.funds(token, wallet)).allowance >= amount;
}

/** None if the payment is approved already. */
async function approvalsFor(
  desk: CrossChainDesk,
  payment: Payment,
  amount: bigint | "unlimited",
): Promise<Transaction[]> {
  if (await isApproved(desk, payment)) return [];
  const [{ provider, chainId }, { wallet, token }] = [desk.engine.chain, payment];
  const spender = desk.destinations.source.address;
  const calls = await approvalCalls(provider, { account: wallet, token, spender, amount });
  return calls.map((call) => ({ ...call, from: wallet, chainId }));
}
