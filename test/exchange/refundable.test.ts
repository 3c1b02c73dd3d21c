import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { id, ZeroHash } from "ethers";
import { BetSide, MAX_PRICE, packOrder, resolverMatchId, TradeStatus } from "../../sdk";
import { atSecond, secondOf } from "../support/chain";
import { deployed } from "../support/deployed";
import { price, setUpExchange, START } from "../support/exchange";
import { long, short } from "../support/orders";

const HALF = MAX_PRICE / 2n;

async function setUp() {
  const f = await setUpExchange({ refundable: true });
  const { sbet, token, matchId, alice, bob, carol, dave } = f;
  const people = [alice, bob, carol, dave];
  return {
    ...f,
    netOf: (account) => sbet.netPaid(matchId, token, account),
    finish: (finalPrice, share) => sbet.finalizeWithRefund(ZeroHash, finalPrice, share),
    /** What each of the four has gained, once it has been pushed its payout. */
    async gains() {
      await sbet.claimFor(matchId, token, people);
      return Promise.all(people.map(async (account) => (await token.balanceOf(account)) - START));
    },
  };
}

/** Alice stakes 20 for +100 against Bob's 80, and then sells it all to Carol for 90. */
async function soldOn() {
  const f = await setUp();
  await f.take(f.bob, 80, await f.order(f.alice, long(0.2, 20)));
  await f.take(f.alice, 10, await f.order(f.carol, long(0.9, 90)));
  return f;
}

/** The preview must agree with what is then sent. */
async function takeAsPreviewed({ exchange, take }, taker, amount, order) {
  const { size, stake, fee, freed } = await exchange.withRunner(taker).previewTrade({ orders: [order], amount });
  const outcome = await take(taker, amount, order);
  expect(outcome).to.include({ size, stake, fee, freed });
  return outcome;
}

describe("A refundable match", () => {
  describe("on closing", () => {
    it("gives back the stake at once, and holds the profit", async () => {
      const { token, sbet, matchId, alice, bob, carol, netOf, positionOf } = await soldOn();

      expect(await token.balanceOf(alice)).to.equal(START);
      expect(await Promise.all([alice, bob, carol].map(netOf))).to.deep.equal([-70n, 80n, 90n]);
      expect(await token.balanceOf(sbet)).to.equal(170);
      expect(await positionOf(alice)).to.equal(0);
      expect(await sbet.hasOpenPosition(matchId, alice, token)).to.equal(true);
      expect(await sbet.getPositionValue(matchId, alice, token, 0)).to.equal(70);
    });

    it("holds a loss too, which a void returns", async () => {
      const { take, order, alice, bob, carol, token, finish, gains } = await setUp();
      await take(bob, 20, await order(alice, long(0.8, 80)));
      await take(alice, 70, await order(carol, long(0.3, 30)));
      expect(await token.balanceOf(alice)).to.equal(START - 50n);

      await finish(HALF, MAX_PRICE);

      expect(await gains()).to.deep.equal([0n, 0n, 0n, 0n]);
    });

    it("leaves a plain match with no net, and pays its profit at once", async () => {
      const { take, order, alice, bob, carol, token, sbet, matchId } = await setUpExchange();
      await take(bob, 80, await order(alice, long(0.2, 20)));
      await take(alice, 10, await order(carol, long(0.9, 90)));

      expect(await token.balanceOf(alice)).to.equal(START + 70n);
      for (const account of [alice, bob, carol]) expect(await sbet.netPaid(matchId, token, account)).to.equal(0);
    });
  });

  describe("on settlement", () => {
    for (const [what, finalPrice, share, expected] of [
      ["returns every stake on a void", HALF, MAX_PRICE, [0n, 0n, 0n]],
      ["pays the profit that waited when the long side wins", MAX_PRICE, 0n, [70n, -80n, 10n]],
      ["pays the same profit when the short side wins", 0n, 0n, [70n, 20n, -90n]],
      ["pays half of each on a quarter line", MAX_PRICE, HALF, [35n, -40n, 5n]],
      // A third of a void and two thirds of a win: 46.67, 26.67 and 96.67, against stakes of 0, 80 and 90.
      ["rounds a mix down", MAX_PRICE, MAX_PRICE / 3n, [46n, -54n, 6n]],
    ] as const)
      it(what, async () => {
        const { exchange, token, matchId, alice, bob, carol, finish, gains } = await soldOn();
        await finish(finalPrice, share);
        const query = await deployed("SBETQuery");
        const payouts = [0n, 80n, 90n].map((stake, at) => stake + expected[at]);

        for (const [at, { address }] of [alice, bob, carol].entries()) {
          expect(await query.getPotentialPayoff(matchId, token, address)).to.deep.equal([payouts[at], true]);
          expect((await exchange.listWinnings(address))[0]?.payout ?? 0n).to.equal(payouts[at]);
        }
        expect(await query.getRefundTerms(matchId)).to.deep.equal([true, share]);
        expect(await gains()).to.deep.equal([...expected, 0n]);
      });

    for (const way of ["claim", "claimMulti", "batchClaimPositions"])
      it(`pays an account that has only a net through ${way}, once`, async () => {
        const { sbet, token, matchId, alice, netOf } = await soldOn();
        await sbet.finalizeAsResolver(ZeroHash, 0);
        const args = {
          claim: [matchId, token],
          claimMulti: [matchId, [token.target]],
          batchClaimPositions: [[matchId], [token]],
        }[way];

        await expect(sbet.connect(alice)[way](...args)).to.changeTokenBalance(token, alice, 70);

        expect(await netOf(alice)).to.equal(0);
        await expect(sbet.connect(alice)[way](...args)).to.be.revertedWithCustomError(sbet, "NoPositionToClaim");
      });

    it("gives a wash trade nothing on a void", async () => {
      const { take, order, alice, bob, carol, dave, finish, gains, token } = await setUp();
      await take(dave, 600, await order(carol));
      await take(bob, 9_900, await order(alice, long(0.01, 100)));
      await take(bob, 9_900, await order(alice, short(0.99, 100)));
      expect(await token.balanceOf(alice)).to.equal(START);

      await finish(HALF, MAX_PRICE);

      expect(await gains()).to.deep.equal([0n, 0n, 0n, 0n]);
    });

    it("refunds a gift to its recipient, and a spread to the orders, but no fee", async () => {
      const { treasury, takeWith, cross, order, alice, bob, carol, dave, finish, gains } = await setUp();
      await treasury.setProtocolFeeBps(100);
      await takeWith(bob, 606, [await order(alice)], { recipient: carol });
      // Alice's 700 and Bob's 400 buy a payout of 1,000. The 100 that is over waits for Dave, who pays the fee of 7.
      await cross(dave, await order(alice, short(0.3, 700)), await order(bob));

      await finish(HALF, MAX_PRICE);

      expect(await gains()).to.deep.equal([0n, -606n, 600n, -7n]);
    });

    for (const [name, price, share, gain] of [
      ["nothing on a void", HALF, MAX_PRICE, 0n],
      ["half of the stake on a half refund", 0, HALF, 250n],
      ["the stake on a win", 0, 0, 500n],
      ["a loss on a loss", MAX_PRICE, 0, -500n],
    ])
      it(`gives a matcher who signs the other order at an absurd price ${name}, as a trade would`, async () => {
        const { cross, order, alice, bob, finish, gains } = await setUp();
        await cross(bob, await order(alice, long(0.5, 500)), await order(bob, short(0.001, 999)));

        await finish(price, share);

        expect((await gains()).slice(0, 2)).to.deep.equal([-gain, gain]);
      });

    it("keeps a matcher's spread for the result, where the SDK finds it", async () => {
      const { sbet, exchange, matchId, token, cross, order, alice, bob, dave } = await setUp();
      const crossed = cross(dave, await order(alice, short(0.3, 700)), await order(bob));
      await expect(crossed).to.emit(sbet, "SpreadBooked").withArgs(dave, matchId, token, 100, 0);
      await expect(crossed).to.changeTokenBalance(token, dave, 0);

      await sbet.finalizeWithRefund(ZeroHash, 0, 0);

      expect((await exchange.listWinnings(dave.address)).map(({ payout }) => payout)).to.deep.equal([100n]);
    });

    it("is a tie when it is wholly refunded, whatever the price", async () => {
      const { sbet, matchId, finish } = await setUp();

      await expect(finish(MAX_PRICE, MAX_PRICE)).to.emit(sbet, "MatchRefunded").withArgs(matchId, MAX_PRICE);

      expect(await sbet.getMatchWinner(matchId)).to.equal(BetSide.None);
    });
  });

  describe("with an empty wallet", () => {
    it("lets a maker and a taker stake the profit that waits, and no more", async () => {
      const f = await soldOn();
      const { alice, dave, order, setFunds, netOf, matchId, token } = f;
      await setFunds(alice, 0n);

      expect(await takeAsPreviewed(f, alice, 30, await order(dave))).to.include({ stake: 30n, freed: 30n });
      const offer = await order(alice, short(0.6, 400));
      const [state] = await (await deployed("SBETQuery")).getOrderStates(matchId, token, [packOrder(offer)]);
      const { fills } = await takeAsPreviewed(f, dave, 600, offer);

      expect([state.fillable, fills[0].makerStake, await netOf(alice)]).to.deep.equal([40n, 40n, 0n]);
    });

    it("pays a fee out of the stake that comes back, and never out of profit that waits", async () => {
      const f = await setUp();
      const { alice, bob, carol, order, take, setFunds, treasury, token } = f;
      await take(bob, 990, await order(alice, long(0.01, 10)));
      await treasury.setProtocolFeeBps(1_000);
      await setFunds(alice, 0n);
      const offer = await order(carol, long(0.5, 500));

      // Her 10 pays the fee on a stake of 100, which closes 200 of her 1,000.
      expect(await takeAsPreviewed(f, alice, 550, offer)).to.include({ size: 200n, fee: 10n, freed: 110n });
      expect((await takeAsPreviewed(f, alice, 550, offer)).statuses).to.deep.equal([TradeStatus.TAKER_NO_BALANCE]);
      expect(await token.balanceOf(alice)).to.equal(0);
    });

    it("lets a left order pay a spread out of what it closes", async () => {
      const { exchange, alice, bob, carol, dave, order, take, cross, setFunds, positionOf, token } = await setUp();
      await take(bob, 990, await order(alice, long(0.01, 10)));
      await setFunds(alice, 0n);
      const [left, right] = [await order(alice, short(0.4, 600)), await order(carol, long(0.5, 500))];

      // She closes 1,000 for a stake of 600, and gets back the 10 that she paid in.
      expect((await exchange.withRunner(dave).previewMatch(left, [right])).size).to.equal(1_000n);
      await expect(cross(dave, left, right)).to.changeTokenBalances(token, [dave, alice], [0, 10]);
      expect(await positionOf(alice)).to.equal(0);
    });
  });

  describe("on being rescheduled", () => {
    it("keeps its stakes, voids the orders so far, and trades until the new time", async () => {
      const { sbet, matchId, alice, bob, order, take, bet, positionOf } = await setUp();
      await bet();
      const [early, closesAt] = [await order(alice), (await time.latest()) + 1_000];

      const moved = sbet.rescheduleAsResolver(ZeroHash, closesAt);

      await expect(moved)
        .to.emit(sbet, "MatchRescheduled")
        .withArgs(matchId, closesAt, await secondOf(moved));
      expect((await take(bob, 600, early)).statuses).to.deep.equal([TradeStatus.ORDER_CANCELLED]);
      const later = await order(alice, { acceptOwnerTerms: false });
      await atSecond(closesAt - 1);
      await take(bob, 300, later);
      await expect(take(bob, 300, later)).to.be.revertedWithCustomError(sbet, "MatchClosed");
      expect(await positionOf(alice)).to.equal(1_500);
    });

    it("closes now for a time that has passed, and can open again", async () => {
      const { sbet, matchId, bet } = await setUp();

      const now = await secondOf(sbet.rescheduleAsResolver(ZeroHash, 0));

      expect((await sbet.getMatchState(matchId)).closesAt).to.equal(now);
      await expect(bet()).to.be.revertedWithCustomError(sbet, "MatchClosed");
      await sbet.rescheduleAsResolver(ZeroHash, now + 1_000);
      expect((await bet()).size).to.equal(1_000n);
    });
  });

  describe("refuses", () => {
    it("anyone but its resolver, the exchange's owner included", async () => {
      const { sbet, owner, stranger } = await setUp();
      const key = id("another's");
      await sbet.connect(stranger).openRefundable(key, (await time.latest()) + 1_000);

      for (const [caller, other] of [
        [stranger, ZeroHash],
        [owner, key],
      ] as const) {
        const asked = sbet.connect(caller);
        await expect(asked.finalizeWithRefund(other, 0, MAX_PRICE)).to.be.revertedWithCustomError(
          sbet,
          "InvalidMatchId",
        );
        await expect(asked.rescheduleAsResolver(other, 0)).to.be.revertedWithCustomError(sbet, "InvalidMatchId");
      }
      await expect(
        sbet.configureRecovery(resolverMatchId(stranger.address, key), 2 ** 39, 0),
      ).to.be.revertedWithCustomError(sbet, "InvalidMatchId");
    });

    it("figures out of range, a second opening, and any change once it is final", async () => {
      const { sbet, finish } = await setUp();
      const refused = (call, error) => expect(call).to.be.revertedWithCustomError(sbet, error);

      await refused(finish(0, MAX_PRICE + 1n), "InvalidRefundShare");
      await refused(finish(MAX_PRICE + 1n, 0), "BadFinalPrice");
      await refused(sbet.rescheduleAsResolver(ZeroHash, 2 ** 40), "InvalidClosingTime");
      await refused(sbet.openAsResolver(ZeroHash, 2 ** 39), "MatchAlreadyOpen");
      await expect(finish(price(0.3), 0)).not.to.emit(sbet, "MatchRefunded");
      await refused(finish(0, MAX_PRICE), "MatchAlreadyFinalized");
      await refused(sbet.rescheduleAsResolver(ZeroHash, 2 ** 39), "MatchAlreadyFinalized");
    });

    it("to be made out of a plain match", async () => {
      const { sbet } = await setUpExchange();
      await sbet.openAsResolver(ZeroHash, 2 ** 39);

      await expect(sbet.openRefundable(ZeroHash, 2 ** 39)).to.be.revertedWithCustomError(sbet, "MatchAlreadyOpen");
      await expect(sbet.finalizeWithRefund(ZeroHash, 0, 1)).to.be.revertedWithCustomError(sbet, "NotRefundable");
    });
  });
});
