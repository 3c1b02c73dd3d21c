import ts from "typescript";

/** A file's exports, as the compiler sees them. */
export function readModule(path: string): { checker: ts.TypeChecker; exported: ts.Symbol[] } {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const program = ts.createProgram([path], ts.convertCompilerOptionsFromJson(config.compilerOptions, ".").options);
  const checker = program.getTypeChecker();
  const entry = checker.getSymbolAtLocation(program.getSourceFile(path) as ts.SourceFile) as ts.Symbol;
  return { checker, exported: checker.getExportsOfModule(entry) };
}
