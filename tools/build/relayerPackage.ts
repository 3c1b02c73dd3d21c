// npm run package:relayer [-- FOLDER]: the relayer and the web app, with all that they need but Node.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { buildSync } from "esbuild";

interface Manifest {
  name: string;
  version: string;
  engines?: object;
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

const NAME = "sbet-relayer";
const ROOT = resolve(__dirname, "../..");
const MAIN = "relayer/main.js";

const manifestOf = (folder: string): Manifest => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** Only an earlier package is replaced. */
function clear(folder: string): void {
  const isUsed = existsSync(folder) && readdirSync(folder).length > 0;
  if (isUsed && !(existsSync(join(folder, "package.json")) && manifestOf(folder).name === NAME)) {
    console.error(`${folder} has other files in it. Name an empty folder.`);
    process.exit(1);
  }
  mkdirSync(folder, { recursive: true });
  // A store or a settings file that has been put there stays.
  for (const part of ["relayer", "web", "node_modules"]) rmSync(join(folder, part), { recursive: true, force: true });
}

/** Writes the project's own code as one file, and gives the packages that it imports. */
function bundle(outfile: string): string[] {
  const { metafile } = buildSync({
    ...{ entryPoints: [join(ROOT, "relayer/src/main.ts")], outfile, bundle: true, metafile: true },
    ...{ platform: "node", target: "node20", packages: "external", supported: { "dynamic-import": false } },
  });
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports.map(({ path }) => path));
  return imports
    .filter((path) => !isBuiltin(path))
    .map((path) => path.split("/", path.startsWith("@") ? 2 : 1).join("/"));
}

/** Adds the folder in which Node would find each package from `from`, and those of its dependencies. */
function gather(names: string[], from: string, found: Set<string>, isOptional = false): Set<string> {
  for (const name of names) {
    let parent = from;
    while (parent !== ROOT && !existsSync(join(parent, "node_modules", name))) parent = dirname(parent);
    const folder = join(parent, "node_modules", name);
    if (found.has(folder) || (isOptional && !existsSync(folder))) continue;

    const { dependencies = {}, optionalDependencies = {} } = manifestOf(folder);
    gather(Object.keys(dependencies), folder, found.add(folder));
    gather(Object.keys(optionalDependencies), folder, found, true);
  }
  return found;
}

const target = resolve(process.env.INIT_CWD ?? ".", process.argv[2] ?? join(ROOT, "build", NAME));
const copy = (path: string): void =>
  cpSync(path, join(target, relative(ROOT, path)), {
    recursive: true,
    dereference: true,
    filter: (each) => each !== join(path, "node_modules"),
  });

clear(target);
const { version, engines } = manifestOf(ROOT);
const manifest = { name: NAME, version, private: true, main: MAIN, engines };
writeFileSync(join(target, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
for (const path of ["LICENSE", "relayer/migrations", "web/dist"]) copy(join(ROOT, path));
for (const folder of gather(bundle(join(target, MAIN)), join(ROOT, "relayer"), new Set())) copy(folder);
console.log(`The relayer is in ${target}. Copy that folder to any machine with Node, and run: node FOLDER`);
