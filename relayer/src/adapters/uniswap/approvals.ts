// A wallet pays through the proxy: by a direct approval, or through Permit2 if it has approved that already.
import { MaxUint256, type TypedDataDomain, TypedDataEncoder, ZeroAddress } from "ethers";
import type { z } from "zod";
import { bind, IERC20__factory, max, min, withTypedErrors } from "../../../../sdk/core";
import { encodePermit2, PERMIT2_TYPES } from "../../../../sdk/swap";
import { IPermit2__factory } from "../../../../typechain-types";
import { acceptedSignature } from "../../chain/signers";
import { Refusal } from "../../core/refusal";
import type { Engine } from "../../swaps/engine";
import { POOL_SECONDS } from "../../swaps/transactions";
import type { permitSingle, transaction } from "./schemas";

type Permit = z.output<typeof permitSingle>;
type Transaction = z.output<typeof transaction>;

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

/** `cancel` goes first, for a token whose approval must be reset to zero. */
export async function approvalFor(
  engine: Engine,
  payment: Payment,
): Promise<Record<"approval" | "cancel", Transaction | null>> {
  if ((await stepFor(engine, payment)) !== "approve") return { approval: null, cancel: null };
  const { approvals } = engine.contracts;
  const approve = (amount: bigint): Transaction => ({
    ...{ to: payment.token, from: payment.wallet, value: 0n, chainId: engine.chain.chainId },
    data: IERC20__factory.createInterface().encodeFunctionData("approve", [approvals.address, amount]),
  });

  const approval = approve(MaxUint256);
  const { direct } = await approvals.allowance(payment.token, payment.wallet);
  const mustReset =
    direct > 0n &&
    (await engine.chain.provider.call(approval).then(
      () => false,
      () => true,
    ));
  return { approval, cancel: mustReset ? approve(0n) : null };
}

/** The Permit2 message for just this payment, if it needs one. */
export async function permitFor(
  engine: Engine,
  payment: Payment,
): Promise<{ domain: TypedDataDomain; types: object; values: Permit } | null> {
  if ((await stepFor(engine, payment)) !== "permit") return null;
  const { approvals } = engine.contracts;
  const { token, amount } = payment;
  const nonce = await nextNonce(engine, payment);
  const expiration = engine.view.now + POOL_SECONDS;
  const values = { details: { token, amount, expiration, nonce }, spender: approvals.address, sigDeadline: expiration };
  return { domain: domainOf(engine), types: PERMIT2_TYPES, values };
}

/** The permit as the proxy takes it. The proxy passes over one that fails, so it is checked here. */
export async function checkPermit(engine: Engine, payment: Payment, permit: Permit, signed: string): Promise<string> {
  const { approvals, permit2 } = engine.contracts;
  const { details, spender, sigDeadline } = permit;
  if (details.token !== payment.token || details.amount < payment.amount || spender !== approvals.address)
    throw new Refusal("INVALID_REQUEST", "permitData is not that of this quote.");
  if (min(sigDeadline, details.expiration) < engine.view.now || details.nonce !== (await nextNonce(engine, payment)))
    throw new Refusal("INVALID_REQUEST", "permitData has expired, or its nonce is used. Ask for a new quote.");

  const digest = TypedDataEncoder.hash(domainOf(engine), PERMIT2_TYPES, permit);
  const query = { signer: payment.wallet, digest, signature: signed, verifier: permit2 };
  const signature = await acceptedSignature(engine.chain, engine.view, query);
  if (signature === undefined) throw new Refusal("INVALID_SIGNATURE", "The swapper did not sign this permitData.");
  return encodePermit2(details, sigDeadline, signature);
}

async function nextNonce(engine: Engine, { wallet, token }: Payment): Promise<bigint> {
  const { approvals, permit2 } = engine.contracts;
  const contract = bind(IPermit2__factory, permit2, engine.chain.provider);
  return (await withTypedErrors(() => contract.allowance(wallet, token, approvals.address))).nonce;
}

function domainOf(engine: Engine): TypedDataDomain {
  const verifyingContract = engine.contracts.permit2;
  return { name: "Permit2", chainId: engine.chain.chainId, verifyingContract };
}
