// Says in words which role or ownership a refused call lacked.
import { id, ZeroHash } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { RevertError } from "../../sdk/core/errors";
import { toSbetError } from "../../sdk/core/reverts";

const REFUSALS = ["AccessControlUnauthorizedAccount", "OwnableUnauthorizedAccount"];
/** What anyone but the owner is told for voiding early. */
const TOO_EARLY = ["PoolNotOverdue", "MarketNotExpired"];

export class MissingRoleError extends RevertError {
  constructor(cause: RevertError, message: string) {
    super(cause.errorName, cause.args, "", { cause });
    this.message = message;
  }
}

/** Undefined if the call to `target` failed for another reason. */
export async function missingRole(
  hre: HardhatRuntimeEnvironment,
  target: string,
  thrown: unknown,
): Promise<MissingRoleError | undefined> {
  const error = toSbetError(thrown);
  if (error instanceof MissingRoleError) return error;
  if (!(error instanceof RevertError) || ![...REFUSALS, ...TOO_EARLY].includes(error.errorName)) return undefined;

  const records = Object.entries(await hre.deployments.all());
  const [contract = target] = records.find(([, { address }]) => address === target) ?? [];
  if (TOO_EARLY.includes(error.errorName))
    return new MissingRoleError(
      error,
      `${error.message} The sender is not the owner of ${contract}, who can void some sooner.`,
    );
  const [account, role] = error.args;
  if (role === undefined) return new MissingRoleError(error, `${account} is not the owner of ${contract}.`);

  const names: string[] = records.flatMap(([, { abi }]) => abi.map(({ name = "" }) => name));
  const name =
    role === ZeroHash ? "DEFAULT_ADMIN_ROLE" : names.find((each) => each.endsWith("_ROLE") && id(each) === role);
  return new MissingRoleError(error, `${account} lacks ${name ?? "a role that this call needs"} on ${contract}.`);
}
