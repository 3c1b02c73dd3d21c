import type { FastifyInstance, FastifyReply, FastifyRequest, FastifySchema, HTTPMethods } from "fastify";
import { z } from "zod";
import { Refusal } from "../core/refusal";
import type { ApiKey } from "../store/keys";
import { type Dialect, NATIVE } from "./dialect";

declare module "fastify" {
  interface FastifyRequest {
    apiKey?: ApiKey;
  }
  interface FastifyContextConfig {
    dialect?: Dialect;
  }
  interface FastifyInstance {
    /** Counts one quote against the caller's limit, and throws if that is passed. */
    countQuote(request: FastifyRequest, reply: FastifyReply): Promise<void>;
  }
}

interface Route<Params, Query, Body, Answer> {
  summary: string;
  operatorOnly?: boolean;
  /** For a route of another API than the relayer's own. */
  dialect?: Dialect;
  isQuote?: boolean;
  params?: z.ZodType<Params>;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  answer: z.ZodType<Answer>;
  handle(
    input: { params: Params; query: Query; body: Body },
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<NoInfer<Answer>>;
}

/** Adds a route whose schemas check its input, type its handler and document it. */
export function route<Params, Query, Body, Answer>(
  server: FastifyInstance,
  line: `${HTTPMethods} /${string}`,
  spec: Route<Params, Query, Body, Answer>,
): void {
  const [method, url] = line.split(" ");
  server.route({
    method,
    url,
    config: { dialect: spec.dialect, swaggerTransform: () => ({ url, schema: documentation(spec) }) },
    onRequest: async (request, reply) => {
      const { apiKey } = request;
      spec.dialect?.authenticate?.(request);
      if (spec.isQuote) await server.countQuote(request, reply);
      if (spec.operatorOnly && apiKey?.role !== "operator")
        throw new Refusal(apiKey ? "FORBIDDEN" : "UNAUTHORIZED", "This needs an operator's key in x-api-key.");
    },
    handler: async (request, reply) => {
      const input = {
        params: parse(spec.params, request.params),
        query: parse(spec.query, request.query),
        body: parse(spec.body, request.body),
      };
      return spec.handle(input, request, reply);
    },
  });
}

/** Throws a `Refusal` that names each field that is wrong. */
export function parse<T>(schema: z.ZodType<T> | undefined, input: unknown): T {
  const result = schema?.safeParse(input);
  if (!result?.error) return result?.data as T;

  const problems = result.error.issues.slice(0, 10).map(({ path, message }) => ({ field: path.join("."), message }));
  const words = problems.map(({ field, message }) => `${field || "The request"}: ${message}.`);
  throw new Refusal("INVALID_REQUEST", words.join(" "), { problems });
}

/** The name of a dialect's key in the OpenAPI document. */
export function schemeOf({ keyHeader }: Pick<Dialect, "keyHeader">): string {
  return keyHeader === NATIVE.keyHeader ? "apiKey" : keyHeader;
}

function documentation({
  summary,
  operatorOnly,
  dialect = NATIVE,
  params,
  query,
  body,
  answer,
}: Omit<Route<unknown, unknown, unknown, unknown>, "handle">): FastifySchema {
  // What is sent has the form that would be accepted, so both are described as input.
  const json = (schema?: z.ZodType): object | undefined =>
    schema && z.toJSONSchema(schema, { io: "input", target: "openapi-3.0" });
  const response = {
    "2XX": { ...json(answer), description: "Done" },
    default: { ...json(dialect.error), description: "Refused" },
  };
  return {
    summary,
    ...(params && { params: json(params) }),
    ...(query && { querystring: json(query) }),
    ...(body && { body: json(body) }),
    response,
    ...(operatorOnly && { security: [{ apiKey: [] }] }),
    ...(dialect.authenticate && { security: [{ [schemeOf(dialect)]: [] }] }),
  };
}
