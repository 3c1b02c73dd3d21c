import { type BigNumberish, type ContractRunner, type TypedDataDomain, ZeroAddress } from "ethers";
import type { PredictionAMM, PredictionMarket } from "../../typechain-types";
import { PredictionAMM__abi } from "../../typechain-types/abis/PredictionAMM";
import { PredictionMarket__abi } from "../../typechain-types/abis/PredictionMarket";
import { bind } from "../core/bind";
import { Client, type Done, type Sent } from "../core/client";
import { connectTo, type Deployment, type Location, type Runner, runnerOn, signerOf } from "../core/connection";
import { BPS } from "../core/constants";
import { domainOf } from "../core/domain";
import { InvalidInputError } from "../core/errors";
import { hasFunction, missingFeature } from "../core/features";
import { address, baseUnits, basisPoints, fields, integer, text, uint } from "../core/input";
import { readWithRawText, textOf } from "../core/lenientText";
import { eventIn, findEvent } from "../core/logs";
import { revertError, withTypedErrors } from "../core/reverts";
import { toCompactList } from "../core/signature";
import {
  checkVoidRule,
  encodeMarket,
  type Market,
  MARKET_RESULT_TYPES,
  MARKET_VOID_TYPES,
  type MarketParams,
  MarketStatus,
  VERDICT_TYPES,
  VOID_RULES,
} from "./market";
import {
  type BuyParams,
  type BuyQuote,
  checkQuote,
  type MarketQuoteParams,
  quoteBuy,
  quoteSell,
  type SellQuote,
} from "./quotes";

export interface Slippage {
  /** How much worse than the quote the trade may be, in basis points. 50 by default. */
  slippageBps?: BigNumberish;
}

/** A connection to the PredictionMarket and its AMM. */
export class Markets extends Client {
  readonly domain: TypedDataDomain;
  readonly contract: PredictionMarket;
  readonly amm: PredictionAMM;

  private constructor(location: Location, amm: string, runner: ContractRunner) {
    super(location, runner);
    this.domain = domainOf("SBET PredictionMarket", location.chainId, location.address);
    this.contract = bind(PredictionMarket__abi, location.address, runner);
    this.amm = bind(PredictionAMM__abi, amm, runner);
  }

  /** @param deployment The PredictionMarket's address, or a deployment that has one. */
  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<Markets>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Markets>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Markets> {
    return connectTo("PredictionMarket", deployment, runner, async (location, ready) => {
      const amm = await bind(PredictionMarket__abi, location.address, ready).amm();
      if (amm === ZeroAddress) throw revertError("AMMNotSet");
      return new Markets(location, amm, ready);
    });
  }

  withRunner(runner: ContractRunner): Markets;
  withRunner(runner: Runner): Markets;
  withRunner(runner: Runner): Markets {
    return new Markets(this.location, this.ammAddress, runnerOn(this.location.chainId, runner));
  }

  /** The spender to approve for buying and for seeding later. Creating a market needs an approval for `address`. */
  get ammAddress(): string {
    return this.amm.target as string;
  }

  /** Creates a market, paying the creation fee in ETH. */
  async create(params: MarketParams): Done<{ marketId: bigint }> {
    const encoded = encodeMarket(params);
    const rule = checkVoidRule("voidRule", params.voidRule);
    if (rule !== "refund" && !this.has("createMarketWith")) throw missingFeature("PredictionMarket", "even voids");
    const receipt = await this.send(async () => {
      await this.requireFunds(encoded.token, this.address, encoded.graderFee + encoded.initialLiquidity);
      const overrides = { value: await this.contract.creationFee() };
      return rule === "refund"
        ? this.contract.createMarket(encoded, overrides)
        : this.contract.createMarketWith(encoded, VOID_RULES.indexOf(rule), overrides);
    });
    return { marketId: eventIn(receipt, this.contract, "MarketCreated").marketId, receipt };
  }

  /** Seeds a market that was created without liquidity. `amount` must cover `b` ln(n). */
  seed(marketId: BigNumberish, amount: BigNumberish, b: BigNumberish): Sent {
    return this.send(async () => {
      const market = await this.get(marketId);
      await this.requireFunds(market.token, this.ammAddress, baseUnits("amount", amount));
      return this.amm.seedLiquidity(market.marketId, amount, baseUnits("b", b));
    });
  }

  get(id: BigNumberish): Promise<Market> {
    return withTypedErrors(async () => {
      const marketId = uint("marketId", id);
      const [[raw], terms, { b }, rule] = await Promise.all([
        readWithRawText(this.contract, "getMarket", [marketId]),
        this.contract.getResolutionTerms(marketId),
        this.amm.getPool(marketId),
        this.has("createMarketWith") ? this.amm.voidRuleOf(marketId) : 0n,
      ]);
      const prices = b === 0n ? [] : await this.amm.getOutcomePrices(marketId);
      const view = raw as Awaited<ReturnType<PredictionMarket["getMarket"]>>;
      const status: MarketStatus = Number(view.status);
      const isAnswered = status === MarketStatus.Resolved || (view.resolvedAt !== 0n && status !== MarketStatus.Voided);
      const { creator, token, creatorFeeBps, resolutionTime, expiryTime } = view;
      const [question, category, resolutionSource] = [view.question, view.category, view.resolutionSource].map(textOf);
      const { graderFee, councilQuorum, disputeBond, disputeWindow } = terms;
      return {
        ...{ marketId, creator, status, question, category, resolutionSource, token, creatorFeeBps },
        ...{ resolutionTime, expiryTime, b, volume: view.totalVolume, voidRule: VOID_RULES[Number(rule)] },
        outcomes: [...view.outcomeLabels].map((label, index) => ({
          label: textOf(label),
          matchId: view.subMarketMatchIds[index],
          price: prices[index],
        })),
        winningOutcome: isAnswered ? Number(view.winningOutcome) : undefined,
        ...{ graders: [...terms.graders], quorum: terms.graderQuorum, graderFee },
        ...{ council: [...terms.council], councilQuorum, disputeBond, disputeWindow },
        deadline: terms.deadline === 0n ? undefined : terms.deadline,
      };
    });
  }

  /** Prices a purchase by shares, or by budget. */
  quoteBuy(params: BuyParams): Promise<BuyQuote> {
    return withTypedErrors(async () => ({ ...(await quoteBuy(this.amm, params)), source: this.source }));
  }

  /** @param params `seller` is the signer by default. */
  quoteSell(params: MarketQuoteParams & { shares: BigNumberish; seller?: string }): Promise<SellQuote> {
    return withTypedErrors(async () => {
      const seller = address("seller", fields("params", params, "seller").seller ?? (await this.account()));
      return { ...(await quoteSell(this.amm, params, seller)), source: this.source };
    });
  }

  /** Buys as quoted. Slippage lets a quote by shares cost more; a budget is never passed, so it buys fewer shares. */
  async buy(quote: BuyQuote, options: Slippage & { recipient?: string } = {}): Done<{ shares: bigint; cost: bigint }> {
    const { marketId, outcome, token, shares: quoted } = checkQuote(quote, this.source);
    const quotedCost = baseUnits("quote.cost", quote.cost);
    const budget = quote.budget === undefined ? undefined : baseUnits("quote.budget", quote.budget);
    const from = await this.account();
    const recipient = address("recipient", fields("options", options, "recipient").recipient ?? from);
    const shares = budget === undefined ? quoted : quoted - margin(quoted, options);
    const maxCost = budget ?? quotedCost + margin(quotedCost, options);

    const receipt = await this.send(async () => {
      const cost = await this.amm.getCostToBuy(marketId, outcome, shares);
      if (cost > maxCost) throw revertError("CostExceedsMaxCost");
      await this.requireFunds(token, this.ammAddress, cost);
      return this.amm.buyFor(marketId, outcome, shares, maxCost, recipient, { from });
    });
    return { shares, cost: eventIn(receipt, this.amm, "SharesBought").cost, receipt };
  }

  /** Sells as quoted. Profit is deferred only if the quote showed that some would be. */
  async sell(quote: SellQuote, options: Slippage = {}): Done<{ paid: bigint; deferred: bigint }> {
    const { marketId, outcome, shares } = checkQuote(quote, this.source);
    const [payout, waits] = [baseUnits("quote.payout", quote.payout), baseUnits("quote.deferred", quote.deferred)];
    const slack = margin(payout, options);
    const maxDeferred = waits === 0n ? 0n : waits + slack;

    const receipt = await this.send(() =>
      this.amm.sellDeferring(marketId, outcome, shares, payout - slack, maxDeferred),
    );
    const deferred: bigint = findEvent(receipt, this.amm, "ProfitDeferred")?.amount ?? 0n;
    return { paid: eventIn(receipt, this.amm, "SharesSold").payout - deferred, deferred, receipt };
  }

  /** Signs an answer as a grader. Sends nothing. */
  signResult(marketId: BigNumberish, outcome: number): Promise<string> {
    return this.sign(marketId, outcome, "graders", (id) => [
      MARKET_RESULT_TYPES,
      { marketId: id, winningOutcome: outcome },
    ]);
  }

  /** Submits the graders' answer, which starts the dispute window. */
  submitResult(marketId: BigNumberish, outcome: number, signatures: readonly string[]): Sent {
    return this.send(() =>
      this.contract.resolveMarket(uint("marketId", marketId), uint("outcome", outcome), toCompactList(signatures)),
    );
  }

  /** Sends the market to the council, posting its bond: against an answer, or with none from the resolution time. */
  dispute(marketId: BigNumberish, reason: string): Sent {
    return this.send(async () => {
      const market = await this.get(marketId);
      return this.contract.disputeResolution(market.marketId, text("reason", reason, 0, 1024), {
        value: market.disputeBond,
      });
    });
  }

  /** Signs a verdict as a member of the council. Sends nothing. */
  signVerdict(marketId: BigNumberish, outcome: number): Promise<string> {
    return this.sign(marketId, outcome, "council", (id) => [VERDICT_TYPES, { marketId: id, finalOutcome: outcome }]);
  }

  submitVerdict(marketId: BigNumberish, outcome: number, signatures: readonly string[]): Sent {
    return this.send(() =>
      this.contract.resolveDispute(uint("marketId", marketId), uint("outcome", outcome), toCompactList(signatures)),
    );
  }

  /** Makes an undisputed answer final, after the window. */
  finalize(marketId: BigNumberish): Sent {
    return this.send(() => this.contract.finalizeResolution(uint("marketId", marketId)));
  }

  /** Voids a market that is past its deadline with no answer or verdict. Its owner can sooner, if no money would move. */
  void(marketId: BigNumberish): Sent {
    return this.send(() => this.contract.voidMarket(uint("marketId", marketId)));
  }

  /** Signs a void as a member of the council. Sends nothing. */
  signVoid(marketId: BigNumberish): Promise<string> {
    return withTypedErrors(async () => {
      this.requireCouncilVoids();
      const market = await this.get(marketId);
      await this.requireMember(market, "council");
      return signerOf(this.runner).signTypedData(this.domain, MARKET_VOID_TYPES, { marketId: market.marketId });
    });
  }

  /** Submits the council's void, at any time before the market is decided. */
  submitVoid(marketId: BigNumberish, signatures: readonly string[]): Sent {
    return this.send(() => {
      this.requireCouncilVoids();
      return this.contract.voidByCouncil(uint("marketId", marketId), toCompactList(signatures));
    });
  }

  /** Collects the signer's winnings, or what a void pays it. */
  async redeem(marketId: BigNumberish): Done<{ payout: bigint }> {
    const receipt = await this.send(() => this.amm.redeem(uint("marketId", marketId)));
    return { payout: eventIn(receipt, this.amm, "SharesRedeemed").payout, receipt };
  }

  /** Collects what is left of the seed, and the fees, as the market's creator. */
  async removeLiquidity(marketId: BigNumberish): Done<{ amount: bigint }> {
    const receipt = await this.send(() => this.amm.removeLiquidity(uint("marketId", marketId)));
    return { amount: eventIn(receipt, this.amm, "LiquidityRemoved").amount, receipt };
  }

  private get source(): string {
    return `${this.location.chainId}:${this.ammAddress}`;
  }

  private sign(
    marketId: BigNumberish,
    outcome: number,
    role: "graders" | "council",
    message: (id: bigint) => [typeof VERDICT_TYPES, Record<string, unknown>],
  ): Promise<string> {
    return withTypedErrors(async () => {
      const market = await this.get(marketId);
      integer("outcome", outcome, 0n, BigInt(market.outcomes.length - 1));
      await this.requireMember(market, role);
      return signerOf(this.runner).signTypedData(this.domain, ...message(market.marketId));
    });
  }

  private async requireMember(market: Market, role: "graders" | "council"): Promise<void> {
    const account = await this.account();
    if (!market[role].includes(account))
      throw new InvalidInputError("signer", `${account} is not among the market's ${role}`);
  }

  private requireCouncilVoids(): void {
    if (!this.has("voidByCouncil")) throw missingFeature("PredictionMarket", "voids by the council");
  }

  private has(name: string): boolean {
    return hasFunction(this.location.code, this.contract, name);
  }
}

function margin(amount: bigint, { slippageBps = 50 }: Slippage): bigint {
  return (amount * basisPoints("slippageBps", slippageBps, BPS)) / BPS;
}
