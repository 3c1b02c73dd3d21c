import { Fragment, type JsonFragment } from "ethers";

interface Note {
  notice?: string;
  details?: string;
  params?: Record<string, string>;
  returns?: Record<string, string>;
}

type Notes = Partial<Record<"methods" | "events" | "errors" | "stateVariables", Record<string, Note | Note[]>>>;

/** What the compiler says of a contract. */
export interface Documented {
  contractName: string;
  sourceName: string;
  abi: JsonFragment[];
  userdoc: Notes & Note;
  devdoc: Notes & Note & { title?: string };
}

const SECTIONS = [
  ["Functions", "function", "methods"],
  ["Events", "event", "events"],
  ["Errors", "error", "errors"],
] as const;

export function indexPage(contracts: Documented[]): string {
  const rows = [...contracts]
    .sort((a, b) => (a.sourceName < b.sourceName ? -1 : 1))
    .map(({ contractName: name, devdoc }) => `| [${name}](${name}.md) | ${devdoc.title ?? ""} |`);
  const head = ["# Contract reference", "", "`npm run reference` writes these pages from the contracts' NatSpec.", ""];
  return [...head, "| Contract | What it is |", "| --- | --- |", ...rows, ""].join("\n");
}

export function pageOf({ contractName, sourceName, abi, userdoc, devdoc }: Documented): string {
  const sections = SECTIONS.flatMap(([heading, type, key]) => {
    const entries = abi
      .filter((entry) => entry.type === type)
      .map((entry) => {
        const fragment = Fragment.from(entry);
        const signature = fragment.format("sighash");
        const notes = [userdoc[key]?.[signature], devdoc[key]?.[signature]].flat();
        const declaration = fragment.format("full").replace(/^\w+ /, "");
        return [`- \`${declaration}\``, ...linesOf(Object.assign({}, ...notes))].join("\n");
      });
    return entries.length > 0 ? [`## ${heading}`, entries.join("\n")] : [];
  });
  const about = [devdoc.title && `${devdoc.title}.`, userdoc.notice, devdoc.details].filter(Boolean).join(" ");
  return `${[`# ${contractName}`, about, `Source: [${sourceName}](../../${sourceName})`, ...sections].filter(Boolean).join("\n\n")}\n`;
}

function linesOf({ notice, details, params = {}, returns = {} }: Note): string[] {
  return [
    [notice, details].filter(Boolean).join(" "),
    ...Object.entries(params).map(([name, text]) => `\`${name}\`: ${text}`),
    ...Object.entries(returns).map(([name, text]) => `Returns${name.startsWith("_") ? "" : ` \`${name}\``}: ${text}`),
  ]
    .filter(Boolean)
    .map((line) => `  - ${line}`);
}
