// One relayer for a whole suite. Tests keep apart by using new matches and new makers.
import { setBalance } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { id, Wallet } from "ethers";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { DAY } from "../../scripts/time";
import { RelayerError } from "../../sdk";
import { toWire } from "../../sdk/relayer/wire";
import { failureOf } from "./errors";
import { setUpExchange } from "./exchange";
import { wad } from "./markets";
import { openStack } from "./relayer";

/** `setUpExchange` with no fee, and a running relayer. */
export async function setUpBook(settings = {}) {
  const stack = await openStack();
  const f = await setUpExchange();
  await f.treasury.setProtocolFeeBps(0);
  const relayer = await stack.start({ SBET_RATE_LIMIT: "100000", ...settings });
  const { api, sync } = relayer;
  let serial = 0;

  const bookOf = (matchId) => {
    const order = (maker, fields = {}) => f.order(maker, { matchId, ...fields });
    const read = async (query = {}) => {
      await sync();
      return api.book(matchId, { token: f.tokenAddress, ...query });
    };
    return {
      ...{ matchId, order, read },
      post: async (maker, fields = {}) => api.postOrder(await order(maker, fields)),
      fillable: async (side = "long") => (await read())[side].map(({ fillable }) => fillable),
    };
  };

  return {
    ...f,
    ...{ stack, relayer, api, sync },
    now: () => relayer.parts.indexer.view.now,
    /** A new match, committed and listed. */
    async newBook() {
      const match = f.otherMatch(`Match ${serial++}`);
      await f.exchange.commitRecovery(match);
      await api.listMatch(match);
      return { match, ...bookOf(match.matchId) };
    },
    /** The book of a new market's first outcome. The pool has b = 100, and 120 tokens cover 100 ln 3. */
    async newMarket(outcomeLabels = ["Yes", "No"], seeded = true) {
      const { contract, amm } = f.markets;
      const [marketId, resolutionTime] = [await contract.getMarketCount(), f.match.recoveryDeadline];
      await contract.createMarket({
        ...{ question: `Question ${serial++}`, outcomeLabels, category: "Weather", resolutionSource: "The gauge" },
        ...{ resolutionTime, expiryTime: resolutionTime + BigInt(10 * DAY), token: f.tokenAddress },
        ...{ creatorFeeBps: 0, initialLiquidity: 0, graders: f.match.graders, graderQuorum: 2, graderFee: 0 },
      });
      await fund(f.token6, f.owner, 120_000_000n, f.markets.ammAddress);
      if (seeded) await amm.seedLiquidity(marketId, 120_000_000n, wad(100));
      await sync();
      return { marketId, ...bookOf((await f.markets.get(marketId)).outcomes[0].matchId) };
    },
    async newMaker(balance = 10_000n) {
      const maker = new Wallet(id(`Maker ${serial++}`), hre.ethers.provider);
      await setBalance(maker.address, 10n ** 20n);
      await fund(f.token6, maker, balance, f.exchange.address);
      return maker;
    },
    /** The present report of a posted order. */
    async report({ hash }) {
      await sync();
      return api.order(hash);
    },
    /** A request without the client's checks. A body that is a string goes as it is. */
    async send(line, body = undefined, headers = {}, url = relayer.url) {
      const [method, path] = line.split(" ");
      const response = await fetch(url + path, {
        method,
        headers: { ...(body !== undefined && { "content-type": "application/json" }), ...headers },
        body: typeof body === "string" ? body : toWire(body),
      });
      const text = await response.text();
      const json = response.headers.get("content-type")?.includes("json") ? JSON.parse(text) : undefined;
      return { status: response.status, headers: response.headers, text, json, code: json?.error?.code };
    },
  };
}

/** Expects the client to throw this refusal, with at least these facts. Returns all its facts. */
export async function refused(action, code, facts = {}) {
  const error = await failureOf(action);
  expect(error).to.be.instanceOf(RelayerError);
  expect(error.code, error.message).to.equal(code);
  expect(error.details).to.deep.include(facts);
  return error.details;
}
