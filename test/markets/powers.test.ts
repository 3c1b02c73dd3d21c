import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { fund } from "../../scripts/local/deployment";
import { Direction, MarketStatus, packOrder, toCompact } from "../../sdk";
import { atSecond, secondOf } from "../support/chain";
import { price } from "../support/exchange";
import { BOND, COST, setUpMarkets, usd } from "../support/markets";
import { DAY, reads } from "../support/modules";

describe("Who can void a market", () => {
  let f, market, refuses;
  beforeEach(async () => {
    f = await setUpMarkets();
    ({ market, refuses } = f);
  });
  const deadline = async () => Number((await market.getResolutionTerms(0)).deadline);
  const signVoid = (signers, marketId = 0) =>
    Promise.all(
      signers.map(async (signer) =>
        toCompact(
          await signer.signTypedData(
            f.markets.domain,
            { MarketVoid: [{ name: "marketId", type: "uint256" }] },
            { marketId },
          ),
        ),
      ),
    );

  describe("the owner", () => {
    it("cannot take 450 of Alice's 950 on the order book, before the answer or after it", async () => {
      const { exchange, token, alice, owner } = f;
      await f.create();
      const matchId = await market.getOutcomeMatchId(0, 0);
      for (const bettor of [alice, owner]) await fund(token, bettor, 1_000n, exchange.address);
      const terms = { matchId, token: token.target, amount: 950, price: price(0.95), direction: Direction.Long };
      await exchange.contract.trade(50, 0, matchId, token, [
        packOrder(await exchange.withRunner(alice).makeOrder(terms)),
      ]);

      await refuses(market.voidMarket(0), "VoidNeedsCouncil");
      await f.answer(0);
      await refuses(market.voidMarket(0), "VoidNeedsCouncil");
      await time.increase(DAY + 1);
      await refuses(market.voidMarket(0), "MarketAlreadyResolved");
      await refuses(market.voidByCouncil(0, []), "MarketAlreadyResolved");

      await market.finalizeResolution(0);
      await f.pays(exchange.contract.connect(alice).claim(matchId, token), alice, 1_000);
    });

    it("can void only while that gives every trader, and the seed, its own money back", async () => {
      await market.setDisputeCouncil(f.carol);
      await f.open();
      await f.buy(f.alice, 0, 100);
      await market.voidMarket.staticCall(0);

      await f.buy(f.bob, 0, 100);
      await f.sell(f.alice, 0, 100);
      await refuses(market.voidMarket(0), "VoidNeedsCouncil");
    });

    it("cannot undo its lost bet at the AMM once trading has closed", async () => {
      await market.setDisputeCouncil(f.carol);
      await f.open();
      await f.buy(f.alice, 0, 100);
      await atSecond(f.closesAt);
      await refuses(market.voidMarket(0), "VoidNeedsCouncil");
    });
  });

  describe("the council", () => {
    it("voids by its signatures, and returns a dispute's bond", async () => {
      const { alice, bob, carol, stranger } = f;
      await market.setDisputeCouncilMembers([bob, carol], 2);
      await f.open();
      await f.buy(alice, 0, 100);
      await f.answer(1);
      await f.dispute();
      await refuses(market.voidMarket(0), "VoidNeedsCouncil");
      await refuses(market.voidByCouncil(0, []), "InsufficientSignatures");
      await refuses(market.voidByCouncil(0, await signVoid([bob, stranger])), "InvalidDisputeCouncilSig");
      await refuses(market.voidByCouncil(0, await signVoid([bob, carol], 1)), "InvalidDisputeCouncilSig");

      const voided = market.connect(stranger).voidByCouncil(0, await signVoid([bob, carol]));
      await expect(voided).to.changeEtherBalance(alice, BOND);
      await f.pays(f.redeem(alice), alice, COST);
    });
  });

  describe("a grader who stays silent", () => {
    it("cannot save its seed: the winner goes to the council, and gets the bond back", async () => {
      const { alice, creator } = f;
      await f.open({ graders: [creator.address], graderQuorum: 1, graderFee: 9 });
      await f.buy(alice, 0, 100);
      await atSecond(f.closesAt - 1);
      await refuses(f.dispute(), "MarketNotResolutionPending");
      await f.dispute();
      await time.increaseTo(f.expiresAt + 1);
      await refuses(market.connect(creator).voidMarket(0), "MarketNotExpired");

      const verdict = market.resolveDispute(0, 0, []);
      await expect(verdict).to.changeEtherBalance(alice, BOND);
      await f.pays(verdict, creator, 9);
      await f.pays(f.redeem(alice), alice, usd(100));
    });

    it("leaves a day to answer or to call on the council, however soon the market expires", async () => {
      await f.create({ expiryTime: f.closesAt + 1 });
      expect(await deadline()).to.equal(f.closesAt + DAY);
      await time.increaseTo(f.closesAt + DAY - 10);
      await refuses(market.connect(f.bob).voidMarket(0), "MarketNotExpired");
      await market.disputeResolution.staticCall(0, "", { value: BOND });
      await f.answer(0);
      await reads(f.status(), MarketStatus.ResolutionPending);
    });
  });

  describe("a referral", () => {
    it("ends with the graders' answer, which returns the bond and can be disputed like any other", async () => {
      await f.create({ graderFee: 10 });
      await time.increaseTo(f.closesAt);
      await f.dispute();
      await expect(f.answer(1)).to.changeEtherBalance(f.alice, BOND);
      await reads(f.status(), MarketStatus.ResolutionPending);
      await f.dispute();
      await refuses(f.answer(0), "MarketNotActive");

      const verdict = market.resolveDispute(0, 1, []);
      await f.pays(verdict, f.graders[0], 5);
      await expect(verdict).to.changeEtherBalance(f.alice, 0);
    });

    it("does not bring the expiry forward", async () => {
      await f.create({ expiryTime: f.closesAt + 100 * DAY });
      await time.increaseTo(f.closesAt);
      await f.dispute();
      expect(await deadline()).to.equal(f.closesAt + 100 * DAY);
    });
  });

  describe("a pause", () => {
    it("stops answers and the clock for 30 days, renewed or not, and trades for as long as it lasts", async () => {
      await f.open({ resolutionTime: f.closesAt, expiryTime: f.closesAt + 100 * DAY });
      await time.increaseTo(f.closesAt);
      const before = await deadline();
      const start = await secondOf(market.pause());
      await atSecond(start + 30 * DAY - 1);
      await refuses(f.answer(0), "EnforcedPause");
      await time.increase(DAY);
      await market.unpause();
      await market.pause();
      await time.increase(DAY);
      expect(await deadline()).to.equal(before + 30 * DAY);
      await refuses(f.create({ resolutionTime: before, expiryTime: before + 1 }), "EnforcedPause");

      await f.settle(0);
      await reads(f.status(), MarketStatus.Resolved);
    });

    it("puts an expiry off by 30 days in all, however many there have been", async () => {
      const resolutionTime = f.closesAt + 300 * DAY;
      await f.create({ resolutionTime, expiryTime: resolutionTime + DAY });
      for (let round = 0; round < 3; round++) {
        await market.pause();
        await time.increase(30 * DAY);
        await market.unpause();
        await time.increase(60 * DAY);
      }
      expect(await deadline()).to.equal(resolutionTime + 31 * DAY);
    });

    it("cannot be put around a dispute a second time, to run its window out", async () => {
      await f.create();
      await f.answer(0);
      await market.pause();
      await refuses(f.dispute(), "EnforcedPause");
      await market.unpause();
      await market.pause();
      await f.dispute();
      await reads(f.status(), MarketStatus.Disputed);
    });
  });
});
