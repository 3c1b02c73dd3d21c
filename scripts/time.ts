import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { isLocalChain } from "./network";
import { UserError } from "./userError";

export const DAY = 86_400;

/** The latest block's time, in Unix seconds. */
export async function chainTime(hre: HardhatRuntimeEnvironment): Promise<number> {
  const block = await hre.network.provider.send("eth_getBlockByNumber", ["latest", false]);
  return Number(block.timestamp);
}

/** The time that a transaction sent now would meet. A local chain mines on demand, so its latest block can be old. */
export async function nextBlockTime(hre: HardhatRuntimeEnvironment): Promise<number> {
  if (!(await isLocalChain(hre))) return chainTime(hre);
  return Number((await hre.network.provider.send("eth_getBlockByNumber", ["pending", false])).timestamp);
}

/** Moves a local chain's clock on, and mines a block there. */
export async function passTime(hre: HardhatRuntimeEnvironment, seconds: number): Promise<void> {
  await hre.network.provider.send("evm_increaseTime", [seconds]);
  await hre.network.provider.send("evm_mine");
}

export function formatTime(seconds: bigint | number): string {
  return `${new Date(Number(seconds) * 1000).toISOString().slice(0, -8).replace("T", " ")} UTC`;
}

/** As `parseWait` reads it, rounded up to a minute. */
export function formatWait(seconds: bigint | number): string {
  const minutes = Math.ceil(Number(seconds) / 60);
  if (minutes % 60 !== 0) return `${minutes}m`;
  return minutes % 1_440 === 0 ? `${minutes / 1_440}d` : `${minutes / 60}h`;
}

/** YYYY-MM-DD, in UTC. */
export function dayOf(seconds: number): string {
  return new Date(seconds * 1000).toISOString().slice(0, 10);
}

/** A time after `now`, from a wait such as `12h` or a time such as `2027-05-01T18:00Z` or `2027-05-01T18:00+02:00`. */
export function parseTime(option: string, text: string, now: number): number {
  const time = now + waitSeconds(text) || utcSeconds(text);
  if (Number.isNaN(time))
    throw new UserError(
      `${option} must be a UTC time such as 2027-05-01T18:00Z, one with an offset such as 2027-05-01T18:00+02:00, or a wait such as 90m, 12h or 7d.`,
    );
  if (time <= now) throw new UserError(`${option} must be after the chain's time, which is ${formatTime(now)}.`);
  return time;
}

/** Seconds, from a wait such as `12h`. */
export function parseWait(option: string, text: string, least: number, most: number): number {
  const seconds = waitSeconds(text);
  if (seconds >= least && seconds <= most) return seconds;
  throw new UserError(`${option} must be a wait such as 90m, 12h or 7d, from ${least / 60}m to ${most / DAY}d.`);
}

function waitSeconds(text: string): number {
  const [, count, unit] = /^(\d{1,6})([mhd])$/.exec(text) ?? [];
  return Number(count) * ({ m: 60, h: 3_600 }[unit] ?? DAY);
}

/** Strict, since `Date` reads a time without a zone as local, and 30 February as March. */
function utcSeconds(text: string): number {
  const form = /^(\d{4}-\d\d-\d\d)(?:(T\d\d:\d\d(?::\d\d)?)(?:Z|([+-])(0\d|1[0-4])(?::?([0-5]\d))?))?$/;
  const [, day, clock = "T00:00", sign, hours = 0, minutes = 0] = form.exec(text) ?? [];
  const time = day ? Date.parse(`${day}${clock}Z`) : NaN;
  if (Number.isNaN(time) || !new Date(time).toISOString().startsWith(day)) return NaN;
  return time / 1000 - (sign === "-" ? -1 : 1) * (Number(hours) * 3_600 + Number(minutes) * 60);
}
