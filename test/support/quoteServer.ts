// A quote server written from Synquote's API alone. All that it takes from the SDK is the signing function.
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { parseUnits } from "ethers";
import { signOptionQuote } from "../../sdk";

let lastIdentifier = 1_000;

/** It quotes `cost` for anything. A function in `faults` changes one route's answer, or takes over its response. */
export async function openQuoteServer(signer, maker, domain) {
  const quotes = new Map();
  const state = { cost: undefined, shown: {}, faults: {}, calls: [] };
  const routes = {
    "GET /listChainsAndMarkets": () => ({ localhost: ["ETH"] }),
    "POST /requestMarkets": () => state.shown,
    "POST /txConfirmation": () => undefined,
    "POST /requestQuote": (request) => {
      if (state.cost === undefined) return { quote_available: false };
      quotes.set(++lastIdentifier, { ...request, cost: state.cost });
      return { quote_available: true, usd_cost: state.cost, quote_identifier: lastIdentifier };
    },
    "POST /acceptQuote": async ({ quote_identifier: nonce }) => {
      const { address, expiry_time, strike_price, is_call, size, direction, cost } = quotes.get(nonce);
      const deadline = (await time.latest()) + 600;
      const signature = await signOptionQuote(signer, domain, {
        ...{ maker, taker: address, marketId: 0, expiry: expiry_time, isCall: is_call, nonce, deadline },
        strike: parseUnits(`${strike_price}`, 18),
        size: parseUnits(`${direction === "buy" ? size : -size}`, 18),
        premium: parseUnits(`${cost}`, 6),
      });
      return { quote_available: true, signature, settlement_deadline: deadline };
    },
  };

  const server = createServer(async (request, response) => {
    const [path, body] = [request.url.slice(1), request.method === "POST" ? await json(request) : undefined];
    state.calls.push([path, body]);
    const answer = await routes[`${request.method} ${request.url}`](body);
    const changed = state.faults[path] ? await state.faults[path](answer, response) : answer;
    if (changed !== response) response.end(JSON.stringify(changed));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  return Object.assign(state, {
    address: maker,
    url: `http://127.0.0.1:${server.address().port}`,
    callsTo: (path) => state.calls.filter(([called]) => called === path).map(([, body]) => body),
    close: () => server.close().closeAllConnections(),
  });
}
