import { formatUnits, MaxUint256, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { TreasuryMultiSig__factory } from "../../../sdk";
import { ITreasuryModule__factory } from "../../../typechain-types";
import { TREASURY_MODULES } from "../../deploying/modules";
import { formatTable } from "../../terminal";
import { formatTime } from "../../time";
import { type Asset, ETH, findAsset } from "../common/assets";
import { connectOperator, type Operator } from "../common/connect";
import { listTokens } from "../common/tokens";
import { describeProposal } from "./proposals";

export async function showTreasury(hre: HardhatRuntimeEnvironment): Promise<void> {
  const operator = await connectOperator(hre);
  const { runner, treasury } = operator;
  const tokens = await listTokens(operator);
  const assets = [ETH, ...(await Promise.all(tokens.map((token) => findAsset(hre, runner, token))))];

  console.log(formatTable(await settings(operator)));
  for (const asset of assets) console.log(`\n${asset.symbol}\n${formatTable(await holdings(operator, asset))}`);

  const target = await treasury.multiSigManager();
  if (target === ZeroAddress) return;
  const multisig = TreasuryMultiSig__factory.connect(target, runner);
  const pending = await multisig.getPendingProposals();
  console.log(`\nPending proposals: ${pending.length}`);
  for (const id of pending)
    console.log(
      `  ${await describeProposal(hre, multisig, id)}, ${await multisig.voteCount(id)} of ${await multisig.threshold()} votes`,
    );
}

async function settings({ treasury }: Operator): Promise<string[][]> {
  const [next, successor] = [await treasury.pendingMigration(), await treasury.successor()];
  const states = [
    (await treasury.isLocked()) && "locked",
    (await treasury.isEmergencyPaused()) && `paused until ${formatTime(await treasury.emergencyEndTime())}`,
    next !== ZeroAddress && `queued to migrate to ${next} from ${formatTime(await treasury.migrationEta())}`,
    successor !== ZeroAddress && `migrated to ${successor}; call the exchange's setTreasury`,
  ];
  return [
    ["Treasury", await treasury.getAddress()],
    ["State", states.filter(Boolean).join(", ") || "open"],
    ["Protocol fee", `${formatUnits(await treasury.protocolFeeBps(), 2)}%`],
  ];
}

async function holdings({ runner, exchange, treasury }: Operator, { address, format }: Asset): Promise<string[][]> {
  const [held, available, limit] = await Promise.all([
    treasury.getBalance(address),
    treasury.getAvailableBalance(address),
    treasury.getRemainingDailyLimit(address),
  ]);
  const rows = [
    ["  Held", format(held)],
    ["  Owed to others", format(held - available)],
    ["  Available", format(available)],
    ["  Left of today's limit", limit === MaxUint256 ? "no limit" : format(limit)],
    ["  Fees so far", format((await treasury.getTokenReport(address)).totalFees)],
    ["  Unswept at the exchange", format(await exchange.contract.accruedFees(address))],
  ];
  for (const [name, { getter }] of Object.entries(TREASURY_MODULES)) {
    const module = await treasury[getter]();
    const free =
      module === ZeroAddress ? 0n : await ITreasuryModule__factory.connect(module, runner).freeBalance(address);
    if (free > 0n) rows.push([`  Uncommitted in ${name}`, format(free)]);
  }
  return rows;
}
