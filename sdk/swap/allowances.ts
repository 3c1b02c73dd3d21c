import type { Provider } from "ethers";
import { IERC20__abi } from "../../typechain-types/abis/IERC20";
import { IPermit2__abi } from "../../typechain-types/abis/IPermit2";
import { bind } from "../core/bind";
import { latestBlock } from "../core/connection";
import { min } from "../core/math";

/** What a spender may take on the token's own approval, and on an unexpired Permit2 allowance. */
export async function allowancesOf(
  provider: Provider,
  { token, owner, spender, permit2 }: Record<"token" | "owner" | "spender" | "permit2", string>,
): Promise<{ direct: bigint; viaPermit2: bigint }> {
  const erc20 = bind(IERC20__abi, token, provider);
  const [direct, approved] = await Promise.all([erc20.allowance(owner, spender), erc20.allowance(owner, permit2)]);
  if (approved === 0n) return { direct, viaPermit2: 0n };

  const [[amount, expiration], { timestamp }] = await Promise.all([
    bind(IPermit2__abi, permit2, provider).allowance(owner, token, spender),
    latestBlock(provider),
  ]);
  return { direct, viaPermit2: expiration > timestamp ? min(amount, approved) : 0n };
}
