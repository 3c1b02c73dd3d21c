import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { transact } from "../../../sdk/core/connection";
import { connectOperator } from "../common/connect";
import { findToken } from "../common/tokens";

export async function allowToken(hre: HardhatRuntimeEnvironment, args: { token: string }): Promise<void> {
  const { runner, treasury } = await connectOperator(hre);
  const token = await findToken(hre, runner, args.token);
  if (await treasury.isTokenAllowed(token.address)) return console.log(`${token.symbol} is already allowed.`);

  await transact(runner, () => treasury.addAllowedToken(token.address));
  console.log(`Allowed ${token.symbol} (${token.address}).`);
}
