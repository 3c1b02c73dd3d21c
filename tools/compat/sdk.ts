import { relative } from "node:path";
import ts from "typescript";
import { exports as paths } from "../../package.json";
import * as sdk from "../../sdk";
import { readModule } from "./program";

const ENTRY = "sdk/index.ts";
const FORMAT = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType;
const INPUT =
  /(Params|Request|Options|Query|Watch|Payment|Bet|Fill|Price|Deployment|Extra|InfoData|Interaction|\.Order)$/;
const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

/** Each export, and each public member of one, with its type. A binding's members are in its ABI. */
export function sdkFacts(): string[] {
  const { checker, exported: all } = readModule(ENTRY);
  const show = (type: ts.Type, flags = FORMAT): string => checker.typeToString(type, undefined, flags);
  const isOurs = (symbol: ts.Symbol): boolean =>
    !!symbol.declarations?.some((node) => relative(".", node.getSourceFile().fileName).startsWith("sdk"));
  const isPublic = (node?: ts.Declaration): boolean => !node || (ts.getCombinedModifierFlags(node) & HIDDEN) === 0;

  // Each overload is a fact of its own, so that a method can gain one.
  const forms = (type: ts.Type): string[] => {
    const overloads = type.getCallSignatures();
    const arrow = FORMAT | ts.TypeFormatFlags.WriteArrowStyleSignature;
    return overloads.length > 1
      ? overloads.map((each) => checker.signatureToString(each, undefined, arrow))
      : [show(type)];
  };

  const members = (prefix: string, type: ts.Type): string[] =>
    type
      .getProperties()
      .filter((member) => isOurs(member) && isPublic(member.valueDeclaration))
      .flatMap((member) =>
        forms(checker.getTypeOfSymbol(member)).map(
          (form) => `${prefix}${member.name}${member.flags & ts.SymbolFlags.Optional ? "?" : ""}: ${form}`,
        ),
      );

  const describe = (name: string, exported: ts.Symbol): string[] => {
    const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    const { flags } = symbol;
    const [declared, value] = [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)];
    if (!isOurs(symbol)) return [name];
    if (flags & ts.SymbolFlags.Module)
      return checker.getExportsOfModule(symbol).flatMap((each) => describe(`${name}.${each.name}`, each));
    if (flags & ts.SymbolFlags.Enum)
      return (symbol.valueDeclaration as ts.EnumDeclaration).members.map(
        (member) => `${name}.${member.name.getText()} = ${checker.getConstantValue(member)}`,
      );
    if (flags & ts.SymbolFlags.TypeAlias)
      return [`${name} = ${show(declared, FORMAT | ts.TypeFormatFlags.InTypeAlias)}`];
    if (flags & ts.SymbolFlags.Interface) return [...members(`${name}#`, declared), ...requirements(name, declared)];
    if (!(flags & ts.SymbolFlags.Class)) return [`${name}: ${show(value)}`];

    const constructors = value.getConstructSignatures().filter(({ declaration }) => isPublic(declaration));
    return [
      ...constructors.map((signature) => `${name} new ${checker.signatureToString(signature, undefined, FORMAT)}`),
      ...members(`${name}.`, value),
      ...members(`${name}#`, declared),
    ];
  };

  return [...all.flatMap((symbol) => describe(symbol.name, symbol)), ...valueFacts()];
}

/** What callers must supply is one fact, so that requiring more changes it. */
function requirements(name: string, type: ts.Type): string[] {
  if (!INPUT.test(name)) return [];
  const required = type.getProperties().filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
  return [`${name} requires [${required.map((member) => member.name).sort()}]`];
}

/** What exists at run time, with the value of each plain constant. */
function valueFacts(): string[] {
  const values = Object.entries({ "": sdk, "batch.": sdk.batch, "fusion.": sdk.fusion }).flatMap(([prefix, space]) =>
    Object.entries(space).map(
      ([name, value]) => `value ${prefix}${name}${Object(value) === value ? "" : ` = ${value}`}`,
    ),
  );
  return [...values, ...Object.keys(paths).map((path) => `package path ${path}`)];
}
