// npm run mutate [-- --seed 1] [--count 100] [--kind KIND] [--path START] [--only ID,ID] [--results FILE] [--list]
import { join } from "node:path";
import { runCommand } from "../../scripts/cli";
import { findMutants } from "./mutants";
import { readOptions, select } from "./options";
import { counts, describeMutant, describeVerdict, type Judged, missedRate, summary, unexplained } from "./report";
import { Results } from "./results";
import { copyProject } from "./scratch";
import { Tester } from "./tester";
import { Trials } from "./trial";

const PROJECT = join(__dirname, "../..");

runCommand(async () => {
  const options = readOptions();
  const root = copyProject(PROJECT);
  const all = findMutants(root);
  const queue = select(all, options);
  if (options.list) return console.log(queue.map(describeMutant).join("\n"));

  const count = Math.min(options.only ? Infinity : options.count, queue.length);
  console.log(`Trying ${count} of ${all.length} possible changes${options.only ? "" : `, by seed ${options.seed}`}.`);
  const results = new Results(root, options.results ?? join(PROJECT, "cache/mutate.jsonl"));
  const tester = new Tester(root);
  const trials = new Trials(root, tester);

  const judged: Judged[] = [];
  for (const mutant of queue) {
    const recalled = options.only ? undefined : results.recall(mutant);
    const verdict = recalled ?? (await trials.judge(mutant));
    if (!recalled) results.record(mutant, verdict);

    judged.push({ mutant, verdict });
    const counted = judged.filter(counts).length;
    console.log(`${counted}/${count} ${describeVerdict({ mutant, verdict })}`);
    if (counted === count) break;
  }
  tester.close();

  console.log(`\n${summary(judged)}`);
  // The rate is a target for a draw from all changes, and says nothing of a chosen few.
  const isChosen = options.only || options.kind || options.path;
  const problems = [...unexplained(judged, all), ...(isChosen ? [] : missedRate(judged))];
  for (const problem of problems) console.error(problem);
  if (problems.length > 0) process.exitCode = 1;
});
