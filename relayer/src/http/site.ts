// What the web app is told, and what it may connect to: the same whether the relayer serves it or a static host does.
import { join } from "node:path";
import { type Config, LOCAL_CHAIN_ID, rpcUrlsOf } from "../core/config";
import { RELAYER_FOLDER } from "../core/folder";

export const BUILT_APP = join(RELAYER_FOLDER, "../web/dist");

/** The built files of the demo wallet and its controls. */
export const DEMO_FILE = /(^|[\\/])demo-[^\\/]*$/;

const LOOPBACK = ["127.0.0.1", "localhost"];

export interface Connections {
  /** Unset where the relayer itself serves the app. */
  relayerUrl?: string;
  /** The local node, for the demo wallet. */
  demoRpcUrl?: string;
}

/** The demo needs the local chain, on a node whose address is no secret. */
export function demoRpcUrlOf({
  deployment,
  SBET_RPC_URL,
}: Pick<Config, "deployment" | "SBET_RPC_URL">): string | undefined {
  const { origin, hostname, href } = new URL(rpcUrlsOf({ SBET_RPC_URL })[0]);
  const isPlain = LOOPBACK.includes(hostname) && href === `${origin}/`;
  return deployment.chainId === LOCAL_CHAIN_ID && isPlain ? origin : undefined;
}

/** The text of site.json. */
export function siteFile({ branding, deployment }: Pick<Config, "branding" | "deployment">, to: Connections): string {
  return `${JSON.stringify({ ...branding, logo: branding.logo?.name, ...to, deployment }, null, 2)}\n`;
}

/** The content security policy. Wallets give their icons as data. */
export function policyOf({ relayerUrl, demoRpcUrl }: Connections): string {
  const relayer = relayerUrl && new URL(relayerUrl).origin;
  const peers = ["'self'", relayer, relayer?.replace(/^http/, "ws"), demoRpcUrl].filter(Boolean);
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self' data:",
    `connect-src ${peers.join(" ")}`,
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}
