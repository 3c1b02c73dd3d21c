import { hash } from "node:crypto";
import { Readable } from "node:stream";
import type { FastifyInstance, FastifyReply, FastifyRequest, FastifySchema, HTTPMethods } from "fastify";
import { z } from "zod";
import type { View } from "../chain/view";
import { Refusal } from "../core/refusal";
import type { ApiKey } from "../store/keys";
import { type Dialect, NATIVE } from "./dialect";
import { type Freshness, freshnessQuery } from "./freshness";
import { type PaymentRules, refuseDroppedPaymentFields } from "./paymentFields";
import { ignoredFields, warn, warnings } from "./warnings";

declare module "fastify" {
  interface FastifyRequest {
    apiKey?: ApiKey;
    /** The earliest block that its answer may be of. */
    minBlock?: number;
  }
  interface FastifyContextConfig {
    dialect?: Dialect;
  }
  interface FastifyInstance {
    /** Counts one quote against the caller's limit, and throws if that is passed. */
    countQuote(request: FastifyRequest, reply?: FastifyReply): Promise<void>;
    countRequest(request: FastifyRequest, reply?: FastifyReply): Promise<void>;
    freshness: Freshness;
  }
}

interface Route<Params, Query, Body, Answer> {
  summary: string;
  operatorOnly?: boolean;
  /** For a route of another API than the relayer's own. */
  dialect?: Dialect;
  isQuote?: boolean;
  /** Its answer has `block`. Every answer has that in the header x-block. */
  isDated?: boolean;
  /** It first catches up with the node, as its caller may just have sent a transaction. It is dated by default. */
  isFresh?: boolean;
  /** It takes no account of `minBlock`: a maker needs it to take orders down, even while the node lags. */
  neverWaits?: boolean;
  /** It refuses a field that its body lacks, if that would change who is paid or how much. */
  pays?: PaymentRules<NoInfer<Body>>;
  params?: z.ZodType<Params>;
  query?: z.ZodType<Query>;
  body?: z.ZodType<Body>;
  answer: z.ZodType<Answer>;
  handle(
    input: { params: Params; query: Query; body: Body },
    request: FastifyRequest,
    reply: FastifyReply,
  ): Promise<NoInfer<Answer> | Readable>;
}

type Described = Omit<Route<unknown, unknown, unknown, unknown>, "handle" | "pays">;

const SHARED_QUERY = Object.keys(freshnessQuery.shape);

/** Adds a route whose schemas check its input, type its handler and document it. */
export function route<Params, Query, Body, Answer>(
  server: FastifyInstance,
  line: `${HTTPMethods} /${string}`,
  spec: Route<Params, Query, Body, Answer>,
): void {
  const [method, url] = line.split(" ");
  const isOwn = !spec.dialect && url.startsWith("/v1/");
  server.route({
    method,
    url,
    config: {
      dialect: spec.dialect,
      swaggerTransform: () => ({ url, schema: documentation(isOwn ? withSharedFields(spec) : spec) }),
    },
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
      if (spec.pays) refuseDroppedPaymentFields(spec.pays, request.body, input.body);
      if (!isOwn) return spec.handle(input, request, reply);

      warn(
        request,
        ...ignoredFields(spec.query, request.query, SHARED_QUERY),
        ...ignoredFields(spec.body, request.body),
      );
      if (!spec.neverWaits)
        request.minBlock = await server.freshness.reach(parse(freshnessQuery, request.query), spec.isFresh);
      const { block } = server.freshness;
      if (block !== undefined) void reply.header("x-block", block);
      const answer = await spec.handle(input, request, reply);
      if (answer instanceof Readable) return answer;
      return { ...((spec.isDated ?? spec.isFresh) && { block }), ...answer, warnings: request.warnings };
    },
  });
}

/** Reads at the latest block, or if the node fails at the last that served this very request. */
export function readLastGood<T extends object>(
  request: FastifyRequest,
  reply: FastifyReply,
  read: (view: View) => Promise<T>,
): Promise<T & { block: number }> {
  const own = Object.entries(request.query as object).filter(([name]) => !SHARED_QUERY.includes(name));
  const key = hash("sha256", JSON.stringify([request.routeOptions.url, request.params, own]));
  return request.server.freshness.lastGood.read(key, request.minBlock ?? 0, async (view) => {
    const [answer, block] = [await read(view), view.block.number];
    void reply.header("x-block", block);
    return { ...answer, block };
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

/** With what `route` adds to each of the relayer's own routes. */
function withSharedFields(spec: Described): Described {
  const { query = z.object({}), answer, isDated, isFresh } = spec;
  const added = { ...((isDated ?? isFresh) && { block: z.int() }), warnings };
  return {
    ...spec,
    query: query instanceof z.ZodObject ? query.safeExtend(freshnessQuery.shape) : query,
    answer: answer instanceof z.ZodObject ? answer.safeExtend(added) : answer,
  };
}

function documentation({
  summary,
  operatorOnly,
  dialect = NATIVE,
  params,
  query,
  body,
  answer,
}: Described): FastifySchema {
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
