import { setBalance, setCode, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { Wallet, ZeroAddress } from "ethers";
import hre from "hardhat";
import { readConfig } from "../../../relayer/src/core/config";
import { createKeeper } from "../../../relayer/src/parts";
import { fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { batch, IERC20__factory } from "../../../sdk";
import { addressFor, atSecond } from "../../support/chain";
import { deployed } from "../../support/deployed";
import { eth, openQuotes, usd } from "../../support/quotes";
import { POOL, poolOut } from "../../support/routing";
import { auctionOf, batchOf } from "../../support/swapOrders";

const { BUY, SELL } = batch.OrderKind;

describe("The keeper's solver", () => {
  const wallet = Wallet.createRandom();
  const { provider } = hre.ethers;
  let q, keeper, alice, bob, carol, conduits;
  before(async () => {
    q = await openQuotes();
    [, alice, bob, carol] = q.accounts;
    for (const account of [alice, bob, carol]) await q.enrich(account);
    await setBalance(wallet.address, eth(10));
    await q.batches.contract.setSolver(wallet, true);
    conduits = [await deployed("AuctionFiller"), await q.batches.contract.executorOf(wallet), q.batches.address];
    keeper = await keeperWith();
  });
  // Each test starts with all earlier orders expired.
  beforeEach(() => time.increase(DAY).then(q.relayer.sync));
  afterEach(async () => {
    const held = conduits.flatMap((each) => [ZeroAddress, q.WETH, q.USD, q.DAI].map((asset) => balance(each, asset)));
    expect((await Promise.all(held)).filter(Boolean)).to.deep.equal([]);
  });
  after(() => q.close());

  async function keeperWith(settings = {}) {
    const config = readConfig({ ...q.settings, ...settings });
    const made = createKeeper({ ...q.relayer.parts, config }, wallet.privateKey);
    await made.renew();
    return made;
  }
  const balance = (owner, asset) =>
    asset === ZeroAddress ? provider.getBalance(owner) : IERC20__factory.connect(asset, provider).balanceOf(owner);
  const post = async (making) => {
    const signed = await making;
    await q.relayer.sync();
    await q.api.postSwapOrder(signed.body);
    return signed;
  };
  const statusOf = async ({ id }) => (await q.api.swapOrder(id)).status;

  /** Gives the number of transactions that one round of work sent. */
  async function round(worker = keeper) {
    const before = await provider.getTransactionCount(wallet);
    await q.relayer.sync();
    await worker.work();
    return (await provider.getTransactionCount(wallet)) - before;
  }
  /** Gives what a round of one transaction changed, for each pair of an owner and an asset. */
  async function moved(...holdings) {
    const read = () => Promise.all(holdings.map(([owner, asset]) => balance(owner, asset)));
    const before = await read();
    expect(await round()).to.equal(1);
    return (await read()).map((after, index) => after - before[index]);
  }

  describe("with auctions", () => {
    const atFloor = { curve: { initialRateBump: 0 } };

    it("fills from a pool in the first second that it pays, with no tokens, and keeps the rest", async () => {
      const start = BigInt(await time.latest());
      const signed = await post(auctionOf(q, alice, { start }));
      expect([await balance(wallet, q.WETH), await balance(wallet, q.USD)]).to.deep.equal([0n, 0n]);

      // The pools pay 1,984.11. The order asks 1,985.50 after 55 seconds, and 1,983.60 after 56.
      await time.increaseTo(start + 54n);
      expect(await round()).to.equal(0);
      await time.increaseTo(start + 55n);
      await atSecond(start + 56n);
      const changes = await moved([alice, q.WETH], [alice, q.USD], [wallet, q.USD]);

      expect(changes).to.deep.equal([-eth(1), usd(1_983.6), poolOut(eth(1), POOL.eth, POOL.dollars) - usd(1_983.6)]);
      expect([await statusOf(signed), await round()]).to.deep.equal(["filled", 0]);
    });

    it("fills what another taker left, over two pools", async () => {
      const signed = await post(auctionOf(q, alice, { ...atFloor, sell: q.DAI, making: eth(100), taking: usd(90) }));
      const part = { signature: signed.body.signature, makingAmount: eth(40), maxTakingAmount: usd(36) };
      await q.auctions.withRunner(bob).fill(signed.order, part);

      expect(await moved([alice, q.DAI], [alice, q.USD])).to.deep.equal([-eth(60), usd(54)]);
    });

    it("fills orders that sell ETH and that buy it", async () => {
      const selling = await auctionOf(q, alice, { ...atFloor, native: true });
      await q.auctions.withRunner(alice).fund(selling.order);
      await post(selling);
      expect(await moved([q.auctions.address, ZeroAddress], [alice, q.USD])).to.deep.equal([-eth(1), usd(1_900)]);

      const terms = { sell: q.USD, buy: q.WETH, making: usd(2_100), taking: eth(1), extra: { unwrapWETH: true } };
      await post(auctionOf(q, alice, { ...atFloor, ...terms }));
      expect(await moved([alice, q.USD], [alice, ZeroAddress])).to.deep.equal([-usd(2_100), eth(1)]);
    });

    it("waits out another resolver's exclusive period", async () => {
      const start = BigInt(await time.latest());
      const resolvers = [[bob, 0]].concat([[ZeroAddress, 30]]);
      await post(auctionOf(q, alice, { ...atFloor, start, resolvers }));

      await time.increaseTo(start + 28n);
      expect(await round()).to.equal(0);
      await time.increaseTo(start + 29n);
      expect(await round()).to.equal(1);
    });

    it("passes over an order that is worth less than its gas, or whose receiver burns gas", async () => {
      await post(auctionOf(q, alice, { ...atFloor, sell: q.USD, buy: q.WETH, making: 10n, taking: 1n }));
      // It counts down from 65,535, which takes about 1.7 million gas, and then accepts.
      const receiver = addressFor("burner");
      await setCode(receiver, "0x61ffff5b600190038060035700");
      const terms = { sell: q.USD, buy: q.WETH, making: usd(2_100), taking: eth(1), extra: { unwrapWETH: true } };
      const burning = await post(auctionOf(q, alice, { ...atFloor, ...terms, receiver }));

      expect(await round()).to.equal(0);
      const fill = { signature: burning.body.signature, maxTakingAmount: eth(1) };
      expect((await q.auctions.withRunner(bob).fill(burning.order, fill)).receipt.gasUsed).to.be.above(1_200_000n);
    });

    it("goes on past an order that the pools cannot pay, or whose funds have gone", async () => {
      const gone = q.accounts[4];
      await fund(q.token18, gone, eth(100), q.approvals.address);
      const orders = [
        await post(auctionOf(q, gone, { ...atFloor, sell: q.DAI, making: eth(100), taking: usd(90) })),
        await post(auctionOf(q, alice, { taking: usd(2_100) })),
        await post(auctionOf(q, alice, atFloor)),
      ];
      await q.token18.connect(gone).transfer(bob, 1);

      expect(await round()).to.equal(1);
      expect(await Promise.all(orders.map(statusOf))).to.deep.equal(["open", "open", "filled"]);
    });
  });

  describe("with batch orders", () => {
    /** Alice asks 1,900 for 1 WETH, and Bob bids 2,100. */
    const ask = (terms = {}, owner = alice) => post(batchOf(q, owner, terms));
    const bid = (terms = {}, owner = bob) =>
      post(
        batchOf(q, owner, { sellToken: q.USD, buyToken: q.WETH, sellAmount: usd(2_100), buyAmount: eth(1), ...terms }),
      );
    const traded = () => moved([alice, q.WETH], [alice, q.USD], [bob, q.WETH], [bob, q.USD]);
    const partial = { partiallyFillable: true };

    // Where the amounts leave the price free it is halfway, in either token: 2,000, or 1,995 by the inverse.
    const halfway = (weth, dollars) => expect((dollars * eth(1)) / weth).to.be.within(usd(1_995) - 1n, usd(2_000));

    for (const partiallyFillable of [false, true])
      for (const [hers, his, fixedWeth, fixedDollars] of [
        [SELL, BUY, eth(1), undefined],
        [SELL, SELL, eth(1), partiallyFillable ? undefined : usd(2_100)],
        [BUY, BUY, partiallyFillable ? undefined : eth(1), usd(1_900)],
      ])
        it(`settles a ${hers} order against a ${his} order, ${partiallyFillable ? "partial" : "whole"}`, async () => {
          const first = await ask({ kind: hers, partiallyFillable });
          await bid({ kind: his, partiallyFillable });

          const [sold, dollars, weth, paid] = await traded();

          expect([sold, paid]).to.deep.equal([-weth, -dollars]);
          expect([weth, dollars]).to.deep.equal([fixedWeth ?? weth, fixedDollars ?? dollars]);
          if (!fixedWeth || !fixedDollars) halfway(weth, dollars);
          expect([await statusOf(first), await round()]).to.deep.equal(["filled", 0]);
        });

    it("fills a partial order from whole ones, the best bid first", async () => {
      const large = await ask({ ...partial, sellAmount: eth(3), buyAmount: usd(5_700) });
      const bids = [await bid({ kind: BUY, sellAmount: usd(1_900) }, carol), await bid({ kind: BUY })];

      expect(await round()).to.equal(1);
      expect(await Promise.all(bids.map(statusOf))).to.deep.equal(["open", "filled"]);
      expect(await moved([carol, q.WETH], [carol, q.USD])).to.deep.equal([eth(1), -usd(1_900)]);
      expect(await q.api.swapOrder(large.id)).to.include({ status: "open", remaining: eth(1) });
    });

    it("is not blocked by one owner's many whole orders that suit nobody", async () => {
      for (let count = 0; count < 101; count++) await bid({ sellAmount: usd(30), buyAmount: eth(0.01) }, carol);
      await ask();
      await bid();

      expect(await traded()).to.deep.equal([-eth(1), usd(2_100), eth(1), -usd(2_100)]);
    });

    it("charges each fee in proportion, and leaves none in the executor", async () => {
      await ask({ ...partial, sellAmount: eth(2), buyAmount: usd(4_000), feeAmount: eth(0.02) });
      await bid({ kind: BUY, sellAmount: usd(2_000), feeAmount: usd(5) });

      expect(await traded()).to.deep.equal([-eth(1.01), usd(2_000), eth(1), -usd(2_005)]);
    });

    it("pays ETH out of the other side's WETH, to the order's receiver", async () => {
      const receiver = addressFor("receiver");
      await ask();
      await bid({ buyToken: batch.BUY_ETH_ADDRESS, receiver });

      const changes = await moved([alice, q.WETH], [alice, q.USD], [receiver, ZeroAddress], [bob, q.WETH]);
      expect(changes).to.deep.equal([-eth(1), usd(2_100), eth(1), 0n]);
    });

    it("trades no more than an owner can still pay, fee included", async () => {
      const owner = q.accounts[5];
      await fund(q.token6, owner, usd(2_020), q.approvals.address);
      await bid({ ...partial, sellAmount: usd(2_000), feeAmount: usd(20) }, owner);
      await q.token6.connect(owner).transfer(bob, usd(1_515));
      await ask({ ...partial, buyAmount: usd(2_000) });

      expect(await moved([owner, q.USD], [owner, q.WETH])).to.deep.equal([-usd(505), eth(0.25)]);
    });

    it("leaves limits that do not meet, whole orders that do not fit, and one owner's own orders", async () => {
      await ask();
      await bid({ ...partial, sellAmount: usd(1_900) - 1n });
      await bid({ kind: BUY, sellAmount: usd(4_200), buyAmount: eth(2) });
      await bid({}, alice);

      expect(await round()).to.equal(0);
    });

    it("goes on to the next bid when the best has lost its signature", async () => {
      await ask();
      const signature = { scheme: batch.SigningScheme.PRESIGN, data: carol.address };
      const terms = { sellToken: q.USD, buyToken: q.WETH, sellAmount: usd(2_200), buyAmount: eth(1), signature };
      const revoked = await batchOf(q, carol, terms);
      await q.batches.withRunner(carol).preSign(revoked.id);
      await post(revoked);
      await q.batches.withRunner(carol).preSign(revoked.id, false);
      const next = await bid();

      expect([(await round()) + (await round()), await statusOf(next)]).to.deep.equal([1, "filled"]);
    });

    it("looks past 50 better orders whose funds have gone", async () => {
      const owner = q.accounts[6];
      await fund(q.token6, owner, usd(3), q.approvals.address);
      for (let i = 0; i < 50; i++) await bid({ sellAmount: usd(3), buyAmount: eth(0.001) }, owner);
      await q.token6.connect(owner).transfer(bob, usd(3));
      await ask();
      await bid();

      expect(await traded()).to.deep.equal([-eth(1), usd(2_100), eth(1), -usd(2_100)]);
    });

    it("settles only while it is a solver", async () => {
      await ask();
      await bid();

      await q.batches.contract.setSolver(wallet, false);
      expect(await round()).to.equal(0);
      await q.batches.contract.setSolver(wallet, true);
      expect(await round()).to.equal(1);
    });

    it("does neither job unless SBET_KEEPER_JOBS has swap", async () => {
      await ask();
      await bid();
      await post(auctionOf(q, alice, { taking: usd(1_000) }));

      for (const [SBET_KEEPER_JOBS, sent] of Object.entries({ "match,result,payout": 0, swap: 2 })) {
        await keeper.resign();
        keeper = await keeperWith({ SBET_KEEPER_JOBS });
        expect(await round()).to.equal(sent);
      }
      expect(() => readConfig({ ...q.settings, SBET_KEEPER_JOBS: "solve" })).to.throw("SBET_KEEPER_JOBS");
    });
  });
});
