// Writes each ABI beside the TypeChain bindings, without the bytecode that a factory would bring into an app's bundle.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { ErrorFragment, type JsonFragment } from "ethers";
import { TASK_COMPILE } from "hardhat/builtin-tasks/task-names";
import { task } from "hardhat/config";
import type { Artifact } from "hardhat/types";

const HEADER = "// Written by tools/build/abis.ts on each build.\n";
/** Of the dependencies, the SDK calls only tokens and meets only their errors. */
const WANTED = /^contracts\/(?!test\/)|^@openzeppelin\/.*:I?ERC(20|721|1155)(Metadata|Errors|Permit)?$/;

task(TASK_COMPILE).setAction(async (args: { noTypechain?: boolean }, { artifacts, config }, runSuper) => {
  await runSuper(args);
  if (args.noTypechain || config.typechain.dontOverrideCompile) return;

  const names = (await artifacts.getAllFullyQualifiedNames()).filter((name) => WANTED.test(name));
  const built = await Promise.all(names.map((name) => artifacts.readArtifact(name)));
  writeModules(resolve(config.paths.root, config.typechain.outDir, "abis"), abiModules(built));
});

/** By file name: a module for each contract that can be called, and one that lists every error. */
function abiModules(built: Artifact[]): Map<string, string> {
  const callable = built.filter(({ abi }) => abi.some(({ type }) => type === "function"));
  const errors = built.flatMap(({ abi }) => (abi as JsonFragment[]).filter(({ type }) => type === "error"));
  const signatures = [...new Set(errors.map((error) => ErrorFragment.from(error).format("sighash")))].sort();
  return new Map([
    ...callable.map((artifact) => [`${artifact.contractName}.ts`, abiModule(artifact)] as const),
    ["errors.ts", `export const ERROR_SIGNATURES: readonly string[] = ${JSON.stringify(signatures)};\n`],
  ]);
}

function abiModule({ contractName: name, abi }: Artifact): string {
  const json = JSON.stringify(abi, (key, value) => (key === "internalType" ? undefined : value));
  return (
    `import type { InterfaceAbi } from "ethers";\nimport type { ${name} } from "../index";\n` +
    `export const ${name}__abi: { abi: InterfaceAbi; binding?: ${name} } = { abi: ${json} };\n`
  );
}

/** A file that is current is left alone, as another process may be reading it. */
function writeModules(folder: string, modules: Map<string, string>): void {
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder)) if (!modules.has(name)) rmSync(join(folder, name));
  for (const [name, body] of modules) {
    const [path, text] = [join(folder, name), HEADER + body];
    if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
  }
}
