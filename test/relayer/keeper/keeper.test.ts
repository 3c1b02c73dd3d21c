import { setBalance, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther, toQuantity, Wallet } from "ethers";
import hre from "hardhat";
import { createKeeper } from "../../../relayer/src/parts";
import { Lease } from "../../../relayer/src/store/lease";
import { DAY } from "../../../scripts/time";
import { MarketStatus, MAX_PRICE } from "../../../sdk";
import { long, short } from "../../support/orders";
import { eventually, POSTGRES } from "../../support/relayer";
import { health, metric, openBets } from "../../support/relayerBets";

describe("the relayer's keeper", () => {
  const wallet = Wallet.createRandom();
  let stack, relayer, alice, bob;

  const sent = () => hre.ethers.provider.getTransactionCount(wallet.address);
  const balance = ({ address }) => stack.token6.balanceOf(address);

  async function listed(details) {
    const match = await stack.newMatch(details);
    await relayer.sync();
    await relayer.api.listMatch(match);
    return match;
  }

  /** Alice is long at `bid` and Bob short at 0.5, each for a payout of 1,000,000. */
  async function cross(match, bid, seller = bob) {
    await relayer.api.postOrder(await stack.order(alice, match, long(bid, Math.round(bid * 1e6))));
    await relayer.api.postOrder(await stack.order(seller, match, short(0.5, 500_000)));
  }

  const positionOf = (account, { matchId }) => stack.exchange.contract.getPositionDirect(matchId, stack.token, account);

  before(async () => {
    stack = await openBets();
    ({ alice, bob } = stack);
    await stack.treasury.setProtocolFeeBps(100);
    await setBalance(wallet.address, parseEther("10"));
    relayer = await stack.start();
  });
  after(() => stack.close());

  describe("round by round", () => {
    let keeper;
    const round = () => relayer.sync().then(() => keeper.work());

    before(() => (keeper = createKeeper(relayer.parts, wallet.privateKey)).renew());
    after(() => keeper.resign());

    it("leaves a spread below the fee, and one maker's own orders", async () => {
      // The spread is 5,000, and the fee 1% of 505,000.
      await cross(await listed("Thin"), 0.505);
      await cross(await listed("Own"), 0.6, alice);

      await round();

      expect(await sent()).to.equal(0);
      expect(await metric(relayer, "sbet_keeper_jobs_total")).to.equal(0);
    });

    it("matches crossed orders, and earns the spread less the fee", async () => {
      const match = await listed("Wide");
      await cross(match, 0.506);

      await round();

      expect([await positionOf(alice, match), await positionOf(bob, match)]).to.deep.equal([1_000_000n, -1_000_000n]);
      expect(await balance(wallet)).to.equal(6_000 - 5_060);
      expect(await relayer.api.book(match.matchId)).to.deep.include({ long: [], short: [] });
    });

    it("executes a match's result once it is due, and pays the winner", async () => {
      const match = await listed("Graded");
      await stack.take(bob, await stack.order(alice, match), 700_000);
      await stack.grade(match, MAX_PRICE);
      const [count, held] = [await sent(), await balance(alice)];
      await time.increase(DAY - 600);
      await round();
      expect(await sent()).to.equal(count);

      await time.increase(600);
      await round();

      expect(await balance(alice)).to.equal(held + 1_000_000n);
      expect(await sent()).to.equal(count + 2);
    });

    it("finalizes a market after its window, and pays its winners on the AMM and the book", async () => {
      const market = await stack.newMarket();
      await stack.buy(alice, market, 0, 10);
      await stack.buy(bob, market, 1, 5);
      await stack.take(alice, await stack.order(bob, market.outcomes[0]), 700_000);
      await time.increase(DAY);
      await stack.answer(market, 0);
      const [count, held] = [await sent(), [await balance(alice), await balance(bob)]];
      await round();
      expect(await sent()).to.equal(count);

      // New blocks make it read neither that market again, nor one with no answer.
      await stack.newMarket();
      await relayer.sync();
      const [{ markets }, read] = [relayer.parts.chain, []];
      markets.get = (marketId) => (read.push(marketId), stack.markets.get(marketId));
      await time.increase(60);
      await round();
      delete markets.get;
      expect(read).to.be.empty;

      await time.increase(market.disputeWindow + 1n);
      await round();
      await round();

      expect(await stack.markets.get(market.marketId)).to.include({ status: MarketStatus.Resolved });
      expect([await balance(alice), await balance(bob)]).to.deep.equal([held[0] + 10_000_000n, held[1] + 1_000_000n]);
      expect(await sent()).to.equal(count + 3);
    });

    it("shows no answer for an unanswered market with the council, and pays its even void", async () => {
      const { markets, token } = stack;
      const terms = { question: "Snow?", outcomes: ["Yes", "No"], token, graders: [bob.address], quorum: 1 };
      const resolutionTime = (await time.latest()) + DAY;
      const market = await markets.create({ ...terms, resolutionTime, liquidity: 100_000_000, voidRule: "even" });
      const { marketId } = market;
      await stack.buy(alice, market, 1, 10);
      await time.increase(DAY);
      await markets.dispute(marketId, "Silence");
      await round();
      const listed = (await relayer.api.markets()).items.find((item) => item.marketId === marketId);
      expect(listed).to.include({ status: MarketStatus.Disputed }).and.not.have.property("winningOutcome");
      const held = await balance(alice);

      await markets.submitVoid(marketId, [await markets.signVoid(marketId)]);
      await round();

      expect(await balance(alice)).to.equal(held + 5_000_000n);
    });
  });

  describe("with a stuck transaction", () => {
    const node = hre.network.provider;
    const GWEI = 10n ** 9n;
    let keeper;

    beforeEach(async () => {
      const config = { ...relayer.parts.config, SBET_STUCK_MS: 100 };
      await (keeper = createKeeper({ ...relayer.parts, config }, wallet.privateKey)).renew();
    });
    afterEach(async () => {
      await node.send("evm_setAutomine", [true]);
      await node.send("hardhat_setNextBlockBaseFeePerGas", ["0x1"]);
      await node.send("evm_mine");
      await keeper.resign();
    });

    /** Mines blocks whose base fee is far above what was offered, until the match is made. */
    const expectMatched = (match) =>
      eventually(async () => {
        await node.send("hardhat_setNextBlockBaseFeePerGas", [toQuantity(100n * GWEI)]);
        await node.send("evm_mine");
        await relayer.sync();
        await keeper.work();
        expect(await positionOf(alice, match)).to.equal(1_000_000);
      });

    it("sends its own again for a higher fee", async () => {
      const [match, count] = [await listed("Underpriced"), await sent()];
      await cross(match, 0.6);
      await node.send("evm_setAutomine", [false]);
      await keeper.work();

      await expectMatched(match);

      expect(await sent()).to.equal(count + 1);
    });

    it("clears one from before a restart, and goes on", async () => {
      const match = await listed("Behind a stranger");
      await cross(match, 0.6);
      await node.send("evm_setAutomine", [false]);
      const cheap = { to: alice.address, value: 1, maxFeePerGas: GWEI, maxPriorityFeePerGas: GWEI };
      const { hash } = await wallet.connect(hre.ethers.provider).sendTransaction(cheap);

      await expectMatched(match);

      expect(await hre.ethers.provider.getTransactionReceipt(hash)).to.equal(null);
    });
  });

  describe("among instances", () => {
    it("gives a lease to one holder at a time, until it is released or lapses", async () => {
      const leases = [1, 2, 3].map(() => new Lease(relayer.parts.db, "job", 600_000));
      const held = await Promise.all(leases.map((lease) => lease.hold()));
      expect(held.filter(Boolean)).to.have.length(1);
      const [holder, other] = [true, false].map((value) => leases[held.indexOf(value)]);

      await other.release();
      expect([await other.hold(), await holder.hold()]).to.deep.equal([false, true]);

      await holder.release();
      expect(await new Lease(relayer.parts.db, "job", 100).hold()).to.equal(true);
      await eventually(async () => expect(await other.hold()).to.equal(true));
      expect(await holder.hold()).to.equal(false);
    });

    it("keeps in one instance at a time, and another takes over when that stops", async () => {
      const settings = { SBET_KEEPER_KEY: wallet.privateKey, SBET_KEEPER_LEASE_MS: "3000" };
      const first = await stack.start(settings);
      await eventually(async () => expect(await health(first)).to.include({ keeper: "active" }));
      // PGlite serves one instance, so there the standby is a bare keeper on the same store.
      relayer = POSTGRES ? await stack.start(settings) : first;
      const standby = POSTGRES ? relayer.parts.keeper : createKeeper(first.parts, wallet.privateKey);
      await standby.renew();
      expect(standby.isActive).to.equal(false);

      const [count, early] = [await sent(), await listed("Before the takeover")];
      await cross(early, 0.6);
      await standby.work();
      await eventually(async () => expect(await metric(first, 'sbet_keeper_jobs_total{kind="match"')).to.equal(1));
      expect(await sent()).to.equal(count + 1);

      if (POSTGRES) {
        expect(await health(relayer)).to.include({ keeper: "standby" });
        await first.stop();
      } else {
        await eventually(async () => {
          await first.parts.keeper.resign();
          await standby.renew();
          expect(standby.isActive).to.equal(true);
        });
      }
      const late = await listed("After the takeover");
      await cross(late, 0.6);
      if (!POSTGRES) await standby.work();

      await eventually(async () => expect(await positionOf(alice, late)).to.equal(1_000_000));
      expect([first.parts.keeper.isActive, standby.isActive]).to.deep.equal([false, true]);
      expect(await sent()).to.equal(count + 2);
    });
  });
});
