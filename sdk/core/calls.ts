// Calls for an account to make together, as a smart account can.
import { type BigNumberish, type ContractRunner, MaxUint256, ZeroAddress } from "ethers";
import { IERC20__abi } from "../../typechain-types/abis/IERC20";
import { bind } from "./bind";
import { providerOf } from "./connection";
import { RevertError } from "./errors";
import { address, baseUnits, fields } from "./input";
import { toSbetError, withTypedErrors } from "./reverts";

/** One call from an account, with `value` in wei. */
export interface AccountCall {
  to: string;
  data: string;
  value: bigint;
}

/**
 * The calls that let `spender` take `amount` from an account, which need not be deployed. There are none for ETH, the
 * zero address, or if the allowance is enough. A token that needs it, as USDT does, is first set to zero.
 */
export function approvalCalls(
  runner: ContractRunner,
  approval: { account: string; token: string; spender: string; amount: BigNumberish | "unlimited" },
): Promise<AccountCall[]> {
  return withTypedErrors(async () => {
    const to = address("token", fields("approval", approval).token);
    const [from, spender] = [address("account", approval.account), address("spender", approval.spender)];
    const wanted = approval.amount === "unlimited" ? MaxUint256 : baseUnits("amount", approval.amount);
    if (to === ZeroAddress) return [];

    const provider = providerOf(runner);
    const erc20 = bind(IERC20__abi, to, provider);
    const present = await erc20.allowance(from, spender);
    if (present >= wanted) return [];

    const dataFor = (value: bigint): string => erc20.interface.encodeFunctionData("approve", [spender, value]);
    const isRefused = (): Promise<boolean> =>
      provider.call({ from, to, data: dataFor(wanted) }).then(
        () => false,
        (error) => toSbetError(error) instanceof RevertError || Promise.reject(error),
      );
    const steps = present !== 0n && (await isRefused()) ? [0n, wanted] : [wanted];
    return steps.map((value) => ({ to, data: dataFor(value), value: 0n }));
  });
}
