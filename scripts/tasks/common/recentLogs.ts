const MOST_REQUESTS = 60;

/**
 * The latest logs of `from..to`, for a check that is not worth hours on a node that allows only short ranges.
 * `since` is the first block that it reached.
 */
export async function recentLogs<T>(
  query: (from: number, to: number) => Promise<T[]>,
  from: number,
  to: number,
): Promise<{ logs: T[]; since: number }> {
  let logs: T[] = [];
  let [since, span] = [to + 1, to - from + 1];
  for (let requests = 0; requests < MOST_REQUESTS && since > from; requests++) {
    const start = Math.max(from, since - span);
    try {
      logs = [...(await query(start, since - 1)), ...logs];
      since = start;
    } catch (error) {
      if (span === 1) throw error;
      span = Math.ceil(span / 2);
    }
  }
  return { logs, since };
}
