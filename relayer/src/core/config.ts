// The relayer's settings, all from the environment. docs/relayer.md describes each, and docs/betting.md the sponsor's.
import { unescape } from "node:querystring";
import { N } from "ethers";
import { z } from "zod";
import type { Deployment } from "../../../sdk/core";
import { account, address, keyName } from "./names";
import { check, ConfigError, readJson } from "./settingsFile";
import { type Branding, readBranding } from "./site";

export { ConfigError };

const count = (fallback: number, min: number, max: number): z.ZodType<number> =>
  z.coerce.number<string>().int().min(min).max(max).default(fallback);

const listOf = <T>(item: z.ZodType<T, string>, most: number): z.ZodType<T[], string> =>
  z
    .string()
    .transform((text) => text.split(/[\s,]+/).filter(Boolean))
    .pipe(z.array(item).min(1).max(most));

export const KEEPER_JOBS = [
  ...(["match", "result", "payout", "event", "swap"] as const),
  ...(["option", "liquidation", "price", "cross-chain"] as const),
] as const;

const rpcUrls = z
  .string()
  .transform((text) => text.split(/[\s,]+/).filter(Boolean))
  .refine(
    (urls) =>
      urls.length >= 1 && urls.length <= 10 && urls.every((url) => /^https?:\/\//i.test(url) && URL.canParse(url)),
    "Expected up to ten URLs that start with http:// or https://, parted by commas",
  )
  .transform((urls) => urls.join());

const baseUrl = z
  .url({ protocol: /^https?$/, abort: true })
  .refine((url) => !/^[^/]*\/\/[^/]*@|[?#]/.test(url), "Expected no password or query. Use apiKey");

/** The chains to which traders can swap. */
const DESTINATION = z.strictObject({
  chainId: z.int().positive(),
  rpcUrl: rpcUrls,
  tokens: z.array(account).max(100).default([]),
  fillSeconds: z.int().min(60).max(43_200).default(1_800),
  hashflowChainId: z.int().positive().optional(),
});

export type DestinationSettings = z.output<typeof DESTINATION>;

const DESTINATIONS = z
  .array(DESTINATION)
  .max(10)
  .refine((all) => new Set(all.map(({ chainId }) => chainId)).size === all.length, "A chain is repeated");

/** The servers that the relayer calls. */
const SERVERS = z
  .array(
    z.strictObject({
      name: keyName,
      address: account,
      url: baseUrl,
      apiKey: z
        .string()
        .regex(/^[\x20-\x7e]{1,500}$/)
        .optional(),
    }),
  )
  .max(20)
  .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, "A name is repeated");

const privateKey = z
  .string()
  .regex(/^(0x)?[0-9a-fA-F]{64}$/, { error: "Expected a private key of 32 bytes of hex", abort: true })
  .refine(isPrivateKey, "Expected a valid private key");

const amountIn = (unit: string): z.ZodType<bigint, string> => {
  const error = `Expected ${unit}, as a string of digits`;
  return z
    .string(error)
    .regex(/^\d{1,38}$/, error)
    .transform((text) => BigInt(text));
};

const SPONSORED_TOKEN = z
  .strictObject({
    token: account,
    relayFee: amountIn("base units of the token"),
    feeInWei: amountIn("wei"),
    minPayout: amountIn("base units of the token"),
  })
  .refine(({ relayFee, feeInWei }) => relayFee !== 0n || feeInWei === 0n, "A relayFee of 0 has a feeInWei of 0");

export type SponsoredToken = z.output<typeof SPONSORED_TOKEN>;

const SPONSORED_TOKENS = z
  .array(SPONSORED_TOKEN)
  .max(20)
  .refine((all) => new Set(all.map(({ token }) => token)).size === all.length, "A token is repeated");

export const ENVIRONMENT = z.object({
  SBET_RPC_URL: rpcUrls.default("http://127.0.0.1:8545"),
  SBET_RPC_MAX_BATCH: count(100, 1, 100),
  SBET_RPC_TIMEOUT_MS: count(10_000, 100, 120_000),
  SBET_STALE_MS: count(60_000, 0, 3_600_000),
  SBET_FROZEN_MS: z.coerce.number<string>().int().min(0).max(86_400_000).optional(),
  SBET_REREAD_MS: count(10_000, 10, 600_000),
  SBET_DEPLOYMENT: z.string().default("deployments/localhost.json"),
  SBET_START_BLOCK: count(0, 0, 2 ** 31 - 1),
  DATABASE_URL: z.url({ protocol: /^postgres(ql)?$/, error: "Expected a URL that starts with postgres://" }).optional(),
  REDIS_URL: z
    .url({ protocol: /^rediss?$/, error: "Expected a URL that starts with redis:// or rediss://" })
    .optional(),
  SBET_PRUNE_DAYS: z.coerce
    .number<string>("Expected a whole number of days, from 1")
    .int()
    .min(1)
    .max(36_500)
    .optional(),
  SBET_DATA_DIR: z.string().default("relayer-data"),
  SBET_RELAYER_HOST: z.string().default("127.0.0.1"),
  SBET_RELAYER_PORT: count(8080, 0, 65_535),
  SBET_TRUSTED_PROXIES: count(0, 0, 10),
  SBET_OPERATOR_KEY: z
    .string()
    .regex(/^(local|[\x21-\x7e]{24,200})$/, "Expected 24 to 200 characters with no spaces")
    .optional(),
  SBET_RATE_LIMIT: count(600, 1, 1e9),
  SBET_KEY_RATE_LIMIT: count(60_000, 1, 1e9),
  SBET_QUOTE_RATE_LIMIT: count(600, 1, 1e9),
  SBET_SWAP_TOKENS: listOf(account, 100).default([]),
  SBET_TRADER_ALLOWLIST: listOf(account, 10_000).optional(),
  SBET_RESOLVERS: z.string().transform(parseJson).pipe(SERVERS).default([]),
  SBET_OPTION_SERVERS: z.string().transform(parseJson).pipe(SERVERS).default([]),
  SBET_OPTION_WAIT_MS: count(2_000, 100, 10_000),
  SBET_NETWORK: keyName.optional(),
  SBET_PRICE_FEEDS: listOf(account, 100).default([]),
  SBET_HASHFLOW_CHAIN_ID: z.coerce.number<string>().int().positive().optional(),
  SBET_DESTINATIONS: z.string().transform(parseJson).pipe(DESTINATIONS).default([]),
  SBET_WORMHOLE_API: baseUrl.optional(),
  SBET_WORMHOLE_POLL_MS: count(15_000, 10, 600_000),
  SBET_MAX_OPEN_ORDERS: count(1_000, 1, 1e6),
  SBET_MIN_ORDER_MILLI: count(0, 0, 1e12),
  SBET_POLL_MS: count(1_000, 10, 60_000),
  SBET_HEARTBEAT_MS: count(15_000, 10, 60_000),
  SBET_KEEPER_KEY: privateKey.optional(),
  SBET_KEEPER_JOBS: listOf(z.enum(KEEPER_JOBS), KEEPER_JOBS.length).default([...KEEPER_JOBS]),
  SBET_KEEPER_LEASE_MS: count(30_000, 100, 600_000),
  SBET_KEEPER_GAS_PER_HOUR: count(50_000_000, 1, 1e12),
  SBET_STUCK_MS: count(60_000, 100, 3_600_000),
  SBET_SPONSOR_KEY: privateKey.optional(),
  SBET_SPONSOR_WEI_PER_DAY: amountIn("wei").default(0n),
  SBET_SPONSOR_TOKENS: z.string().transform(parseJson).pipe(SPONSORED_TOKENS).default([]),
  SBET_WEB: z.enum(["on", "off"]).default("on"),
  SBET_SITE: z.string().optional(),
  SBET_LOG_LEVEL: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
});

const contract = z.object({ address });
const DEPLOYMENT = z.object({
  name: z.string().optional(),
  chainId: z.coerce.number().int().positive(),
  startBlock: z.int().min(0).optional(),
  contracts: z.object({ SBET: contract }).catchall(contract),
});

export type Config = z.output<typeof ENVIRONMENT> & {
  /** 0 if a chain that makes no blocks is no fault. */
  SBET_FROZEN_MS: number;
  SBET_NETWORK: string;
  deployment: Deployment & { chainId: number; startBlock: number };
  branding: Branding;
};

export const LOCAL_CHAIN_ID = 31337;
const LOCAL_KEY = "local";
const FROZEN_MS = 120_000;
/** Goerli, which has shut down, is among the few chains that Hashflow's client will name. */
const LOCAL_HASHFLOW_CHAIN_ID = 5;

/** Names every setting that is wrong, and never repeats a value: it may be a secret. An empty one is unset. */
export function readConfig(environment: Record<string, string | undefined>): Config {
  const given = Object.entries(environment).flatMap(([name, value]) => (value?.trim() ? [[name, value.trim()]] : []));
  const settings = check(ENVIRONMENT, Object.fromEntries(given), "");
  const file = readJson("SBET_DEPLOYMENT", settings.SBET_DEPLOYMENT, "Write it with `hardhat export`.");
  const { name, ...record } = check(DEPLOYMENT, file, `${settings.SBET_DEPLOYMENT}: `);

  checkSponsor(settings);
  checkDestinations(settings, record);

  const isLocal = record.chainId === LOCAL_CHAIN_ID;
  if (settings.SBET_OPERATOR_KEY === LOCAL_KEY && !isLocal)
    throw new ConfigError(`SBET_OPERATOR_KEY: "${LOCAL_KEY}" is public, so it is refused on chain ${record.chainId}.`);
  return {
    ...settings,
    SBET_OPERATOR_KEY: settings.SBET_OPERATOR_KEY ?? (isLocal ? LOCAL_KEY : undefined),
    SBET_HASHFLOW_CHAIN_ID: settings.SBET_HASHFLOW_CHAIN_ID ?? (isLocal ? LOCAL_HASHFLOW_CHAIN_ID : undefined),
    SBET_FROZEN_MS: settings.SBET_FROZEN_MS ?? (isLocal ? 0 : FROZEN_MS),
    SBET_NETWORK: settings.SBET_NETWORK ?? (isLocal ? "localhost" : (name ?? `${record.chainId}`)),
    deployment: { ...record, startBlock: settings.SBET_START_BLOCK || (record.startBlock ?? 0) },
    branding: readBranding(settings.SBET_SITE),
  };
}

export function rpcUrlsOf({ SBET_RPC_URL }: Pick<Config, "SBET_RPC_URL">): string[] {
  return SBET_RPC_URL.split(",");
}

/** What must never reach a log or an answer. */
export function secretsOf(config: Config): string[] {
  const abroad = config.SBET_DESTINATIONS.flatMap(({ rpcUrl }) => rpcUrl.split(","));
  const urls = [
    ...rpcUrlsOf(config),
    ...abroad,
    config.SBET_WORMHOLE_API,
    config.DATABASE_URL,
    config.REDIS_URL,
  ].flatMap((text) => (text ? [new URL(text)] : []));
  const parts = urls.flatMap((url) => [
    url.username,
    url.password,
    unescape(url.password),
    url.pathname.slice(1),
    url.search.slice(1),
  ]);
  const serverKeys = [...config.SBET_RESOLVERS, ...config.SBET_OPTION_SERVERS].map(({ apiKey }) => apiKey);
  const privateKeys = [config.SBET_KEEPER_KEY, config.SBET_SPONSOR_KEY].map((key) => key?.slice(-64));
  return [...parts, ...serverKeys, config.SBET_OPERATOR_KEY, ...privateKeys].filter(
    (secret): secret is string => secret !== undefined && secret.length > LOCAL_KEY.length,
  );
}

function checkSponsor(settings: z.output<typeof ENVIRONMENT>): void {
  const [key, keeperKey] = [settings.SBET_SPONSOR_KEY, settings.SBET_KEEPER_KEY].map((each) =>
    each?.slice(-64).toLowerCase(),
  );
  if (key === undefined) return;
  if (key === keeperKey)
    throw new ConfigError("SBET_SPONSOR_KEY: it must differ from SBET_KEEPER_KEY, or the two would race for nonces.");
  if (settings.SBET_SPONSOR_WEI_PER_DAY === 0n)
    throw new ConfigError("SBET_SPONSOR_WEI_PER_DAY: a sponsor needs a budget above zero, in wei.");
  if (settings.SBET_SPONSOR_TOKENS.length === 0)
    throw new ConfigError("SBET_SPONSOR_TOKENS: a sponsor needs at least one token, with its relay fee.");
}

function checkDestinations(settings: z.output<typeof ENVIRONMENT>, record: z.output<typeof DEPLOYMENT>): void {
  const { SBET_DESTINATIONS: destinations, SBET_KEEPER_KEY: keeperKey, SBET_KEEPER_JOBS: jobs } = settings;
  if (destinations.length === 0) return;
  if (!record.contracts.CrossChainSettlement)
    throw new ConfigError('SBET_DESTINATIONS: the deployment has no CrossChainSettlement. Add the part "cross-chain".');
  if (destinations.some(({ chainId }) => chainId === record.chainId))
    throw new ConfigError(`SBET_DESTINATIONS: chain ${record.chainId} is this relayer's own.`);
  if (keeperKey && jobs.includes("cross-chain") && !settings.SBET_WORMHOLE_API)
    throw new ConfigError("SBET_WORMHOLE_API: the keeper needs it to fetch the reports of trades across chains.");
}

function isPrivateKey(key: string): boolean {
  const value = BigInt(`0x${key.slice(-64)}`);
  return value > 0n && value < N;
}

function parseJson(text: string, context: z.RefinementCtx): unknown {
  try {
    return JSON.parse(text);
  } catch {
    context.addIssue("Expected JSON");
    return z.NEVER;
  }
}
