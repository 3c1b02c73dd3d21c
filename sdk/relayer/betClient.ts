import type { Signer, TransactionReceipt } from "ethers";
import { type Eip1193, isEip1193, signerFrom } from "../core/eip1193";
import { withTypedErrors } from "../core/reverts";
import type { BetQuote, BetRequest, CashOutQuote, CashOutRequest, SizedBetRequest } from "./betTypes";
import { noteQuote, sendQuoted } from "./quoted";
import type * as Sponsor from "./sponsorTypes";
import type { CallOptions, Transport } from "./transport";
import type { RelayerConfig } from "./types";

/** The part of `Relayer` that places bets and closes them. */
export class BetClient {
  constructor(protected readonly transport: Transport) {}

  config(call?: CallOptions): Promise<RelayerConfig> {
    return this.transport.request("GET /v1/config", { ...call, expects: "contracts" });
  }

  /** Prices a bet of at most `amount`, or one that pays `size`. */
  quoteBet(request: BetRequest, call?: CallOptions): Promise<BetQuote>;
  quoteBet(request: BetRequest | SizedBetRequest, call?: CallOptions): Promise<BetQuote>;
  quoteBet(request: BetRequest | SizedBetRequest, call?: CallOptions): Promise<BetQuote> {
    const asked = this.transport.request<BetQuote>("POST /v1/bets/quote", {
      ...call,
      body: request,
      expects: "transaction",
    });
    return asked.then((quote) => noteQuote(quote, request.taker, false));
  }

  /** Prices the sale of a position or of shares. */
  quoteCashOut(request: CashOutRequest, call?: CallOptions): Promise<CashOutQuote> {
    const asked = this.transport.request<CashOutQuote>("POST /v1/bets/cash-out", {
      ...call,
      body: request,
      expects: "transaction",
    });
    return asked.then((quote) => noteQuote(quote, request.account, true));
  }

  /**
   * Sends a quote's transaction and waits for it to be mined. The relayer's later answers then reflect it. It refuses
   * a quote that was made for another account, and a cash-out that it has sent before.
   */
  send(wallet: Signer | Eip1193, transaction: BetQuote["transaction"]): Promise<TransactionReceipt> {
    return withTypedErrors(async () => {
      const signer = isEip1193(wallet) ? signerFrom(wallet, (await this.config()).chainId) : wallet;
      return sendQuoted(signer, transaction);
    });
  }

  /** Whether the relayer pays bettors' gas, and for what fees. `SponsoredBets` uses the methods from here on. */
  sponsor(call?: CallOptions): Promise<Sponsor.SponsorTerms> {
    return this.transport.request("GET /v1/sponsor", { ...call, expects: "enabled" });
  }

  quoteSponsoredBet(request: Sponsor.SponsoredBetRequest, call?: CallOptions): Promise<Sponsor.SponsoredBetQuote> {
    return this.transport.request("POST /v1/sponsor/quote", { ...call, body: request, expects: "bet" });
  }

  quoteSponsoredCashOut(request: CashOutRequest, call?: CallOptions): Promise<Sponsor.SponsoredCashOutQuote> {
    return this.transport.request("POST /v1/sponsor/cash-out", { ...call, body: request, expects: "arrivesNow" });
  }

  /** Sending it again gives the same transaction. */
  relayBet(signed: Sponsor.SignedBet, call?: CallOptions): Promise<Sponsor.Relayed> {
    return this.transport.request("POST /v1/sponsor/bets", { ...call, body: signed, expects: "hash" });
  }

  relaySale(signed: Sponsor.SignedSale, call?: CallOptions): Promise<Sponsor.Relayed> {
    return this.transport.request("POST /v1/sponsor/sales", { ...call, body: signed, expects: "hash" });
  }

  /** Every hash that a sponsored transaction has had, as one that is stuck is signed again. At most one is mined. */
  async relayedHashes(hash: string, call?: CallOptions): Promise<string[]> {
    const path = `GET /v1/sponsor/transactions/${encodeURIComponent(hash)}` as const;
    return (await this.transport.request<{ hashes: string[] }>(path, { ...call, expects: "hashes" })).hashes;
  }

  /** Has an account paid what a match owes it, on the book and at the AMM. It needs no signature. */
  relayClaim(request: Sponsor.ClaimRequest, call?: CallOptions): Promise<Sponsor.RelayedClaims> {
    return this.transport.request("POST /v1/sponsor/claims", { ...call, body: request, expects: "claims" });
  }
}
