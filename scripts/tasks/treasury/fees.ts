import { formatUnits } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { MAX_FEE_BPS, type TreasuryFeeManager, TreasuryFeeManager__factory } from "../../../sdk";
import { transact } from "../../../sdk/core/connection";
import { BPS } from "../../../sdk/core/constants";
import { address, bytes32, integer } from "../../../sdk/core/input";
import { eventIn, eventsIn } from "../../../sdk/core/logs";
import { formatTime } from "../../time";
import { UserError } from "../../userError";
import { type Asset, ETH, findAsset } from "../common/assets";
import { connectOperator, moduleAddress, type Operator } from "../common/connect";
import { unlessQueued } from "../common/sender";

export async function setProtocolFee(hre: HardhatRuntimeEnvironment, args: { bps: number }): Promise<void> {
  const { runner, treasury } = await connectOperator(hre);
  const bps = integer("The fee", args.bps, 0n, MAX_FEE_BPS);

  await transact(runner, () => treasury.setProtocolFeeBps(bps));
  console.log(`The protocol fee is ${formatUnits(bps, 2)}%.`);
}

export async function addRecipient(
  hre: HardhatRuntimeEnvironment,
  args: { recipient: string; bps: number; description: string },
): Promise<void> {
  const manager = await feeManagerOf(await connectOperator(hre));
  const [recipient, bps] = [address("The recipient", args.recipient), integer("The share", args.bps, 1n, BPS)];

  const { id, eta } = eventIn(
    await transact(manager.runner, () => manager.queueAddFeeRecipient(recipient, bps, args.description)),
    manager,
    "FeeOpQueued",
  );
  console.log(`Queued. From ${formatTime(eta)}, and for 14 days, run: fees:execute ${id}`);
}

export async function executeChange(hre: HardhatRuntimeEnvironment, args: { id: string }): Promise<void> {
  const manager = await feeManagerOf(await connectOperator(hre));
  await transact(manager.runner, () => manager.executeQueuedFeeOp(bytes32("The id", args.id)));
  console.log(`Done. Recipients now have ${formatUnits(await manager.totalFeeBps(), 2)}% between them.`);
}

export async function distributeFees(
  hre: HardhatRuntimeEnvironment,
  args: { token: string; fund?: string },
): Promise<void> {
  const operator = await connectOperator(hre);
  const { runner, treasury } = operator;
  const manager = await feeManagerOf(operator);
  const asset = await findAsset(hre, runner, args.token);
  const given = args.fund === "all" ? undefined : asset.parse("--fund", args.fund ?? "0");
  const recipients = await manager.getActiveFeeRecipients();
  if (recipients.length === 0)
    throw new UserError("The fee manager has no active recipient. Add one with fees:add-recipient.");

  const available = await sweep(operator, asset);
  const funding = given ?? available;
  const isFundingQueued =
    funding > 0n && !(await unlessQueued(transact(runner, () => treasury.fundModule(manager, asset.address, funding))));
  if (!isFundingQueued && (await manager.accumulatedFees(asset.address)) === 0n) {
    return console.log("The fee manager has nothing to distribute. --fund moves fees to it from the treasury.");
  }

  const receipt = await transact(runner, () => manager.distributeFees(asset.address));
  for (const { name, args: paid } of eventsIn(receipt, manager)) {
    if (name === "FeeDistributed") console.log(`${asset.format(paid.amount)} to ${paid.recipient}`);
    if (name === "PaymentHeld") console.log("  It refused the payment, which waits for its withdrawUnpaid.");
    if (name === "ReturnedToTreasury") console.log(`${asset.format(paid.amount)} to the treasury`);
  }
}

export async function withdrawFees(
  hre: HardhatRuntimeEnvironment,
  args: { amount: string; token: string },
): Promise<void> {
  const operator = await connectOperator(hre);
  const { runner, treasury } = operator;
  const asset = await findAsset(hre, runner, args.token);
  const given = args.amount === "all" ? undefined : asset.parse("The amount", args.amount);
  const available = await sweep(operator, asset);
  const amount = given ?? available;
  if (amount === 0n || amount > available)
    throw new UserError(`The treasury has ${asset.format(available)} that is not owed to others.`);

  const { from } = await transact(runner, () => treasury.withdraw(asset.address, amount));
  console.log(`${asset.format(amount)} to ${from}`);
}

/** Moves the exchange's fees to the treasury, and gives what that can then spend. */
async function sweep({ runner, exchange, treasury }: Operator, asset: Asset): Promise<bigint> {
  const unswept = asset === ETH ? 0n : await exchange.contract.accruedFees(asset.address);
  const isSwept =
    unswept > 0n && (await unlessQueued(transact(runner, () => exchange.contract.sweepFees(asset.address))));
  if (isSwept) console.log(`Swept ${asset.format(unswept)} from the exchange to the treasury.`);
  // What a batch will move is not on the chain yet.
  return (await treasury.getAvailableBalance(asset.address)) + (isSwept ? 0n : unswept);
}

async function feeManagerOf(operator: Operator): Promise<TreasuryFeeManager> {
  return TreasuryFeeManager__factory.connect(await moduleAddress(operator, "fees"), operator.runner);
}
