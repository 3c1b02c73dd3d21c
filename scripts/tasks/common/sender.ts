// Whom a task acts as: the network's own accounts, or with --safe an address whose calls go into a file.
import { existsSync } from "node:fs";
import { type Provider, resolveAddress, type Signer, type TransactionRequest, VoidSigner } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { RevertError, SbetError } from "../../../sdk/core/errors";
import { address } from "../../../sdk/core/input";
import { describeCall, listCalls, simulate } from "../../admin/calls";
import { missingRole, MissingRoleError } from "../../admin/roles";
import { type Call, writeSafeFile } from "../../admin/safeFile";
import { UserError } from "../../userError";

export type Account = Signer & { address: string };

export interface SafeArgs {
  safe?: string;
  out?: string;
}

/** Thrown in place of a receipt, so that no task goes on to report what has not happened. */
class Queued extends SbetError {
  constructor() {
    super("REQUEST_FAILED", "The call was added to the batch, and not sent.");
  }
}

class BatchSigner extends VoidSigner {
  readonly calls: Call[] = [];
  /** What could not be simulated, and why. */
  readonly doubts: string[] = [];

  constructor(
    private readonly hre: HardhatRuntimeEnvironment,
    safe: string,
  ) {
    super(safe, hre.ethers.provider as Provider);
  }

  /** A Safe estimates its own gas, and this call may need the ones before it. */
  override async estimateGas(): Promise<bigint> {
    return 0n;
  }

  override async sendTransaction({ to, value, data }: TransactionRequest): Promise<never> {
    const call = { to: await resolveAddress(to ?? ""), value: BigInt(value ?? 0), data: data ?? "0x" };
    try {
      await simulate(this.hre, this.address, call);
    } catch (error) {
      if (this.calls.length === 0 || !(error instanceof RevertError) || error instanceof MissingRoleError) throw error;
      this.doubts.push(
        `Call ${this.calls.length + 1} fails by itself, with ${error.errorName}. It may only need the calls before it, so simulate the whole batch before signing.`,
      );
    }
    this.calls.push(await describeCall(this.hre, call));
    throw new Queued();
  }
}

let batch: BatchSigner | undefined;

/** Whether the running task writes its calls to a file. */
export function isBatching(): boolean {
  return batch !== undefined;
}

export async function accountsOf(hre: HardhatRuntimeEnvironment): Promise<Account[]> {
  return batch ? [batch] : (await hre.ethers.getSigners()).map((signer) => namingRoles(hre, signer));
}

/** For a transaction that others follow. It gives undefined if the call went into the batch, and the task goes on. */
export function unlessQueued<T>(sending: Promise<T>): Promise<T | undefined> {
  return sending.catch((error: unknown) => {
    if (error instanceof Queued) return undefined;
    throw error;
  });
}

/** Runs a task that takes --safe. Without it, a refusal for want of a role or a key says that it exists. */
export async function sendOrWrite(
  hre: HardhatRuntimeEnvironment,
  name: string,
  { safe, out }: SafeArgs,
  run: () => Promise<unknown>,
): Promise<unknown> {
  if (safe === undefined && out === undefined)
    // A refusal can also come from an estimate that did not go through the account.
    return run().catch(async (error: unknown) => mentionSafe((await missingRole(hre, "the contract", error)) ?? error));
  if (safe === undefined || out === undefined) throw new UserError("--safe ADDRESS and --out FILE go together.");
  if (existsSync(out)) throw new UserError(`${out} exists already. Name another file, or delete that one.`);

  const signer = (batch = new BatchSigner(hre, address("--safe", safe)));
  await unlessQueued(run()).finally(() => (batch = undefined));
  const { calls, doubts } = signer;
  if (calls.length === 0) return console.log("There is nothing to send, so no file was written.");

  writeSafeFile(out, { name, chainId: await hre.getChainId(), safe: signer.address, calls });
  console.log(`Nothing was sent. ${out} has these calls, for ${signer.address} to make:\n${listCalls(calls)}`);
  console.log(doubts.join("\n") || "Each passed a simulation from that address.");
  const isSafe = (await hre.ethers.provider.getCode(signer.address)) !== "0x";
  console.log(
    isSafe
      ? "Import the file in the Safe's Transaction Builder."
      : "That address is not a contract, so send each call's to, value and data from its wallet, in order.",
  );
}

function mentionSafe(error: unknown): never {
  if (error instanceof MissingRoleError || (error instanceof SbetError && error.code === "NO_SIGNER")) {
    const cause = error instanceof MissingRoleError ? error.message : "This network has no key.";
    throw new UserError(
      `${cause} Use the key of an account that may, or write its calls with --safe ADDRESS --out FILE.`,
    );
  }
  throw error;
}

/** Only the sender knows which contract refused: the node's error does not say. */
function namingRoles(hre: HardhatRuntimeEnvironment, signer: Account): Account {
  const explained =
    <T>(act: (request: TransactionRequest) => Promise<T>) =>
    (request: TransactionRequest): Promise<T> =>
      act.call(signer, request).catch(async (error: unknown) => {
        throw (request.to && (await missingRole(hre, await resolveAddress(request.to), error))) || error;
      });
  const { call, estimateGas, sendTransaction } = signer;
  return Object.assign(signer, {
    call: explained(call),
    estimateGas: explained(estimateGas),
    sendTransaction: explained(sendTransaction),
  });
}
