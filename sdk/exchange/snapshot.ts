// Reads, at one block, everything that decides how a list of orders fills.
import { type TypedDataDomain, ZeroAddress } from "ethers";
import type { SBET } from "../../typechain-types";
import { IERC20__abi } from "../../typechain-types/abis/IERC20";
import { SBETTreasury__abi } from "../../typechain-types/abis/SBETTreasury";
import { bind } from "../core/bind";
import { latestBlock, providerOf } from "../core/connection";
import { MatchStatus, MAX_PRICE, MIN_AMOUNT, TradeStatus } from "../core/constants";
import { revertError } from "../core/reverts";
import { isValidSignature } from "../core/signature";
import { isResolverMatch } from "./match";
import { hashOrder, orderFillHash, type SignedOrder } from "./order";
import { refundTermsOf } from "./refunds";

export interface AccountState {
  position: bigint;
  /** Zero on a plain match. */
  net: bigint;
  balance: bigint;
  allowance: bigint;
}

export interface OrderState {
  order: SignedOrder;
  fillHash: bigint;
  /** `OK`, or the first fault that the exchange would find before it looks at sizes and funds. */
  status: TradeStatus;
  filled: bigint;
}

export interface Snapshot {
  exchange: string;
  token: string;
  feeBps: bigint;
  refundable: boolean;
  /** All that the exchange holds of the token. */
  escrow: bigint;
  orders: OrderState[];
  accounts: Map<string, AccountState>;
}

export interface SnapshotQuery {
  contract: SBET;
  domain: TypedDataDomain;
  /** All on one match and token, with checksummed addresses. */
  orders: SignedOrder[];
  caller: string;
  recipient: string;
}

interface Context extends SnapshotQuery {
  at: { blockTag: number };
  now: bigint;
  termsSetAt: bigint;
}

/** Throws what the exchange would revert with if the match or the token cannot be traded. */
export async function takeSnapshot(query: SnapshotQuery): Promise<Snapshot> {
  const { contract, orders, caller, recipient } = query;
  const { matchId, token } = orders[0];
  const provider = providerOf(contract.runner);
  const block = await latestBlock(provider);
  const at = { blockTag: block.number };
  // The earliest time at which a transaction sent now is mined.
  const now = BigInt(block.timestamp) + 1n;

  const [exchange, paused, emergency, match, treasury] = await Promise.all([
    contract.getAddress(),
    contract.paused(at),
    contract.emergencyPaused(at),
    contract.getMatchState(matchId, at),
    contract.treasury(at),
  ]);
  if (paused) throw revertError("EnforcedPause");
  if (emergency) throw revertError("EmergencyActive");
  const { allowed, feeBps } = await bind(SBETTreasury__abi, treasury, provider).tradeTerms(token, at);
  if (!allowed) throw revertError("TokenNotAllowed");
  if (Number(match.status) === MatchStatus.Finalized) throw revertError("MatchIsFinalized");
  if (Number(match.status) !== MatchStatus.Open || (match.closesAt !== 0n && now >= match.closesAt))
    throw revertError("MatchClosed");
  if (match.closesAt === 0n && (matchId === 0n || isResolverMatch(matchId))) throw revertError("InvalidMatchId");

  const erc20 = bind(IERC20__abi, token, provider);
  const { refundable } = refundTermsOf(matchId, match);
  const readAccount = async (account: string): Promise<[string, AccountState]> => {
    const [position, net, balance, allowance] = await Promise.all([
      contract.getPositionDirect(matchId, token, account, at),
      refundable ? contract.netPaid(matchId, token, account, at) : 0n,
      erc20.balanceOf(account, at),
      erc20.allowance(account, exchange, at),
    ]);
    return [account, { position, net, balance, allowance }];
  };
  const context = { ...query, at, now, termsSetAt: match.termsSetAt };
  const [escrow, accounts, states] = await Promise.all([
    erc20.balanceOf(exchange, at),
    Promise.all([...new Set([caller, recipient, ...orders.map((order) => order.maker)])].map(readAccount)),
    Promise.all(orders.map((order) => readOrder(context, order))),
  ]);
  return { exchange, token, feeBps, refundable, escrow, orders: states, accounts: new Map(accounts) };
}

async function readOrder(context: Context, order: SignedOrder): Promise<OrderState> {
  const fillHash = orderFillHash(order);
  const [status, filled] = await Promise.all([
    checkOrder(context, order, fillHash),
    context.contract.getFilledAmount(fillHash, context.at),
  ]);
  return { order, fillHash, status, filled };
}

/** The twin of `_checkOrder` in SBETOrders.sol. */
async function checkOrder(context: Context, order: SignedOrder, fillHash: bigint): Promise<TradeStatus> {
  const { contract, domain, caller, at, now, termsSetAt } = context;
  const { maker, timestamp, signature } = order;
  if (order.direction > 1 || order.price === 0n || order.price >= MAX_PRICE) return TradeStatus.INVALID_PRICE_DIR;
  if (order.amount < MIN_AMOUNT) return TradeStatus.AMOUNT_MALFORMED;
  if (order.taker !== ZeroAddress && order.taker !== caller) return TradeStatus.INVALID_TAKER;
  if (order.expiry !== 0n && now > order.expiry) return TradeStatus.ORDER_EXPIRED;

  const question = {
    signer: maker,
    digest: hashOrder(domain, order),
    signature,
    verifier: await contract.getAddress(),
    ...at,
  };
  const [signed, minNonce, cancelledAt, fillCancelled, nonceCancelled] = await Promise.all([
    isValidSignature(providerOf(contract.runner), question),
    contract.minNonce(maker, at),
    contract.cancelTimestamps(maker, at),
    contract.isFillCancelled(fillHash, at),
    order.orderGroup !== 0n && contract.nonceCancelled(maker, order.nonce, at),
  ]);
  if (!signed) return TradeStatus.INVALID_SIGNATURE;
  if (order.nonce < minNonce) return TradeStatus.INVALID_NONCE;
  const voided =
    (cancelledAt !== 0n && timestamp <= cancelledAt) ||
    (termsSetAt !== 0n && (timestamp <= termsSetAt || timestamp > now));
  return fillCancelled || nonceCancelled || voided ? TradeStatus.ORDER_CANCELLED : TradeStatus.OK;
}
