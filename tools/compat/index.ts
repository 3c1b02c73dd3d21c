// npm run compat [-- --update]. Each file in compat/ lists, a fact to a line, what programs rely on.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { loadHardhat, runCommand } from "../../scripts/cli";
import { UserError } from "../../scripts/userError";
import { compare } from "./compare";
import { errorCodeFacts } from "./errors";

runCommand(async () => {
  const { update } = parseArgs({ options: { update: { type: "boolean" } } }).values;
  const hre = await loadHardhat();
  const [{ abiFacts, signedTypeFacts }, { sdkFacts }, { apiFacts }, { settingFacts, taskFacts }] = await Promise.all([
    import("./contracts"),
    import("./sdk"),
    import("./api"),
    import("./tasks"),
  ]);
  const surfaces = {
    abis: abiFacts(),
    "signed-types": signedTypeFacts(),
    sdk: sdkFacts(),
    openapi: await apiFacts(),
    sockets: (await import("./sockets")).socketFacts(),
    errors: errorCodeFacts(),
    tasks: [...taskFacts(hre), ...settingFacts()],
  };

  const problems: string[] = [];
  for (const [name, facts] of Object.entries(surfaces)) {
    const file = `compat/${name}.txt`;
    const { lost, added, merged } = compare(existsSync(file) ? readFileSync(file, "utf8") : "", facts);
    problems.push(...lost.map((fact) => `${file}: removed or changed: ${fact}`));
    if (update) writeFileSync(file, merged);
    else problems.push(...added.map((fact) => `${file}: new, so record it with --update: ${fact}`));
    console.log(`${file}: ${new Set(facts).size} facts`);
  }
  if (problems.length > 0)
    throw new UserError(`the public interface differs from its snapshot.\n${problems.join("\n")}`);
});
