import type { BigNumberish, ContractRunner, TypedDataDomain } from "ethers";
import type { OptionsExchange } from "../../typechain-types";
import { IERC20Metadata__abi } from "../../typechain-types/abis/IERC20Metadata";
import { OptionsExchange__abi } from "../../typechain-types/abis/OptionsExchange";
import { bind } from "../core/bind";
import { Client, type Sent } from "../core/client";
import {
  connectTo,
  type Deployment,
  latestBlock,
  type Location,
  type Runner,
  runnerOn,
  signerOf,
} from "../core/connection";
import { usableSignature } from "../core/counterfactual";
import { InvalidInputError, SbetError } from "../core/errors";
import { address, baseUnits, fields, hex, integer, list, quote as quoted, uint } from "../core/input";
import { withTypedErrors } from "../core/reverts";
import {
  type MarketPrice,
  type OptionHoldings,
  type OptionStanding,
  type OptionTradePreview,
  previewOptionTrade,
  standingOf,
} from "./account";
import { WAD } from "./blackScholes";
import { type Instrument, isSameInstrument, type OptionPosition, parseInstrument } from "./instrument";
import {
  checkOptionQuote,
  checkPosition,
  type OptionQuote,
  optionsDomain,
  type SignedOptionQuote,
  signOptionQuote,
} from "./quote";

export interface OptionMarket extends MarketPrice {
  symbol: string;
  feed: string;
  /** How old its price can be, in seconds. */
  maxAge: bigint;
  opensAt: bigint;
  /** When it was wound up for a dead feed. */
  closedAt?: bigint;
}

export interface OptionAccount extends OptionHoldings {
  /** Unset while the account is short in a market that has no usable price. */
  standing?: OptionStanding;
  /** In the token's base units. */
  withdrawable: bigint;
  /** Why nobody can withdraw just now. */
  hold?: "unsettled expiry" | "no price" | "price jump" | "insolvency";
}

type At = { blockTag: number };

const HOLDS = [undefined, "unsettled expiry", "no price", "price jump", "insolvency"] as const;
const MOST_CASH = 2n ** 200n;

/**
 * A connection to one OptionsExchange. Approve `address` to deposit. Deposits, withdrawals and premiums are in the
 * token's base units, and everything else has 18 decimals.
 */
export class Options extends Client {
  readonly domain: TypedDataDomain;
  /** The TypeChain binding, for whatever this class does not wrap. */
  readonly contract: OptionsExchange;

  private constructor(
    location: Location,
    runner: ContractRunner,
    readonly token: { address: string; decimals: number },
  ) {
    super(location, runner);
    this.domain = optionsDomain(location.chainId, location.address);
    this.contract = bind(OptionsExchange__abi, location.address, runner);
  }

  static connect(deployment: string | Deployment, runner: Runner): Promise<Options> {
    return connectTo("OptionsExchange", deployment, runner, async (location, ready) => {
      const token = await bind(OptionsExchange__abi, location.address, ready).token();
      const decimals = Number(await bind(IERC20Metadata__abi, token, ready).decimals());
      return new Options(location, ready, { address: token, decimals });
    });
  }

  withRunner(runner: Runner): Options {
    return new Options(this.location, runnerOn(this.location.chainId, runner), this.token);
  }

  /** Turns the token's base units into 18 decimals. */
  toCash(amount: bigint): bigint {
    return amount * 10n ** BigInt(18 - this.token.decimals);
  }

  markets(at?: At): Promise<OptionMarket[]> {
    return withTypedErrors(async () => {
      const block = at ?? (await this.latest());
      const read = async (_: unknown, id: number): Promise<OptionMarket> => {
        const [{ symbol, feed, maxAge, vol, opensAt, closedAt }, spot] = await Promise.all([
          this.contract.getMarket(id, block),
          this.contract.spotOf(id, block),
        ]);
        const sometimes = { ...(spot !== 0n && { spot }), ...(closedAt !== 0n && { closedAt }) };
        return { marketId: BigInt(id), symbol, feed, maxAge, vol, opensAt, ...sometimes };
      };
      return Promise.all(Array.from({ length: Number(await this.contract.marketCount(block)) }, read));
    });
  }

  /** @param name Such as ETH-1APR27-3600-C. */
  async instrument(name: string): Promise<Instrument> {
    const { symbol, ...terms } = parseInstrument(name);
    const markets = await this.markets();
    const market = markets.find((each) => each.symbol === symbol);
    if (market) return { marketId: market.marketId, ...terms };
    const known = markets.map((each) => each.symbol).join(", ");
    throw new InvalidInputError("instrument", `names the market ${quoted(symbol)}, and this exchange has ${known}`);
  }

  /** An account's cash and positions, as if its expired options were settled. */
  holdings(account: string, at?: At): Promise<OptionHoldings> {
    return withTypedErrors(async () => {
      const [owner, block] = [address("account", account), at ?? (await this.latest())];
      const [cash, all] = await Promise.all([
        this.contract.cashOf(owner, block),
        this.contract.getPositions(owner, block),
      ]);
      const [expiries, prices] = [
        all.map(({ marketId, expiry }) => `${marketId} ${expiry}`),
        new Map<string, bigint>(),
      ];
      const readPrice = async (key: string): Promise<unknown> =>
        prices.set(key, await this.contract.settlementPrice(...(key.split(" ") as [string, string]), block));
      await Promise.all([...new Set(expiries)].map(readPrice));

      const positions = [...all]
        .filter((_, index) => prices.get(expiries[index]) === 0n)
        .map(({ marketId, expiry, strike, isCall, size }) => ({ marketId, expiry, strike, isCall, size }));
      return { cash, positions };
    });
  }

  /** By default the signer's. */
  getAccount(account?: string): Promise<OptionAccount> {
    return withTypedErrors(async () => {
      const owner = address("account", account ?? (await this.account()));
      const { number: blockTag, timestamp } = await latestBlock(this.provider);
      const [holdings, markets, { hold }] = await Promise.all([
        this.holdings(owner, { blockTag }),
        this.markets({ blockTag }),
        this.contract.withdrawalHold({ blockTag }),
      ]);
      const isPriced = holdings.positions.every(({ marketId, size }) => size > 0n || markets[Number(marketId)].spot);
      return {
        ...holdings,
        ...(isPriced && { standing: standingOf(holdings, { markets, now: BigInt(timestamp) }) }),
        withdrawable: await this.contract.withdrawable(owner, { blockTag }),
        ...(hold !== 0n && { hold: HOLDS[Number(hold)] }),
      };
    });
  }

  /** What a trade would do to one side's account, by default the signer's. `size` is what that side gains. */
  previewTrade(trade: OptionPosition & { premium: BigNumberish }, account?: string): Promise<OptionTradePreview> {
    return withTypedErrors(async () => {
      const [change, premium] = [checkPosition(trade), this.toCash(baseUnits("premium", trade.premium))];
      const { number: blockTag, timestamp } = await latestBlock(this.provider);
      const [holdings, markets] = await Promise.all([
        this.holdings(account ?? (await this.account()), { blockTag }),
        this.markets({ blockTag }),
      ]);
      return previewOptionTrade(holdings, change, premium, { markets, now: BigInt(timestamp) });
    });
  }

  /** @param account Whose cash it becomes, if not the signer's. */
  deposit(amount: BigNumberish, account?: string): Sent {
    return this.send(async () => {
      const needed = baseUnits("amount", amount, 1n);
      await this.requireFunds(this.token.address, this.address, needed);
      return this.contract.deposit(address("account", account ?? (await this.account())), needed);
    });
  }

  withdraw(amount: BigNumberish, to?: string): Sent {
    return this.send(async () => {
      const wanted = baseUnits("amount", amount);
      if (wanted === 0n) throw new InvalidInputError("amount", "is zero, so there is nothing to withdraw");
      return this.contract.withdraw(wanted, address("to", to ?? (await this.account())));
    });
  }

  /** Signs a quote with the signer as its maker. Sends nothing. */
  async signQuote(terms: Omit<OptionQuote, "maker"> & { maker?: string }): Promise<SignedOptionQuote> {
    fields("terms", terms);
    const quote = checkOptionQuote({ ...terms, maker: terms.maker ?? (await this.account()) });
    return { ...quote, signature: await signOptionQuote(signerOf(this.runner), this.domain, quote) };
  }

  /** Fills a quote that names the signer as its taker. */
  trade(quote: SignedOptionQuote): Sent {
    return this.send(async () => {
      const terms = checkOptionQuote(quote);
      return this.contract.trade(
        terms,
        await usableSignature(this.provider, terms.maker, hex("signature", quote.signature)),
      );
    });
  }

  /** Accepts a relayer's offer and fills it, once the chain agrees that it is for this exchange and that instrument. */
  async takeOffer<Offer extends Instrument & { instrument: string }>(
    relayer: { acceptOption(offer: Offer): Promise<{ quote: SignedOptionQuote }> },
    offer: Offer,
  ): Sent {
    if (!isSameInstrument(await this.instrument(offer.instrument), offer))
      throw new SbetError("BAD_QUOTE", `The relayer's offer is not for ${offer.instrument} on this exchange.`);
    return this.trade((await relayer.acceptOption(offer)).quote);
  }

  cancelQuotes(nonces: readonly BigNumberish[]): Sent {
    return this.send(() => this.contract.cancelQuotes(list("nonces", nonces).map((nonce) => uint("nonce", nonce))));
  }

  /** Turns an account's expired options into cash. Its next trade or withdrawal does that too. */
  settle(account?: string): Sent {
    return this.send(async () => this.contract.settleAccount(address("account", account ?? (await this.account()))));
  }

  /**
   * Takes over part of an account whose health factor is 1 or less. The signer needs the margin for it.
   * @param limits `minPayment` is the least cash to accept, or below zero the most to pay. Take it from
   * `contract.previewLiquidation`. `maxFraction` is out of 1e18.
   */
  liquidate(account: string, limits: { minPayment: BigNumberish; maxFraction?: BigNumberish }): Sent {
    return this.send(() => {
      fields("limits", limits, "maxFraction");
      return this.contract.liquidate(
        address("account", account),
        integer("maxFraction", limits.maxFraction ?? WAD, 1n, WAD),
        integer("minPayment", limits.minPayment, -MOST_CASH, MOST_CASH),
      );
    });
  }
}
