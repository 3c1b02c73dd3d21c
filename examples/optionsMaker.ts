// A market maker for options. It serves quotes around the exchange's marks, and hedges nothing.
// Register it in the relayer's SBET_OPTION_SERVERS, deposit its margin, and then:
// MAKER_KEY=0x... PORT=8090 npx ts-node examples/optionsMaker.ts
import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import { JsonRpcProvider, Wallet } from "ethers";
import { type OptionInquiry, Options, OptionServer, type OptionServerSettings, Relayer } from "../sdk";

const [ONE, DAY] = [10n ** 18n, 86_400n];
const [MAX_SIZE, MIN_HEALTH] = [100n * ONE, 2];
const MAX_BODY_LENGTH = 4_096;

/** 2% from the mark, and 0.02% of the spot more. It refuses what would leave it less healthy than 2, and than now. */
function price(inquiry: OptionInquiry): bigint | undefined {
  const { size, mark, market, healthFactor = 10, projectedHealthFactor = 10 } = inquiry;
  if (size > MAX_SIZE || size < -MAX_SIZE) return undefined;
  if (projectedHealthFactor < Math.min(MIN_HEALTH, healthFactor)) return undefined;

  const edge = mark / 50n + market.spot / 5_000n;
  return size > 0n ? ((mark + edge) * size) / ONE : ((mark - edge) * -size) / ONE;
}

/** The next day and the next three Fridays, at nine round strikes about the spot. */
const instruments: OptionServerSettings["instruments"] = ({ spot }, now) => {
  const next = (period: bigint, offset: bigint): bigint => now - ((now - offset) % period) + period;
  // 1 January 1970 was a Thursday.
  const [daily, friday] = [next(DAY, DAY / 3n), next(7n * DAY, DAY + DAY / 3n)];
  const expiries = new Set([daily, friday, friday + 7n * DAY, friday + 14n * DAY]);
  const step = 10n ** BigInt(`${spot / 15n}`.length - 1);
  const strikes = Array.from({ length: 9 }, (_, at) => ((spot + step / 2n) / step + BigInt(at - 4)) * step);
  return [...expiries].flatMap((expiry) =>
    strikes.flatMap((strike) => [true, false].map((isCall) => ({ expiry, strike, isCall }))),
  );
};

/**
 * Serves on this machine only. A real maker puts HTTPS in front of it.
 * @param options Connected with the maker's signer.
 * @param settings By default the network is `localhost`, and the port any that is free.
 */
export async function serveOptionQuotes(
  options: Options,
  { network = "localhost", port = 0 } = {},
): Promise<{ url: string; close(): Promise<void> }> {
  const quotes = new OptionServer({ options, network, price, instruments });
  const server = createServer(async (request, response) => {
    const { status, body } = await readJson(request)
      .then((json) => quotes.handle(request.url ?? "", json))
      .catch((error) => ({ status: 500, body: { error: error.code ?? error.name } }));
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  let text = "";
  for await (const part of request) if ((text += part).length > MAX_BODY_LENGTH) throw new RangeError("Too long");
  return JSON.parse(text || "{}");
}

async function main(): Promise<void> {
  const { MAKER_KEY = "", SBET_RPC_URL = "http://127.0.0.1:8545", RELAYER_URL = "http://127.0.0.1:8080" } = process.env;
  const signer = new Wallet(MAKER_KEY, new JsonRpcProvider(SBET_RPC_URL));
  const options = await Options.connect(await new Relayer(RELAYER_URL).config(), signer);
  const { SBET_NETWORK: network, PORT = "8090" } = process.env;
  const { url } = await serveOptionQuotes(options, { network, port: Number(PORT) });
  console.log(`Quoting for ${signer.address} at ${url}`);
}

if (require.main === module) void main();
