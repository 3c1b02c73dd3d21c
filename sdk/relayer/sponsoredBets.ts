import type { Result, Signer, TransactionReceipt } from "ethers";
import { BetRouter__abi } from "../../typechain-types/abis/BetRouter";
import { IERC20Metadata__abi } from "../../typechain-types/abis/IERC20Metadata";
import { SBET__abi } from "../../typechain-types/abis/SBET";
import { bind } from "../core/bind";
import { addressIn, type Deployment, locate, type Location, providerOf } from "../core/connection";
import { MAX_PRICE } from "../core/constants";
import { chainOf, type Eip1193, isEip1193, signerFrom } from "../core/eip1193";
import { SbetError } from "../core/errors";
import { address, uint } from "../core/input";
import { findEvent } from "../core/logs";
import type { Relay } from "../core/relay";
import { withTypedErrors } from "../core/reverts";
import { accountOf, signTyped } from "../core/signing";
import { signedUnits } from "../exchange/fillMath";
import { betTypedData, type RoutedBet } from "../exchange/router";
import { Markets } from "../markets/client";
import { type Sale, saleTypedData } from "../markets/sale";
import { signPermit } from "../swap/permits";
import type { BetClient } from "./betClient";
import type { BetRequest, CashOutRequest } from "./betTypes";
import { RelayedCalls } from "./relayedCalls";
import {
  badQuote,
  checkBet,
  checkOutcome,
  checkRelayFee,
  checkSale,
  type Choice,
  choiceOf,
  type Features,
  featuresOf,
  priceOf,
  readFacts,
  readSale,
  requireMarkets,
} from "./signingChecks";
import type { ClaimRequest, Relayed, SponsoredBetQuote, SponsoredCashOutQuote } from "./sponsorTypes";
import type { CallOptions } from "./transport";

interface RelayLimit {
  /** The most to pay the sponsor, in base units of the token. */
  maxRelayFee: bigint;
  /** The least payout to buy, or to sell, that is worth that fee. Without it, a thin book can fill far less than asked. */
  minSize?: bigint;
}

/** The price limit is required, as it is what the relayer's draft is checked against. */
export type SponsoredBetParams = Omit<BetRequest, "taker" | "payWith" | "amount"> &
  RelayLimit & { maxPrice: bigint } & ({ amount: bigint; size?: undefined } | { size: bigint; amount?: undefined });

export type SponsoredCashOutParams = Omit<CashOutRequest, "account"> & RelayLimit & { minPrice: bigint };

interface ProceedsLimit {
  /** The least that may arrive and wait together, after all fees. Take it from a quote that the bettor has seen. */
  minProceeds?: bigint;
}

export interface SponsoredBetResult {
  quote: SponsoredBetQuote;
  payout: bigint;
  /** With trading fees, and without the relay fee. */
  cost: bigint;
  receipt: TransactionReceipt;
}

export interface SponsoredCashOutResult {
  quote: SponsoredCashOutQuote;
  /** What arrived and what waits together, after all fees. */
  proceeds: bigint;
  receipt: TransactionReceipt;
}

/** Bets, cash-outs and claims for an account with no ETH. It only signs, and the relayer's sponsor sends. */
export class SponsoredBets {
  private readonly calls: RelayedCalls;

  private constructor(
    private readonly relayer: BetClient,
    private readonly deployment: Deployment,
    private readonly markets: Markets | undefined,
    private readonly signer: Signer,
    private readonly account: string,
    private readonly chainId: bigint,
    private readonly features: Features,
  ) {
    this.calls = new RelayedCalls(providerOf(signer), chainId, account, (hash) => relayer.relayedHashes(hash));
  }

  /** @param deployment The bettor approves its BetRouter. One from the relayer is only as honest as the relayer. */
  static connect(deployment: Deployment, wallet: Signer | Eip1193, relayer: BetClient): Promise<SponsoredBets> {
    return withTypedErrors(async () => {
      const signer = isEip1193(wallet) ? signerFrom(wallet, await chainOf(wallet)) : wallet;
      const markets = deployment?.contracts?.PredictionMarket && (await Markets.connect(deployment, signer));
      const [account, { chainId }] = [await accountOf(signer), await providerOf(signer).getNetwork()];
      const features = featuresOf(await locate("SBET", deployment, signer));
      return new SponsoredBets(relayer, deployment, markets, signer, account, chainId, features);
    });
  }

  /** Signs the bet, and first a permit if the allowance is short. It resolves once the bet is mined. */
  bet(params: SponsoredBetParams, call?: CallOptions): Promise<SponsoredBetResult> {
    return withTypedErrors(async () => {
      const { maxRelayFee, minSize = 0n, ...request } = params;
      const choice: Choice = {
        ...choiceOf(params, minSize),
        ...{ isLong: params.side === "long", closeOnly: false, maxPrice: priceOf("maxPrice", params.maxPrice) },
        amount: params.amount === undefined ? undefined : uint("amount", params.amount),
      };
      const quote = await this.relayer.quoteSponsoredBet({ ...request, taker: this.account }, call);
      return { quote, ...(await this.place(quote, choice, this.relayOf(quote, maxRelayFee), call)) };
    });
  }

  /** Closes a position or sells shares, even from an empty wallet. It cannot open the opposite position. */
  cashOut(params: SponsoredCashOutParams, call?: CallOptions): Promise<SponsoredCashOutResult>;
  cashOut(params: SponsoredCashOutParams & ProceedsLimit, call?: CallOptions): Promise<SponsoredCashOutResult>;
  cashOut(params: SponsoredCashOutParams & ProceedsLimit, call?: CallOptions): Promise<SponsoredCashOutResult> {
    return withTypedErrors(async () => {
      const { maxRelayFee, minSize = 0n, minProceeds, ...request } = params;
      const least = minProceeds === undefined ? undefined : signedUnits("minProceeds", minProceeds);
      const choice: Choice = {
        ...choiceOf(params, minSize),
        ...{ isLong: params.side && params.side === "short", closeOnly: true },
        maxPrice: MAX_PRICE - priceOf("minPrice", params.minPrice),
      };
      const quote = await this.relayer.quoteSponsoredCashOut({ ...request, account: this.account }, call);
      const [relay, { bet, route, sale }] = [this.relayOf(quote, maxRelayFee), quote];
      if (least !== undefined) choice.minProceeds = least + relay.relayFee;
      if (sale && params.venue !== "book") return { quote, ...(await this.sell(sale, choice, relay, call)) };
      if (!bet || !route || params.venue === "amm") throw badQuote("another venue");

      const { payout, cost, receipt } = await this.place({ bet, route }, choice, relay, call);
      return { quote, proceeds: payout - cost - relay.relayFee, receipt };
    });
  }

  /** Has the signer paid what a final match owes it, on the book and at the AMM. It signs nothing and pays no fee. */
  claim(
    params: Omit<ClaimRequest, "account">,
    call?: CallOptions,
  ): Promise<{ payout: bigint; receipts: TransactionReceipt[] }> {
    return withTypedErrors(async () => {
      const { claims } = await this.relayer.relayClaim({ ...params, account: this.account }, call);
      const receipts = await Promise.all(claims.map((claim) => this.calls.mined(claim, call)));
      const exchange = bind(SBET__abi, addressIn(this.deployment, "SBET"), this.signer);
      const paid = receipts.map((receipt): bigint => {
        const [claim, redemption] = [
          findEvent(receipt, exchange, "LogClaim"),
          this.markets && findEvent(receipt, this.markets.amm, "SharesRedeemed"),
        ];
        if (claim?.account === this.account) return claim.amount;
        if (redemption?.user === this.account) return redemption.payout;
        throw new SbetError(
          "NOT_DELIVERED",
          `Transaction ${receipt.hash} paid nothing: the token refused, or it was already paid.`,
        );
      });
      return { payout: paid.reduce((sum, amount) => sum + amount, 0n), receipts };
    });
  }

  private async place(
    draft: RoutedBet,
    choice: Choice,
    terms: Omit<Relay, "nonce">,
    call?: CallOptions,
  ): Promise<Omit<SponsoredBetResult, "quote">> {
    const { signer, account, chainId } = this;
    const router = await this.router();
    const routed = checkBet(draft, choice, await readFacts(signer, choice.token, this.features));
    const { matchId, token, isLong, maxCost, minPayout, deadline } = routed.bet;

    const post = async (nonce: bigint): Promise<Relayed> => {
      const [relay, amount] = [{ ...terms, nonce }, maxCost + terms.relayFee];
      const allowance = await bind(IERC20Metadata__abi, token, signer).allowance(account, router.address);
      const permit = allowance < amount ? await this.permit(router, { token, amount, deadline }) : undefined;
      const signature = await signTyped(signer, ...betTypedData(chainId, router.address, routed, relay));
      return this.relayer.relayBet({ ...routed, relay, signature, permit }, call);
    };
    const isAsSigned = (logged: Result): boolean =>
      logged.matchId === matchId &&
      logged.token === token &&
      logged.isLong === isLong &&
      logged.payout >= minPayout &&
      logged.cost <= maxCost;
    const contract = bind(BetRouter__abi, router.address, signer);
    const [{ payout, cost }, receipt] = await this.calls.make(
      { contract, event: ["BetRouted", "account"], isAsSigned, post },
      call,
    );
    return { payout, cost, receipt };
  }

  private async sell(
    draft: Sale,
    choice: Choice,
    terms: Omit<Relay, "nonce">,
    call?: CallOptions,
  ): Promise<Omit<SponsoredCashOutResult, "quote">> {
    const [{ signer, chainId }, markets] = [this, requireMarkets(this.markets)];
    const sale = readSale(draft);
    const { marketId, outcomeIndex: outcome, shares } = sale;
    // The choice names the side that closes the holding.
    checkOutcome(
      await markets.get(marketId),
      outcome,
      choice,
      choice.isLong === undefined ? undefined : !choice.isLong,
    );
    const facts = await readFacts(signer, choice.token, this.features);
    checkSale(sale, choice, facts, await markets.quoteSell({ marketId, outcome, shares }));

    const post = async (nonce: bigint): Promise<Relayed> => {
      const relay = { ...terms, nonce };
      const signature = await signTyped(signer, ...saleTypedData(chainId, markets.ammAddress, sale, relay));
      return this.relayer.relaySale({ sale, relay, signature }, call);
    };
    const isAsSigned = (logged: Result): boolean =>
      logged.marketId === marketId &&
      Number(logged.outcomeIndex) === outcome &&
      logged.shares === shares &&
      logged.payout >= sale.minPayout;
    const [{ payout }, receipt] = await this.calls.make(
      { contract: markets.amm, event: ["SharesSold", "seller"], isAsSigned, post },
      call,
    );
    return { proceeds: payout - terms.relayFee, receipt };
  }

  private router(): Promise<Location> {
    if (this.deployment.contracts.BetRouter) return locate("BetRouter", this.deployment, this.signer);
    throw new SbetError("NOT_DEPLOYED", "This deployment has no BetRouter, so it takes no bets by signature.");
  }

  private async permit(router: Location, params: { token: string; amount: bigint; deadline: bigint }): Promise<string> {
    try {
      return await signPermit(this.signer, router, params);
    } catch (cause) {
      if (!(cause instanceof SbetError) || cause.code !== "NO_PERMIT") throw cause;
      const remedy = `Approve the BetRouter at ${router.address} for ${params.amount} base units, which takes ETH.`;
      throw new SbetError("NO_PERMIT", `Token ${params.token} has no ERC-2612 permits for this account. ${remedy}`, {
        cause,
      });
    }
  }

  private relayOf(quote: Pick<Relay, "sender" | "relayFee">, maxRelayFee: bigint): Omit<Relay, "nonce"> {
    const relayFee = uint("relayFee", quote.relayFee);
    checkRelayFee(relayFee, uint("maxRelayFee", maxRelayFee));
    return { account: this.account, sender: address("sender", quote.sender), relayFee };
  }
}
