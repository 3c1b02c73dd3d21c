import { type ContractTransactionReceipt, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import {
  type IntegratorHub,
  IntegratorHub__factory,
  RevertError,
  type SBETTreasury,
  SBETTreasury__factory,
  toSbetError,
} from "../../../sdk";
import { chunks } from "../../../sdk/core/chunks";
import { transact } from "../../../sdk/core/connection";
import { hasFunction } from "../../../sdk/core/features";
import { address } from "../../../sdk/core/input";
import { eventsIn, scanLogs } from "../../../sdk/core/logs";
import { howToAdd } from "../../deploying/parts";
import { withProgress } from "../../terminal";
import { UserError } from "../../userError";
import { connectOperator, deployedAddress, type Operator } from "../common/connect";
import { isBatching, unlessQueued } from "../common/sender";
import { readToken, type Token } from "../common/tokens";

const BATCH_SIZE = 50;

export async function verifyIntegrator(hre: HardhatRuntimeEnvironment, args: { router: string }): Promise<void> {
  const operator = await connectOperator(hre);
  const payout = await (await hubOf(operator)).payoutOf(address("The router", args.router));
  if (payout === ZeroAddress) throw new UserError(`${args.router} is not registered with the hub.`);

  await transact(operator.runner, () => operator.treasury.setPayoutVerified(payout, true));
  console.log(`${args.router} can be paid at ${payout}.`);
}

export async function payIntegrators(hre: HardhatRuntimeEnvironment, args: { routers: string[] }): Promise<void> {
  const operator = await connectOperator(hre);
  const { runner } = operator;
  const hub = await hubOf(operator);
  const treasury = SBETTreasury__factory.connect(await hub.treasury(), runner);
  const deployedAt = (await hre.deployments.getOrNull("IntegratorHub"))?.receipt?.blockNumber ?? 0;
  const blocks = [deployedAt, await hre.ethers.provider.getBlockNumber()] as const;
  const named = [...new Set(args.routers.map((router) => address("A router", router)))];
  const registrations =
    named.length > 0
      ? []
      : await scanLogs((from, to) => hub.queryFilter(hub.filters.AppRegistered(), from, to), ...blocks);
  const apps = [...named, ...registrations.map((log) => log.args.router)];

  // Each former treasury keeps and pays what was earned in its time, unless the hub is from the first release.
  const keepsBooks = hasFunction(await hre.ethers.provider.getCode(hub.target), hub, "owedBy");
  const formers: SBETTreasury[] = [];
  for (
    let former = await deployedAddress(hre, "SBETTreasury");
    keepsBooks && ![treasury.target, ZeroAddress].includes(former);
  ) {
    formers.push(SBETTreasury__factory.connect(former, runner));
    former = await formers[formers.length - 1].successor();
  }
  // A treasury that was replaced with no migration is known only from the logs.
  const moves =
    keepsBooks && named.length === 0
      ? await scanLogs((from, to) => hub.queryFilter(hub.filters.TreasuryUpdated(), from, to), ...blocks)
      : [];
  for (const [previous] of moves.map((log) => log.args))
    if (previous !== ZeroAddress && !formers.some(({ target }) => target === previous))
      formers.push(SBETTreasury__factory.connect(previous, runner));

  let payments = 0;
  for (const owed of await hub.owedTokens()) {
    const token = await readToken(runner, owed);
    const routers: string[] = [];
    await withProgress(`Apps read for ${token.symbol}`, apps, async (router) => {
      const due = async (): Promise<bigint> => (await hub.pendingOf(router, owed)).iDue;
      if ((await due()) === 0n) return;
      for (const former of formers) payments += await payAlone(former, router, token);
      if (keepsBooks && (await hub.isOverdue(router, owed))) payments += await payAlone(treasury, router, token);

      const left = await due();
      if (left === 0n) return;
      if (await treasury.isPayoutVerified(await hub.payoutOf(router))) routers.push(router);
      else console.log(`${router} is owed ${token.format(left)}, and waits for integrators:verify.`);
    });

    for (const batch of chunks(routers, BATCH_SIZE)) {
      const tokens = batch.map(() => owed);
      payments += report(
        await unlessQueued(transact(runner, () => treasury.batchPayoutIntegrators(batch, tokens))),
        treasury,
        token,
      );
    }
    const left = await hub.totalOwed(owed);
    if (left > 0n && !isBatching())
      console.log(`${token.format(left)} is still owed: unverified, over a limit, or not yet due.`);
  }
  if (!isBatching()) console.log(`Made ${payments} payments.`);
}

/** Pays a debt that needs no verified address, as an overdue one or a former treasury's, if there is one to pay. */
async function payAlone(treasury: SBETTreasury, router: string, token: Token): Promise<number> {
  try {
    await treasury.payoutIntegrator.staticCall(router, token.address);
  } catch (error) {
    if (toSbetError(error) instanceof RevertError) return 0;
    throw error;
  }
  return report(
    await unlessQueued(transact(treasury.runner, () => treasury.payoutIntegrator(router, token.address))),
    treasury,
    token,
  );
}

/** Prints a transaction's payments, and counts them. */
function report(receipt: ContractTransactionReceipt | undefined, treasury: SBETTreasury, token: Token): number {
  const events = receipt ? eventsIn(receipt, treasury) : [];
  for (const { name, args } of events) {
    if (name === "PaymentHeld") console.log("  It refused the payment, which waits for its withdrawUnpaid.");
    if (name === "IntegratorPayout")
      console.log(`${token.format(args.toIntegrator)} to ${args.payout}, for ${args.router}`);
  }
  return events.filter(({ name }) => name === "IntegratorPayout").length;
}

async function hubOf({ runner, treasury }: Operator): Promise<IntegratorHub> {
  const hub = await treasury.integratorHub();
  if (hub === ZeroAddress) throw new UserError(`The treasury has no integrator hub. ${howToAdd("partners")}`);
  return IntegratorHub__factory.connect(hub, runner);
}
