import { formatUnits } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { type OptionMarket, Options } from "../../../sdk";
import { quote } from "../../../sdk/core/input";
import { UserError } from "../../userError";
import { deployedAddress } from "../common/connect";
import { accountsOf } from "../common/sender";

const CENT = 10n ** 16n;

export async function connectOptions(hre: HardhatRuntimeEnvironment): Promise<Options> {
  const [account] = await accountsOf(hre);
  return Options.connect(await deployedAddress(hre, "OptionsExchange"), account ?? hre.ethers.provider);
}

/** By its symbol, in any letter case. */
export async function findMarket(options: Options, symbol: string): Promise<OptionMarket> {
  const markets = await options.markets();
  const market = markets.find((each) => each.symbol === symbol.toUpperCase());
  if (market) return market;
  throw new UserError(
    `There is no market ${quote(symbol)}. There is ${markets.map((each) => each.symbol).join(", ")}.`,
  );
}

/** A number with 18 decimals, in full. */
export function formatWad(value: bigint): string {
  return formatUnits(value, 18).replace(/\.0$/, "");
}

/** Dollars with 18 decimals, cut to the cent. */
export function formatCash(value: bigint): string {
  return formatUnits(value / CENT, 2).replace(/\.\d$/, "$&0");
}

export function formatVolatility(vol: bigint): string {
  return `${formatWad(vol * 100n)}%`;
}
