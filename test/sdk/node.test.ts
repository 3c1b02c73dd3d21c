import { inspect } from "node:util";
import { setBalance } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { Wallet } from "ethers";
import hre from "hardhat";
import { deployLocally } from "../../scripts/local/deployment";
import { serveChain } from "../../scripts/local/serve";
import { Exchange, NodeProvider } from "../../sdk";
import { addressFor } from "../support/chain";
import { failureOf } from "../support/errors";
import { NODE_KEY, openNodeProxy } from "../support/nodeProxy";

describe("NodeProvider", () => {
  let chain;
  const open = [];
  const holders = Array.from({ length: 30 }, (_, index) => addressFor(`Holder ${index}`));

  before(async () => {
    await deployLocally(hre);
    chain = await serveChain(hre);
    for (const [index, holder] of holders.entries()) await setBalance(holder, index);
  });
  afterEach(() => open.splice(0).forEach((close) => close()));
  after(() => chain.close());

  async function connect(faults: object[], options = {}, chainId = 31337) {
    const nodes = await Promise.all(faults.map((each) => openNodeProxy(chain.rpcUrl, each)));
    const provider = new NodeProvider(
      nodes.map(({ url }) => url),
      chainId,
      options,
    );
    open.push(() => provider.destroy(), ...nodes.map(({ close }) => close));
    return { provider, nodes, node: nodes[0] };
  }

  const expectBalances = async (provider) =>
    expect(await Promise.all(holders.map((holder) => provider.getBalance(holder)))).to.deep.equal(
      holders.map((_, index) => BigInt(index)),
    );

  for (const [maxBatch, batchRefusal] of [
    [10, "whole"],
    [3, "each"],
    [3, "status"],
    [1, "whole"],
  ])
    it(`learns a limit of ${maxBatch} calls from a refusal of the kind "${batchRefusal}"`, async () => {
      const { provider, node } = await connect([{ maxBatch, batchRefusal }]);
      await expectBalances(provider);
      const [refused, requests] = [node.refused, node.requests];

      await expectBalances(provider);

      expect(node.refused).to.equal(refused);
      expect(node.requests - requests).to.equal(batchRefusal === "status" ? 15 : 30 / +maxBatch);
    });

  it("is never refused when it is told the limit", async () => {
    const { provider, node } = await connect([{ maxBatch: 3 }], { maxBatch: 3 });

    await expectBalances(provider);

    expect(node.refused).to.equal(0);
  });

  it("gets through a node that refuses one request in seven", async () => {
    const { provider, node } = await connect([{ refuseEvery: 7, maxBatch: 3 }]);

    for (let round = 0; round < 3; round++) await expectBalances(provider);

    expect(node.refused).to.be.above(3);
  });

  it("goes past a node that is down and one that is silent, and stays with the one that answers", async () => {
    const { provider, nodes } = await connect([{ isDown: true }, { isSilent: true }, {}], { timeoutMs: 1_500 });

    await expectBalances(provider);
    await expectBalances(provider);

    expect(nodes[0].requests).to.equal(1);
  });

  it("asks a node on another chain for nothing but its chain", async () => {
    const { provider, node } = await connect([{}], {}, 1);

    expect((await failureOf(Exchange.connect(holders[0], provider))).message).to.include(
      "on chain 31337, and not on 1",
    );
    expect([...new Set(node.calls)]).to.deep.equal(["eth_chainId"]);
  });

  it("fails without quoting its URL, and neither repeats a revert nor takes a failure for one", async () => {
    const { provider, node } = await connect([{}]);
    const exchange = await Exchange.connect(chain.deployment, (await provider.listAccounts())[0]);

    expect(await failureOf(exchange.finalize(1))).to.include({ code: "REVERT" });
    expect(node.calls.filter((method) => method === "eth_estimateGas")).to.have.length(1);

    node.isDown = true;
    const error = await failureOf(exchange.finalize(1));
    expect(error).to.include({ code: "REQUEST_FAILED", message: "The node answered with HTTP status 502." });
    expect(inspect(error, { depth: 9 })).not.to.include(NODE_KEY);
  });

  it("sends a transaction once when the node's answer is lost", async () => {
    const { provider, node } = await connect([{ losesAnswerTo: "eth_sendRawTransaction" }]);
    const [wallet, to] = [Wallet.createRandom(provider), addressFor("Paid once")];
    await setBalance(wallet.address, 10n ** 18n);

    await (await wallet.sendTransaction({ to, value: 5 })).wait();
    node.losesAnswerTo = "eth_sendTransaction";
    await failureOf((await provider.getSigner(0)).sendTransaction({ to, value: 70 }));

    expect(await provider.getBalance(to)).to.equal(75);
  });

  it("refuses what is no URL", () => {
    for (const urls of [[], "ws://127.0.0.1"]) expect(() => new NodeProvider(urls, 1)).to.throw("urls must be");
  });
});
