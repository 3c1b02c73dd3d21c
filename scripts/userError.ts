import { inspect } from "node:util";
import { HardhatPluginError } from "hardhat/plugins";
import { SbetError } from "../sdk/core/errors";
import { FixturesError } from "./fixtures";

/** A fault in what the user gave, whose message is the whole story. */
export class UserError extends Error {}
UserError.prototype.name = "UserError";

/** hardhat-deploy turns what a step throws into text, with its stack. This gives a `UserError` back. */
export function unwrapStepError(error: unknown): unknown {
  const message = /^ERROR processing .*:\nUserError: ([^]*?)\n +at /.exec(Object(error).message)?.[1];
  return message === undefined ? error : new UserError(message);
}

/** Whether the error is shown as its message alone, without a stack. */
export function isUserError(error: unknown): error is Error {
  const badArguments = String((error as { code?: unknown })?.code).startsWith("ERR_PARSE_ARGS");
  const isOwn = HardhatPluginError.isHardhatPluginError(error) && error.pluginName === "sbet";
  return (
    badArguments || isOwn || error instanceof UserError || error instanceof FixturesError || error instanceof SbetError
  );
}

/**
 * What a task throws for a user's error. Hardhat prints its message, and then the whole error again wherever it
 * suspects CI, as on any Linux with no display. That second print is blank unless a stack was asked for.
 */
export function taskError({ message }: Error, showStack: boolean): HardhatPluginError {
  const error = new HardhatPluginError("sbet", message);
  if (showStack) return error;
  return Object.defineProperties(error, { stack: { value: error.stack }, [inspect.custom]: { value: () => "" } });
}
