import { expect } from "chai";
import { BrowserProvider, JsonRpcSigner, ZeroHash } from "ethers";
import hre from "hardhat";
import { createProvider } from "hardhat/internal/core/providers/construction";
import { deployExchange, Direction, Exchange, resolverMatchId, TestToken6__factory, TradeStatus } from "../../../sdk";
import { price } from "../../support/exchange";

describe("SDK: blocks that share a second", () => {
  let node, maker, taker, exchange, terms;
  /** How many more transactions are mined in the present second. */
  let sharing = 0;

  before(async () => {
    const hardhat = { ...hre.config.networks.hardhat, allowBlocksWithSameTimestamp: true, initialDate: "2100-01-01" };
    node = await createProvider({ ...hre.config, networks: { ...hre.config.networks, hardhat } }, "hardhat");
    const request = async (call) => {
      if (call.method === "eth_sendTransaction") {
        const { timestamp } = await node.send("eth_getBlockByNumber", ["latest", false]);
        await node.send("evm_setNextBlockTimestamp", [Number(timestamp) + (sharing-- > 0 ? 0 : 1)]);
      }
      return node.request(call);
    };
    const provider = new BrowserProvider({ request }, undefined, { cacheTimeout: -1 });
    [maker, taker] = (await node.send("eth_accounts")).map((account) => new JsonRpcSigner(provider, account));
    const token = await new TestToken6__factory(maker).deploy();
    exchange = await Exchange.connect(await deployExchange(maker, { tokens: [token.target as string] }), maker);
    for (const account of [maker, taker]) {
      await token.mint(account, 10_000);
      await token.connect(account).approve(exchange.address, 10_000);
    }
    await exchange.contract.openRefundable(ZeroHash, CLOSES_AT);
    terms = { matchId: resolverMatchId(maker.address, ZeroHash), token: token.target };
  });

  const CLOSES_AT = Date.UTC(2101, 0) / 1000;
  const order = () => exchange.makeOrder({ ...terms, amount: 400, price: price(0.4), direction: Direction.Long });
  const statusOf = async (signed) =>
    (await exchange.withRunner(taker).previewTrade({ orders: [signed], amount: 600 })).skipped[0]?.status ??
    TradeStatus.OK;
  /** By a client that knows nothing of the orders. It gives the number of transactions that it took. */
  async function cancelAll() {
    const before = await maker.getNonce();
    sharing = 1;
    await (await Exchange.connect(exchange.address, maker)).cancelAll();
    return (await maker.getNonce()) - before;
  }

  it("cancels with one transaction when no order can be dated ahead", async () => {
    await exchange.cancelUpTo(1);
    const made = await order();
    expect([await cancelAll(), await statusOf(made)]).to.deep.equal([1, TradeStatus.ORDER_CANCELLED]);
  });

  // An estimate in the second of the last such call is too low.
  const AMPLE = { gasLimit: 200_000 };
  const causes = {
    cancelAll: () => exchange.contract.cancelAll(AMPLE),
    rescheduling: () => exchange.contract.rescheduleAsResolver(ZeroHash, CLOSES_AT, AMPLE),
  };
  for (const [name, cause] of Object.entries(causes))
    it(`ends an order that followed a ${name} in the same second, and not the next order`, async () => {
      await cause();
      const made = await order();
      expect(await statusOf(made)).to.equal(TradeStatus.OK);

      expect([await cancelAll(), await statusOf(made)]).to.deep.equal([2, TradeStatus.ORDER_CANCELLED]);
      expect(await statusOf(await order())).to.equal(TradeStatus.OK);
    });
});
