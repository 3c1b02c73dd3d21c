import type { ContractTransactionResponse, Signer, TransactionReceipt } from "ethers";
import { transact } from "../core/connection";
import type { BetQuote, BetRequest } from "./betTypes";
import type { CallOptions, Transport } from "./transport";
import type { RelayerConfig } from "./types";

/** The part of `Relayer` that places bets and closes them. */
export class BetClient {
  constructor(protected readonly transport: Transport) {}

  config(call?: CallOptions): Promise<RelayerConfig> {
    return this.transport.request("GET /v1/config", { ...call, expects: "contracts" });
  }

  quoteBet(request: BetRequest, call?: CallOptions): Promise<BetQuote> {
    return this.transport.request("POST /v1/bets/quote", { ...call, body: request, expects: "transaction" });
  }

  /** Sends a quote's transaction and waits for it to be mined. The relayer's later answers then reflect it. */
  send(signer: Signer, transaction: BetQuote["transaction"]): Promise<TransactionReceipt> {
    const { to, data, value } = transaction;
    return transact(signer, () => signer.sendTransaction({ to, data, value }) as Promise<ContractTransactionResponse>);
  }
}
