// The operator's settings for the web app, from the file that SBET_SITE names. docs/web.md describes each.
import { readFileSync, statSync } from "node:fs";
import { dirname, extname, resolve } from "node:path";
import { z } from "zod";
import { check, ConfigError, readJson } from "./settingsFile";

const LOGO_TYPES: Record<string, string | undefined> = {
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".webp": "image/webp",
};
const MAX_LOGO_BYTES = 200_000;

/** An empty one is unset. */
const optional = <T>(schema: z.ZodType<T>): z.ZodType<T | undefined> =>
  z.preprocess(
    (value) => (typeof value === "string" ? value.trim() || undefined : (value ?? undefined)),
    schema.optional(),
  );

const words = optional(
  z
    .string()
    .max(40)
    .refine((text) => !text.includes("\ufffd"), "Expected a file that is saved as UTF-8")
    .refine((text) => !/\p{Cc}/u.test(text), "Expected one line of plain text"),
);
const link = optional(z.url({ protocol: /^https?$/, error: "Expected a link that starts with https://" }).max(2_000));

const SETTINGS = z.strictObject({
  name: words,
  logo: optional(z.string()),
  colour: optional(z.string().regex(/^#([0-9a-f]{3}){1,2}$/i, "Expected a colour such as #0b6b53")),
  termsUrl: link,
  helpUrl: link,
  chainName: words,
  explorerUrl: link,
  walletRpcUrl: link,
});

export interface Logo {
  /** What it is served as. */
  name: string;
  type: string;
  bytes: Buffer;
}

export type Branding = Partial<Omit<z.output<typeof SETTINGS>, "logo">> & { logo?: Logo };

export function readBranding(path?: string): Branding {
  if (path === undefined) return {};
  const { logo, ...rest } = check(
    SETTINGS,
    readJson("SBET_SITE", path, "JSON has no comments, and no comma after its last field."),
    `${path}: `,
  );
  return { ...rest, logo: logo === undefined ? undefined : readLogo(path, logo) };
}

function readLogo(settingsPath: string, given: string): Logo {
  const refuse = (problem: string): never => {
    throw new ConfigError(`${settingsPath}: logo: ${problem}.`);
  };
  if (/^\w+:\/\//.test(given)) refuse("Expected a file beside this one, as the app asks no other server for anything");
  const [path, ending] = [resolve(dirname(settingsPath), given), extname(given).toLowerCase()];
  const type = LOGO_TYPES[ending] ?? refuse("Expected an SVG, PNG, JPEG or WebP file");
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found?.isFile()) return refuse(`There is no file at ${path}`);
  if (found.size > MAX_LOGO_BYTES) refuse(`Expected at most ${MAX_LOGO_BYTES} bytes, but it has ${found.size}`);
  return { name: `logo${ending}`, type, bytes: readFileSync(path) };
}
