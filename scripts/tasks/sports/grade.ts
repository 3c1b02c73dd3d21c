import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { RevertError } from "../../../sdk";
import { isLocalChain } from "../../network";
import { formatTime } from "../../time";
import { UserError } from "../../userError";
import { findRelayer, type RelayerArgs } from "../common/relayer";
import { BallotBox } from "./ballots";
import { EventListing, type ListedEvent } from "./listing";
import { rememberPostponements, rememberReplaced } from "./memory";
import { titleOf } from "./names";
import { type Pair, pairRows } from "./pairing";
import { Plan } from "./plan";
import { hasOutcome, readRows, type Row, type RowArgs } from "./rows";
import { type Due, planRuling } from "./rulings";
import { postSignatures, signAll } from "./signing";
import { planSuspension, stillTrades } from "./suspensions";
import { standingOf, verdictOf } from "./verdicts";

/** A season's file can have hundreds of rows that were never listed. */
const MOST_NAMED = 10;

interface GradeArgs extends RowArgs, RelayerArgs {
  post: boolean;
  signatures: string[];
  out?: string;
  reopen: boolean;
}

export async function gradeEvents(hre: HardhatRuntimeEnvironment, args: GradeArgs): Promise<void> {
  const relayer = args.post ? findRelayer(hre, args, false) : undefined;
  if (args.post && !relayer) throw new UserError("--post needs --relayer URL, or SBET_RELAYER_URL.");
  if (args.relayer !== undefined && !args.post) throw new UserError("--relayer is used only with --post.");
  const onlySigns = args.post || args.out !== undefined;
  const rows = await readRows(args);
  const listing = await EventListing.open(hre, args);
  const box = new BallotBox(listing, args.signatures);
  const events = await listing.require();
  const { pairs, fresh, doubts, notes } = pairRows(rows, events, listing.now);

  const plan = new Plan();
  plan.refuse(...doubts);
  plan.note(...notes);
  noteUnlisted(plan, fresh.filter(hasOutcome));

  const due: Due[] = [];
  for (const pair of pairs) {
    const { ruling, next, problem, note } = verdictOf(pair, listing.now, args.reopen);
    const where = `Line ${pair.row.line}: ${titleOf(pair.event)}:`;
    if (problem) plan.refuse(`${where} ${problem}`);
    if (note) plan.note(`${where} ${note}`);
    if (ruling && standingOf(pair.event))
      plan.note(`${where} this replaces what the graders gave it. Check that the file is the latest.`);
    if (ruling) due.push({ ...pair, ruling, next });
  }
  const ruled = new Set(due.map(({ event }) => event));
  const unruled = events.filter((event) => !ruled.has(event));
  noteUnscored(plan, unruled, pairs, listing.now);

  if (onlySigns && due.length > 0 && !due.some(({ event }) => box.canSign(event)))
    throw new UserError(`None of this network's accounts is a grader of these events. ${await sourceOfKeys(hre)}`);
  if (!args.dryRun) {
    rememberPostponements(listing, pairs);
    rememberReplaced(listing, due);
  }

  if (!onlySigns) {
    for (const pair of due) await planSubmission(plan, listing, box, pair);
    for (const pair of pairs) if (!ruled.has(pair.event)) planSuspension(plan, listing, pair);
    for (const event of unruled) planSettlement(plan, listing, event);
    await plan.carryOut(args.dryRun);
    if (!args.dryRun && (await hasStartedWindow(listing, due)))
      console.log(
        "A score or a void can be corrected until its window is over. Then the keeper, or this task, settles it.",
      );
  } else {
    plan.note(...pairs.flatMap((pair) => stillTrades(pair) ?? []));
    plan.printNotes();
    await signAll(box, due);
    if (args.dryRun) console.log("This was a dry run, so nothing was written.");
    if (!args.dryRun && args.out !== undefined) {
      box.save(
        args.out,
        pairs.map(({ event }) => event),
      );
      console.log(
        `Signatures added to ${args.out}: ${box.signed.length}. Give it to whoever runs events:grade without --out.`,
      );
    }
    if (!args.dryRun && relayer) plan.refuse(...(await postSignatures(relayer.api, box, due)));
  }
  plan.throwProblems();
}

function noteUnlisted(plan: Plan, rows: readonly Row[]): void {
  if (rows.length === 0) return;
  const named = rows.slice(-MOST_NAMED).map((row) => `\n  Line ${row.line}: ${titleOf(row)}`);
  const cut = rows.length > MOST_NAMED ? ` The last ${MOST_NAMED}:` : "";
  plan.note(`Rows with a result that are not listed: ${rows.length}.${cut}${named.join("")}`);
}

/** A postponed row has a note of its own. */
function noteUnscored(plan: Plan, events: readonly ListedEvent[], pairs: readonly Pair[], now: bigint): void {
  const postponed = new Set(pairs.filter(({ row }) => row.mark === "postponed").map(({ event }) => event));
  for (const event of events)
    if ((event.status === "started" || event.status === "suspended") && event.startsAt <= now && !postponed.has(event))
      plan.note(`${titleOf(event)} has no result yet. Without one it is refunded after ${formatTime(event.deadline)}.`);
}

async function sourceOfKeys(hre: HardhatRuntimeEnvironment): Promise<string> {
  return (await isLocalChain(hre))
    ? `On ${hre.network.name} they are the node's own accounts, and GRADER_PRIVATE_KEYS is not read.`
    : `On ${hre.network.name} their keys come from GRADER_PRIVATE_KEYS and DEPLOYER_PRIVATE_KEY, in the environment or in "npx hardhat vars".`;
}

async function hasStartedWindow(listing: EventListing, due: readonly Due[]): Promise<boolean> {
  for (const { event } of due) {
    const settlesAt = (await listing.find(event.eventId))?.settlesAt;
    if (settlesAt !== undefined && settlesAt !== event.settlesAt) return true;
  }
  return false;
}

async function planSubmission(plan: Plan, listing: EventListing, box: BallotBox, pair: Due): Promise<void> {
  const short = await planRuling(plan, listing, box, pair);
  if (!short) return;
  const isSuspending = planSuspension(plan, listing, pair);
  const cause = short.isDisputed ? "the graders disagree. It has" : "it has";
  const fix = short.isDisputed
    ? "Agree on the file, and sign again."
    : isSuspending
      ? "Have the graders sign with --out once it is suspended, and pass their files."
      : "Pass the files that the others wrote with --out.";
  plan.refuse(
    `Line ${pair.row.line}: ${short.step}: ${cause} ${short.signatures.length} of the ${pair.event.quorum} signatures that it needs. ${fix}${short.roll}`,
  );
}

function planSettlement(plan: Plan, { sports, now }: EventListing, event: ListedEvent): void {
  const { status, settlesAt = 0n, score } = event;
  const isRuled = status === "scored" || status === "voided";
  const settle = (): Promise<unknown> =>
    sports.settle(event.eventId).catch((error: unknown) => {
      // Anyone can settle an event, so the keeper may have got there first.
      if (!(error instanceof RevertError && error.errorName === "EventAlreadySettled")) throw error;
    });

  if (status === "abandoned") plan.add(`Refund ${titleOf(event)}, which had no score by its deadline`, settle);
  else if (isRuled && now < settlesAt) plan.note(`${titleOf(event)} can be corrected until ${formatTime(settlesAt)}.`);
  else if (isRuled)
    plan.add(score ? `Settle ${titleOf(event)} at ${score.home}-${score.away}` : `Refund ${titleOf(event)}`, settle);
}
