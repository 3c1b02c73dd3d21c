import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { computeEventId, type EventParams, type EventTerms, InvalidInputError, type Line } from "../../../sdk";
import { signerOf } from "../../../sdk/core/connection";
import { integer } from "../../../sdk/core/input";
import { DAY, eventTerms } from "../../../sdk/sports/event";
import { MAX_LINES, nameOfLine } from "../../../sdk/sports/lines";
import { parseWait } from "../../time";
import { UserError } from "../../userError";
import { type GraderArgs, gradersOf } from "../common/graders";
import { findRelayer, publishAll, type RelayerArgs } from "../common/relayer";
import { BallotBox } from "./ballots";
import { isRowsOwn, linesFor, parseLines } from "./lines";
import { EventListing, type NewEntry } from "./listing";
import { rememberPostponements } from "./memory";
import { titleOf } from "./names";
import { isFootball, isOutdated, type Pair, pairRows } from "./pairing";
import { Plan } from "./plan";
import { hasOutcome, leaguesAgree, readRows, type Row, type RowArgs, teamsOf } from "./rows";
import { planRuling } from "./rulings";
import { planSuspension } from "./suspensions";
import { type Verdict, verdictOf } from "./verdicts";

interface ListArgs extends RowArgs, GraderArgs, RelayerArgs {
  lines: string;
  sport: string;
  league?: string;
  window: string;
  deadlineDays: number;
  days?: number;
}

export async function listEvents(hre: HardhatRuntimeEnvironment, args: ListArgs): Promise<void> {
  const lines = parseLines(args.lines);
  const rows = await readRows(args, lines.some(isRowsOwn));
  const listing = await EventListing.open(hre, args);
  const relayer = findRelayer(hre, args);
  const { pairs, fresh, doubts, notes } = pairRows(rows, await listing.read(), listing.now);

  const plan = new Plan();
  plan.refuse(...doubts);
  plan.note(...notes);
  const box = new BallotBox(listing);
  for (const pair of pairs) await planChanges(plan, listing, box, pair, lines);
  const coming = upcoming(plan, fresh, listing.now, args.days);
  if (isFootball(args)) warnOfTwins(plan, coming, rows);
  const added = await planNew(plan, listing, coming, lines, args);
  if (pairs.length > 0) plan.note(`Listed before: ${pairs.length}.`);

  if (!args.dryRun && added.length > 0) listing.add(added);
  if (!args.dryRun) rememberPostponements(listing, pairs);
  await plan.carryOut(args.dryRun);
  if (!args.dryRun) {
    const live = (await listing.read()).filter(({ status }) => status !== "settled" && status !== "refunded");
    if (added.length > 0) console.log(`Give each grader a copy of ${listing.file.path}.`);
    plan.refuse(...(await publishAll(relayer, "Events", live, (api, { eventId }) => api.publishEvent(eventId))));
  }
  plan.throwProblems();
}

/** The rows that can take bets. A known result, or a kick-off that has passed, would be free money for somebody. */
function upcoming(plan: Plan, rows: readonly Row[], now: bigint, days?: number): Row[] {
  const horizon = days === undefined ? undefined : now + integer("--days", days, 1n, 3_650n) * DAY;
  const reasonOf = (row: Row): string | undefined => {
    if (row.startsAt <= now)
      return row.time === undefined && now - row.startsAt < DAY ? "are today and have no time" : "have kicked off";
    if (hasOutcome(row)) return "have a result ahead of their kick-off";
    if (row.mark === "postponed") return "are postponed";
    return horizon !== undefined && row.startsAt > horizon ? `are over ${days} days away` : undefined;
  };
  for (const reason of new Set(rows.flatMap((row) => reasonOf(row) ?? []))) {
    const skipped = rows.filter((row) => reasonOf(row) === reason);
    const [{ line }] = skipped;
    plan.note(`Passed over, as they ${reason}: ${skipped.length}, from line ${line}, ${titleOf(skipped[0])}.`);
  }
  return rows.filter((row) => reasonOf(row) === undefined);
}

/** Football has no doubleheaders, so a second row on one day is likely a slip. */
function warnOfTwins(plan: Plan, coming: readonly Row[], rows: readonly Row[]): void {
  for (const row of coming) {
    const twin = rows.find(
      (other) =>
        other.date === row.date &&
        (other.line < row.line || !coming.includes(other)) &&
        other.mark !== "postponed" &&
        leaguesAgree(other.league, row.league) &&
        [teamsOf(row), teamsOf({ home: row.away, away: row.home })].includes(teamsOf(other)),
    );
    if (twin)
      plan.note(
        `Warning: Line ${row.line}: ${titleOf(row)} has the teams and the day of line ${twin.line}, and becomes a second event. If they are one match, remove a row.`,
      );
  }
}

/** Gives the terms to record. An event that the chain has already is only recorded, as after a lost listing. */
async function planNew(
  plan: Plan,
  listing: EventListing,
  rows: readonly Row[],
  lines: readonly Line[],
  args: ListArgs,
): Promise<NewEntry[]> {
  const { sports, accounts } = listing;
  const lister = await signerOf(sports.contract.runner).getAddress();
  const shared = {
    sport: args.sport,
    window: parseWait("--window", args.window, 600, 7 * 86_400),
    ...gradersOf(args, accounts),
  };
  const grace = integer("--deadline-days", args.deadlineDays, 1n, 365n) * DAY;

  const added: NewEntry[] = [];
  let isListing = false;
  for (const row of rows) {
    const { home, away, startsAt } = row;
    const own = linesFor(row, lines);
    const params: EventParams = {
      ...shared,
      league: args.league ?? row.league,
      home,
      away,
      startsAt,
      deadline: startsAt + grace,
      lines: own,
    };
    const terms = termsOf(lister, params, row);
    added.push({
      ...terms,
      ...(row.league !== undefined && row.league !== terms.league && { rowLeague: row.league }),
      ...(row.time === undefined && { hadNoTime: true }),
    });
    if (await listing.find(computeEventId(terms)))
      plan.add(`Record ${titleOf(row)}, which is on chain already`, async () => undefined);
    else {
      plan.add(`List ${titleOf(row)}: ${own.map(nameOfLine).join(", ")}`, () => sports.list(params));
      isListing = true;
    }
  }
  if (!isListing) return added;

  const ids = new Set(added.map(computeEventId));
  const strays = (await listing.strays(lister)).filter(({ eventId }) => !ids.has(eventId));
  if (strays.length > 0)
    plan.note(
      `Warning: ${listing.file.path} does not exist yet, but this account has live events on chain: ${strays.length}, such as ${titleOf(strays[0])}. They may be listed twice. Check --listing.`,
    );
  plan.note(
    `New events have these terms for good: a quorum of ${shared.quorum} of ${shared.graders.join(", ")}, and ${args.window} to correct a score.`,
  );
  return added;
}

/** For an event that is listed: a new time, a stop to trading where the row calls for one, and lines that it lacks. */
async function planChanges(
  plan: Plan,
  listing: EventListing,
  box: BallotBox,
  pair: Pair,
  lines: readonly Line[],
): Promise<void> {
  const { row, event } = pair;
  const { now } = listing;
  const isPlayable = !hasOutcome(row) && row.mark === undefined;
  const awaitsDate = row.mark === "postponed" && event.settlesAt === undefined;
  const { ruling, problem, note }: Verdict = isPlayable || awaitsDate ? verdictOf(pair, now) : {};
  if (note) plan.note(`Line ${row.line}: ${titleOf(event)}: ${note}`);
  if (problem) plan.refuse(`Line ${row.line}: ${titleOf(event)}: ${problem}`);
  const short = ruling && (await planRuling(plan, listing, box, { ...pair, ruling }));
  if (short) plan.note(`Line ${row.line}: ${short.step}: this needs the graders, so run events:grade.`);

  if ((!ruling || short) && planSuspension(plan, listing, pair)) return;
  if (event.status !== "open" || isOutdated(pair)) return;

  const lister = listing.asLister(event);
  const wanted = linesFor(row, row.handicap === undefined ? lines.filter((line) => !isRowsOwn(line)) : lines);
  const missing = wanted.filter((line) => !event.lines.some(({ name }) => name === nameOfLine(line)));
  if (missing.length === 0 || !lister || (ruling?.kind === "schedule" && ruling.startsAt <= now)) return;
  if (event.lines.length + missing.length > MAX_LINES) plan.note(`${titleOf(event)} has no room for more lines.`);
  else
    plan.add(`Add to ${titleOf(event)}: ${missing.map(nameOfLine).join(", ")}`, () =>
      lister.addLines(event.eventId, missing),
    );
}

function termsOf(lister: string, params: EventParams, { line }: Row): EventTerms {
  try {
    return eventTerms(lister, params);
  } catch (error) {
    throw error instanceof InvalidInputError ? new UserError(`Line ${line}: ${error.message}`) : error;
  }
}
