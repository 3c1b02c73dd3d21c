/** The least share that the tests must cover, in percent. */
const FLOORS = { lines: 98, branches: 95 };

type Measure = keyof typeof FLOORS;

/** Compares the totals of an Istanbul summary with the floors, and describes each in a line. */
export function judgeCoverage(totals: Record<Measure, { covered: number; total: number }>): {
  lines: string[];
  passed: boolean;
} {
  const verdicts = (Object.keys(FLOORS) as Measure[]).map((measure) => {
    const { covered, total } = totals[measure];
    // Rounded down, so that a figure that fails never reads as the floor. Nothing measured is nothing covered.
    const percent = total === 0 ? 0 : Math.floor((covered * 10_000) / total) / 100;
    const met = percent >= FLOORS[measure];
    const figure = `${covered} of ${total} ${measure} covered (${percent.toFixed(2)}%)`;
    return { met, line: `${figure}: ${met ? "meets" : "BELOW"} the floor of ${FLOORS[measure]}%.` };
  });
  return { lines: verdicts.map(({ line }) => line), passed: verdicts.every(({ met }) => met) };
}
