import {
  type BigNumberish,
  type ContractRunner,
  type ContractTransactionReceipt,
  type TypedDataDomain,
  ZeroAddress,
} from "ethers";
import type { CrossChainSettlement, IWormhole } from "../../typechain-types";
import { CrossChainSettlement__abi } from "../../typechain-types/abis/CrossChainSettlement";
import { IERC20__abi } from "../../typechain-types/abis/IERC20";
import { IWormhole__abi } from "../../typechain-types/abis/IWormhole";
import { bind } from "../core/bind";
import { Client, type Done, type Sent } from "../core/client";
import {
  connectTo,
  type Deployment,
  type Location,
  requireProviderOn,
  type Runner,
  runnerOn,
  signerOf,
} from "../core/connection";
import { InvalidInputError, ShortfallError } from "../core/errors";
import { approveToken } from "../core/funds";
import { address, bytes32, hex } from "../core/input";
import { scanLogs } from "../core/logs";
import { max, min } from "../core/math";
import { withTypedErrors } from "../core/reverts";
import { signTyped } from "../core/signing";
import { allowancesOf } from "../swap/allowances";
import {
  checkQuote,
  CROSS_CHAIN_QUOTE_TYPES,
  crossChainDomain,
  type CrossChainQuote,
  crossChainTradeId,
  quoteFrom,
  type SignedCrossChainQuote,
} from "./quote";

interface Wiring {
  wormhole: string;
  permit2: string;
}

/** A recipient can take more gas when it is paid than when that is estimated. This covers holding its payment. */
const FILL_SPARE_GAS = 700_000n;

/** A connection to one chain's CrossChainSettlement. Traders and makers approve its own address, or Permit2. */
export class CrossChain extends Client {
  readonly contract: CrossChainSettlement;
  readonly chainId: number;
  readonly domain: TypedDataDomain;
  readonly wormhole: IWormhole;

  private constructor(
    location: Location,
    runner: ContractRunner,
    private readonly wiring: Wiring,
  ) {
    super(location, runner);
    this.contract = bind(CrossChainSettlement__abi, location.address, runner);
    this.chainId = Number(location.chainId);
    this.domain = crossChainDomain(location.chainId, location.address);
    this.wormhole = bind(IWormhole__abi, wiring.wormhole, runner);
  }

  static connect(deployment: string | Deployment, runner: Runner): Promise<CrossChain> {
    return connectTo("CrossChainSettlement", deployment, runner, async (location, ready) => {
      const contract = bind(CrossChainSettlement__abi, location.address, ready);
      const [wormhole, permit2] = await Promise.all([contract.wormhole(), contract.permit2()]);
      return new CrossChain(location, ready, { wormhole, permit2 });
    });
  }

  withRunner(runner: Runner): CrossChain {
    return new CrossChain(this.location, runnerOn(this.location.chainId, runner), this.wiring);
  }

  /** Sets the token's approval of this contract to exactly `amount`. */
  approve(token: string, amount: BigNumberish | "unlimited"): Promise<ContractTransactionReceipt[]> {
    return withTypedErrors(async () => {
      await requireProviderOn(this.location.chainId, this.runner);
      return approveToken(signerOf(this.runner), { token, spender: this.address, amount });
    });
  }

  /** What an account holds, and what this contract may take: directly or through Permit2. A coin needs no approval. */
  funds(token: string, account: string): Promise<{ balance: bigint; allowance: bigint }> {
    return withTypedErrors(async () => {
      const [asset, owner] = [address("token", token), address("account", account)];
      if (asset === ZeroAddress) {
        const balance = await this.provider.getBalance(owner);
        return { balance, allowance: balance };
      }
      const [balance, { direct, viaPermit2 }] = await Promise.all([
        bind(IERC20__abi, asset, this.provider).balanceOf(owner),
        allowancesOf(this.provider, { token: asset, owner, spender: this.address, permit2: this.wiring.permit2 }),
      ]);
      return { balance, allowance: max(direct, viaPermit2) };
    });
  }

  /** As the maker, on the source. */
  sign(quote: CrossChainQuote): Promise<SignedCrossChainQuote> {
    return withTypedErrors(async () => {
      const terms = checkQuote(quote);
      return {
        ...terms,
        signature: await signTyped(signerOf(this.runner), this.domain, CROSS_CHAIN_QUOTE_TYPES, terms),
      };
    });
  }

  /** As the trader, on the source: puts what it sells in escrow, and pays the fee. */
  trade(quote: SignedCrossChainQuote): Done<{ tradeId: string }> {
    return withTypedErrors(async () => {
      const terms = checkQuote(quote);
      const account = await this.account();
      if (account !== terms.srcTrader)
        throw new InvalidInputError("quote", `is for the trader ${terms.srcTrader}, and the signer is ${account}`);
      const value = terms.xChainFee + (await this.coinFor(terms.baseToken, terms.baseTokenAmount));
      const receipt = await this.send(() =>
        this.contract.tradeXChainRFQT(terms, hex("signature", quote.signature), { value }),
      );
      return { tradeId: crossChainTradeId(terms), receipt };
    });
  }

  /**
   * As the maker, on the destination: pays the trader.
   * Warning: nothing here checks that the trader has paid. `CrossChainMaker` does that first.
   */
  fill(quote: CrossChainQuote): Sent {
    return this.send(async () => {
      const terms = checkQuote(quote);
      const value = (await this.wormhole.messageFee()) + (await this.coinFor(terms.quoteToken, terms.quoteTokenAmount));
      const gas = await this.contract.fill.estimateGas(terms, { value });
      return this.contract.fill(terms, { value, gasLimit: gas + FILL_SPARE_GAS });
    });
  }

  /** On the destination: reports a trade that was not filled, or repeats a report that is a day old. */
  report(quote: CrossChainQuote): Sent {
    return this.send(async () => this.contract.report(checkQuote(quote), { value: await this.wormhole.messageFee() }));
  }

  /** On the source: ends a trade by its signed report, and earns its fee, or on a refund half. */
  deliver(quote: CrossChainQuote, message: string): Sent {
    return this.send(() => this.contract.deliver(checkQuote(quote), hex("message", message)));
  }

  /** On the source: returns an escrow to its trader after 30 days with no report. It needs no other chain. */
  reclaim(quote: CrossChainQuote): Sent {
    return this.send(() => this.contract.reclaim(checkQuote(quote)));
  }

  /** The trades that were opened on this chain, from its logs. By default, since the deployment's `startBlock`. */
  opened(
    filter: { tradeId?: string; maker?: string; srcTrader?: string; fromBlock?: number; toBlock?: number } = {},
  ): Promise<CrossChainQuote[]> {
    return withTypedErrors(async () => {
      const { contract, provider } = this;
      const event = contract.filters.XChainTradeOpened(
        filter.tradeId && bytes32("tradeId", filter.tradeId),
        filter.maker && address("maker", filter.maker),
        filter.srcTrader && address("srcTrader", filter.srcTrader),
      );
      const [from, to] = [
        filter.fromBlock ?? this.location.startBlock,
        filter.toBlock ?? (await this.latest()).blockTag,
      ];
      const logs = await scanLogs((first, last) => contract.queryFilter(event, first, last), from, to, provider);
      return logs.map(({ args }) => quoteFrom(args.quote));
    });
  }

  /** The coin to send for a payment. Throws a `ShortfallError` for a token that the signer cannot pay. */
  private async coinFor(token: string, needed: bigint): Promise<bigint> {
    if (token === ZeroAddress) return needed;
    const account = await this.account();
    const funds = await this.funds(token, account);
    if (min(funds.balance, funds.allowance) >= needed) return 0n;
    throw new ShortfallError({ account, token, spender: this.address, needed, ...funds });
  }
}
