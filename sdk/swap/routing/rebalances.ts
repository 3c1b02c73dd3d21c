import { type BigNumberish, type ContractRunner, ZeroAddress } from "ethers";
import type { AffiliateRegistry, Rebalancer } from "../../../typechain-types";
import { Affiliate__abi } from "../../../typechain-types/abis/Affiliate";
import { AffiliateRegistry__abi } from "../../../typechain-types/abis/AffiliateRegistry";
import { Rebalancer__abi } from "../../../typechain-types/abis/Rebalancer";
import { bind } from "../../core/bind";
import { Client, type Done, type Sent } from "../../core/client";
import { connectTo, type Deployment, type Location, type Runner, runnerOn } from "../../core/connection";
import { address, baseUnits, fields, integer, list } from "../../core/input";
import { eventIn, eventsIn } from "../../core/logs";
import { revertError, withTypedErrors } from "../../core/reverts";
import { Approvals } from "../approvals";
import { deadlineOf } from "./deadline";
import { MAX_TRADES, mostCostOf, type RebalanceTrade } from "./trades";

export interface RebalanceOptions {
  /** An Affiliate contract. Without one, the fee is the protocol's share alone. */
  affiliate?: string;
  /** The ETH to send. By default the most that the buys can cost; send less to pay for them from earlier sells. */
  value?: BigNumberish;
  deadline?: BigNumberish;
}

export interface Rebalanced {
  /** What each trade moved, or undefined for an optional one that failed. */
  trades: ({ tokenAmount: bigint; ethAmount: bigint } | undefined)[];
  fee: bigint;
}

const MAX_PERCENTAGE = 10n ** 17n;

/** A connection to the Rebalancer and its affiliates. Sellers approve the proxy, not this address. */
export class Rebalances extends Client {
  readonly contract: Rebalancer;

  private constructor(location: Location, runner: ContractRunner) {
    super(location, runner);
    this.contract = bind(Rebalancer__abi, location.address, runner);
  }

  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<Rebalances>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Rebalances>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Rebalances> {
    return connectTo("Rebalancer", deployment, runner, (location, ready) => new Rebalances(location, ready));
  }

  withRunner(runner: ContractRunner): Rebalances;
  withRunner(runner: Runner): Rebalances;
  withRunner(runner: Runner): Rebalances {
    return new Rebalances(this.location, runnerOn(this.location.chainId, runner));
  }

  /** Runs the trades in the order given, and returns all change. */
  perform(trades: readonly RebalanceTrade[], options: RebalanceOptions = {}): Done<Rebalanced> {
    return withTypedErrors(async () => {
      fields("options", options, "value");
      integer("The number of trades", list("trades", trades).length, 1n, BigInt(MAX_TRADES));
      const affiliate = address("affiliate", options.affiliate ?? ZeroAddress);
      const value = baseUnits("value", options.value ?? mostCostOf(trades, await this.feePercentage(affiliate)));
      const deadline = await deadlineOf(this.provider, options.deadline);
      await this.checkSells(trades);

      const receipt = await this.send(() =>
        this.contract.performRebalance([...trades], affiliate, deadline, { value }),
      );
      const results: Rebalanced["trades"] = trades.map(() => undefined);
      for (const { name, args } of eventsIn(receipt, this.contract)) {
        if (name === "TradeFilled")
          results[Number(args.index)] = { tokenAmount: args.tokenAmount, ethAmount: args.ethAmount };
      }
      return { trades: results, fee: eventIn(receipt, this.contract, "Rebalanced").fee, receipt };
    });
  }

  /** What a rebalance pays on its ETH, out of 1e18: the affiliate's percentage and the protocol's. */
  feePercentage(affiliate = ZeroAddress): Promise<bigint> {
    return withTypedErrors(async () => {
      if (affiliate === ZeroAddress) return (await this.registry()).protocolPercentage();
      return bind(Affiliate__abi, await this.registered(affiliate), this.runner).totalFeePercentage();
    });
  }

  /** @param percentage Out of 1e18, and at most 10%. */
  registerAffiliate(beneficiary: string, percentage: BigNumberish): Done<{ affiliate: string }> {
    return withTypedErrors(async () => {
      const terms = [
        address("beneficiary", beneficiary),
        integer("percentage", percentage, 0n, MAX_PERCENTAGE),
      ] as const;
      const registry = await this.registry();
      const receipt = await this.send(() => registry.registerAffiliate(...terms));
      return { affiliate: eventIn(receipt, registry, "AffiliateRegistered").affiliateContract, receipt };
    });
  }

  /** Pays an affiliate's fees to its beneficiary and the protocol. Anyone can call it. */
  payout(affiliate: string): Sent {
    return this.send(async () => bind(Affiliate__abi, await this.registered(affiliate), this.runner).payout());
  }

  /** A token that an earlier trade buys may not be held yet. */
  private async checkSells(trades: readonly RebalanceTrade[]): Promise<void> {
    const approvals = await Approvals.connect(await this.contract.proxy(), this.runner);
    for (const [index, { isSell, optionalTrade, tokenAddress, tokenAmount }] of trades.entries()) {
      const isFirst = trades.findIndex((trade) => trade.tokenAddress === tokenAddress) === index;
      if (isSell && !optionalTrade && isFirst) await approvals.check(tokenAddress, tokenAmount);
    }
  }

  private async registry(): Promise<AffiliateRegistry> {
    return bind(AffiliateRegistry__abi, await this.contract.registry(), this.runner);
  }

  private async registered(affiliate: string): Promise<string> {
    if (await (await this.registry()).isValidAffiliate(address("affiliate", affiliate))) return affiliate;
    throw revertError("InvalidAffiliate");
  }
}
