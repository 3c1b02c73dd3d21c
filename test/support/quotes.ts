// A relayer with pools of both test tokens at 2,000 to the ETH, and makers to connect to it.
import { once } from "node:events";
import { expect } from "chai";
import { parseEther, parseUnits, ZeroAddress } from "ethers";
import hre from "hardhat";
import WebSocket from "ws";
import { fund } from "../../scripts/local/deployment";
import { connectSwaps } from "../../scripts/local/swaps";
import { openPools } from "../../scripts/local/uniswap";
import { buildLadder, IERC20__factory, Relayer } from "../../sdk";
import { fromWire, toWire } from "../../sdk/relayer/wire";
import { eventually, openStack } from "./relayer";

export const usd = (amount) => parseUnits(`${amount}`, 6);
export const eth = (amount) => parseEther(`${amount}`);

/** Starting takes seconds, so a file opens one and its tests use different accounts. Accounts 0 to 18 are free. */
export async function openQuotes(settings: Record<string, string> = {}, deployed = undefined) {
  const stack = await openStack({ deployed });
  const swaps = await connectSwaps(hre);
  const [USD, DAI, WETH] = await Promise.all(
    [stack.token6, stack.token18, swaps.weth].map((each) => each.getAddress()),
  );
  for (const token of [USD, DAI]) await openPools(hre, token);
  const relayer = await stack.start(settings);
  const open: { close(): void }[] = [];

  /** Any route, as any client would call it. */
  const call = async (path, body = undefined, headers: Record<string, string> = { "x-api-key": "local" }) => {
    const init = body && { method: "POST", body: toWire(body) };
    const type = body && { "content-type": "application/json" };
    const response = await fetch(relayer.url + path, { ...init, headers: { ...type, ...headers } });
    return { status: response.status, headers: response.headers, body: await response.json() };
  };
  const newKey = async (name, role = "client") => (await call("/v1/keys", { name, role })).body.key;
  const client = (apiKey = undefined) => new Relayer(relayer.url, { apiKey, retries: 0, WebSocket });

  return {
    ...{ ...stack, ...swaps, USD, DAI, WETH, relayer, api: relayer.api, call, newKey, client },

    /** Gives an account 100,000 of each test token and 50 WETH, all approved to the proxy. */
    async enrich(account) {
      await fund(stack.token6, account, usd(100_000), swaps.approvals.address);
      await fund(stack.token18, account, eth(100_000), swaps.approvals.address);
      await swaps.weth.connect(account).deposit({ value: eth(50) });
      await swaps.approvals.withRunner(account).approve(WETH, "unlimited");
      await relayer.sync();
    },

    /** @param levels Pairs of amount and price, in whole tokens. */
    ladder(base, quote, levels: [string, string][], minimum = undefined) {
      const [from, to] = [base, quote].map((address) => ({ address, decimals: address === USD ? 6 : 18 }));
      return buildLadder({
        base: from,
        quote: to,
        minimum,
        levels: levels.map(([amount, price]) => ({ amount, price })),
      });
    },

    /** A maker on the SDK's kit. */
    async maker(name, account, ladders, options = {}) {
      const maker = await client("local").connectMaker({ quotes: swaps.quotes.withRunner(account), name, ...options });
      open.push(maker);
      await maker.publish(ladders);
      return maker;
    },

    /** A bare connection, for a maker that misbehaves. `received` gathers what the relayer sends. */
    async socket(path = "/v1/makers") {
      const socket = new WebSocket(relayer.url.replace("http", "ws") + path);
      const received = [];
      socket.on("message", (data) => received.push(fromWire(String(data))));
      open.push(socket);
      await once(socket, "open");
      return { socket, received, send: (message) => socket.send(toWire(message)) };
    },

    /** Sends a transaction, and gives what it changed of each asset's balance, gas aside. */
    async changes(sender, transaction, assets, owner = sender.address) {
      const read = () =>
        Promise.all(
          assets.map((asset) =>
            asset === ZeroAddress
              ? hre.ethers.provider.getBalance(owner)
              : IERC20__factory.connect(asset, sender).balanceOf(owner),
          ),
        );
      const before = await read();
      const { fee } = await (await sender.sendTransaction(transaction)).wait();
      await relayer.sync();
      const gas = (index) => (assets[index] === ZeroAddress && owner === sender.address ? fee : 0n);
      return (await read()).map((after, index) => after - before[index] + gas(index));
    },

    async disconnectAll() {
      for (const each of open.splice(0)) each.close();
      await eventually(() => expect(relayer.parts.engine.rfq.hub.makers).to.be.empty);
    },

    async close() {
      for (const each of open) each.close();
      await stack.close();
    },
  };
}
