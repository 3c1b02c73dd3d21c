// A grader's part when it sends nothing to the chain.
import { type Relayer, RelayerError, type Tally } from "../../../sdk";
import { printable } from "../../terminal";
import type { BallotBox } from "./ballots";
import { describeRuling, titleOf } from "./names";
import { describeNext, describeStep, type Due } from "./rulings";

export async function signAll(box: BallotBox, due: readonly Due[]): Promise<void> {
  for (const pair of due) {
    if (!box.canSign(pair.event)) {
      console.log(`No key here is a grader of ${titleOf(pair.event)}.`);
      continue;
    }
    console.log(`Sign: ${describeStep(pair, pair.ruling)}.`);
    if (pair.next) console.log(describeNext(pair, pair.next));
    await box.sign(pair.event, pair.ruling);
  }
}

/** Prints who has signed what for each event. Gives the relayer's refusals. */
export async function postSignatures(api: Relayer, box: BallotBox, due: readonly Due[]): Promise<string[]> {
  const problems: string[] = [];
  for (const { event, row } of due) {
    try {
      let tally: Tally | undefined;
      for (const { eventId, ...signed } of box.signed)
        if (eventId === event.eventId) tally = await api.postRuling(eventId, signed);
      if (tally) console.log(`Posted for ${titleOf(event)}. ${describeTally(tally)}`);
    } catch (error) {
      if (!(error instanceof RelayerError)) throw error;
      problems.push(`Line ${row.line}: ${titleOf(event)}: the relayer refused it. ${printable(error.message)}`);
    }
  }
  return problems;
}

function describeTally({ rulings, quorum }: Tally): string {
  if (rulings.length === 0) return "The chain has that ruling already.";
  const agreed = rulings.filter(({ hasQuorum }) => hasQuorum).length === 1;
  const roll = rulings.flatMap(({ ruling, graders }) =>
    graders.map((grader) => `\n  ${grader} signed ${describeRuling(ruling)}`),
  );
  return `${agreed ? "A quorum agrees, so a keeper will submit it." : `It waits for ${quorum} to agree.`}${roll.join("")}`;
}
