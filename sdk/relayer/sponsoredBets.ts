import { randomBytes, type Signer, toBigInt, type TransactionReceipt } from "ethers";
import { BetRouter__abi } from "../../typechain-types/abis/BetRouter";
import { IERC20Metadata__abi } from "../../typechain-types/abis/IERC20Metadata";
import { SBET__abi } from "../../typechain-types/abis/SBET";
import { bind } from "../core/bind";
import { addressIn, type Deployment, latestBlock, locate, type Location, providerOf } from "../core/connection";
import { MAX_PRICE } from "../core/constants";
import { SbetError } from "../core/errors";
import { address, integer, uint } from "../core/input";
import { eventIn, findEvent } from "../core/logs";
import { max } from "../core/math";
import { noteMined } from "../core/mined";
import type { Relay } from "../core/relay";
import { withTypedErrors } from "../core/reverts";
import { accountOf, signTyped } from "../core/signing";
import { betTypedData, type RoutedBet } from "../exchange/router";
import { Markets } from "../markets/client";
import { type Sale, saleTypedData } from "../markets/sale";
import { signPermit } from "../swap/permits";
import type { BetClient } from "./betClient";
import type { BetRequest, CashOutRequest } from "./betTypes";
import { badQuote, checkBet, checkRelayFee, checkSale, type Choice, type Facts } from "./signingChecks";
import type { ClaimRequest, Relayed, SponsoredBetQuote, SponsoredCashOutQuote } from "./sponsorTypes";
import type { CallOptions } from "./transport";

interface RelayLimit {
  /** The most to pay the sponsor, in base units of the token. */
  maxRelayFee: bigint;
}

/** The price limit is required, as it is what the relayer's draft is checked against. */
export type SponsoredBetParams = Omit<BetRequest, "taker" | "payWith" | "amount"> &
  RelayLimit & { maxPrice: bigint } & ({ amount: bigint; size?: undefined } | { size: bigint; amount?: undefined });

export type SponsoredCashOutParams = Omit<CashOutRequest, "account"> & RelayLimit & { minPrice: bigint };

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

const POLL_MS = 500;
/** A little longer than a quote lasts. */
const MINING_MS = 660_000;

/** Bets, cash-outs and claims for an account with no ETH. It only signs, and the relayer's sponsor sends. */
export class SponsoredBets {
  private constructor(
    private readonly relayer: BetClient,
    private readonly deployment: Deployment,
    private readonly markets: Markets,
    private readonly signer: Signer,
    private readonly account: string,
    private readonly chainId: bigint,
  ) {}

  /** @param deployment The bettor approves its BetRouter. One from the relayer is only as honest as the relayer. */
  static connect(deployment: Deployment, signer: Signer, relayer: BetClient): Promise<SponsoredBets> {
    return withTypedErrors(async () => {
      const markets = await Markets.connect(deployment, signer);
      const [account, { chainId }] = [await accountOf(signer), await providerOf(signer).getNetwork()];
      return new SponsoredBets(relayer, deployment, markets, signer, account, chainId);
    });
  }

  /** Signs the bet, and first a permit if the allowance is short. It resolves once the bet is mined. */
  bet(params: SponsoredBetParams, call?: CallOptions): Promise<SponsoredBetResult> {
    return withTypedErrors(async () => {
      const { maxRelayFee, ...request } = params;
      const choice: Choice = {
        ...choiceOf(params),
        ...{ isLong: params.side === "long", closeOnly: false, maxPrice: priceOf("maxPrice", params.maxPrice) },
        amount: params.amount === undefined ? undefined : uint("amount", params.amount),
      };
      const quote = await this.relayer.quoteSponsoredBet({ ...request, taker: this.account }, call);
      return { quote, ...(await this.place(quote, choice, this.relayOf(quote, maxRelayFee), call)) };
    });
  }

  /** Closes a position or sells shares, even from an empty wallet. It cannot open the opposite position. */
  cashOut(params: SponsoredCashOutParams, call?: CallOptions): Promise<SponsoredCashOutResult> {
    return withTypedErrors(async () => {
      const { maxRelayFee, ...request } = params;
      const choice: Choice = {
        ...choiceOf(params),
        ...{ isLong: params.side && params.side === "short", closeOnly: true },
        maxPrice: MAX_PRICE - priceOf("minPrice", params.minPrice),
      };
      const quote = await this.relayer.quoteSponsoredCashOut({ ...request, account: this.account }, call);
      const [relay, { bet, route, sale }] = [this.relayOf(quote, maxRelayFee), quote];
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
      const receipts = await Promise.all(claims.map((claim) => this.mined(claim, call)));
      const exchange = bind(SBET__abi, addressIn(this.deployment, "SBET"), this.signer);
      const paid = receipts.map((receipt): bigint => {
        const amount =
          findEvent(receipt, exchange, "LogClaim")?.amount ??
          findEvent(receipt, this.markets.amm, "SharesRedeemed")?.payout;
        if (amount !== undefined) return amount;
        throw new SbetError(
          "NOT_DELIVERED",
          `Transaction ${receipt.hash} paid nothing: the token refused, or it was already paid.`,
        );
      });
      return { payout: paid.reduce((sum, amount) => sum + amount, 0n), receipts };
    });
  }

  private async place(
    { bet, route }: RoutedBet,
    choice: Choice,
    relay: Relay,
    call?: CallOptions,
  ): Promise<Omit<SponsoredBetResult, "quote">> {
    const router = await this.router();
    checkBet({ bet, route }, choice, await this.factsOf(choice.token));

    const amount = bet.maxCost + relay.relayFee;
    const allowance = await bind(IERC20Metadata__abi, bet.token, this.signer).allowance(this.account, router.address);
    const permit =
      allowance < amount ? await this.permit(router, { token: bet.token, amount, deadline: bet.deadline }) : undefined;
    const signature = await signTyped(
      this.signer,
      ...betTypedData(this.chainId, router.address, { bet, route }, relay),
    );

    const receipt = await this.mined(await this.relayer.relayBet({ bet, route, relay, signature, permit }, call), call);
    const { payout, cost } = eventIn(receipt, bind(BetRouter__abi, router.address, this.signer), "BetRouted");
    return { payout, cost, receipt };
  }

  private async sell(
    sale: Sale,
    choice: Choice,
    relay: Relay,
    call?: CallOptions,
  ): Promise<Omit<SponsoredCashOutResult, "quote">> {
    const { token, outcomes } = await this.markets.get(sale.marketId);
    const own = outcomes.findIndex(({ matchId }) => matchId === choice.matchId);
    // The choice names the side that closes the holding, so selling the match's own outcome is going short.
    const isLong = sale.outcomeIndex !== own;
    const isOfMatch = token === choice.token && own >= 0 && (!isLong || outcomes.length === 2);
    checkSale(sale, choice, await this.factsOf(choice.token), isOfMatch && isLong === (choice.isLong ?? isLong));

    const signature = await signTyped(
      this.signer,
      ...saleTypedData(this.chainId, this.markets.ammAddress, sale, relay),
    );
    const receipt = await this.mined(await this.relayer.relaySale({ sale, relay, signature }, call), call);
    return { proceeds: eventIn(receipt, this.markets.amm, "SharesSold").payout - relay.relayFee, receipt };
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
      throw new SbetError("NO_PERMIT", `Token ${params.token} has no ERC-2612 permits. ${remedy}`, { cause });
    }
  }

  private relayOf({ sender, relayFee }: Pick<Relay, "sender" | "relayFee">, maxRelayFee: bigint): Relay {
    checkRelayFee(relayFee, uint("maxRelayFee", maxRelayFee));
    return { account: this.account, sender, relayFee, nonce: toBigInt(randomBytes(16)) };
  }

  private async factsOf(token: string): Promise<Facts> {
    const decimals = await bind(IERC20Metadata__abi, token, this.signer).decimals();
    const { timestamp } = await latestBlock(providerOf(this.signer));
    const now = max(BigInt(timestamp), BigInt(Math.floor(Date.now() / 1000)));
    return { now, sharesPerUnit: 10n ** max(0n, 18n - decimals) };
  }

  private async mined({ hash }: Relayed, call?: CallOptions): Promise<TransactionReceipt> {
    for (const endsAt = Date.now() + MINING_MS; ; await new Promise((resolve) => setTimeout(resolve, POLL_MS))) {
      const receipt = await providerOf(this.signer).getTransactionReceipt(hash);
      if (receipt?.status === 0)
        throw new SbetError("RELAY_REVERTED", `Transaction ${hash} reverted, and cost the bettor nothing. Try again.`);
      if (receipt) {
        noteMined(this.chainId, receipt.blockNumber);
        return receipt;
      }
      if (call?.signal?.aborted)
        throw new SbetError("ABORTED", `The wait was aborted. Transaction ${hash} may still be mined.`);
      if (Date.now() >= endsAt)
        throw new SbetError("REQUEST_FAILED", `The sponsor's transaction ${hash} was not mined in time.`);
    }
  }
}

function choiceOf(
  params: Pick<CashOutRequest, "matchId" | "token" | "size" | "slippageBps" | "integrator">,
): Pick<Choice, "matchId" | "token" | "size" | "slippageBps" | "integrator"> {
  return {
    matchId: uint("matchId", params.matchId),
    token: address("token", params.token),
    size: params.size === undefined ? undefined : uint("size", params.size),
    slippageBps: uint("slippageBps", params.slippageBps ?? 0),
    integrator: params.integrator === undefined ? undefined : address("integrator", params.integrator),
  };
}

function priceOf(field: string, price: bigint): bigint {
  return integer(field, price, 1n, MAX_PRICE - 1n);
}
