import { formatUnits, toBeHex } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { deployedHas } from "../../deploying/features";
import { PART_NAMES, partsIn } from "../../deploying/parts";
import { formatTable, printable } from "../../terminal";
import { formatTime, nextBlockTime } from "../../time";
import { connectOperator, type Operator } from "../common/connect";
import { readToken } from "../common/tokens";
import { describeOptions } from "../options/report";
import { Listing, type ListingArgs } from "./listing";
import { stageOf } from "./stage";

export async function showStatus(
  hre: HardhatRuntimeEnvironment,
  args: ListingArgs & { matches: boolean },
): Promise<void> {
  const operator = await connectOperator(hre);
  const matches = await new Listing(hre, operator.exchange, args).withStates();
  const now = await nextBlockTime(hre);

  const contracts = Object.entries(await hre.deployments.all()).map(([name, { address }]) => [name, address]);
  console.log(formatTable(await settings(hre, operator)));
  console.log(`\n${formatTable([["Contract", "Address"], ...contracts])}`);
  console.log(`\n${formatTable([["Token", "Address", "In escrow", "Unswept fees"], ...(await funds(operator))])}`);
  if (await hre.deployments.getOrNull("OptionsExchange")) console.log(`\n${await describeOptions(hre)}`);

  const stages = matches.map((match) => stageOf(match, now));
  const counts = [...new Set(stages)].map((stage) => `${stages.filter((other) => other === stage).length} ${stage}`);
  console.log(`\nListed matches: ${counts.join(", ") || "none"}`);
  if (!args.matches || matches.length === 0) return;

  const rows = matches.map(({ details, matchId, state }, index) => {
    const hasResult = state.nextRevision > 0n || stages[index] === "final";
    return [printable(details), stages[index], hasResult ? formatUnits(state.price, 9) : "", toBeHex(matchId, 32)];
  });
  console.log(formatTable([["Match", "Stage", "Price", "Id"], ...rows]));
}

async function settings(hre: HardhatRuntimeEnvironment, { exchange, treasury }: Operator): Promise<string[][]> {
  const { contract } = exchange;
  const emergencyEnd = await contract.emergencyEndTime();
  const stops = [
    ...((await contract.paused()) ? ["paused"] : []),
    ...(emergencyEnd === 0n ? [] : [`in an emergency, which can be cleared from ${formatTime(emergencyEnd)}`]),
  ];
  const parts = partsIn(await hre.deployments.all());
  const absent = PART_NAMES.filter((part) => !parts.includes(part));
  return [
    ["Exchange", exchange.address],
    ["State", stops.join(", and ") || "running"],
    ...(stops.length === 0 ? [] : [["Payouts", await payouts(hre, exchange)]]),
    ["Parts", parts.join(", ")],
    ...(absent.length === 0 ? [] : [["Not deployed", absent.join(", ")]]),
    ["Owner", await contract.owner()],
    ["Treasury", await treasury.getAddress()],
    ["Protocol fee", `${formatUnits(await treasury.protocolFeeBps(), 2)}%`],
  ];
}

async function payouts(hre: HardhatRuntimeEnvironment, { contract }: Operator["exchange"]): Promise<string> {
  if (!(await deployedHas(hre, "SBET", "payoutsHeldUntil"))) return "held until the exchange runs again";
  const until = await contract.payoutsHeldUntil();
  return until === 0n ? "flowing" : `held until ${formatTime(until)} at the latest`;
}

async function funds({ runner, exchange, treasury }: Operator): Promise<string[][]> {
  const rows: string[][] = [];
  for (const address of await treasury.getAllowedTokens()) {
    const token = await readToken(runner, address);
    const [held, fees] = await Promise.all([
      token.contract.balanceOf(exchange.address),
      exchange.contract.accruedFees(address),
    ]);
    rows.push([token.symbol, address, token.format(held - fees), token.format(fees)]);
  }
  return rows;
}
