import { type BigNumberish, type ContractRunner, type ContractTransactionReceipt, ZeroAddress } from "ethers";
import type { TokenTransferProxy } from "../../typechain-types";
import { IERC20__abi } from "../../typechain-types/abis/IERC20";
import { TokenTransferProxy__abi } from "../../typechain-types/abis/TokenTransferProxy";
import { bind } from "../core/bind";
import { Client, type Sent } from "../core/client";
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
import { address, baseUnits, hex, quote } from "../core/input";
import { withTypedErrors } from "../core/reverts";
import { allowancesOf } from "./allowances";
import { type FusionOrder, withPermit } from "./auction/order";
import { Flag, hasFlag } from "./auction/traits";
import { type PermitParams, signPermit, signPermit2 } from "./permits";

/** What the proxy may move of an account's tokens. One transfer draws on one of the two, never on both. */
export interface SwapAllowance {
  direct: bigint;
  /** The lesser of the token's approval of Permit2, and Permit2's unexpired allowance to the proxy. */
  viaPermit2: bigint;
}

/** A connection to the TokenTransferProxy, whose `address` is the one to approve for every swap. */
export class Approvals extends Client {
  readonly contract: TokenTransferProxy;

  private constructor(location: Location, runner: ContractRunner) {
    super(location, runner);
    this.contract = bind(TokenTransferProxy__abi, location.address, runner);
  }

  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<Approvals>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Approvals>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Approvals> {
    return connectTo("TokenTransferProxy", deployment, runner, (location, ready) => new Approvals(location, ready));
  }

  withRunner(runner: ContractRunner): Approvals;
  withRunner(runner: Runner): Approvals;
  withRunner(runner: Runner): Approvals {
    return new Approvals(this.location, runnerOn(this.location.chainId, runner));
  }

  /** The signer's, unless another account is named. */
  allowance(token: string, account?: string): Promise<SwapAllowance> {
    return withTypedErrors(async () => {
      const owner = account === undefined ? await this.account() : address("account", account);
      const asked = { token: address("token", token), owner, spender: this.address };
      return allowancesOf(this.provider, { ...asked, permit2: await this.contract.permit2() });
    });
  }

  /** Throws a `ShortfallError` unless a swap can take `amount` from the account. ETH, the zero address, passes. */
  check(token: string, amount: BigNumberish, account?: string): Promise<void> {
    return withTypedErrors(async () => {
      if (token === ZeroAddress) return;
      const [owner, needed] = [account ?? (await this.account()), baseUnits("amount", amount)];
      const { direct, viaPermit2 } = await this.allowance(token, owner);
      const allowance = direct > viaPermit2 ? direct : viaPermit2;
      const balance = await bind(IERC20__abi, token, this.provider).balanceOf(owner);
      if (balance < needed || allowance < needed)
        throw new ShortfallError({ account: owner, token, spender: this.address, balance, allowance, needed });
    });
  }

  /**
   * Sets the token's approval of the proxy, or of Permit2, to exactly `amount`. It sends nothing if that is already
   * so, and two transactions for a token that must be reset to zero first.
   * Warning: revoking an allowance cancels no order. A swap order fills again once there is one, and a bet order can
   * reverse a position with none.
   */
  approve(
    token: string,
    amount: BigNumberish | "unlimited",
    spender: "proxy" | "permit2" = "proxy",
  ): Promise<ContractTransactionReceipt[]> {
    return withTypedErrors(async () => {
      if (spender !== "proxy" && spender !== "permit2")
        throw new InvalidInputError("spender", `must be "proxy" or "permit2", but is ${quote(spender)}`);
      await requireProviderOn(this.location.chainId, this.runner);
      const target = spender === "permit2" ? await this.contract.permit2() : this.address;
      return approveToken(signerOf(this.runner), { token, spender: target, amount });
    });
  }

  /**
   * Signs an ERC-2612 approval of the proxy, in the form that swaps take.
   * Warning: until `deadline`, anyone who has seen it can submit it and so set the allowance to `amount`, even down
   * from a larger one and after its order is cancelled. For an auction order, use `attachPermit`.
   */
  signPermit(params: PermitParams): Promise<string> {
    return withTypedErrors(() => signPermit(signerOf(this.runner), this.location, params));
  }

  /**
   * Signs a Permit2 allowance that lasts until `expiration`, or else `deadline`. Approve Permit2 once first.
   * It throws `NO_PERMIT` for an account whose code does not accept the signature. Such an account uses `approve`.
   * Warning: as with `signPermit`, anyone can submit it until `deadline`, in place of a larger or longer allowance.
   */
  signPermit2(params: PermitParams & { expiration?: BigNumberish }): Promise<string> {
    return withTypedErrors(async () =>
      signPermit2(signerOf(this.runner), this.location, await this.contract.permit2(), params),
    );
  }

  /**
   * Gives the signer's auction order a permit for its `makingAmount` that expires with it. Sign the order returned,
   * whose hash is new. Warning: if the order is cancelled, the permit can still be submitted until that expiry.
   */
  attachPermit(order: FusionOrder, kind: "erc2612" | "permit2" = "erc2612"): Promise<FusionOrder> {
    return withTypedErrors(async () => {
      if (kind !== "erc2612" && kind !== "permit2")
        throw new InvalidInputError("kind", `must be "erc2612" or "permit2", but is ${quote(kind)}`);
      if (address("maker", `${order.maker}`) !== (await this.account()))
        throw new InvalidInputError("order", `is ${order.maker}'s, not the signer's`);
      if (hasFlag(BigInt(order.build().makerTraits), Flag.NATIVE))
        throw new InvalidInputError("order", "is funded in ETH, so it needs no permit");
      if (order.deadline === 0n) throw new InvalidInputError("order", "has no expiry to end a permit");

      const params = { token: `${order.makerAsset}`, amount: order.makingAmount, deadline: order.deadline };
      return withPermit(order, await (kind === "permit2" ? this.signPermit2(params) : this.signPermit(params)));
    });
  }

  /** Submits anyone's permit. One that fails does not revert, so read the allowance afterwards. */
  submitPermit(token: string, owner: string, permit: string): Sent {
    return this.send(() =>
      this.contract.permit(address("token", token), address("owner", owner), hex("permit", permit)),
    );
  }
}
