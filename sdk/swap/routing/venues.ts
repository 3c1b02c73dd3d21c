import { AbiCoder, type BigNumberish, type FunctionFragment, MaxUint256, ZeroAddress } from "ethers";
import { RfqSettlement__abi } from "../../../typechain-types/abis/RfqSettlement";
import { interfaceOf } from "../../core/bind";
import { addressIn, type Deployment } from "../../core/connection";
import { InvalidInputError } from "../../core/errors";
import { address, baseUnits, bytes32, fields, integer, list, uint } from "../../core/input";
import type { FirmQuote } from "../quote";
import { encodeV3Path } from "./planner";

/** One venue's part in a swap. If it fails, the next order takes up what is left. */
export interface VenueOrder {
  exchangeHandler: string;
  /** The most that it handles: of what is sold, or in a buy of what is bought. */
  amount: bigint;
  genericPayload: string;
}

export interface SubContractOrder {
  subContract: string;
  makerData: readonly string[];
  takerData: readonly string[];
  /** What the SubContract takes payment through. By default the proxy, as ours do. */
  spender?: string;
  /** Which of `takerData` is the most to pay, for the venue to lower to what it has. `null` for none; 0 by default. */
  amountIndex?: number | null;
}

/** What tells one v4 pool of a pair from the others. */
export interface V4Tier {
  /** In millionths, or 0x800000 where the hook sets it. */
  fee: number;
  tickSpacing: number;
  /** None by default. The venue refuses one that its owner has not listed. */
  hooks?: string;
}

const MAX_PATH = 4;
const MAX_TICK_SPACING = 32_767n;
const MAX_VENUE_ORDERS = 5;
const SUBCONTRACT_ORDER = "(address,address,bytes32[],bytes32[],uint256)";

/** Builds the orders of a deployment's venues. ETH travels as WETH. Without `amount`, an order takes all that is left. */
export class Venues {
  constructor(private readonly deployment: Deployment) {}

  /** What a firm quote must name as its `trader` to be used here. Its `effectiveTrader` is the user. */
  get rfqTrader(): string {
    return this.addressOf("RfqVenue");
  }

  /** @param path The tokens, input first. */
  uniswapV2(path: readonly string[], amount?: BigNumberish): VenueOrder {
    return this.uniswap(path, [], amount);
  }

  /** @param fees Each hop's tier, such as 3000 for 0.3%. */
  uniswapV3(path: readonly string[], fees: readonly number[], amount?: BigNumberish): VenueOrder {
    // For its checks. The venue packs the path itself, in the direction that the swap needs.
    encodeV3Path(path, fees);
    return this.uniswap(path, fees, amount);
  }

  /** @param path The zero address is a pool's own ETH. At either end it stands for the swap's WETH. */
  uniswapV4(path: readonly string[], tiers: readonly V4Tier[], amount?: BigNumberish): VenueOrder {
    const currencies = checkPath(path);
    if (list("tiers", tiers).length !== path.length - 1)
      throw new InvalidInputError("tiers", "must have one tier for each hop");
    const tuples = tiers.map((tier, index) => [
      uint(`tiers[${index}].fee`, fields(`tiers[${index}]`, tier, "hooks").fee, 24),
      integer(`tiers[${index}].tickSpacing`, tier.tickSpacing, 1n, MAX_TICK_SPACING),
      address(`tiers[${index}].hooks`, tier.hooks ?? ZeroAddress),
    ]);
    const payload = AbiCoder.defaultAbiCoder().encode(["address[]", "(uint24,int24,address)[]"], [currencies, tuples]);
    return this.order("UniswapV4Venue", amount, payload);
  }

  rfq(quote: FirmQuote, amount?: BigNumberish): VenueOrder {
    if (address("trader", quote.trader) !== this.rfqTrader)
      throw new InvalidInputError("trader", `must be the venue, ${this.rfqTrader}, with the user as effectiveTrader`);
    const { inputs } = interfaceOf(RfqSettlement__abi).getFunction("tradeRFQT") as FunctionFragment;
    return this.order("RfqVenue", amount, AbiCoder.defaultAbiCoder().encode(inputs, [quote]));
  }

  subContract(order: SubContractOrder, amount?: BigNumberish): VenueOrder {
    const tuple = [
      address("subContract", order.subContract),
      address("spender", fields("order", order, "spender").spender ?? this.addressOf("TokenTransferProxy")),
      order.makerData.map((word) => bytes32("makerData", word)),
      order.takerData.map((word) => bytes32("takerData", word)),
      order.amountIndex === null ? MaxUint256 : uint("amountIndex", order.amountIndex ?? 0),
    ];
    return this.order("SubContractVenue", amount, AbiCoder.defaultAbiCoder().encode([SUBCONTRACT_ORDER], [tuple]));
  }

  private uniswap(path: readonly string[], fees: readonly number[], amount?: BigNumberish): VenueOrder {
    const tokens = checkPath(path);
    return this.order(
      "UniswapVenue",
      amount,
      AbiCoder.defaultAbiCoder().encode(["address[]", "uint24[]"], [tokens, fees]),
    );
  }

  private order(venue: string, amount: BigNumberish | undefined, genericPayload: string): VenueOrder {
    return {
      exchangeHandler: this.addressOf(venue),
      amount: baseUnits("amount", amount === undefined ? MaxUint256 : amount, 1n),
      genericPayload,
    };
  }

  private addressOf(name: string): string {
    return addressIn(this.deployment, name);
  }
}

function checkPath(path: readonly string[]): string[] {
  if (path.length < 2 || path.length > MAX_PATH)
    throw new InvalidInputError("path", `must have 2 to ${MAX_PATH} tokens`);
  return path.map((token, index) => address(`path[${index}]`, token));
}

export function checkOrders(orders: readonly VenueOrder[]): VenueOrder[] {
  if (list("orders", orders).length > MAX_VENUE_ORDERS)
    throw new InvalidInputError("orders", `must be at most ${MAX_VENUE_ORDERS}`);
  return [...orders];
}
