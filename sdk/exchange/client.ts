import {
  type BigNumberish,
  type ContractRunner,
  type ContractTransactionReceipt,
  id,
  type TypedDataDomain,
  ZeroAddress,
} from "ethers";
import type { SBET } from "../../typechain-types";
import { SBET__abi } from "../../typechain-types/abis/SBET";
import { bind } from "../core/bind";
import { Client, type Sent } from "../core/client";
import { connectTo, type Deployment, type Location, type Runner, runnerOn, signerOf } from "../core/connection";
import { MAX_ORDERS, MIN_AMOUNT } from "../core/constants";
import { usableSignature } from "../core/counterfactual";
import { exchangeDomain } from "../core/domain";
import { InvalidInputError, SbetError } from "../core/errors";
import { address, baseUnits, fields, flag, MAX_UINT128, MAX_UINT32, price, uint, unixTime } from "../core/input";
import { max } from "../core/math";
import { type ClaimOptions, findPlaces } from "../core/participations";
import { revertError, withTypedErrors } from "../core/reverts";
import { recoverKey, toCompactList } from "../core/signature";
import { claimWinnings, listWinnings, type Winning } from "./claimables";
import { cancelAllGas, cancelThoroughly, dateOrder } from "./dating";
import { spreadOf, type TradeOutcome } from "./fills";
import { checkMatch, checkMatchId, type Match } from "./match";
import { buildOrder, checkOrder, hashOrder, type Order, type OrderParams, type SignedOrder, signOrder } from "./order";
import { type OwnerTermsConsent, requireConsent } from "./ownerTerms";
import { previewMatch, previewTrade, type TradePreview } from "./preview";
import { priceFeedWarning, requireProbabilityFeed } from "./priceFeeds";
import { readTradeReceipt } from "./receipt";
import { signResult } from "./result";
import { normalized, packOrders, requireRoom, requireSignaturesFit, takesLongSignatures } from "./rows";
import { type Snapshot, takeSnapshot } from "./snapshot";

/** `buildOrder`'s parameters. The maker defaults to the signer, and the timestamp to the chain's time. */
export type NewOrder = Omit<OrderParams, "maker" | "timestamp"> &
  Partial<Pick<OrderParams, "maker" | "timestamp">> &
  OwnerTermsConsent;

export interface TradeParams extends OwnerTermsConsent {
  /** On one match and token, best first. */
  orders: readonly SignedOrder[];
  /** The most to stake, fee included. */
  amount: BigNumberish;
  /** The least size to accept, in units of payout. Giving one also accepts a fill that a shortfall has cut. */
  minFill?: BigNumberish;
  /** The last second in which the trade may be mined. */
  expiry?: BigNumberish;
  /** Who is credited with the fee. */
  integrator?: string;
  /** Who gets the position, if not the signer. */
  recipient?: string;
}

export interface TradeResult extends TradeOutcome {
  receipt: ContractTransactionReceipt;
}

/**
 * A connection to one SBET contract. Approve `address` to bet.
 * Warning: that allowance limits new money only. At zero, an open order can still close its maker's position and
 * reverse it with the funds freed. Cancel an order to stop it.
 */
export class Exchange extends Client {
  readonly domain: TypedDataDomain;
  /** The TypeChain binding, for whatever this class does not wrap. */
  readonly contract: SBET;

  private constructor(location: Location, runner: ContractRunner) {
    super(location, runner);
    this.domain = exchangeDomain(location.chainId, location.address);
    this.contract = bind(SBET__abi, location.address, runner);
  }

  /** @param runner A provider to read, or a signer to read and send. */
  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<Exchange>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Exchange>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Exchange> {
    return connectTo("SBET", deployment, runner, (location, ready) => new Exchange(location, ready));
  }

  /** The same exchange, for another account on the same chain. */
  withRunner(runner: ContractRunner): Exchange;
  withRunner(runner: Runner): Exchange;
  withRunner(runner: Runner): Exchange {
    return new Exchange(this.location, runnerOn(this.location.chainId, runner));
  }

  /** Builds an unsigned order, dated so that neither an earlier `cancelAll` nor the owner's terms void it. */
  buildOrder(params: NewOrder): Promise<Order> {
    return withTypedErrors(async () => {
      fields("params", params, "maker");
      const maker = address("maker", params.maker ?? (await this.account()));
      const { termsSetAt } = await requireConsent(this.contract, params.matchId, params);
      const timestamp =
        params.timestamp === undefined ? await dateOrder(this.contract, maker, termsSetAt) : params.timestamp;
      return buildOrder({ ...params, maker, timestamp });
    });
  }

  /**
   * Builds an order and signs it. Sends nothing.
   * Warning: it can reverse the maker's position even with no allowance. To stop it, use `cancelOrder`.
   */
  async makeOrder(params: NewOrder): Promise<SignedOrder> {
    const order = await signOrder(signerOf(this.runner), this.domain, await this.buildOrder(params));
    requireSignaturesFit([order], takesLongSignatures(this.location.code));
    return order;
  }

  /** What the orders would fill in the next block, to the base unit. It cannot foresee a token's blocklist. */
  previewTrade(
    params: Pick<TradeParams, "orders" | "amount" | "recipient"> & { from?: string },
  ): Promise<TradePreview> {
    return withTypedErrors(async () => {
      fields("params", params, "from", "recipient");
      const amount = baseUnits("amount", params.amount, MIN_AMOUNT, MAX_UINT128);
      const caller = address("from", params.from ?? (await this.account()));
      const recipient = address("recipient", params.recipient ?? caller);
      if (recipient === ZeroAddress || recipient === this.address) throw revertError("InvalidRecipient");
      return previewTrade(await this.snapshot(listOf(params.orders), caller, recipient), caller, recipient, amount);
    });
  }

  /** Takes orders. Throws the cause, and sends nothing, if nothing would fill or the signer's funds fall short. */
  async trade(params: TradeParams): Promise<TradeResult> {
    const args = await this.tradeArguments(params);
    const receipt = await this.send(() => this.contract.tradeWith(...args));
    return { ...readTradeReceipt(receipt, this.address), receipt };
  }

  /** The gas limit that `trade` needs, as the node estimates it, and so on any gas schedule. Throws as `trade` does. */
  async estimateTradeGas(params: TradeParams): Promise<bigint> {
    const args = await this.tradeArguments(params);
    return withTypedErrors(() => this.contract.tradeWith.estimateGas(...args));
  }

  private async tradeArguments(params: TradeParams): Promise<Parameters<SBET["tradeWith"]>> {
    fields("params", params, "minFill", "expiry", "recipient");
    const from = await this.account();
    const minFill = max(1n, baseUnits("minFill", params.minFill ?? 1));
    const expiry = unixTime("expiry", params.expiry ?? 0);
    const integrator = address("integrator", params.integrator ?? ZeroAddress);
    const preview = await this.previewTrade({ ...params, from });
    if (preview.shortfall && (params.minFill === undefined || preview.size < minFill)) throw preview.shortfall;
    requireFill(preview);

    const { orders, amount, recipient = from } = params;
    const { matchId, token } = orders[0];
    await withTypedErrors(() => requireConsent(this.contract, matchId, params));
    return [amount, expiry, matchId, token, packOrders(orders), minFill, integrator, recipient, { from }];
  }

  /** What `matchOrders` would fill in the next block. The left order is the taker. */
  previewMatch(left: SignedOrder, right: readonly SignedOrder[], from?: string): Promise<TradePreview> {
    return withTypedErrors(async () => {
      const caller = address("from", from ?? (await this.account()));
      return previewMatch(await this.snapshot([left, ...listOf(right)], caller, caller), caller);
    });
  }

  /**
   * Matches crossing orders for the spread, less the fee. Throws the cause if nothing fills. On a refundable match
   * the fee is paid now, and the spread waits for the result.
   * @param maxLoss By how much the previewed fee may exceed the spread. On chain only the signer's allowance limits it.
   */
  async matchOrders(left: SignedOrder, right: readonly SignedOrder[], maxLoss: BigNumberish = 0): Promise<TradeResult> {
    const mostLoss = baseUnits("maxLoss", maxLoss);
    const preview = await this.previewMatch(left, right);
    requireFill(preview);
    const loss = preview.fee - spreadOf(preview);
    if (loss > mostLoss) {
      throw new SbetError(
        "UNPROFITABLE",
        `The fee exceeds the spread by ${loss} base units. Raise maxLoss to match anyway.`,
      );
    }

    const [packedLeft, ...rows] = packOrders([left, ...right]);
    const receipt = await this.send(() => this.contract.matchOrders(left.matchId, left.token, packedLeft, rows));
    const outcome = readTradeReceipt(receipt, this.address, normalized(left));
    requireFill(outcome);
    return { ...outcome, receipt };
  }

  /** Cancels one order by its nonce. The rest of its group stays. */
  async cancelOrder(order: Order): Sent {
    await this.requireOwn(order);
    return this.send(() => this.contract.cancelOrderNonce(uint("nonce", order.nonce)));
  }

  /** Cancels every order that shares this one's token, amount and group. */
  async cancelGroup(order: Order): Sent {
    await this.requireOwn(order);
    const { token, amount, orderGroup } = checkOrder(order);
    return this.send(() => this.contract.cancel(token, amount, orderGroup));
  }

  cancelUpTo(nonce: BigNumberish): Sent {
    return this.send(() => this.contract.cancelUpTo(uint("nonce", nonce)));
  }

  /**
   * Ends every order that the SDK has dated so far, in any program. Where blocks share a second, that can take a second
   * transaction.
   */
  async cancelAll(): Sent {
    return cancelThoroughly(this.contract, await this.account(), () =>
      this.send(async () => this.contract.cancelAll({ gasLimit: await cancelAllGas(this.contract) })),
    );
  }

  /** Registers the match's recovery terms, which also shuts the exchange's owner out of it. Do this before betting. */
  commitRecovery(match: Match): Sent {
    return this.send(() => {
      const { details, recoveryDeadline, recoveryPrice, quorum, graderFee, graders } = checkMatch(match);
      return this.contract.commitRecovery(id(details), recoveryDeadline, recoveryPrice, quorum, graderFee, graders);
    });
  }

  /**
   * As the owner, gives a match a feed whose answer is a probability. It refuses one that looks like a price, unless
   * `acceptPriceFeed` is set: `PriceBets` is for those.
   */
  setFeed(matchId: BigNumberish, feed: string, options: { acceptPriceFeed?: boolean } = {}): Sent {
    return this.send(async () => {
      const [id, oracle] = [uint("matchId", matchId), address("feed", feed)];
      const isPriceAllowed = flag("acceptPriceFeed", fields("options", options).acceptPriceFeed);
      await requireProbabilityFeed(this.provider, oracle, isPriceAllowed);
      return this.contract.setOracle(id, oracle);
    });
  }

  /** What to tell a bettor if the match's feed looks like a price, which the exchange would misread. */
  feedWarning(matchId: BigNumberish): Promise<string | undefined> {
    return withTypedErrors(() => priceFeedWarning(this.contract, uint("matchId", matchId)));
  }

  /**
   * Signs a result as a grader. Sends nothing.
   * @param revision By default the next one, unless this price is already pending: a late signature must not
   * restart the 24 hours.
   */
  signResult(match: Match, finalPrice: BigNumberish, revision?: BigNumberish): Promise<string> {
    return withTypedErrors(async () => {
      const account = await this.account();
      if (!match.graders.includes(account))
        throw new InvalidInputError("signer", `${account} is not one of the match's graders`);
      const { matchId } = checkMatchId(match);
      if (revision === undefined) {
        const { nextRevision, price: pending } = await this.contract.getMatchState(matchId);
        revision = nextRevision > 0n && pending === price("finalPrice", finalPrice) ? nextRevision - 1n : nextRevision;
      }
      return signResult(signerOf(this.runner), this.domain, { matchId, finalPrice, revision });
    });
  }

  /** Submits a quorum's signatures. Trading stops, and the result can be finalized 24 hours later. */
  submitResult(match: Match, finalPrice: BigNumberish, signatures: readonly string[]): Sent {
    return this.send(() => {
      const { witness, quorum, graderFee, graders } = checkMatchId(match);
      return this.contract.finalizeWithGraders(
        witness,
        quorum,
        graderFee,
        graders,
        price("finalPrice", finalPrice, 0n, MAX_UINT32),
        toCompactList(signatures),
      );
    });
  }

  /** Executes a pending result whose 24 hours are over. */
  finalize(matchId: BigNumberish): Sent {
    return this.send(() => this.contract.executeFinalization(uint("matchId", matchId)));
  }

  /** Settles a match at its recovery price, after its deadline. */
  recover(matchId: BigNumberish): Sent {
    return this.send(() => this.contract.recoverFunds(uint("matchId", matchId)));
  }

  /** Everything that the account, by default the signer, can claim from the order book. */
  listWinnings(account?: string): Promise<Winning[]>;
  listWinnings(account: string | undefined, options?: ClaimOptions): Promise<Winning[]>;
  listWinnings(account?: string, options?: ClaimOptions): Promise<Winning[]> {
    return withTypedErrors(async () => {
      const { contract, location, provider } = this;
      const owner = address("account", account ?? (await this.account()));
      const scope = { account: owner, emitters: [contract], startBlock: location.startBlock };
      return listWinnings(contract, await findPlaces(provider, scope, options));
    });
  }

  claim(matchId: BigNumberish, token: string): Sent {
    return this.send(() => this.contract.claim(uint("matchId", matchId), address("token", token)));
  }

  /** Claims all the signer's winnings, a hundred to a transaction. */
  claimWinnings(): Promise<{ claimed: Winning[]; receipts: ContractTransactionReceipt[] }>;
  claimWinnings(options?: ClaimOptions): Promise<{ claimed: Winning[]; receipts: ContractTransactionReceipt[] }>;
  async claimWinnings(options?: ClaimOptions): Promise<{ claimed: Winning[]; receipts: ContractTransactionReceipt[] }> {
    const claimed = await this.listWinnings(undefined, options);
    return { claimed, receipts: await claimWinnings(this.contract, claimed) };
  }

  /** On chain, cancelling another's order, or one of another exchange, succeeds and leaves that order open. */
  private async requireOwn(order: Order & { signature?: string }): Promise<void> {
    const account = await this.account();
    if (address("maker", fields("order", order).maker) !== account)
      throw new InvalidInputError("order", `is ${order.maker}'s, but the signer is ${account}`);

    const key = order.signature && recoverKey(hashOrder(this.domain, order), order.signature);
    // A wallet contract's signature is by some other key.
    if (key && key !== account && (await withTypedErrors(() => this.provider.getCode(account))) === "0x")
      throw new InvalidInputError("order", "was not signed for this chain and exchange. Cancel it where it was made");
  }

  private async snapshot(given: readonly SignedOrder[], caller: string, recipient: string): Promise<Snapshot> {
    const orders = given.map(normalized);
    if (orders.some(({ matchId, token }) => matchId !== orders[0].matchId || token !== orders[0].token)) {
      throw new InvalidInputError("orders", "must all be on one match and one token");
    }
    requireSignaturesFit(orders, takesLongSignatures(this.location.code));
    await Promise.all(given.map(({ maker, signature }) => usableSignature(this.provider, maker, signature)));
    return takeSnapshot({ contract: this.contract, domain: this.domain, orders, caller, recipient });
  }
}

function listOf(orders: readonly SignedOrder[]): readonly SignedOrder[] {
  if (!Array.isArray(orders) || orders.length === 0 || orders.length > MAX_ORDERS) {
    throw new InvalidInputError("orders", `must be a list of 1 to ${MAX_ORDERS} orders`);
  }
  requireRoom(orders);
  return orders;
}

/** A call that fills nothing has skipped every order. */
function requireFill({ size, skipped, shortfall }: TradePreview): void {
  if (size === 0n) throw shortfall ?? skipped[0];
}
