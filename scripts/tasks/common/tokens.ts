import { type ContractRunner, formatUnits, isAddress, parseUnits, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { signerOf, transact } from "../../../sdk/core/connection";
import { address, quote } from "../../../sdk/core/input";
import { type IERC20Metadata, IERC20Metadata__factory, IntegratorHub__factory } from "../../../typechain-types";
import { printable } from "../../terminal";
import { UserError } from "../../userError";
import { connectOperator, type Operator } from "./connect";
import { unlessQueued } from "./sender";
import { addressOfSymbol, type Named } from "./symbols";

export interface Token {
  contract: IERC20Metadata;
  address: string;
  symbol: string;
  /** Base units as whole tokens, with the symbol. */
  format(amount: bigint): string;
  /** Whole tokens as base units. `option` names the text in a refusal. */
  parse(option: string, amount: string): bigint;
  /** Makes sure that `spender` can pull `amount` from the runner, approving it if need be. */
  allow(spender: string, amount: bigint): Promise<void>;
}

export async function readToken(runner: ContractRunner, given: string): Promise<Token> {
  const contract = IERC20Metadata__factory.connect(address("token", given), runner);
  const target = await contract.getAddress();
  if ((await runner.provider?.getCode(target)) === "0x")
    throw new UserError(`There is no contract at ${target} on this network.`);
  await contract.totalSupply().catch(() => {
    throw new UserError(`${target} is not an ERC-20: it does not answer totalSupply().`);
  });

  // Both are optional in ERC-20.
  const symbol = await symbolOf(contract);
  const decimals = await contract.decimals().catch(() => 0n);
  const format: Token["format"] = (amount) => `${formatUnits(amount, decimals)} ${symbol}`;
  return {
    contract,
    address: target,
    symbol,
    format,
    parse: (option, amount) => parseAmount(option, amount, decimals),
    allow: (spender, amount) => allow(contract, spender, amount, format),
  };
}

/** @param given An address, the name of a deployment such as TestToken6, or a symbol that the tasks print. */
export async function findToken(hre: HardhatRuntimeEnvironment, runner: ContractRunner, given: string): Promise<Token> {
  return readToken(runner, await findAddress(hre, given));
}

/** @param more What else `given` may name. */
export async function findAddress(
  hre: HardhatRuntimeEnvironment,
  given: string,
  more: readonly Named[] = [],
): Promise<string> {
  if (isAddress(given) || /^0x[0-9a-f]{20}/i.test(given)) return given;
  const records = await hre.deployments.all();
  const recorded = Object.hasOwn(records, given) ? [{ address: records[given].address, symbol: given }] : [];
  const known: Named[] = [];
  for (const token of await listTokens(await connectOperator(hre)))
    known.push({ address: token, symbol: await symbolOf(IERC20Metadata__factory.connect(token, hre.ethers.provider)) });
  return addressOfSymbol(given, [...more, ...recorded, ...known]);
}

/** The allowed tokens, and any that integrators are still owed. */
export async function listTokens({ runner, treasury }: Operator): Promise<string[]> {
  const hub = await treasury.integratorHub();
  const owed = hub === ZeroAddress ? [] : await IntegratorHub__factory.connect(hub, runner).owedTokens();
  return [...new Set([...(await treasury.getAllowedTokens()), ...owed])];
}

async function symbolOf(contract: IERC20Metadata): Promise<string> {
  return printable(await contract.symbol().catch(() => contract.getAddress())).slice(0, 42);
}

export function parseAmount(option: string, amount: string, decimals: bigint): bigint {
  const [, whole, fraction = ""] = /^(\d{1,40})(?:\.(\d+))?$/.exec(amount) ?? [];
  if (whole !== undefined && fraction.length <= decimals) return parseUnits(amount, decimals);
  throw new UserError(
    `${option} must be a plain number such as 12.5, with at most ${decimals} decimals, but is ${quote(amount)}.`,
  );
}

async function allow(
  contract: IERC20Metadata,
  spender: string,
  needed: bigint,
  format: Token["format"],
): Promise<void> {
  const account = await signerOf(contract.runner).getAddress();
  const [balance, allowance] = await Promise.all([contract.balanceOf(account), contract.allowance(account, spender)]);
  if (balance < needed) throw new UserError(`${account} needs ${format(needed)}, but holds ${format(balance)}.`);
  if (allowance >= needed) return;

  // Some tokens refuse to change an allowance that is not zero.
  if (allowance > 0n) await unlessQueued(transact(contract.runner, () => contract.approve(spender, 0)));
  await unlessQueued(transact(contract.runner, () => contract.approve(spender, needed)));
}
