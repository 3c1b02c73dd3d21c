// Checks auction and batch orders as their settlements will, and stores them.
import { getBytes, hashMessage, ZeroAddress } from "ethers";
import { askWallet, bind, IERC20__factory, withTypedErrors } from "../../../sdk/core";
import type { SignedSwapOrder, SwapOrderReport } from "../../../sdk/relayer";
import {
  admitsOwner,
  batch,
  fusion,
  FusionOrder,
  hasUnknownTraits,
  requireSupport,
  sellsFromBalancer,
  settleable,
  usesBalancer,
} from "../../../sdk/swap";
import { acceptedSignature, keySignature, unwrapped } from "../chain/signers";
import { checksummed } from "../core/checksum";
import { LIMITS } from "../core/limits";
import { Refusal } from "../core/refusal";
import type { Database } from "../store/database";
import type { SwapContracts } from "./contracts";
import type { Engine } from "./engine";
import { carriesPermit } from "./permits";
import { admitSwapOrder, findSwapOrder, type NewSwapOrder, reportOf, type SwapOrderRow } from "./queries/orders";

export type AuctionOrder = Extract<SignedSwapOrder, { kind: "auction" }>;
export type BatchOrder = Extract<SignedSwapOrder, { kind: "batch" }>;

export interface SwapOrderStore {
  db: Database;
  /** For each owner. */
  maxOpen: number;
}

/** An order's terms, and the checks that need the chain. They give the order as it is stored. */
interface Reading extends Omit<NewSwapOrder, "postedAt" | "signed"> {
  tokenIn: string;
  tokenOut: string;
  check(): Promise<SignedSwapOrder>;
}

const { SigningScheme } = batch;

/** Posting twice is harmless. */
export async function submitSwapOrder(
  engine: Engine,
  { db, maxOpen }: SwapOrderStore,
  offered: SignedSwapOrder,
): Promise<{ report: SwapOrderReport; created: boolean }> {
  const { now } = engine.view;
  const { tokenIn, tokenOut, check, ...terms } =
    offered.kind === "auction" ? readAuction(engine, offered) : readBatch(engine, offered);
  const known = await findSwapOrder(db, terms.id);
  if (known) return { report: reportOf(known, now), created: false };

  await engine.tokens.requirePair({ tokenIn, tokenOut });
  if (terms.expiry === 0n || terms.expiry > now + BigInt(LIMITS.maxSwapOrderSeconds))
    throw new Refusal("INVALID_REQUEST", `The order must expire within ${LIMITS.maxSwapOrderSeconds} seconds.`, {
      now,
    });
  if (terms.expiry < now) throw new Refusal("ORDER_EXPIRED", "The order has expired.", { expiry: terms.expiry, now });

  const admission = await admitSwapOrder(db, { ...terms, postedAt: now, signed: await check() }, maxOpen);
  if (admission === "too many") throw new Refusal("TOO_MANY_ORDERS", `An owner can have ${maxOpen} open swap orders.`);
  return {
    report: reportOf((await findSwapOrder(db, terms.id)) as SwapOrderRow, now),
    created: admission === "stored",
  };
}

export function fusionOrderOf({ auctions }: SwapContracts, { order, extension }: AuctionOrder): FusionOrder {
  return FusionOrder.fromDataAndExtension(
    order,
    fusion.Extension.decode(new fusion.Address(auctions.address), extension),
  );
}

function readAuction(engine: Engine, offered: AuctionOrder): Reading {
  const { chain, contracts } = engine;
  const { chainId } = chain;
  const order = fusionOrderOf(contracts, offered);
  if (hasUnknownTraits(BigInt(offered.order.makerTraits)))
    throw new Refusal("INVALID_REQUEST", "makerTraits has bits that the settlement refuses.", {
      field: "order.makerTraits",
    });
  const [owner, tokenIn, tokenOut] = [order.maker, order.makerAsset, order.takerAsset].map((each) =>
    checksummed(`${each}`),
  );
  const id = order.getOrderHash(chainId);

  const check = async (): Promise<SignedSwapOrder> => {
    const isNative = FusionOrder.isNativeOrder(chainId, new fusion.Address(contracts.weth), offered.order);
    const query = { signer: owner, digest: id, signature: offered.signature, verifier: contracts.auctions.address };
    const signature = isNative ? "0x" : ((await acceptedSignature(chain, engine.view, query)) ?? badSignature(owner));
    const remaining = await contracts.auctions.remaining(order);
    if (remaining === 0n)
      throw new Refusal("ORDER_FILLED", "The order is filled or cancelled, or its ETH is not deposited.");
    const hasPermit = await carriesPermit(engine, owner, tokenIn, order.extension.terms.permit);
    if (!isNative) await requireFunds(engine, tokenIn, owner, remaining, hasPermit);
    return { ...offered, order: order.build(), signature };
  };
  const nonce = order.partialFillAllowed && order.multipleFillsAllowed ? null : order.nonce;
  return {
    id,
    owner,
    tokenIn,
    tokenOut,
    amount: order.makingAmount,
    isBuy: false,
    nonce,
    expiry: order.deadline,
    check,
  };
}

function readBatch(engine: Engine, offered: BatchOrder): Reading {
  const { batches } = engine.contracts;
  const { owner } = offered;
  const order = settleable(offered.order);
  if (order.buyToken === ZeroAddress || order.sellToken === ZeroAddress)
    throw new Refusal("INVALID_REQUEST", `A batch order buys ETH as ${batch.BUY_ETH_ADDRESS}, and cannot sell it.`);
  if (!admitsOwner(order.appData, owner))
    throw new Refusal("INVALID_SIGNATURE", `The order's appData binds it to an owner other than ${owner}.`, { owner });
  const id = batch.computeOrderUid(batches.domain, order, owner);
  const isBuy = order.kind === batch.OrderKind.BUY;
  const amount = isBuy ? order.buyAmount : order.sellAmount;

  const check = async (): Promise<SignedSwapOrder> => {
    if (usesBalancer(order)) requireSupport(await batches.balancer(), order);
    const signature = (await withTypedErrors(() => batchSignature(engine, offered, id))) ?? badSignature(owner);
    const filled = await withTypedErrors(() => batches.contract.filledAmount(id));
    if (filled >= amount) throw new Refusal("ORDER_FILLED", "The order is filled or invalidated.");
    const needed = ((order.sellAmount + order.feeAmount) * (amount - filled)) / amount;
    await batches.checkBalancer(order, owner, needed);
    if (!sellsFromBalancer(order)) await requireFunds(engine, order.sellToken, owner, needed);
    return { kind: "batch", order, owner, signature };
  };
  const tokenOut = order.buyToken === batch.BUY_ETH_ADDRESS ? ZeroAddress : order.buyToken;
  return {
    id,
    owner,
    tokenIn: order.sellToken,
    tokenOut,
    amount,
    isBuy,
    expiry: BigInt(order.validTo),
    check,
  };
}

async function batchSignature(
  engine: Engine,
  { owner, signature }: BatchOrder,
  uid: string,
): Promise<batch.Signature | undefined> {
  const { batches } = engine.contracts;
  const digest = batch.extractOrderUidParams(uid).orderDigest;
  if (signature.scheme === SigningScheme.PRESIGN)
    return signature.data === owner && (await batches.contract.isPreSigned(uid)) ? signature : undefined;
  if (signature.scheme === SigningScheme.EIP1271) {
    const data = { ...signature.data, signature: await unwrapped(engine.chain, owner, signature.data.signature) };
    const query = { signer: owner, digest, signature: data.signature, verifier: batches.address };
    const isValid =
      signature.data.verifier === owner && (await askWallet(engine.chain.provider, { ...query, blockTag: "latest" }));
    return isValid ? { ...signature, data } : undefined;
  }
  const signed = signature.scheme === SigningScheme.EIP712 ? digest : hashMessage(getBytes(digest));
  const data = keySignature(owner, signed, signature.data);
  return data === undefined ? undefined : { ...signature, data };
}

/** @param hasPermit The first fill will submit the approval, so only the balance counts. */
async function requireFunds(
  engine: Engine,
  token: string,
  owner: string,
  needed: bigint,
  hasPermit = false,
): Promise<void> {
  const { approvals } = engine.contracts;
  const balance = (): Promise<bigint> => bind(IERC20__factory, token, engine.chain.provider).balanceOf(owner);
  if (!hasPermit || (await withTypedErrors(balance)) < needed) await approvals.check(token, needed, owner);
}

function badSignature(owner: string): never {
  throw new Refusal("INVALID_SIGNATURE", `${owner} did not sign this order for this chain and settlement.`, { owner });
}
