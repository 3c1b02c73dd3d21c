import { decodeBase64, hexlify, zeroPadValue } from "ethers";
import { InvalidInputError, SbetError } from "../core/errors";

/** Where a message was published. `chain` is Wormhole's own number for it. */
export interface MessageId {
  chain: number;
  emitter: string;
  sequence: bigint;
}

const TIMEOUT_MS = 10_000;

export function checkApi(url: string): string {
  if (typeof url === "string" && /^https?:\/\/[^/]/.test(url)) return url.replace(/\/+$/, "");
  throw new InvalidInputError("wormholeApi", "must start with http:// or https://");
}

export function signedMessageUrl(api: string, id: MessageId): string {
  return `${checkApi(api)}/v1/signed_vaa/${id.chain}/${zeroPadValue(id.emitter, 32).slice(2)}/${id.sequence}`;
}

/** Undefined until the guardians have signed it. The API is not trusted: the chain checks what it gives. */
export async function fetchSignedMessage(api: string, id: MessageId): Promise<string | undefined> {
  const url = signedMessageUrl(api, id);
  try {
    const response = await fetch(url, { redirect: "error", signal: AbortSignal.timeout(TIMEOUT_MS) });
    const text = await response.text();
    if (response.status === 404) return undefined;
    if (!response.ok) throw new Error(`It answered ${response.status}.`);
    return hexlify(decodeBase64(JSON.parse(text).vaaBytes));
  } catch (cause) {
    throw new SbetError("REQUEST_FAILED", `Wormhole's API at ${new URL(url).host} gave no usable answer.`, { cause });
  }
}
