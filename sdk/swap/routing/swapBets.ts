import { type BigNumberish, type ContractRunner, MaxUint256, ZeroAddress } from "ethers";
import type { SwapAndBet } from "../../../typechain-types";
import { SwapAndBet__abi } from "../../../typechain-types/abis/SwapAndBet";
import type { Swapper } from "../../../typechain-types/contracts/swap/SwapAndBet";
import { bind } from "../../core/bind";
import { Client, type Done } from "../../core/client";
import { connectTo, type Deployment, type Location, type Runner, runnerOn } from "../../core/connection";
import { MAX_ORDERS } from "../../core/constants";
import { usableSignature } from "../../core/counterfactual";
import { InvalidInputError } from "../../core/errors";
import { address, baseUnits, fields, hex, integer, list, uint } from "../../core/input";
import { eventIn } from "../../core/logs";
import { withTypedErrors } from "../../core/reverts";
import type { SignedOrder } from "../../exchange/order";
import { packOrders, requireRoom, requireSignaturesFit, signatureRows, takesLongSignatures } from "../../exchange/rows";
import { Approvals } from "../approvals";
import { deadlineOf } from "./deadline";
import { checkOrders, type VenueOrder } from "./venues";

/** What a bet is paid for with. All of it is swapped, and what the bet does not use comes back. */
export interface Payment {
  /** By default, ETH. */
  token?: string;
  amount: BigNumberish;
  /** The least of the bet's token that the swap must bring. */
  minAmountOut: BigNumberish;
  orders: readonly VenueOrder[];
  /** From `Approvals`, in place of an approval of the proxy. */
  permit?: string;
  deadline?: BigNumberish;
}

interface Stake {
  /** The most to spend of the bet's token, fee included. By default, all that the swap brings. */
  amount?: BigNumberish;
  integrator?: string;
}

export interface BookBet extends Stake {
  /** Of one match and token, in the order in which to take them. */
  orders: readonly SignedOrder[];
  /** The least payout that the fills must add up to. */
  minFill: BigNumberish;
}

export interface MarketBet extends Stake {
  marketId: BigNumberish;
  outcome: number;
  minShares: BigNumberish;
}

/** A connection to SwapAndBet. To pay with a token, approve the proxy, not this address. */
export class SwapBets extends Client {
  readonly contract: SwapAndBet;

  private constructor(
    location: Location,
    runner: ContractRunner,
    private readonly exchange?: string,
  ) {
    super(location, runner);
    this.contract = bind(SwapAndBet__abi, location.address, runner);
  }

  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<SwapBets>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<SwapBets>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<SwapBets> {
    const exchange = typeof deployment === "string" ? undefined : deployment?.contracts?.SBET?.address;
    return connectTo("SwapAndBet", deployment, runner, (location, ready) => new SwapBets(location, ready, exchange));
  }

  withRunner(runner: ContractRunner): SwapBets;
  withRunner(runner: Runner): SwapBets;
  withRunner(runner: Runner): SwapBets {
    return new SwapBets(this.location, runnerOn(this.location.chainId, runner), this.exchange);
  }

  /** Swaps, and takes orders on the exchange. */
  trade(payment: Payment, bet: BookBet): Done<{ size: bigint; cost: bigint }> {
    return withTypedErrors(async () => {
      integer("The number of orders", list("orders", bet.orders).length, 1n, BigInt(MAX_ORDERS));
      const [{ matchId, token }] = bet.orders;
      if (bet.orders.some((order) => order.matchId !== matchId || order.token !== token))
        throw new InvalidInputError("orders", "must all be for one match and token");
      await this.checkSignatures(bet.orders);
      const packedOrders = packOrders(bet.orders);
      const terms = { ...stakeOf(bet), matchId, token, packedOrders, minFill: baseUnits("minFill", bet.minFill) };

      const [swap, overrides] = await this.swapOf(payment);
      const receipt = await this.send(() => this.contract.swapAndTrade(swap, terms, overrides));
      const { size, cost } = eventIn(receipt, this.contract, "BetPlaced");
      return { size, cost, receipt };
    });
  }

  /** Swaps, and buys shares from the AMM. */
  buy(payment: Payment, bet: MarketBet): Done<{ shares: bigint; cost: bigint }> {
    return withTypedErrors(async () => {
      const terms = {
        ...stakeOf(bet),
        marketId: uint("marketId", bet.marketId),
        outcomeIndex: uint("outcome", bet.outcome),
        minShares: uint("minShares", bet.minShares),
      };

      const [swap, overrides] = await this.swapOf(payment);
      const receipt = await this.send(() => this.contract.swapAndBuy(swap, terms, overrides));
      const { shares, cost } = eventIn(receipt, this.contract, "SharesBought");
      return { shares, cost, receipt };
    });
  }

  /** The contract does not say which exchange it is for, and an earlier one would read a signature's rows as orders. */
  private async checkSignatures(orders: readonly SignedOrder[]): Promise<void> {
    requireRoom(orders);
    await Promise.all(orders.map(({ maker, signature }) => usableSignature(this.provider, maker, signature)));
    if (!orders.some(signatureRows)) return;
    if (!this.exchange)
      throw new InvalidInputError(
        "orders",
        "have a long signature. To take it, connect with a deployment that has SBET",
      );
    requireSignaturesFit(orders, takesLongSignatures(await this.provider.getCode(this.exchange)));
  }

  private async swapOf(payment: Payment): Promise<[Swapper.SwapStruct, { value: bigint }]> {
    const swap = {
      tokenIn: address("token", fields("payment", payment, "token").token ?? ZeroAddress),
      amountIn: baseUnits("amount", payment.amount, 1n),
      minAmountOut: baseUnits("minAmountOut", payment.minAmountOut),
      orders: checkOrders(payment.orders),
      permit: hex("permit", payment.permit ?? "0x"),
      deadline: await deadlineOf(this.provider, payment.deadline),
    };
    if (swap.permit === "0x")
      await (await Approvals.connect(await this.contract.proxy(), this.runner)).check(swap.tokenIn, swap.amountIn);
    return [swap, { value: swap.tokenIn === ZeroAddress ? swap.amountIn : 0n }];
  }
}

function stakeOf({ amount = MaxUint256, integrator = ZeroAddress }: Stake): { amount: bigint; integrator: string } {
  return { amount: baseUnits("amount", amount, 1n), integrator: address("integrator", integrator) };
}
