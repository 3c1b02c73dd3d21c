// networks/NAME.json: what a deployment needs to know of its network.
import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { getAddress, isAddress, parseEther, ZeroAddress } from "ethers";
import { HardhatPluginError } from "hardhat/plugins";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { z } from "zod";
import { MAX_FEE_BPS } from "../../sdk/core/constants";
import { readText } from "../fixtures/decode";
import { isLocalChain } from "../network";
import { printable } from "../terminal";
import { OUTSIDE_CONTRACTS } from "./chains";
import { PART_NAMES } from "./parts";

interface Committee {
  members: string[];
  quorum: number;
}

const account = z
  .string()
  .refine(
    (text) => text.startsWith("0x") && isAddress(text) && text !== ZeroAddress,
    "Expected an address with a right checksum",
  )
  .transform((text) => getAddress(text));

const committee = (fewest: number, most: number): z.ZodType<Committee> =>
  z
    .strictObject({ members: z.array(account).min(fewest).max(most), quorum: z.int().min(1) })
    .refine(({ members }) => new Set(members).size === members.length, "A member is repeated")
    .refine(({ members, quorum }) => quorum <= members.length, "The quorum is above the number of members");

export const OPTION_MARKET = z.strictObject({
  symbol: z.string().regex(/^[A-Z0-9]{1,10}$/, 'Expected up to ten capitals or digits, such as "ETH"'),
  feed: account,
  maxAgeSeconds: z.int().min(600).max(172_800),
  volatilityPercent: z.number().min(10).max(300).multipleOf(0.01),
});

const OPTIONS = z.strictObject({
  token: account,
  sequencerFeed: account.optional(),
  markets: z
    .array(OPTION_MARKET)
    .min(1)
    .max(16)
    .refine((all) => new Set(all.map(({ symbol }) => symbol)).size === all.length, "A symbol is repeated"),
});

const UNISWAP_V4 = z.strictObject({
  quoter: account,
  universalRouter: account.optional(),
  tiers: z
    .array(
      z.strictObject({
        fee: z.union([z.int().min(0).max(1_000_000), z.literal(0x800000)], "Expected millionths, or 8388608"),
        tickSpacing: z.int().min(1).max(32_767),
        hooks: account.optional(),
      }),
    )
    .max(16)
    .default([]),
});

export const SETTINGS = z.strictObject({
  admin: account.optional(),
  parts: z.array(z.enum(PART_NAMES)).optional(),
  tokens: z.array(account).max(100).default([]),
  testTokens: z.boolean().default(false),
  protocolFeeBps: z.int().min(0).max(Number(MAX_FEE_BPS)).default(0),
  solvers: z.array(account).max(100).default([]),
  balancerVault: account.optional(),
  council: committee(1, 32).optional(),
  multisig: committee(2, 10).optional(),
  outside: z.partialRecord(z.enum([...OUTSIDE_CONTRACTS, "v2Factory", "v3Quoter"]), account).optional(),
  uniswapV4: UNISWAP_V4.optional(),
  options: OPTIONS.optional(),
  crossChain: z.strictObject({ wormhole: account.optional() }).optional(),
  // With no bond, anyone could hold up every result for nothing.
  disputeBond: z
    .string()
    .regex(/^\d{1,9}(\.\d{1,18})?$/, 'Expected ETH, such as "0.01"')
    .default("0.01")
    .transform((text) => parseEther(text)),
});

export type Settings = z.output<typeof SETTINGS>;
export type MarketSettings = z.output<typeof OPTION_MARKET>;

export async function readSettings(hre: HardhatRuntimeEnvironment): Promise<Settings & { path: string }> {
  const named = process.env.SBET_SETTINGS;
  const path = named || join("networks", `${hre.network.name}.json`);
  if (named && !existsSync(resolve(hre.config.paths.root, named)))
    throw new HardhatPluginError("sbet", printable(`SBET_SETTINGS names ${named}, which does not exist.`));
  const defaults = (await isLocalChain(hre)) ? await localDefaults(hre) : {};
  const settings = loadSettings(resolve(hre.config.paths.root, path), defaults);
  return { ...settings, testTokens: settings.testTokens || process.env.SBET_TEST_TOKENS === "1", path };
}

/** A missing file is an empty one. */
export function loadSettings(file: string, defaults: z.input<typeof SETTINGS> = {}): Settings {
  try {
    return SETTINGS.parse({
      ...defaults,
      ...(existsSync(file) && z.looseObject({}).parse(JSON.parse(textOf(file)))),
    });
  } catch (error) {
    const problems =
      error instanceof z.ZodError
        ? error.issues.map(({ path, message }) => `${path.join(".") || "The file"}: ${message}`)
        : [(error as Error).message];
    throw new HardhatPluginError("sbet", printable(`${file} cannot be used. ${problems.join(". ")}.`));
  }
}

/** The reader's own words for an empty file are about fixtures. */
function textOf(file: string): string {
  if (statSync(file).size === 0) throw new Error("It is empty");
  return readText(file).text;
}

async function localDefaults(hre: HardhatRuntimeEnvironment): Promise<z.input<typeof SETTINGS>> {
  const accounts = (await hre.ethers.getSigners()).map((signer) => signer.address);
  return {
    council: { members: accounts.slice(0, 1), quorum: 1 },
    multisig: { members: accounts.slice(0, 3), quorum: 2 },
    disputeBond: "0",
    testTokens: true,
    solvers: accounts.slice(0, 1),
  };
}
