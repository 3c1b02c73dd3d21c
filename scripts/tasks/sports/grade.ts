import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { RevertError } from "../../../sdk";
import { formatTime } from "../../time";
import { UserError } from "../../userError";
import { BallotBox } from "./ballots";
import { EventListing, type ListedEvent } from "./listing";
import { titleOf } from "./names";
import { pairRows } from "./pairing";
import { Plan } from "./plan";
import { hasOutcome, readRows, type RowArgs } from "./rows";
import { describeNext, describeStep, type Due, planRuling } from "./rulings";
import { verdictOf } from "./verdicts";

interface GradeArgs extends RowArgs {
  signatures: string[];
  out?: string;
  reopen: boolean;
}

export async function gradeEvents(hre: HardhatRuntimeEnvironment, args: GradeArgs): Promise<void> {
  const rows = await readRows(args);
  const listing = await EventListing.open(hre, args);
  const box = new BallotBox(listing, args.signatures);
  const events = await listing.require();
  const { pairs, fresh, doubts } = pairRows(rows, events);

  const plan = new Plan();
  plan.refuse(...doubts);
  const unlisted = fresh.filter(hasOutcome);
  if (unlisted.length > 0)
    plan.note(`Rows with a result that are not listed: ${unlisted.length}, from line ${unlisted[0].line}.`);

  const due: Due[] = [];
  for (const pair of pairs) {
    const { ruling, next, problem, note } = verdictOf(pair, listing.now, args.reopen);
    const where = `Line ${pair.row.line}: ${titleOf(pair.event)}:`;
    if (problem) plan.refuse(`${where} ${problem}`);
    if (note) plan.note(`${where} ${note}`);
    if (ruling) due.push({ ...pair, ruling, next });
  }

  if (args.out === undefined) {
    await planSubmissions(plan, listing, box, due);
    const ruled = new Set(due.map(({ event }) => event));
    for (const event of events) if (!ruled.has(event)) planSettlement(plan, listing, event);
    await plan.carryOut(args.dryRun);
    if (!args.dryRun && due.some(({ ruling, next }) => (next ?? ruling).kind !== "schedule"))
      console.log(
        "A score or a void can be corrected until its window is over. Then the keeper, or this task, settles it.",
      );
  } else {
    await signOnly(
      plan,
      box,
      due,
      pairs.map(({ event }) => event),
      args.out,
      args.dryRun,
    );
  }
  plan.throwProblems();
}

async function planSubmissions(plan: Plan, listing: EventListing, box: BallotBox, due: readonly Due[]): Promise<void> {
  for (const pair of due) {
    const short = await planRuling(plan, listing, box, pair);
    if (!short) continue;
    const cause = short.isDisputed ? "the graders disagree. It has" : "it has";
    const fix = short.isDisputed
      ? "Agree on the file, and sign again."
      : "Pass the files that the others wrote with --out.";
    plan.refuse(
      `Line ${pair.row.line}: ${short.step}: ${cause} ${short.signatures.length} of the ${pair.event.quorum} signatures that it needs. ${fix}${short.roll}`,
    );
  }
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

async function signOnly(
  plan: Plan,
  box: BallotBox,
  due: readonly Due[],
  seen: readonly ListedEvent[],
  path: string,
  dryRun: boolean,
): Promise<void> {
  plan.printNotes();
  for (const pair of due) {
    console.log(`Sign: ${describeStep(pair, pair.ruling)}.`);
    if (pair.next) console.log(describeNext(pair, pair.next));
    await box.sign(pair.event, pair.ruling);
  }
  if (due.length > 0 && box.signed === 0)
    throw new UserError("None of this network's accounts is a grader of these events.");
  if (dryRun) return console.log("This was a dry run, so nothing was written.");
  box.save(path, seen);
  console.log(`Signatures added to ${path}: ${box.signed}. Give it to whoever runs events:grade without --out.`);
}
