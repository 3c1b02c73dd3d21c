import type { Provider } from "ethers";
import { IERC20__abi } from "../../typechain-types/abis/IERC20";
import { bind } from "./bind";
import { type Shortfall, ShortfallError } from "./errors";

/** Throws a `ShortfallError` unless the spender can pull what is needed from the account. */
export async function requireFunds(provider: Provider, need: Omit<Shortfall, "balance" | "allowance">): Promise<void> {
  if (need.needed === 0n) return;

  const token = bind(IERC20__abi, need.token, provider);
  const [balance, allowance] = await Promise.all([
    token.balanceOf(need.account),
    token.allowance(need.account, need.spender),
  ]);
  if (balance < need.needed || allowance < need.needed) throw new ShortfallError({ ...need, balance, allowance });
}
