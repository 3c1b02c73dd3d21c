import { AbiCoder, type BaseContract, ParamType, type Result, toUtf8String, Utf8ErrorFuncs } from "ethers";
import { providerOf } from "./connection";

/** Calls a view, and gives each string in its answer as bytes. ethers throws on a string that is not UTF-8. */
export async function readWithRawText(contract: BaseContract, name: string, args: unknown[]): Promise<Result> {
  const view = contract.getFunction(name);
  const answer = await providerOf(contract.runner).call(await view.populateTransaction(...args));
  const types = view.fragment.outputs.map((type) =>
    ParamType.from(type.format("full").replace(/\bstring\b/g, "bytes")),
  );
  return AbiCoder.defaultAbiCoder().decode(types, answer);
}

/** Anyone can put any bytes in a contract's string. Those that are not UTF-8 become U+FFFD. */
export function textOf(bytes: string): string {
  return toUtf8String(bytes, Utf8ErrorFuncs.replace);
}
