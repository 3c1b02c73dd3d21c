import { type BigNumberish, type ContractTransactionReceipt, MaxUint256, type Provider, type Signer } from "ethers";
import { IERC20__abi } from "../../typechain-types/abis/IERC20";
import { bind } from "./bind";
import { signerOf, transact } from "./connection";
import { RevertError, type Shortfall, ShortfallError } from "./errors";
import { address, baseUnits } from "./input";
import { toSbetError, withTypedErrors } from "./reverts";
import { accountOf } from "./signing";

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

/**
 * Sets the signer's allowance to exactly `amount`, and sends nothing if it is that already. A token that refuses to
 * change one allowance for another, as USDT does, is first set to zero.
 */
export function approveToken(
  signer: Signer,
  approval: { token: string; spender: string; amount: BigNumberish | "unlimited" },
): Promise<ContractTransactionReceipt[]> {
  return withTypedErrors(async () => {
    const erc20 = bind(IERC20__abi, address("token", approval.token), signerOf(signer));
    const spender = address("spender", approval.spender);
    const wanted = approval.amount === "unlimited" ? MaxUint256 : baseUnits("amount", approval.amount);
    const present = await erc20.allowance(await accountOf(signer), spender);
    if (present === wanted) return [];

    const isRefused = (): Promise<boolean> =>
      erc20.approve.estimateGas(spender, wanted).then(
        () => false,
        (error) => toSbetError(error) instanceof RevertError || Promise.reject(error),
      );
    const steps = present !== 0n && wanted !== 0n && (await isRefused()) ? [0n, wanted] : [wanted];
    const receipts = [];
    for (const value of steps) receipts.push(await transact(signer, () => erc20.approve(spender, value)));
    return receipts;
  });
}
