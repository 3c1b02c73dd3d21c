// Builds dist/: the SDK for `import` and for `require`, each with its own types, and the ABIs.
// One build for both would give an app that uses `import` a second copy of ethers, whose types differ from its own.
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { type BuildOptions, buildSync } from "esbuild";
import ts from "typescript";
import * as bindings from "../../sdk/core/bindings";

const ENTRY = "sdk/index.ts";
const FORMATS = { cjs: "commonjs", esm: "module" } as const;

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** The declarations, by their paths from the root. */
function declarations(): Map<string, string> {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, ".");
  const emitting = { noEmit: false, declaration: true, emitDeclarationOnly: true, rootDir: ".", types: [] };
  const files = new Map<string, string>();
  const { diagnostics } = ts
    .createProgram([ENTRY], { ...options, ...emitting })
    .emit(undefined, (path, text) => files.set(relative(".", path), text));
  if (diagnostics.length > 0) throw new Error(ts.flattenDiagnosticMessageText(diagnostics[0].messageText, "\n"));
  return files;
}

/** Node's resolution of modules needs each relative path in full. */
function withExtensions(path: string, text: string): string {
  return text.replace(/(from |import\()"(\.[^"]*)"/g, (_, before: string, target: string) => {
    const isFile = existsSync(`${resolve(dirname(path), target)}.ts`);
    return `${before}"${target}${isFile ? "" : "/index"}.js"`;
  });
}

/** Only what the entry reaches. For `import` each file stays apart, so that a bundler can drop those that an app does not use. */
function bundle(outdir: string, format: keyof typeof FORMATS): void {
  const options: BuildOptions = {
    outdir,
    outbase: ".",
    format,
    bundle: true,
    external: ["ethers"],
    target: "es2022",
    keepNames: true,
  };
  if (format === "cjs") return void buildSync({ ...options, entryPoints: [ENTRY], platform: "node" });

  const { metafile } = buildSync({ ...options, entryPoints: [ENTRY], metafile: true, write: false });
  const used = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([, { bytesInOutput }]) => bytesInOutput > 0,
  );
  const entryPoints = [...new Set([ENTRY, ...used.map(([path]) => path)])];
  buildSync({ ...options, entryPoints, splitting: true, chunkNames: "chunks/[hash]" });
}

rmSync("dist", { recursive: true, force: true });
const types = declarations();
for (const [format, type] of Object.entries(FORMATS) as [keyof typeof FORMATS, string][]) {
  const folder = join("dist", format);
  write(join(folder, "package.json"), `${JSON.stringify({ type, sideEffects: false })}\n`);
  for (const [path, text] of types) write(join(folder, path), withExtensions(path, text));
  bundle(folder, format);
}
for (const [name, { abi }] of Object.entries(bindings))
  write(join("dist/abi", name.replace("__factory", ".json")), `${JSON.stringify(abi)}\n`);
