import type { ContractTransactionResponse, Signer, TransactionReceipt } from "ethers";
import { transact } from "../core/connection";
import type { BetQuote, BetRequest, CashOutQuote, CashOutRequest, SizedBetRequest } from "./betTypes";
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
    return this.transport.request("POST /v1/bets/quote", { ...call, body: request, expects: "transaction" });
  }

  /** Prices the sale of a position or of shares. Send its transaction once: a second would sell as much again. */
  quoteCashOut(request: CashOutRequest, call?: CallOptions): Promise<CashOutQuote> {
    return this.transport.request("POST /v1/bets/cash-out", { ...call, body: request, expects: "transaction" });
  }

  /** Sends a quote's transaction and waits for it to be mined. The relayer's later answers then reflect it. */
  send(signer: Signer, transaction: BetQuote["transaction"]): Promise<TransactionReceipt> {
    const { to, data, value } = transaction;
    return transact(signer, () => signer.sendTransaction({ to, data, value }) as Promise<ContractTransactionResponse>);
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

  /** Has an account paid what a match owes it, on the book and at the AMM. It needs no signature. */
  relayClaim(request: Sponsor.ClaimRequest, call?: CallOptions): Promise<Sponsor.RelayedClaims> {
    return this.transport.request("POST /v1/sponsor/claims", { ...call, body: request, expects: "claims" });
  }
}
