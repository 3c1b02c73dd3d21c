// A collection's fee, and which call can pay it.
import { type BigNumberish, ZeroAddress } from "ethers";
import type { SBETNFT } from "../../typechain-types";
import { IERC20__abi } from "../../typechain-types/abis/IERC20";
import { bind } from "../core/bind";
import { providerOf } from "../core/connection";
import { missingFeature } from "../core/features";
import { requireFunds } from "../core/funds";
import { address, baseUnits, fields } from "../core/input";
import { revertError } from "../core/reverts";

/** An amount of a token, or with the zero address of ETH. */
export interface NFTFee {
  token: string;
  amount: bigint;
}

export interface NFTFeeOptions {
  /** The most to pay. By default, the fee as it is just before sending. A limit in ETH is sent whole, and the change
   * is returned. */
  feeLimit?: { token: string; amount: BigNumberish };
}

export interface Charge {
  account: string;
  collection: string;
  /** The tokens that the account stakes against the NFT. */
  stake?: NFTFee;
}

/** Without a `limit`, it takes the call that has none. */
export interface FeePayment {
  limit?: NFTFee;
  overrides: { value: bigint };
}

export class NFTFees {
  constructor(
    private readonly contract: SBETNFT,
    private readonly hasLimits: boolean,
  ) {}

  /** `spender` is the fee module. */
  quote({ account, collection, stake }: Charge): Promise<NFTFee & { spender: string }> {
    return stake && this.hasLimits
      ? this.contract.getNFTOrderFee(account, collection, stake.token, stake.amount)
      : this.contract.getNFTFee(account, collection, stake?.amount ?? 0n);
  }

  /**
   * A call with a limit draws a token from the allowance to SBETNFT, and one without from that to the fee module.
   * @param mayLackLimit Whether an account that has approved only the module can use the latter.
   */
  async prepare(charge: Charge, { feeLimit }: NFTFeeOptions, mayLackLimit = true): Promise<FeePayment> {
    const given =
      feeLimit === undefined
        ? undefined
        : {
            token: address("feeLimit.token", fields("feeLimit", feeLimit).token),
            amount: baseUnits("feeLimit.amount", feeLimit.amount),
          };
    if (given && !this.hasLimits) throw missingFeature("SBETNFT", "limits on the fee");
    const { token, amount, spender: module } = await this.quote(charge);
    const limit = given ?? { token, amount };
    if (amount !== 0n && (token !== limit.token || amount > limit.amount))
      throw revertError("FeeAboveLimit", [token, amount]);

    const overrides = { value: limit.token === ZeroAddress ? limit.amount : 0n };
    if (token === ZeroAddress || amount === 0n) return { limit: this.hasLimits ? limit : undefined, overrides };

    const { account, stake } = charge;
    const provider = providerOf(this.contract.runner);
    const direct = {
      spender: this.contract.target as string,
      needed: amount + (stake?.token === token ? stake.amount : 0n),
    };
    const viaModule = { spender: module, needed: amount };
    const isApproved = async ({ spender, needed }: typeof direct): Promise<boolean> =>
      (await bind(IERC20__abi, token, provider).allowance(account, spender)) >= needed;
    const usesModule =
      !this.hasLimits || (!given && mayLackLimit && !(await isApproved(direct)) && (await isApproved(viaModule)));

    await requireFunds(provider, { account, token, ...(usesModule ? viaModule : direct) });
    return { limit: usesModule ? undefined : limit, overrides };
  }
}
