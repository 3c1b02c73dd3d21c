// npm run bench:relayer [-- events | notices | quotes | orders]. docs/gas.md describes the method.
import { runCommand } from "../../../scripts/cli";
import { formatTable } from "../../../scripts/terminal";
import { UserError } from "../../../scripts/userError";
import { benchEvents } from "./events";
import { benchNotices } from "./notices";
import { benchOrders } from "./orders";
import { benchQuotes } from "./quotes";

const PARTS = new Map([
  ["events", benchEvents],
  ["notices", benchNotices],
  ["quotes", benchQuotes],
  ["orders", benchOrders],
]);

runCommand(async () => {
  const named = process.argv.slice(2);
  for (const name of named.length > 0 ? named : PARTS.keys()) {
    const bench = PARTS.get(name);
    if (!bench) throw new UserError(`name one of ${[...PARTS.keys()].join(", ")}, or none.`);
    const rows = await bench();
    console.log(
      formatTable(
        rows.map(([what, value, note, met]) => [what, value.toFixed(1), note, met === false ? "MISSED" : ""]),
      ),
    );
  }
});
