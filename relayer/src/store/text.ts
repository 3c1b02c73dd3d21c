// Anyone's text, on its way into the store and its filters.
import { and, type Column, type SQL, sql } from "drizzle-orm";

/** PostgreSQL's text cannot hold a NUL. */
export function storable(text: string): string {
  return text.replaceAll("\0", "\ufffd");
}

/** Letters that Unicode does not take apart, as people type them. */
const PLAIN: Record<string, string> = {
  ł: "l",
  ø: "o",
  đ: "d",
  ð: "d",
  ħ: "h",
  ı: "i",
  ß: "ss",
  æ: "ae",
  œ: "oe",
  þ: "th",
};

/** Without case, accents, apostrophes or invisible marks, so that "atletico" finds "Atlético", and "lodz" "Łódź". */
export function folded(text: string): string {
  return storable(text)
    .normalize("NFKD")
    .replace(/[\u0300-\u036f\p{Cf}'’ʼ]/gu, "")
    .toLowerCase()
    .replace(/\P{ASCII}/gu, (letter) => PLAIN[letter] ?? letter)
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
