// The tasks that move the treasury's funds into a module.
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { TreasuryVesting__factory } from "../../../sdk";
import { transact } from "../../../sdk/core/connection";
import { address, integer, quote } from "../../../sdk/core/input";
import { eventIn } from "../../../sdk/core/logs";
import { type ModuleName, TREASURY_MODULES } from "../../deploying/modules";
import { DAY } from "../../time";
import { UserError } from "../../userError";
import { findAsset } from "../common/assets";
import { connectOperator, moduleAddress } from "../common/connect";
import { unlessQueued } from "../common/sender";

interface AmountArgs {
  amount: string;
  token: string;
}

interface VestingArgs extends AmountArgs {
  beneficiary: string;
  days: number;
  cliffDays: number;
  revocable: boolean;
}

export async function fundModule(hre: HardhatRuntimeEnvironment, args: AmountArgs & { module: string }): Promise<void> {
  if (!Object.hasOwn(TREASURY_MODULES, args.module)) {
    throw new UserError(`${quote(args.module)} is no module. Use one of ${Object.keys(TREASURY_MODULES).join(", ")}.`);
  }
  const operator = await connectOperator(hre);
  const { runner, treasury } = operator;
  const asset = await findAsset(hre, runner, args.token);
  const amount = asset.parse("The amount", args.amount);
  const module = await moduleAddress(operator, args.module as ModuleName);

  await transact(runner, () => treasury.fundModule(module, asset.address, amount));
  console.log(`Moved ${asset.format(amount)} to the ${args.module} module.`);
}

export async function createVesting(hre: HardhatRuntimeEnvironment, args: VestingArgs): Promise<void> {
  const operator = await connectOperator(hre);
  const { runner, treasury } = operator;
  const vesting = TreasuryVesting__factory.connect(await moduleAddress(operator, "vesting"), runner);
  const asset = await findAsset(hre, runner, args.token);
  const [beneficiary, amount] = [address("The beneficiary", args.beneficiary), asset.parse("The amount", args.amount)];
  const days = integer("--days", args.days, 1n, 3650n);
  const [duration, cliff] = [days * BigInt(DAY), integer("--cliff-days", args.cliffDays, 0n, days) * BigInt(DAY)];

  const lacking = amount - (await vesting.freeBalance(asset.address));
  if (
    lacking > 0n &&
    (await unlessQueued(transact(runner, () => treasury.fundModule(vesting, asset.address, lacking))))
  )
    console.log(`Moved ${asset.format(lacking)} from the treasury.`);
  const receipt = await transact(runner, () =>
    vesting.createVesting(beneficiary, asset.address, amount, duration, cliff, args.revocable),
  );
  console.log(
    `Schedule ${eventIn(receipt, vesting, "VestingCreated").vestingId} vests ${asset.format(amount)} to ${beneficiary} over ${days} days.`,
  );
}
