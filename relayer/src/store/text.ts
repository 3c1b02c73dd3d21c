// Anyone's text, on its way into the store and its filters.
import { and, type Column, type SQL, sql } from "drizzle-orm";

/** PostgreSQL's text cannot hold a NUL. */
export function storable(text: string): string {
  return text.replaceAll("\0", "\ufffd");
}

/** Without case, accents or invisible marks, so that "atletico" finds "Atlético". */
export function folded(text: string): string {
  return storable(text)
    .normalize("NFKD")
    .replace(/[\u0300-\u036f\p{Cf}]/gu, "")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .trim();
}

/** A folded column has every word of the text. No character is a wildcard. */
export function hasWords(column: Column, text = ""): SQL | undefined {
  return and(
    ...folded(text)
      .split(" ")
      .filter(Boolean)
      .map((word) => sql`strpos(${column}, ${word}) > 0`),
  );
}
