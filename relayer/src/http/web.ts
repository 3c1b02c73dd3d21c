// Serves the web app at `/`. Its pages are all after the `#`, so every other path stays the API's.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import serveFiles from "@fastify/static";
import type { FastifyInstance } from "fastify";
import type { Config } from "../core/config";
import { Refusal } from "../core/refusal";
import { BUILT_APP, DEMO_FILE, demoRpcUrlOf, policyOf, siteFile } from "./site";

type Settings = Pick<Config, "branding" | "deployment" | "SBET_RPC_URL">;

const HIDDEN = { schema: { hide: true } };

export async function webRoutes(server: FastifyInstance, config: Settings): Promise<void> {
  const demoRpcUrl = demoRpcUrlOf(config);
  const { logo } = config.branding;
  const headers = {
    "content-security-policy": `${policyOf({ demoRpcUrl })}; frame-ancestors 'none'`,
    "x-content-type-options": "nosniff",
    "referrer-policy": "no-referrer",
    "cache-control": "no-cache",
  };

  await server.register(async (web) => {
    web.addHook("onRequest", async (_, reply) => void reply.headers(headers));
    web.get("/", HIDDEN, async (_, reply) => {
      const page = await readFile(join(BUILT_APP, "index.html")).catch(() => {
        throw new Refusal("NOT_FOUND", "The web app is not built. Run `npm run build`, or see /docs.");
      });
      return reply.type("text/html; charset=utf-8").send(page);
    });
    web.get("/site.json", HIDDEN, (_, reply) =>
      reply.type("application/json").send(Buffer.from(siteFile(config, { demoRpcUrl }))),
    );
    if (logo) web.get(`/${logo.name}`, HIDDEN, (_, reply) => reply.type(logo.type).send(logo.bytes));

    // Each file's name has a hash of its content.
    await web.register(serveFiles, {
      ...{ root: join(BUILT_APP, "assets"), prefix: "/assets/", index: false, decorateReply: false },
      ...{ preCompressed: true, immutable: true, maxAge: "1y", suppressWarning: true },
      allowedPath: (path) => demoRpcUrl !== undefined || !DEMO_FILE.test(path),
    });
  });
}
