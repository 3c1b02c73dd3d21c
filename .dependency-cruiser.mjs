// Which folder may import which. docs/architecture.md has the map.

/** @type {(name: string, from: string, to: string, except?: string) => import("dependency-cruiser").IForbiddenRuleType} */
const forbid = (name, from, to, except) => ({
  name,
  severity: "error",
  from: { path: from },
  to: { path: to, ...(except && { pathNot: except }) },
});

/** Each may import only those after it. */
const LAYERS = ["test", "tools", "deploy", "scripts", "examples", "relayer", "web", "sdk"];
const RELAYER = [
  "keeper",
  "adapters",
  "crosschain",
  "options",
  "sponsor",
  "sports",
  "bets",
  "swaps",
  "http",
  "chain",
  "store",
  "core",
];

/** @type {(root: string, folders: string[]) => import("dependency-cruiser").IForbiddenRuleType[]} */
const oneWay = (root, folders) =>
  folders
    .slice(1)
    .map((folder, at) =>
      forbid("imports-run-one-way", `^${root}${folder}/`, `^${root}(${folders.slice(0, at + 1).join("|")})/`),
    );

export default {
  forbidden: [
    { name: "no-circles", severity: "error", from: {}, to: { circular: true } },
    ...oneWay("", LAYERS),
    ...oneWay("relayer/src/", RELAYER),
    // A folder that is not in the list above would be held to no order.
    forbid(
      "relayer-folders-are-ranked",
      "^relayer/src/",
      "^relayer/src/[^/]+/",
      `^relayer/src/(${RELAYER.join("|")})/`,
    ),
    forbid("parts-do-not-see-the-whole", "^relayer/src/[^/]+/", "^relayer/src/[^/]+$"),
    forbid("relayer-uses-sdk-subjects", "^relayer/", "^sdk/", "^sdk/[^/]+/index\\.ts$"),
    forbid("relayer-only-serves-the-app", "^relayer/", "^web/"),
    forbid("app-uses-the-public-sdk", "^web/", "^sdk/", "^sdk/index\\.ts$"),
    forbid("sdk-core-has-no-subject", "^sdk/core/", "^sdk/", "^sdk/core/"),
  ],
  options: {
    // Type imports count too.
    tsPreCompilationDeps: true,
    includeOnly: `^(${LAYERS.join("|")})/`,
    exclude: "node_modules",
  },
};
