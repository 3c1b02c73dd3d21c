// npm run reference [-- --check]: writes docs/reference/ from the contracts' NatSpec.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { loadHardhat, runCommand } from "../../scripts/cli";
import { UserError } from "../../scripts/userError";
import { type Documented, indexPage, pageOf } from "./pages";

const FOLDER = "docs/reference";

runCommand(async () => {
  const { check } = parseArgs({ options: { check: { type: "boolean" } } }).values;
  const hre = await loadHardhat();
  const contracts: Documented[] = [];
  for (const factory of Object.keys(await import("../../sdk/core/bindings"))) {
    const contractName = factory.replace("__factory", "");
    const { sourceName } = await hre.artifacts.readArtifact(contractName);
    if (!/^contracts\/(?!test\/)/.test(sourceName)) continue;
    const { metadata } = await hre.deployments.getExtendedArtifact(contractName);
    contracts.push({ contractName, sourceName, ...JSON.parse(metadata as string).output });
  }
  const pages = new Map([
    ["README.md", indexPage(contracts)],
    ...contracts.map((each) => [`${each.contractName}.md`, pageOf(each)] as const),
  ]);

  if (check) {
    const read = (name: string): string | undefined =>
      existsSync(join(FOLDER, name)) ? readFileSync(join(FOLDER, name), "utf8") : undefined;
    const stale = [...new Set([...pages.keys(), ...readdirSync(FOLDER)])].filter(
      (name) => read(name) !== pages.get(name),
    );
    if (stale.length > 0)
      throw new UserError(`${stale.join(", ")} in ${FOLDER} differ from the contracts. Run "npm run reference".`);
    return console.log(`${FOLDER} is current.`);
  }
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  for (const [name, text] of pages) writeFileSync(join(FOLDER, name), text);
});
