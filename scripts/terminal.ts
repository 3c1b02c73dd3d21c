// What commands print: other people's text, tables and progress.
const LOG_INTERVAL_MS = 2_000;

/** Runs `work` on each item in turn, showing on stderr how far it is: in place on a terminal, else now and then. */
export async function withProgress<T>(
  label: string,
  items: readonly T[],
  work: (item: T) => Promise<unknown>,
): Promise<void> {
  const { stderr } = process;
  let loggedAt = Date.now();
  try {
    for (const [index, item] of items.entries()) {
      await work(item);
      const line = `${label}: ${index + 1}/${items.length}`;
      if (stderr.isTTY) stderr.write(`\r${line}`);
      else if (index + 1 === items.length || Date.now() - loggedAt >= LOG_INTERVAL_MS) {
        console.error(line);
        loggedAt = Date.now();
      }
    }
  } finally {
    if (stderr.isTTY && items.length > 0) stderr.write("\n");
  }
}

/** Keeps other people's text from sending escape sequences to the terminal, and shows invisible characters. */
export function printable(text: string): string {
  return text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (char) => `\\u{${char.codePointAt(0)?.toString(16)}}`);
}

/** Lines up rows in columns. A column of figures is set to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const columns = Array.from({ length: rows[0].length }, (_, index) => {
    const cells = rows.map((row) => row[index] ?? "");
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    const figures = cells.slice(1).every((cell) => /^-?[\d,.%]*$/.test(cell));
    return cells.map((cell) => (figures ? cell.padStart(width) : cell.padEnd(width)));
  });
  return rows
    .map((_, row) =>
      columns
        .map((column) => column[row])
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}
