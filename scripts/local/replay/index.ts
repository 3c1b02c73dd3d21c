// npm run replay -- FILE [--json]
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { formatUnits } from "ethers";
import { loadHardhat, runCommand } from "../../cli";
import { type FixtureOptions, readFixtures } from "../../fixtures";
import { FIXTURE_FLAGS } from "../../fixtures/flags";
import { formatTable } from "../../terminal";
import { UserError } from "../../userError";
import { DECIMALS, planSeason } from "./bets";

const flagOf = (option: string): string => option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const USAGE = formatTable([
  ["Usage: npm run replay -- FILE [options]", ""],
  ["  --json", "End with one line of JSON"],
  ...Object.entries(FIXTURE_FLAGS).map(([option, text]) => [`  --${flagOf(option)} VALUE`, text]),
]);

runCommand(async () => {
  const options = Object.keys(FIXTURE_FLAGS);
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      json: { type: "boolean" },
      help: { type: "boolean" },
      ...Object.fromEntries(options.map((option) => [flagOf(option), { type: "string" } as const])),
    },
  });
  if (values.help) return console.log(USAGE);
  if (positionals.length !== 1) throw new UserError(`name one fixtures file.\n${USAGE}`);

  const given: Record<string, unknown> = values;
  const fixtureOptions: FixtureOptions = Object.fromEntries(options.map((option) => [option, given[flagOf(option)]]));
  // npm runs scripts from the project's root, and says in INIT_CWD where the user was.
  const file = resolve(process.env.INIT_CWD ?? ".", positionals[0]);
  const { bets, skipped } = planSeason(await readFixtures(file, ["result", "odds"], fixtureOptions));
  for (const { line, reason } of skipped) console.log(`Skipped line ${line}: ${reason}.`);

  const hre = await loadHardhat();
  const { playSeason } = await import("./play");
  const totals = await playSeason(hre, bets);

  const [staked, returned, escrow, profit] = [
    totals.staked,
    totals.returned,
    totals.escrow,
    totals.returned - totals.staked,
  ].map((amount) => formatUnits(amount, DECIMALS));
  console.log(
    formatTable([
      ["Fixtures played", `${bets.length}`],
      ["Rows skipped", `${skipped.length}`],
      ["Punter staked", staked],
      ["Punter was paid", returned],
      ["Punter's profit", profit],
      ["Left in escrow", escrow],
    ]),
  );
  if (values.json)
    console.log(JSON.stringify({ fixtures: bets.length, skipped: skipped.length, staked, returned, escrow }));
});
