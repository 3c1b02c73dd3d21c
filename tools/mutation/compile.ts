// Compiles one contract at a time, in memory, and as quickly as it allows.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import solc from "solc";
import type { SyntaxNode } from "./syntax";
import type { Target } from "./targets";

export interface Code {
  bytecode: string;
  deployedBytecode: string;
}

interface Output {
  errors?: { severity: string; formattedMessage: string }[];
  sources: Record<string, { ast: SyntaxNode }>;
  contracts: Record<string, Record<string, { evm: Record<keyof Code, { object: string }> }>>;
}

export class CompileError extends Error {}

/** The syntax tree of the target's file and of all that it imports, by path. */
export function parse(root: string, target: Target): Record<string, { ast: SyntaxNode }> {
  return run(root, target, {}, { outputSelection: { "*": { "": ["ast"] } } }).sources;
}

/** @param changed Sources to use instead of the files at their paths. */
export function compile(root: string, target: Target, changed: Record<string, string> = {}): Code {
  const { file, contract, viaIR = false } = target;
  const { evm } = run(root, target, changed, {
    viaIR,
    optimizer: { enabled: viaIR },
    // Without the hash of the sources, a change to a function that the contract never calls leaves the same code.
    metadata: { appendCBOR: false },
    outputSelection: { [file]: { [contract]: ["evm.bytecode.object", "evm.deployedBytecode.object"] } },
  }).contracts[file][contract];
  return { bytecode: `0x${evm.bytecode.object}`, deployedBytecode: `0x${evm.deployedBytecode.object}` };
}

function run(root: string, { file }: Target, changed: Record<string, string>, settings: object): Output {
  const read = (path: string): string =>
    changed[path] ?? readFileSync(join(root, path.startsWith("contracts/") ? "" : "node_modules", path), "utf8");
  const input = {
    language: "Solidity",
    sources: { [file]: { content: read(file) } },
    settings: { evmVersion: "cancun", ...settings },
  };
  const output: Output = JSON.parse(
    solc.compile(JSON.stringify(input), { import: (path: string) => ({ contents: read(path) }) }),
  );
  const error = output.errors?.find(({ severity }) => severity === "error");
  if (error) throw new CompileError(error.formattedMessage);
  return output;
}
