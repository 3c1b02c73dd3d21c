import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { signerOf, transact } from "../../../sdk/core/connection";
import { address } from "../../../sdk/core/input";
import { TestToken__factory } from "../../../typechain-types";
import { TEST_TOKENS } from "../../network";
import { UserError } from "../../userError";
import { connectOperator } from "../common/connect";
import { findToken } from "../common/tokens";

export async function mintTestToken(
  hre: HardhatRuntimeEnvironment,
  args: { amount: string; token: string; to?: string },
): Promise<void> {
  const { runner } = await connectOperator(hre);
  const [token, records] = [await findToken(hre, runner, args.token), await hre.deployments.all()];
  if (!TEST_TOKENS.some((name) => records[name]?.address === token.address))
    throw new UserError(`${token.symbol} is not one of this deployment's test tokens.`);

  const [amount, to] = [
    token.parse("The amount", args.amount),
    address("--to", args.to ?? (await signerOf(runner).getAddress())),
  ];
  await transact(runner, () => TestToken__factory.connect(token.address, runner).mint(to, amount));
  console.log(`${token.format(amount)} to ${to}`);
}
