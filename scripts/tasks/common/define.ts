import { task, types } from "hardhat/config";
import type { ConfigurableTaskDefinition, HardhatRuntimeEnvironment } from "hardhat/types";
import { FIXTURE_FLAGS } from "../../fixtures/flags";
import { isUserError, taskError } from "../../userError";
import type { SafeArgs } from "./sender";

type Action<Args> = (hre: HardhatRuntimeEnvironment, args: Args) => Promise<unknown>;

export const OPERATOR_TASKS: string[] = [];

let built: Promise<unknown> | undefined;

/**
 * Declares an operator's task. Its code is loaded only once the contracts are built, as it needs their bindings.
 * A refusal reaches the user as one message, without a stack.
 */
export function operatorTask<Args>(
  name: string,
  description: string,
  load: () => Promise<Action<Args>>,
): ConfigurableTaskDefinition {
  OPERATOR_TASKS.push(name);
  return task(name, description, async (args: Args, hre) => {
    await (built ??= hre.run("compile", { quiet: true }));
    const [action, { toSbetError, RevertError }] = await Promise.all([load(), import("../../../sdk")]);
    try {
      return await action(hre, args);
    } catch (thrown) {
      const typed = toSbetError(thrown);
      const error = typed instanceof RevertError ? typed : thrown;
      throw isUserError(error) ? taskError(error, hre.hardhatArguments.showStackTraces) : error;
    }
  });
}

/** An operator's task that can need a role or an ownership, and so can write its calls for a Safe instead. */
export function adminTask<Args>(
  name: string,
  description: string,
  load: () => Promise<Action<Args>>,
): ConfigurableTaskDefinition {
  return operatorTask<Args & SafeArgs>(name, description, async () => {
    const [action, { sendOrWrite }] = await Promise.all([load(), import("./sender")]);
    return (hre, args) => sendOrWrite(hre, name, args, () => action(hre, args));
  })
    .addOptionalParam("safe", "Send nothing, and write the calls for this Safe or wallet to make. It needs no key")
    .addOptionalParam("out", "With --safe: a new file, for Safe's Transaction Builder");
}

export function withGraders(definition: ConfigurableTaskDefinition): ConfigurableTaskDefinition {
  return definition
    .addOptionalParam("graders", "Addresses, separated by commas (default: the first account)")
    .addOptionalParam("quorum", "How many graders must sign (default: a majority)", undefined, types.int);
}

export function withListing(definition: ConfigurableTaskDefinition): ConfigurableTaskDefinition {
  return definition.addOptionalParam(
    "listing",
    "The record of listed matches (default: deployments/NETWORK/.matches.json)",
  );
}

export function withFixtureFlags(definition: ConfigurableTaskDefinition): ConfigurableTaskDefinition {
  for (const [name, description] of Object.entries(FIXTURE_FLAGS)) definition.addOptionalParam(name, description);
  return definition;
}

export function withFixturesFile(definition: ConfigurableTaskDefinition): ConfigurableTaskDefinition {
  return withListing(withFixtureFlags(definition)).addPositionalParam("file", "A fixtures file");
}
