// Publishing to the operator's relayer.
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { Relayer, SbetError } from "../../../sdk";
import { unsetError, variable } from "../../deploying/testnets";
import { LOCAL_HOST, localPort } from "../../network";
import { printable, withProgress } from "../../terminal";
import { UserError } from "../../userError";

export interface RelayerArgs {
  relayer?: string;
}

interface Target {
  api: Relayer;
  origin: string;
  /** Whether it is only where `npm start` would have one. */
  isAssumed: boolean;
}

/** The one that the option or the settings name, or else for `localhost` the one that `npm start` runs. */
export function findRelayer(
  { network }: HardhatRuntimeEnvironment,
  { relayer }: RelayerArgs,
  asOperator = true,
): Target | undefined {
  const isLocal = ["localhost", "hardhat"].includes(network.name);
  const named = relayer ?? variable("SBET_RELAYER_URL");
  const url =
    named ??
    (network.name === "localhost" ? `http://${LOCAL_HOST}:${localPort("SBET_RELAYER_PORT", 8080)}` : undefined);
  if (url === undefined) return undefined;
  if (!/^https?:\/\//.test(url) || !URL.canParse(url))
    throw new UserError(
      `${relayer ? "--relayer" : "SBET_RELAYER_URL"} must be a URL that starts with http:// or https://.`,
    );

  // A real key goes only where the operator has sent it.
  const apiKey = asOperator ? (named && variable("SBET_OPERATOR_KEY")) || (isLocal ? "local" : undefined) : undefined;
  if (asOperator && !apiKey) throw unsetError(["SBET_OPERATOR_KEY"]);
  return { api: new Relayer(url, { apiKey, retries: named ? 3 : 1 }), origin: new URL(url).origin, isAssumed: !named };
}

/** Publishing twice is harmless. Gives what went wrong, if anything did. */
export async function publishAll<Item>(
  relayer: Target | undefined,
  what: string,
  items: readonly Item[],
  publish: (api: Relayer, item: Item) => Promise<unknown>,
): Promise<string[]> {
  if (items.length === 0) return [];
  const later = "take no orders until they are published. Run this again";
  if (!relayer) {
    console.log(`${what} ${later} with --relayer URL, and SBET_OPERATOR_KEY set.`);
    return [];
  }

  try {
    await withProgress(`${what} published`, items, (item) => publish(relayer.api, item));
    console.log(`${what} at ${relayer.origin}: ${items.length}.`);
    return [];
  } catch (error) {
    if (!(error instanceof SbetError)) throw error;
    const problem = `${what} are on chain, but ${later} once this is mended: ${printable(error.message)}`;
    if (!relayer.isAssumed || error.code !== "REQUEST_FAILED") return [problem];
    console.log(problem);
    return [];
  }
}
