import ts from "typescript";
import { z } from "zod";
import { FROM_FOLLOWER } from "../../relayer/src/bets/routes/live";
import { streamQuery } from "../../relayer/src/bets/routes/stream";
import { FROM_MAKER } from "../../relayer/src/swaps/routes/makers";
import { schemaFacts } from "./api";
import { readModule } from "./program";

const SENT = {
  BookMessage: "/v1/stream",
  LiveMessage: "/v1/live",
  LevelsMessage: "/v1/prices",
  MakerMessage: "/v1/makers",
  ErrorMessage: "any",
};

/** Each field of each message. The relayer's code is compiled against the types, and checks input by the schemas. */
export function socketFacts(): string[] {
  const { checker, exported } = readModule("sdk/relayer/messages.ts");
  const sent = Object.entries(SENT).flatMap(([name, path]) => {
    const all = checker.getDeclaredTypeOfSymbol(exported.find((symbol) => symbol.name === name) as ts.Symbol);
    return (all.isUnion() ? all.types : [all]).flatMap((message) => {
      const { value } = checker.getTypeOfSymbol(message.getProperty("type") as ts.Symbol) as ts.StringLiteralType;
      return fieldFacts(checker, `${path} sends ${value}`, message);
    });
  });
  const taken = (at: string, schema: z.ZodType): string[] =>
    schemaFacts(at, z.toJSONSchema(schema, { io: "input", target: "openapi-3.0" }) as object, true);

  return [
    ...sent,
    ...taken("/v1/stream takes query", streamQuery),
    ...Object.entries(FROM_FOLLOWER).flatMap(([type, schema]) => taken(`/v1/live takes ${type}`, schema)),
    ...Object.entries(FROM_MAKER).flatMap(([type, schema]) => taken(`/v1/makers takes ${type}`, schema)),
  ];
}

function fieldFacts(checker: ts.TypeChecker, at: string, type: ts.Type): string[] {
  if (checker.isArrayType(type))
    return fieldFacts(checker, `${at}[]`, checker.getTypeArguments(type as ts.TypeReference)[0]);
  const fields = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) ? type.getProperties() : [];
  if (fields.length === 0) return [`${at}: ${checker.typeToString(type)}`];
  return fields.flatMap((field) => {
    const isOptional = (field.flags & ts.SymbolFlags.Optional) !== 0;
    const own = checker.getTypeOfSymbol(field);
    return fieldFacts(
      checker,
      `${at}.${field.name}${isOptional ? "?" : ""}`,
      isOptional ? own.getNonNullableType() : own,
    );
  });
}
