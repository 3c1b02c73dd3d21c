// A wallet pays through the proxy: by a direct approval, or through Permit2 if it has approved that already.
import { ZeroAddress } from "ethers";
import { z } from "zod";
import { approvalCalls, bind, IERC20__factory, max, min, withTypedErrors } from "../../../../sdk/core";
import { encodePermit2, PERMIT2_TYPES } from "../../../../sdk/swap";
import { IPermit2__factory } from "../../../../typechain-types";
import { Refusal } from "../../core/refusal";
import { account, address, uint } from "../../http/schemas";
import type { Engine } from "../../swaps/engine";
import { hasCode, permit2Domain, permit2Signature, type PermitSingle } from "../../swaps/permits";
import { POOL_SECONDS } from "../../swaps/transactions";
import { chainId, requireChain } from "../chains";
import type { transaction, typedData } from "./schemas";

type Transaction = z.output<typeof transaction>;

const FULL_PERMIT = { amount: 2n ** 160n - 1n, seconds: 30n * 86_400n };

export const approvalRequest = z.object({
  ...{ walletAddress: account, token: address, amount: uint(256, 1n), chainId },
  tokenOutChainId: chainId.nullish(),
});

export type ApprovalRequest = z.output<typeof approvalRequest> & Permit2Choice;
export type Approval = Record<"approval" | "cancel", Transaction | null>;

export const permitOptions = z.object({
  permitAmount: z.enum(["FULL", "EXACT"]).nullish(),
  generatePermitAsTransaction: z.boolean().nullish(),
});

/** From the header x-permit2-disabled. */
export interface Permit2Choice {
  isPermit2Disabled: boolean;
}

export type PermitOptions = z.output<typeof permitOptions> & Permit2Choice;

export interface Payment {
  wallet: string;
  token: string;
  amount: bigint;
}

/** What a wallet must do before the proxy can take a payment. */
export function stepFor(engine: Engine, { wallet, token, amount }: Payment): Promise<"none" | "permit" | "approve"> {
  return withTypedErrors(async () => {
    if (token === ZeroAddress) return "none";
    const { approvals, permit2 } = engine.contracts;
    const [{ direct, viaPermit2 }, approved] = await Promise.all([
      approvals.allowance(token, wallet),
      bind(IERC20__factory, token, engine.chain.provider).allowance(wallet, permit2),
    ]);
    return max(direct, viaPermit2) >= amount ? "none" : approved >= amount ? "permit" : "approve";
  });
}

/**
 * `cancel` goes first, for a token whose approval must be reset to zero. An account with code is never left to sign a
 * permit, as nothing shows whether it can.
 */
export async function approvalFor(engine: Engine, request: ApprovalRequest): Promise<Approval> {
  requireChain(engine.chain.chainId, request.chainId, request.tokenOutChainId ?? undefined);

  const payment = { wallet: request.walletAddress, token: request.token, amount: request.amount };
  await engine.tokens.get(payment.token);
  const step = await stepFor(engine, payment);
  const signs = step === "permit" && !request.isPermit2Disabled && !(await hasCode(engine, payment.wallet));
  if (step === "none" || signs) return { approval: null, cancel: null };

  const [{ provider, chainId }, { wallet: from, token }] = [engine.chain, payment];
  const spender = engine.contracts.approvals.address;
  const calls = await approvalCalls(provider, { account: from, token, spender, amount: "unlimited" });
  const [approval = null, cancel = null] = calls.map((call) => ({ ...call, from, chainId })).reverse();
  return { approval, cancel };
}

/** The Permit2 allowance that a payment needs, if any: to sign, to send, or for an account with code either. */
export async function permitFor(
  engine: Engine,
  payment: Payment,
  { permitAmount, generatePermitAsTransaction, isPermit2Disabled }: PermitOptions,
): Promise<{ permitData: z.output<typeof typedData> | null; permitTransaction?: Transaction }> {
  if (isPermit2Disabled || (await stepFor(engine, payment)) !== "permit") return { permitData: null };
  const { approvals, permit2 } = engine.contracts;
  const [{ wallet, token }, spender, { now }] = [payment, approvals.address, engine.view];
  const { amount, seconds } = permitAmount === "FULL" ? FULL_PERMIT : { ...payment, seconds: POOL_SECONDS };
  const expiration = now + seconds;

  const permitTransaction = {
    ...{ to: permit2, from: wallet, value: 0n, chainId: engine.chain.chainId },
    data: IPermit2__factory.createInterface().encodeFunctionData("approve", [token, spender, amount, expiration]),
  };
  if (generatePermitAsTransaction) return { permitData: null, permitTransaction };

  const details = { token, amount, expiration, nonce: await nextNonce(engine, payment) };
  const values = { details, spender, sigDeadline: now + POOL_SECONDS };
  const permitData = { domain: permit2Domain(engine), types: PERMIT2_TYPES, values };
  return { permitData, ...((await hasCode(engine, wallet)) && { permitTransaction }) };
}

/**
 * The permit as the proxy takes it. The proxy passes over one that fails, so it is checked here. Undefined for an
 * account with code that cannot sign, but has approved the payment since.
 */
export async function checkPermit(
  engine: Engine,
  payment: Payment,
  permit: PermitSingle,
  signed: string,
): Promise<string | undefined> {
  const { details, spender, sigDeadline } = permit;
  if (
    details.token !== payment.token ||
    details.amount < payment.amount ||
    spender !== engine.contracts.approvals.address
  )
    throw new Refusal("INVALID_REQUEST", "permitData is not that of this quote.");
  if (min(sigDeadline, details.expiration) < engine.view.now || details.nonce !== (await nextNonce(engine, payment)))
    throw new Refusal("INVALID_REQUEST", "permitData has expired, or its nonce is used. Ask for a new quote.");

  const signature = await permit2Signature(engine, payment.wallet, permit, signed);
  if (signature !== undefined) return encodePermit2(details, sigDeadline, signature);
  if (!(await hasCode(engine, payment.wallet)))
    throw new Refusal("INVALID_SIGNATURE", "The swapper did not sign this permitData.");
  if ((await stepFor(engine, payment)) === "none") return undefined;
  throw new Refusal(
    "INVALID_SIGNATURE",
    "The swapper did not sign this permitData through ERC-1271, which is all that Permit2 takes from an account with " +
      "code. Send the quote's permitTransaction, or the approval of /check_approval, and leave the signature out.",
  );
}

async function nextNonce(engine: Engine, { wallet, token }: Payment): Promise<bigint> {
  const { approvals, permit2 } = engine.contracts;
  const contract = bind(IPermit2__factory, permit2, engine.chain.provider);
  return (await withTypedErrors(() => contract.allowance(wallet, token, approvals.address))).nonce;
}
