export async function perSecond(count: number, work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (1_000 * count) / (performance.now() - start);
}

export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** Of 101 runs. */
export async function medianMs(work: () => Promise<void>, prepare?: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  while (times.length < 101) {
    await prepare?.();
    times.push(1_000 / (await perSecond(1, work)));
  }
  return median(times);
}

export async function inParallel<T>(items: T[], workers: number, work: (item: T) => Promise<unknown>): Promise<void> {
  const queue = items.values();
  const worker = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: workers }, worker));
}
