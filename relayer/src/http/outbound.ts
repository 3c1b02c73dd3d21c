// Calls to the servers that the operator has registered. Their URLs are the only ones that the relayer ever calls.
import { toWire } from "../../../sdk/relayer";

interface Call {
  /** With one it is a POST, and without a GET. */
  body?: object;
  waitMs: number;
  maxBytes: number;
}

/** Throws if the whole answer is late or too long, or is a redirect. */
export async function callServer(
  { url, apiKey }: { url: string; apiKey?: string },
  path: string,
  { body, waitMs, maxBytes }: Call,
): Promise<{ status: number; text: string }> {
  const response = await fetch(`${url.replace(/\/+$/, "")}/${path}`, {
    method: body ? "POST" : "GET",
    headers: { ...(body && { "content-type": "application/json" }), ...(apiKey && { authorization: apiKey }) },
    body: body && toWire(body),
    // A redirect would lead to an address that the operator never chose.
    redirect: "error",
    signal: AbortSignal.timeout(waitMs),
  });

  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += part.length) > maxBytes) throw new Error(`Its answer is past ${maxBytes} bytes.`);
    parts.push(part);
  }
  return { status: response.status, text: new TextDecoder().decode(Buffer.concat(parts)) };
}
