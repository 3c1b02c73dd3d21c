import { ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type IntegratorHub, IntegratorHub__factory } from "../../../sdk";
import { chunks } from "../../../sdk/core/chunks";
import { transact } from "../../../sdk/core/connection";
import { address } from "../../../sdk/core/input";
import { eventsIn, scanLogs } from "../../../sdk/core/logs";
import { withProgress } from "../../terminal";
import { UserError } from "../../userError";
import { connectOperator, type Operator } from "../common/connect";
import { readToken } from "../common/tokens";

const BATCH_SIZE = 50;

export async function verifyIntegrator(hre: HardhatRuntimeEnvironment, args: { router: string }): Promise<void> {
  const operator = await connectOperator(hre);
  const payout = await (await hubOf(operator)).payoutOf(address("The router", args.router));
  if (payout === ZeroAddress) throw new UserError(`${args.router} is not registered with the hub.`);

  await transact(operator.runner, () => operator.treasury.setPayoutVerified(payout, true));
  console.log(`${args.router} can be paid at ${payout}.`);
}

export async function payIntegrators(hre: HardhatRuntimeEnvironment): Promise<void> {
  const operator = await connectOperator(hre);
  const { runner, treasury } = operator;
  const hub = await hubOf(operator);
  const deployedAt = (await hre.deployments.getOrNull("IntegratorHub"))?.receipt?.blockNumber ?? 0;
  const apps = await scanLogs(
    (from, to) => hub.queryFilter(hub.filters.AppRegistered(), from, to),
    deployedAt,
    await hre.ethers.provider.getBlockNumber(),
  );

  let payments = 0;
  for (const owed of await hub.owedTokens()) {
    const token = await readToken(runner, owed);
    const routers: string[] = [];
    await withProgress(`Apps read for ${token.symbol}`, apps, async ({ args: { router } }) => {
      const { iDue } = await hub.pendingOf(router, owed);
      if (iDue === 0n) return;
      if (await treasury.isPayoutVerified(await hub.payoutOf(router))) routers.push(router);
      else console.log(`${router} is owed ${token.format(iDue)}, and waits for integrators:verify.`);
    });

    for (const batch of chunks(routers, BATCH_SIZE)) {
      const receipt = await transact(runner, () =>
        treasury.batchPayoutIntegrators(
          batch,
          batch.map(() => owed),
        ),
      );
      for (const { name, args } of eventsIn(receipt, treasury)) {
        if (name === "PaymentHeld") console.log("  It refused the payment, which waits for its withdrawUnpaid.");
        if (name !== "IntegratorPayout") continue;
        console.log(`${token.format(args.toIntegrator)} to ${args.payout}, for ${args.router}`);
        payments++;
      }
    }
    const left = await hub.totalOwed(owed);
    if (left > 0n) console.log(`${token.format(left)} is still owed: unverified, over a limit, or not yet due.`);
  }
  console.log(`Made ${payments} payments.`);
}

export async function hubOf({ runner, treasury }: Operator): Promise<IntegratorHub> {
  const hub = await treasury.integratorHub();
  if (hub === ZeroAddress) throw new UserError('The treasury has no integrator hub. Run "hardhat deploy".');
  return IntegratorHub__factory.connect(hub, runner);
}
