import {
  bind,
  IERC20__factory,
  isValidSignature,
  MatchStatus,
  max,
  type SBET,
  SBETTreasury__factory,
  withTypedErrors,
} from "../../../sdk/core";
import { type AccountState, refundTermsOf } from "../../../sdk/exchange";
import type { Market } from "../../../sdk/markets";
import { IERC20Metadata__factory } from "../../../typechain-types";
import { BoundedMap } from "../core/boundedMap";
import { Refusal } from "../core/refusal";
import type { Chain } from "./connect";

type MatchState = Awaited<ReturnType<SBET["getMatchState"]>>;

export interface TokenInfo {
  address: string;
  symbol: string;
  decimals: number;
}

/** Callers choose what is asked, and an idle chain's view is never replaced. */
const MAX_REMEMBERED = 50_000;

/** The chain at the last indexed block. It asks the node each question once. */
export class View {
  private readonly answers = new BoundedMap<string, Promise<unknown>>(MAX_REMEMBERED);
  private readonly at: { blockTag: number };

  constructor(
    private readonly chain: Chain,
    readonly block: { number: number; hash: string; timestamp: number },
  ) {
    this.at = { blockTag: block.number };
  }

  /** The earliest time at which a transaction sent now is mined. */
  get now(): bigint {
    return max(BigInt(this.block.timestamp + 1), BigInt(Math.floor(Date.now() / 1000)));
  }

  match(matchId: bigint): Promise<MatchState> {
    return this.ask(`match ${matchId}`, () => this.exchange.getMatchState(matchId, this.at));
  }

  /** As it was when first asked for, which may be after this block. */
  market(marketId: bigint): Promise<Market> {
    const { markets } = this.chain;
    if (!markets) throw new Refusal("NOT_FOUND", "This deployment has no prediction markets.");
    return this.ask(`market ${marketId}`, () => markets.get(marketId));
  }

  /** Whether a match has no result, pending or final, and has not reached its closing time. */
  async isOpen(matchId: bigint): Promise<boolean> {
    const { status, closesAt } = await this.match(matchId);
    return Number(status) === MatchStatus.Open && this.now < closesAt;
  }

  /** Whether the exchange is running and takes the token. */
  async takes(token: string): Promise<boolean> {
    const [paused, { allowed }] = await Promise.all([this.isPaused(), this.tokenTerms(token)]);
    return allowed && !paused;
  }

  /** The terms on which a match trades in a token. Throws a `Refusal` if it does not. */
  async trading(matchId: bigint, token: string): Promise<{ feeBps: bigint; termsSetAt: bigint; refundable: boolean }> {
    const [paused, terms, match] = await Promise.all([this.isPaused(), this.tokenTerms(token), this.match(matchId)]);
    if (!terms.allowed) throw new Refusal("TOKEN_NOT_ALLOWED", "Use one of the tokens in /v1/config.", { token });
    if (paused) throw new Refusal("EXCHANGE_PAUSED", "The exchange is paused.");
    if (!(await this.isOpen(matchId)))
      throw new Refusal("MATCH_CLOSED", "The match does not trade.", { matchId, closesAt: match.closesAt });
    return { feeBps: terms.feeBps, termsSetAt: match.termsSetAt, refundable: refundTermsOf(matchId, match).refundable };
  }

  async account(matchId: bigint, token: string, account: string): Promise<AccountState> {
    const { refundable } = refundTermsOf(matchId, await this.match(matchId));
    const [position, net, funds] = await Promise.all([
      this.ask(`position ${matchId} ${token} ${account}`, () =>
        this.exchange.getPositionDirect(matchId, token, account, this.at),
      ),
      refundable
        ? this.ask(`net ${matchId} ${token} ${account}`, () => this.exchange.netPaid(matchId, token, account, this.at))
        : 0n,
      this.funds(token, account),
    ]);
    return { position, net, ...funds };
  }

  funds(
    token: string,
    account: string,
    spender = this.chain.exchange.address,
  ): Promise<Omit<AccountState, "position" | "net">> {
    return this.ask(`funds ${token} ${account} ${spender}`, async () => {
      const erc20 = bind(IERC20__factory, token, this.chain.provider);
      const [balance, allowance] = await Promise.all([
        erc20.balanceOf(account, this.at),
        erc20.allowance(account, spender, this.at),
      ]);
      return { balance, allowance };
    });
  }

  /** Whether `signer` is a contract that accepts the signature, as the exchange would ask it. */
  async walletAccepts(signer: string, digest: string, signature: string): Promise<boolean> {
    const { provider, exchange } = this.chain;
    if (!(await this.hasCode(signer))) return false;
    return this.ask(`signature ${signer} ${digest} ${signature}`, () =>
      isValidSignature(provider, { signer, digest, signature, verifier: exchange.address, ...this.at }),
    );
  }

  hasCode(account: string): Promise<boolean> {
    return this.ask(
      `code ${account}`,
      async () => (await this.chain.provider.getCode(account, this.at.blockTag)) !== "0x",
    );
  }

  tokens(): Promise<TokenInfo[]> {
    return this.ask("tokens", async () => {
      const addresses = await bind(SBETTreasury__factory, await this.treasury(), this.chain.provider).getAllowedTokens(
        this.at,
      );
      return Promise.all(
        [...addresses].filter((address) => BigInt(address) !== 0n).map((address) => this.token(address)),
      );
    });
  }

  token(address: string): Promise<TokenInfo> {
    return this.ask(`token ${address}`, async () => {
      const erc20 = bind(IERC20Metadata__factory, address, this.chain.provider);
      // Some tokens give their symbol as bytes32.
      const [decimals, symbol] = await Promise.all([erc20.decimals(this.at), erc20.symbol(this.at).catch(() => "")]);
      return { address, symbol, decimals: Number(decimals) };
    });
  }

  /** Remembers an answer for as long as this block is the latest. A failure is asked again. Keys are shared by every caller, so the first word of one must name just one kind of read. */
  ask<T>(key: string, read: () => Promise<T>, typed = true): Promise<T> {
    let answer = this.answers.get(key) as Promise<T> | undefined;
    if (answer) return answer;

    this.answers.set(key, (answer = typed ? withTypedErrors(read) : read()));
    answer.catch(() => this.answers.delete(key));
    return answer;
  }

  private get exchange(): SBET {
    return this.chain.exchange.contract;
  }

  private isPaused(): Promise<boolean> {
    return this.ask("paused", async () =>
      (await Promise.all([this.exchange.paused(this.at), this.exchange.emergencyPaused(this.at)])).includes(true),
    );
  }

  private treasury(): Promise<string> {
    return this.ask("treasury", () => this.exchange.treasury(this.at));
  }

  private tokenTerms(token: string): Promise<{ allowed: boolean; feeBps: bigint }> {
    return this.ask(`terms ${token}`, async () =>
      bind(SBETTreasury__factory, await this.treasury(), this.chain.provider).tradeTerms(token, this.at),
    );
  }
}
