import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { instrumentName, type OptionMarket, optionMark, type Options } from "../../../sdk";
import { address } from "../../../sdk/core/input";
import { formatTable } from "../../terminal";
import { chainTime, formatTime, formatWait, nextBlockTime } from "../../time";
import { readToken } from "../common/tokens";
import { connectOptions, formatCash, formatVolatility, formatWad } from "./connect";
import { readHold, whyNoPrice } from "./state";

export async function showOptions(hre: HardhatRuntimeEnvironment): Promise<void> {
  console.log(await describeOptions(hre));
}

export async function describeOptions(hre: HardhatRuntimeEnvironment): Promise<string> {
  const options = await connectOptions(hre);
  const [markets, now] = [await options.markets(), await nextBlockTime(hre)];
  const token = await readToken(hre.ethers.provider, options.token.address);
  const hold = await readHold(options, markets);
  const summary = [
    ["Options", options.address],
    ["Held", token.format(await token.contract.balanceOf(options.address))],
    ["Insurance fund", `${formatCash(await options.contract.insuranceFund())} ${token.symbol}`],
    ["Withdrawals", hold ? `held: ${hold.reason}` : "flowing"],
  ];

  const rows = [["Market", "Price", "Volatility", "Feed", "Oldest price", "State"]];
  const notes: string[] = [];
  for (const market of markets) {
    const { symbol, spot, vol, feed, maxAge, closedAt } = market;
    const price = spot === undefined ? "" : formatWad(spot);
    rows.push([symbol, price, formatVolatility(vol), feed, formatWait(maxAge), await stateOf(options, market, now)]);
    if (!spot && !closedAt) notes.push(await whyNoPrice(hre, options, market));
  }
  return [formatTable(summary), "", formatTable(rows), ...notes].join("\n");
}

export async function showAccount(hre: HardhatRuntimeEnvironment, args: { account?: string }): Promise<void> {
  const options = await connectOptions(hre);
  const owner = args.account === undefined ? undefined : address("The account", args.account);
  const { cash, positions, standing, withdrawable } = await options.getAccount(owner);
  const [markets, now] = [await options.markets(), BigInt(await chainTime(hre))];
  const hold = await readHold(options, markets);

  const isAtRisk = standing && standing.maintenance > 0n && cash <= standing.maintenance;
  const margins = standing
    ? [
        ["Initial margin", formatCash(standing.initial)],
        ["Maintenance margin", formatCash(standing.maintenance)],
        ["Health factor", `${formatCash(standing.healthFactor)}${isAtRisk ? ", so it can be liquidated" : ""}`],
      ]
    : [["Margin", "not known, as it is short in a market that has no usable price"]];
  if (cash < 0n) console.log("It is in debt, which others have covered. A deposit repays that first.");
  const free = hold && cash > 0n ? `nothing, as ${hold.reason}` : formatCash(options.toCash(withdrawable));
  console.log(formatTable([["Cash", formatCash(cash)], ...margins, ["Can withdraw", free]]));
  if (positions.length === 0) return console.log("It has no open position.");

  const rows = positions.map((position) => {
    const { symbol, spot, vol } = markets[Number(position.marketId)];
    const secondsLeft = position.expiry - now;
    const mark = spot && secondsLeft >= 0n ? formatCash(optionMark(spot, { ...position, secondsLeft, vol })) : "";
    return [instrumentName({ ...position, symbol }), formatWad(position.size), mark];
  });
  console.log(`\n${formatTable([["Instrument", "Size", "Mark"], ...rows])}`);
}

async function stateOf(options: Options, market: OptionMarket, now: number): Promise<string> {
  const { marketId, spot, opensAt, closedAt } = market;
  const due = await options.contract.dueExpiry(marketId);
  const waiting = due === 0n ? "" : `, and the expiry of ${formatTime(due)} waits for options:settle`;
  if (closedAt) return `wound up at ${formatTime(closedAt)}${waiting}`;
  if (now < opensAt) return `opens at ${formatTime(opensAt)}`;
  return `${spot ? "open" : "no usable price"}${waiting}`;
}
