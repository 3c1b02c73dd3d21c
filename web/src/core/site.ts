// The operator's settings. On a static host site.json can be edited by hand, so each is checked again here.
import type { Deployment } from "../../../sdk";
import { plain } from "./text";

export const LOCAL_CHAIN_ID = 31337;

export interface Site {
  name: string;
  logo?: string;
  colour: string;
  termsUrl?: string;
  helpUrl?: string;
  chainName: string;
  explorerUrl?: string;
  /** Offered to a wallet that lacks the chain. The app itself never calls it. */
  walletRpcUrl?: string;
  relayerUrl: string;
  /** Only on the local chain. */
  demoRpcUrl?: string;
  /** What the relayer's transactions are checked against. */
  deployment: Deployment & { chainId: number };
}

const CHAIN_NAMES: Record<number, string | undefined> = {
  [LOCAL_CHAIN_ID]: "the local chain",
  11155111: "Sepolia",
  84532: "Base Sepolia",
  421614: "Arbitrum Sepolia",
};

/** @param base The address of the app's own folder. */
export function readSite(file: Record<string, unknown>, base: string): Site {
  const deployment = file.deployment as Site["deployment"] | undefined;
  if (!Number.isSafeInteger(deployment?.chainId) || !deployment?.contracts?.SBET)
    throw new Error("site.json has no deployment.");

  const field = (name: string, form: RegExp, expected: string): string | undefined => {
    const value = file[name] ?? "";
    if (typeof value !== "string" || (value !== "" && !form.test(value)))
      throw new Error(`In site.json, ${name} must be ${expected}.`);
    return plain(value) || undefined;
  };
  const words = (name: string): string | undefined => field(name, /\S/, "text");
  const link = (name: string): string | undefined => field(name, /^https?:\/\/./i, "a link that starts with https://");

  const { chainId } = deployment;
  return {
    name: words("name") ?? "SBET",
    logo: field("logo", /^[^:]+$/, "a file beside it"),
    colour: field("colour", /^#([0-9a-f]{3}){1,2}$/i, "a colour such as #0b6b53") ?? "#0b6b53",
    termsUrl: link("termsUrl"),
    helpUrl: link("helpUrl"),
    chainName: words("chainName") ?? CHAIN_NAMES[chainId] ?? `chain ${chainId}`,
    explorerUrl: link("explorerUrl")?.replace(/\/+$/, ""),
    walletRpcUrl: link("walletRpcUrl"),
    relayerUrl: (link("relayerUrl") ?? base).replace(/\/+$/, ""),
    demoRpcUrl: chainId === LOCAL_CHAIN_ID ? link("demoRpcUrl") : undefined,
    deployment,
  };
}

/** Black or white, whichever reads better on the colour. One of them always has a contrast of 4.5. */
export function inkOn(colour: string): string {
  const hex = colour.length === 4 ? colour.replace(/\w/g, "$&$&") : colour;
  const luminance = [0.2126, 0.7152, 0.0722].reduce((sum, weight, at) => {
    const level = parseInt(hex.slice(1 + 2 * at, 3 + 2 * at), 16) / 255;
    return sum + weight * (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4);
  }, 0);
  return luminance > 0.179 ? "#000" : "#fff";
}
