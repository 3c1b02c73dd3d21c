// What a contract has, which depends on the release that deployed it.
import type { BaseContract } from "ethers";
import { SbetError } from "./errors";

const PUSH0 = 0x5f;

/** Whether `code` dispatches this function. */
export function hasFunction(code: string, contract: BaseContract, name: string): boolean {
  return hasSelector(code, contract.getFunction(name).fragment.selector);
}

/** Solidity pushes each selector whole, less its leading zero bytes. */
export function hasSelector(code: string, selector: string): boolean {
  const pushed = selector.replace(/^0x(00)*/, "");
  return code.includes((PUSH0 + pushed.length / 2).toString(16) + pushed);
}

/** For a contract that the operator has left out. */
export function missingPart(contract: string, what: string): never {
  throw new SbetError("NOT_DEPLOYED", `This deployment has no ${contract}, so it has no ${what}.`);
}

export function missingFeature(contract: string, feature: string): SbetError {
  return new SbetError(
    "NOT_DEPLOYED",
    `This ${contract} is from a release without ${feature}. That takes a new deployment.`,
  );
}
