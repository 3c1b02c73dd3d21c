import pino from "pino";
import { createApi } from "../../relayer/src/api";
import { STATUS_OF } from "../../relayer/src/core/refusal";
import type { Parts } from "../../relayer/src/parts";

const PROSE = ["summary", "description"];

/** The relayer's OpenAPI document without its prose, and its refusal codes. */
export async function apiFacts(): Promise<string[]> {
  // Adding the routes touches no more of the parts than this.
  const parts = {
    log: pino({ level: "silent" }),
    config: { deployment: {} },
    chain: { markets: {} },
    metrics: {},
  } as Parts;
  const server = await createApi(parts);
  await server.ready();
  const { paths } = server.swagger() as unknown as { paths: Record<string, Record<string, object>> };
  await server.close();

  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, operation]) =>
      operationFacts(`${method.toUpperCase()} ${path}`, operation),
    ),
  );
  return [...routes, ...Object.entries(STATUS_OF).map(([code, status]) => `refusal ${code} ${status}`)];
}

interface Operation {
  parameters?: { name: string; in: string; required?: boolean; schema: Schema }[];
  requestBody?: Content;
  responses?: Record<string, Content>;
  security?: object[];
}
type Content = { content?: Record<string, { schema: Schema }> };
type Schema = {
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
};

/** What a request requires is one fact, so that requiring more changes it. */
export function operationFacts(
  route: string,
  { parameters = [], requestBody, responses = {}, security = [] }: Operation,
): string[] {
  const schemas = ({ content = {} }: Content = {}): Schema[] => Object.values(content).map(({ schema }) => schema);
  const required = parameters.filter((parameter) => parameter.required).map(({ name }) => name);
  return [
    `key ${JSON.stringify(security)}`,
    `parameters require [${required.sort()}]`,
    ...parameters.flatMap((parameter) => schemaFacts(`${parameter.in}.${parameter.name}`, parameter.schema, true)),
    ...schemas(requestBody).flatMap((schema) => schemaFacts("body", schema, true)),
    ...Object.entries(responses).flatMap(([status, response]) =>
      schemas(response).flatMap((schema) => schemaFacts(status, schema, false)),
    ),
  ].map((fact) => `${route} ${fact}`);
}

export function schemaFacts(at: string, schema: Schema, isInput: boolean): string[] {
  const { properties, required = [], items, anyOf, oneOf, ...rest } = schema;
  const choices = anyOf ?? oneOf;
  const terms = JSON.stringify(rest, (key, value) =>
    PROSE.includes(key) && typeof value === "string" ? undefined : value,
  );
  if (choices?.every((choice) => !choice.properties && !choice.items))
    return [
      `${at} ${terms === "{}" ? "" : `${terms} `}one of ${choices.map((choice) => schemaFacts("", choice, isInput)[0].trim()).join(" ")}`,
    ];
  return [
    `${at} ${terms}`,
    ...(properties && isInput ? [`${at} requires [${[...required].sort()}]`] : []),
    ...Object.entries(properties ?? {}).flatMap(([name, field]) =>
      schemaFacts(`${at}.${name}${isInput || required.includes(name) ? "" : "?"}`, field, isInput),
    ),
    ...(items ? schemaFacts(`${at}[]`, items, isInput) : []),
    ...(choices ?? []).flatMap((choice, index) => schemaFacts(`${at}|${index}`, choice, isInput)),
  ];
}
