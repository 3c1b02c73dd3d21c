import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import iconv from "iconv-lite";
import { FixturesError, readFixtures } from "../../scripts/fixtures";

const SEED = 2026;
const COLUMNS = ["Date", "HomeTeam", "AwayTeam", "FTR", "B365H", "Notes"];
const ENCODINGS = ["utf-8", "windows-1252", "utf-16le", "utf-16be", "utf-32le", "utf-32be"];
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const DATE_FORMS = [
  (year, month, day) => `${year}-${month}-${day}`,
  (year, month, day) => `${year}-${month}-${day}T15:00:00Z`,
  (year, month, day) => `${day}/${month}/${year}`,
  (year, month, day) => `${MONTHS[month - 1]} ${Number(day)}, ${year}`,
  // A spreadsheet counts days from 30 December 1899.
  (year, month, day) => `${(Date.UTC(year, month - 1, day) - Date.UTC(1899, 11, 30)) / 86_400_000}`,
];

/** Every letter is in Windows-1252. Some names hold a delimiter or a quote. */
const team = fc
  .tuple(
    fc.constantFrom("Ash", "São", "Étoile", "Grün", "Œuvre", "1.", "O'Neil", "Großau"),
    fc.array(fc.constantFrom("Town", "09", "&", "Hove,", "B;", '"Reds"', "Atlético", "(U21)"), { maxLength: 3 }),
  )
  .map(([first, rest]) => [first, ...rest].join(" "));
const fixture = fc
  .record(
    {
      date: fc.nat(365 * 70).map((days) => new Date(Date.UTC(1991, 0, 1 + days)).toISOString().slice(0, 10)),
      home: team,
      away: team,
      result: fc.constantFrom("H", "D", "A"),
      odds: fc.integer({ min: 101, max: 99_999 }).map((hundredths) => `${hundredths / 100}`),
    },
    { requiredKeys: ["date", "home", "away"], noNullPrototype: true },
  )
  .filter(({ home, away }) => home !== away);
const season = fc.array(fixture, { minLength: 1, maxLength: 8 });

/** The choices that a spreadsheet or an editor makes in saving a file. None changes its meaning. */
const style = fc.record({
  order: fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 }),
  delimiter: fc.constantFrom(",", ";", "\t"),
  newline: fc.constantFrom("\n", "\r\n", "\r"),
  encoding: fc.constantFrom(...ENCODINGS),
  dateForm: fc.nat(DATE_FORMS.length - 1),
  placeholder: fc.constantFrom("", "-", "N/A"),
  note: fc.constantFrom("", "x", "12", 'a "late", rainy\nstart'),
  padding: fc.constantFrom("", " "),
  titles: fc.nat(2),
  ...Object.fromEntries(
    ["mark", "quoteAll", "decimalComma", "upperCase", "decomposed", "blankRows", "lastNewline"].map((flag) => [
      flag,
      fc.boolean(),
    ]),
  ),
});

function toRows(fixtures, { order, dateForm, placeholder, note, decimalComma, upperCase }) {
  const rows = fixtures.map(({ date, home, away, result = placeholder, odds = placeholder }) => [
    DATE_FORMS[dateForm](...date.split("-")),
    ...[home, away, result],
    decimalComma ? odds.replace(".", ",") : odds,
    note,
  ]);
  const header = COLUMNS.map((name) => (upperCase ? name.toUpperCase() : name));
  return [header, ...rows].map((cells) => order.map((at) => cells[at]));
}

function toBytes(rows, { delimiter, newline, encoding, padding, titles, ...flags }) {
  const write = (cell) =>
    flags.quoteAll || /["\n]/.test(cell) || cell.includes(delimiter) ? `"${cell.replaceAll('"', '""')}"` : cell;
  const lines = rows.map((cells) => cells.map((cell) => padding + write(cell) + padding).join(delimiter));
  const between = flags.blankRows ? `\n\n${delimiter.repeat(5)}\n` : "\n";
  const text = "League fixtures\n".repeat(titles) + lines.join(between) + (flags.lastNewline ? "\n" : "");

  const isUnicode = encoding.startsWith("utf");
  const normalized = text.normalize(flags.decomposed && isUnicode ? "NFD" : "NFC").replaceAll("\n", newline);
  // UTF-32 is known only by its mark.
  return iconv.encode(normalized, encoding, { addBOM: flags.mark || encoding.startsWith("utf-32") });
}

const syntax = fc.constantFrom(...'",;\t\r\n 019/.-e\0\x1a\ufeff\u0301\u202e', '" ', '""', "sep=", "Date", "Aug");
const noise = fc.oneof(
  fc.array(syntax).map((parts) => parts.join("")),
  fc.string({ unit: "binary" }),
  fc.constantFrom("31/02/2026", "13/13/13", "00000000", "1e99", "1,250", "#REF!", "__proto__", COLUMNS.join()),
);
const options = fc.record(
  {
    encoding: fc.constantFrom(...ENCODINGS, "shift_jis", "utf-7", "base64", "hex", "constructor", "__proto__", ""),
    dateOrder: fc.constantFrom("dmy", "MDY", "ymd"),
    oddsColumn: fc.oneof(fc.constantFrom(...COLUMNS), noise),
  },
  { requiredKeys: [] },
);
const someOptions = fc.oneof({ weight: 3, arbitrary: fc.constant({}) }, { weight: 1, arbitrary: options });

describe("the fixtures reader, fuzzed", () => {
  let folder;
  before(() => (folder = mkdtempSync(join(tmpdir(), "sbet-fuzz-"))));
  after(() => rmSync(folder, { recursive: true }));

  function read(bytes, chosen = {}) {
    writeFileSync(join(folder, "input.csv"), bytes);
    return readFixtures(join(folder, "input.csv"), ["result", "odds"], chosen);
  }

  /** Each input must give sound rows or a printable FixturesError, and each of the two at least `least` times. */
  function readsOrRefuses(inputs, numRuns, least) {
    const seen = { read: 0, refused: 0 };
    const property = fc.property(inputs, someOptions, (bytes, chosen) => {
      let fixtures;
      try {
        fixtures = read(bytes, chosen);
      } catch (error) {
        if (!(error instanceof FixturesError)) throw error;
        expect(error.message.replaceAll("\n", "")).not.to.match(/\p{Cc}|\p{Cf}/u);
        return void seen.refused++;
      }
      expect(fixtures).not.to.be.empty;
      for (const [at, { line, date, home, away, result = "H", odds = "2" }] of fixtures.entries()) {
        expect(line).to.be.above(fixtures[at - 1]?.line ?? 1);
        expect(new Date(date).toISOString().slice(0, 10)).to.equal(date);
        for (const name of [home, away]) expect(name).to.match(/^[^\p{Cc}\p{Cf}\ufffd]{1,100}$/u);
        expect(`${result} ${odds}`).to.match(/^[HDA] [1-9]\d*(\.\d*[1-9])?$/);
      }
      seen.read++;
    });
    fc.assert(property, { seed: SEED, numRuns });
    expect(Math.min(seen.read, seen.refused)).to.be.at.least(least);
  }

  it("gives the same rows however a file is saved", () => {
    const property = fc.property(season, style, (fixtures, saved) => {
      const rows = read(toBytes(toRows(fixtures, saved), saved));
      expect(rows).to.deep.equal(fixtures.map((each, at) => ({ ...each, line: rows[at]?.line })));
    });
    fc.assert(property, { seed: SEED, numRuns: 300 });
  });

  it("reads or refuses a file with cells changed, added or lost", () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.nat(2), fc.array(noise, { maxLength: 2 })), {
      minLength: 1,
      maxLength: 3,
    });
    const inputs = fc.tuple(season, style, edits).map(([fixtures, saved, changes]) => {
      const rows = toRows(fixtures, saved);
      for (const [row, at, lost, added] of changes) rows[row % rows.length].splice(at, lost, ...added);
      return toBytes(rows, saved);
    });
    readsOrRefuses(inputs, 300, 15);
  });

  it("reads or refuses a file with bytes changed, in any encoding", () => {
    const patch = fc.oneof(
      fc.uint8Array({ maxLength: 4 }),
      noise.map((text) => Buffer.from(text)),
    );
    const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(4), fc.nat(400)), patch), { minLength: 1, maxLength: 3 });
    const inputs = fc.tuple(season, style, edits).map(([fixtures, saved, changes]) =>
      changes.reduce(
        (bytes, [place, lost, added]) => {
          const at = place % (bytes.length + 1);
          return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + lost)]);
        },
        toBytes(toRows(fixtures, saved), saved),
      ),
    );
    readsOrRefuses(inputs, 300, 15);
  });

  it("refuses arbitrary bytes behind any byte-order mark", () => {
    const mark = fc.constantFrom("", "efbbbf", "fffe", "feff", "fffe0000", "0000feff");
    const property = fc.property(mark, fc.uint8Array({ size: "medium" }), someOptions, (start, rest, chosen) => {
      expect(() => read(Buffer.concat([Buffer.from(start, "hex"), rest]), chosen)).to.throw(FixturesError);
    });
    fc.assert(property, { seed: SEED, numRuns: 300 });
  });

  // Work that grows with the square of such a run would take minutes.
  it("comes to an end on a long run of any few characters, anywhere in a file", () => {
    const file = `${COLUMNS.join()}\n15/08/2026,Ash,"Elm",H,2.5,x\n`;
    const inputs = fc
      .tuple(fc.nat(file.length), fc.array(syntax, { minLength: 1, maxLength: 2 }))
      .map(([at, parts]) => file.slice(0, at) + "".padEnd(50_000, parts.join("")) + file.slice(at));
    readsOrRefuses(inputs, 20, 1);
  });
});
