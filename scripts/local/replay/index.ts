// npm run replay -- FILE [--json] [--lines all]
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { formatUnits } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { loadHardhat, runCommand } from "../../cli";
import { type FixtureOptions, readFixtures } from "../../fixtures";
import { FIXTURE_FLAGS } from "../../fixtures/flags";
import { formatTable } from "../../terminal";
import { UserError } from "../../userError";
import { DECIMALS, planSeason, type Season } from "./bets";
import { LINE_NAMES, type LineName, parseLineNames, planEvents } from "./lines";
import type { Totals } from "./play";

interface Replayed {
  fixtures: number;
  skipped: number;
  totals: Totals;
}

const money = (amount: bigint): string => formatUnits(amount, DECIMALS);
const flagOf = (option: string): string => option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

const USAGE = formatTable([
  ["Usage: npm run replay -- FILE [options]", ""],
  ["  --json", "End with one line of JSON"],
  ["  --lines VALUE", `Play through sports events: "all", or some of ${LINE_NAMES.join()}`],
  ...Object.entries(FIXTURE_FLAGS).map(([option, text]) => [`  --${flagOf(option)} VALUE`, text]),
]);

runCommand(async () => {
  const options = Object.keys(FIXTURE_FLAGS);
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      json: { type: "boolean" },
      lines: { type: "string" },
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
  const { fixtures, skipped, totals } =
    values.lines === undefined
      ? await replayHomeWins(file, fixtureOptions)
      : await replayLines(file, fixtureOptions, parseLineNames(values.lines));

  const [staked, returned, escrow, profit] = [
    totals.staked,
    totals.returned,
    totals.escrow,
    totals.returned - totals.staked,
  ].map(money);
  const lines = Object.entries(totals.lines ?? {}).map(([name, line]) => [
    name,
    money(line.staked),
    money(line.returned),
  ]);
  if (totals.lines) console.log(`${formatTable([["Line", "Staked", "Returned"], ...lines])}\n`);
  console.log(
    formatTable([
      ["Fixtures played", `${fixtures}`],
      ["Rows skipped", `${skipped}`],
      ["Punter staked", staked],
      ["Punter was paid", returned],
      ["Punter's profit", profit],
      ["Left in escrow", escrow],
    ]),
  );
  const byLine =
    totals.lines && Object.fromEntries(lines.map(([name, staked, returned]) => [name, { staked, returned }]));
  if (values.json) console.log(JSON.stringify({ fixtures, skipped, staked, returned, escrow, lines: byLine }));
});

async function replayHomeWins(file: string, options: FixtureOptions): Promise<Replayed> {
  const season = planSeason(await readFixtures(file, ["result", "odds"], options));
  return replay(season, async (hre) => (await import("./play")).playSeason(hre, season.bets));
}

async function replayLines(file: string, options: FixtureOptions, names: LineName[]): Promise<Replayed> {
  const season = planEvents(await readFixtures(file, ["result", "prices"], options), names);
  return replay(season, async (hre) => (await import("./playEvents")).playEvents(hre, season.bets, names));
}

async function replay(
  { bets, skipped }: Season<unknown>,
  play: (hre: HardhatRuntimeEnvironment) => Promise<Totals>,
): Promise<Replayed> {
  for (const { line, reason } of skipped) console.log(`Skipped line ${line}: ${reason}.`);
  return { fixtures: bets.length, skipped: skipped.length, totals: await play(await loadHardhat()) };
}
