import { runCommand } from "../../../scripts/cli";
import { formatTable } from "../../../scripts/terminal";
import { UserError } from "../../../scripts/userError";
import type { Row } from "./stack";

/** Runs the parts that the command line names, or else all of them, and prints their rows. */
export function runParts(parts: Record<string, () => Promise<Row[]>>): void {
  runCommand(async () => {
    const [named, all] = [process.argv.slice(2), Object.keys(parts)];
    for (const name of named.length > 0 ? named : all) {
      if (!all.includes(name)) throw new UserError(`name one of ${all.join(", ")}, or none.`);
      const rows = await parts[name]();
      console.log(
        formatTable(
          rows.map(([what, value, note, met]) => [what, value.toFixed(1), note, met === false ? "MISSED" : ""]),
        ),
      );
    }
  });
}
