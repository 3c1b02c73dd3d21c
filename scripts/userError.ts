import { SbetError } from "../sdk/core/errors";
import { FixturesError } from "./fixtures";

/** A fault in what the user gave, whose message is the whole story. */
export class UserError extends Error {}

/** Whether the error is shown as its message alone, without a stack. */
export function isUserError(error: unknown): error is Error {
  const badArguments = String((error as { code?: unknown })?.code).startsWith("ERR_PARSE_ARGS");
  return badArguments || error instanceof UserError || error instanceof FixturesError || error instanceof SbetError;
}
