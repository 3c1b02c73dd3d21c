import { SbetError } from "../../../sdk";
import { withProgress } from "../../terminal";
import { UserError } from "../../userError";

interface Step {
  text: string;
  run(): Promise<unknown>;
}

/** What a task will do, which it prints before it does any of it. One step that is refused holds up no other. */
export class Plan {
  private readonly steps: Step[] = [];
  private readonly notes: string[] = [];
  private readonly problems: string[] = [];

  add(text: string, run: Step["run"]): void {
    this.steps.push({ text, run });
  }

  note(...texts: string[]): void {
    this.notes.push(...texts);
  }

  /** Something for the operator to put right. The task does the rest, and then fails. */
  refuse(...problems: string[]): void {
    this.problems.push(...problems);
  }

  printNotes(): void {
    for (const note of this.notes) console.log(note);
  }

  async carryOut(dryRun: boolean): Promise<void> {
    this.printNotes();
    for (const { text } of this.steps) console.log(`${text}.`);
    if (this.steps.length === 0) return console.log("There is nothing to send.");
    if (dryRun) return console.log("This was a dry run, so nothing was sent.");

    let done = 0;
    await withProgress("Steps", this.steps, ({ text, run }) =>
      run().then(
        () => done++,
        (error: unknown) => {
          if (!(error instanceof SbetError) || error.code === "REQUEST_FAILED") throw error;
          this.refuse(`${text}: ${error.message}`);
        },
      ),
    );
    console.log(`Done: ${done} of ${this.steps.length}.`);
  }

  throwProblems(): void {
    if (this.problems.length > 0) throw new UserError(this.problems.join("\n"));
  }
}
