import { type ContractRunner, ZeroAddress } from "ethers";
import { type AccountCall, approvalCalls } from "../core/calls";
import { type Deployment, type Runner, connectTo } from "../core/connection";
import { BPS, Direction, MAX_PRICE } from "../core/constants";
import { InvalidInputError } from "../core/errors";
import { address, uint } from "../core/input";
import { max, min } from "../core/math";
import { withTypedErrors } from "../core/reverts";
import { Exchange } from "../exchange/client";
import { Markets } from "../markets/client";
import type { Sale } from "../markets/sale";
import type { BetQuote, BetRequest, CashOutQuote, CashOutRequest, SizedBetRequest } from "./betTypes";
import { checkHolding } from "./holdingChecks";
import { type BetCall, type BetContract, readBetCall, readSaleCall } from "./quotedCalls";
import {
  badQuote,
  checkBet,
  checkOutcome,
  checkSale,
  type Choice,
  choiceOf,
  type Facts,
  type Features,
  featuresOf,
  priceOf,
  readFacts,
  requireAll,
  requireMarkets,
  slack,
} from "./signingChecks";
import type { SponsoredCashOutQuote } from "./sponsorTypes";

/**
 * Holds a relayer's transaction to what the bettor asked for, and to the figures that its quote shows. Each method
 * throws `BAD_QUOTE` otherwise. It reads the chain, and signs nothing.
 */
export class QuoteChecker {
  private constructor(
    private readonly deployment: Deployment,
    private readonly exchange: Exchange,
    private readonly markets: Markets | undefined,
    private readonly runner: ContractRunner,
    private readonly features: Features,
  ) {}

  /** @param deployment From a source that you trust. One from the relayer is only as honest as the relayer. */
  static connect(deployment: Deployment, runner: Runner): Promise<QuoteChecker> {
    return connectTo("SBET", deployment, runner, async (location, ready) => {
      const [exchange, markets] = await Promise.all([
        Exchange.connect(deployment, ready),
        deployment.contracts?.PredictionMarket && Markets.connect(deployment, ready),
      ]);
      return new QuoteChecker(deployment, exchange, markets, ready, featuresOf(location));
    });
  }

  /** Without a `maxPrice` in the request, the limit is the quote's `worstPrice` and any slippage. */
  checkBet(request: BetRequest | SizedBetRequest, quote: BetQuote): Promise<void> {
    return withTypedErrors(async () => {
      const chosen = choiceOf(request, 0n);
      const worstPrice = (uint("worstPrice", quote.worstPrice) * BPS) / max(BPS - chosen.slippageBps, 1n);
      const choice: Choice = {
        ...chosen,
        ...{ isLong: request.side === "long", closeOnly: false },
        maxPrice: priceOf("maxPrice", request.maxPrice ?? min(worstPrice, MAX_PRICE - 1n)),
        amount: "amount" in request ? uint("amount", request.amount) : undefined,
      };
      const call = readBetCall(this.contractAt(quote.transaction.to), quote.transaction.data);
      const { maxCost, minPayout } = await this.checkCall(call, choice, request.taker, !call.swap);
      const [cost, payout] = [uint("cost", quote.cost), uint("payout", quote.payout)];

      requireAll({
        "another cost than it quoted":
          maxCost === uint("maxCost", quote.maxCost) && maxCost <= cost + slack(cost, choice),
        "a lower payout than it quoted":
          minPayout >= uint("minPayout", quote.minPayout) && minPayout >= payout - slack(payout, choice),
      });
      this.checkPayment(address("payWith", request.payWith ?? choice.token), choice, call, quote);
    });
  }

  /**
   * Without a `minPrice` in the request, the limit is the quote's `worstPrice`, less any slippage. A sponsored quote
   * has no transaction, so only its figures are checked: give its `size` and proceeds to `SponsoredBets.cashOut`.
   */
  checkCashOut(request: CashOutRequest, quote: CashOutQuote | SponsoredCashOutQuote): Promise<void> {
    return withTypedErrors(async () => {
      const [size, venue] = [uint("size", quote.size), request.venue ?? quote.venue];
      const chosen = choiceOf(request, size);
      const worstPrice = (uint("worstPrice", quote.worstPrice) * (BPS - chosen.slippageBps)) / BPS;
      const choice: Choice = {
        ...{ ...chosen, size, isLong: (request.side ?? quote.side) === "short", closeOnly: true },
        maxPrice: MAX_PRICE - uint("minPrice", request.minPrice ?? worstPrice),
      };
      if (size > (chosen.size ?? size)) throw badQuote("more than the size");
      const facts = await readFacts(this.runner, choice.token, this.features);
      const sources = { exchange: this.exchange, markets: this.markets, facts };
      await checkHolding(sources, choice, { ...quote, venue }, address("account", request.account));
      if (!("transaction" in quote)) return;

      const { to, data, value = 0n }: BetQuote["transaction"] = quote.transaction;
      const contract = this.contractAt(to);
      requireAll({
        "a payment of ETH": uint("value", value) === 0n,
        "another venue": contract === (venue === "amm" ? "PredictionAMM" : "SBET"),
      });
      const least = await (contract === "SBET"
        ? this.checkClosing(readBetCall(contract, data), choice, request.account)
        : this.checkSelling({ ...readSaleCall(data), deadline: facts.now }, choice, request.account, facts));
      const proceeds = BigInt(quote.arrivesNow) + quote.waits;
      if (least < BigInt(quote.minProceeds) || least < proceeds - slack(proceeds, choice))
        throw badQuote("less than it quoted");
    });
  }

  /**
   * Checks the quote, and gives the calls for its taker to make in order: an approval if one is needed, then the bet.
   * It sends nothing, and the taker need not be deployed. The approval is for just what this bet may take.
   */
  async betCalls(request: BetRequest | SizedBetRequest, quote: BetQuote): Promise<AccountCall[]> {
    await this.checkBet(request, quote);
    const { transaction, approvalTarget: spender } = quote;
    const { bet, swap } = readBetCall(this.contractAt(transaction.to), transaction.data);
    const payment = swap
      ? { token: swap.tokenIn, amount: swap.amountIn }
      : { token: request.token, amount: bet.maxCost };
    return [
      ...(await approvalCalls(this.runner, { ...payment, account: request.taker, spender })),
      callOf(transaction),
    ];
  }

  /** The same for a cash-out. It needs an approval only for a fee that what it frees at once cannot pay. */
  async cashOutCalls(request: CashOutRequest, quote: CashOutQuote): Promise<AccountCall[]> {
    await this.checkCashOut(request, quote);
    const { transaction, shortfall, fee } = quote;
    if (!transaction) throw new InvalidInputError("quote", "is a sponsored one, which has no transaction");
    const [{ account, token }, spender] = [request, this.exchange.address];
    if (!shortfall || this.contractAt(transaction.to) !== "SBET") return [callOf(transaction)];

    const amount = min(uint("fee", fee), readBetCall("SBET", transaction.data).bet.maxCost);
    return [...(await approvalCalls(this.runner, { account, token, spender, amount })), callOf(transaction)];
  }

  private contractAt(to: string): BetContract {
    const { BetRouter, SwapAndBet } = this.deployment.contracts;
    const known: [BetContract, string | undefined][] = [
      ["SBET", this.exchange.address],
      ["PredictionAMM", this.markets?.ammAddress],
      ["BetRouter", BetRouter?.address],
      ["SwapAndBet", SwapAndBet?.address],
    ];
    const [name] = known.find(([, at]) => at?.toLowerCase() === address("to", to).toLowerCase()) ?? [];
    if (!name) throw badQuote("a call to a contract that is not the deployment's");
    return name;
  }

  /** Gives the bounds that the call enforces. */
  private async checkCall(
    { bet, route, recipient }: BetCall,
    choice: Choice,
    account: string,
    canBeExact: boolean,
  ): Promise<Record<"maxCost" | "minPayout", bigint>> {
    const hasExactTrades = canBeExact && this.features.hasExactTrades;
    const facts = await readFacts(this.runner, choice.token, { ...this.features, hasExactTrades });
    const { matchId, token, isLong = false, closeOnly } = choice;
    const implied = { matchId, token, isLong, closeOnly, minPayout: route.shares / facts.sharesPerUnit };

    if (route.shares !== 0n)
      checkOutcome(await requireMarkets(this.markets).get(route.marketId), route.outcomeIndex, choice, isLong);
    requireAll({
      "a bet for another account": recipient === undefined || recipient === address("account", account),
      "another side": route.orders.every(({ direction }) => direction === (isLong ? Direction.Short : Direction.Long)),
      // To the exchange, that is no deadline.
      "a deadline over an hour away": bet.deadline !== 0n,
    });
    // The AMM has no fee to share.
    const integrator = route.orders.length === 0 ? route.integrator : choice.integrator;
    return checkBet({ bet: { ...implied, deadline: facts.now, ...bet }, route }, { ...choice, integrator }, facts).bet;
  }

  private checkPayment(payWith: string, { token }: Choice, { bet, swap }: BetCall, quote: BetQuote): void {
    const { to, value = 0n } = quote.transaction;
    const spender = swap ? this.deployment.contracts.TokenTransferProxy?.address : to;
    requireAll({
      "a payment in another token": (swap?.tokenIn ?? token) === payWith && !swap === (payWith === token),
      "a larger payment than it quoted": !swap || swap.amountIn <= uint("payment", quote.payment?.amount ?? 0n),
      "a swap that brings too little": !swap || (swap.minAmountOut >= bet.maxCost && swap.permit === "0x"),
      "a payment of ETH": uint("value", value) === (swap?.tokenIn === ZeroAddress ? swap.amountIn : 0n),
      "an approval of another contract":
        address("approvalTarget", quote.approvalTarget).toLowerCase() === spender?.toLowerCase(),
    });
  }

  /** Each of these two gives the least that the call brings. */
  private async checkClosing(call: BetCall, choice: Choice, account: string): Promise<bigint> {
    const { maxCost, minPayout } = await this.checkCall(call, choice, account, true);
    return minPayout - maxCost;
  }

  private async checkSelling(sale: Sale, choice: Choice, seller: string, facts: Facts): Promise<bigint> {
    const { marketId, outcomeIndex: outcome, shares } = sale;
    const markets = requireMarkets(this.markets);
    checkOutcome(await markets.get(marketId), outcome, choice, !choice.isLong);
    checkSale(sale, choice, facts, await markets.quoteSell({ marketId, outcome, shares, seller }));
    return sale.minPayout;
  }
}

function callOf({ to, data, value = 0n }: BetQuote["transaction"]): AccountCall {
  return { to, data, value: uint("value", value) };
}
