// Lists as files for a spreadsheet.
import { Readable } from "node:stream";
import { stringify } from "csv-stringify/sync";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import type { Page, PageQuery } from "../../../sdk/relayer";
import { LIMITS } from "../core/limits";

export const format = z
  .enum(["json", "csv"])
  .default("json")
  .describe("csv gives every page from the cursor on, as one text/csv file");

export interface Sheet<Item> {
  name: string;
  columns: readonly string[];
  rowOf(item: Item): Promise<Record<string, string | number | boolean | undefined>>;
}

/** Anyone's text, which a spreadsheet must not run as a formula. */
export function asText(text = ""): string {
  return /^[\s\p{C}]*[=+\-@\uff1d\uff0b\uff0d\uff20]/u.test(text) ? `'${text}` : text;
}

/** One page, or with `format=csv` all of them. A failure after the first page breaks the connection. */
export async function pageOrSheet<Item>(
  query: PageQuery & { limit: number; format: "json" | "csv" },
  reply: FastifyReply,
  sheet: Sheet<Item>,
  readPage: (page: PageQuery & { limit: number }) => Promise<Page<Item>>,
): Promise<Page<Item> | Readable> {
  if (query.format === "json") return readPage(query);

  const [limit, columns] = [LIMITS.maxPageSize, [...sheet.columns]];
  const options = {
    columns,
    record_delimiter: "windows",
    quoted_match: /[\r\n;\t]/,
    cast: { boolean: String },
  } as const;
  const first = await readPage({ cursor: query.cursor, limit });
  async function* lines(): AsyncGenerator<string> {
    // Without the byte order mark, Excel does not read it as UTF-8.
    yield stringify([], { ...options, header: true, bom: true });
    for (let page = first; ; page = await readPage({ cursor: page.next, limit })) {
      yield stringify(await Promise.all(page.items.map(sheet.rowOf)), options);
      if (page.next === undefined) return;
    }
  }
  void reply.type("text/csv; charset=utf-8").header("content-disposition", `attachment; filename="${sheet.name}.csv"`);
  return Readable.from(lines(), { objectMode: false });
}
