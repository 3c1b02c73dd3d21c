import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroHash } from "ethers";
import hre from "hardhat";
import { DAY } from "../../scripts/time";
import { computeEventId, Sports, toCompact, TradeStatus } from "../../sdk";
import { atSecond, stub, times } from "../support/chain";
import { failureOf } from "../support/errors";
import { START } from "../support/exchange";
import { long } from "../support/orders";
import { setUpSports } from "../support/sports";

const [VOID, SCORE] = [{ kind: "void" }, { kind: "score", home: 2, away: 1 }];
const refused = async (action, errorName) => expect(await failureOf(action)).to.include({ errorName });
const totals = (count, from = 1) => times(count, (index) => ({ kind: "over", points: from + index }));

async function setUp(params = {}) {
  const f = await setUpSports();
  const event = await f.list(params);
  const [{ matchId }] = event.lines;
  return {
    ...f,
    ...{ event, eventId: event.eventId, matchId, startsAt: Number(event.startsAt) },
    /** Alice stakes 900 on the home team, and Bob 100 against it. */
    bet: async () => f.take(f.bob, 100, await f.order(f.alice, { matchId, ...long(0.9, 900) })),
    statusOf: async () => (await f.sports.get(event.eventId)).status,
    async gains() {
      await f.sbet.claimFor(matchId, f.token, [f.alice, f.bob]);
      return Promise.all([f.alice, f.bob].map(async (account) => (await f.token.balanceOf(account)) - START));
    },
  };
}

describe("SportsResolver", () => {
  describe("listing", () => {
    it("opens each line as a refundable match until kick-off, under an id that commits to the terms", async () => {
      const { resolver, sbet, event, owner, graders } = await setUp({ lines: [{ kind: "handicap", points: -0.75 }] });

      expect(event).to.deep.include({ status: "open", home: "Alderwick Town", lister: owner.address, window: 3_600n });
      expect(event).to.deep.include({
        graders: graders.map(({ address }) => address),
        deadline: event.startsAt + BigInt(14 * DAY),
      });
      expect(await resolver.computeEventId(owner, event)).to.equal(event.eventId);
      expect(await resolver.lineMatchId(event.eventId, { kind: 5, quarters: -3 })).to.equal(event.lines[0].matchId);
      expect((await sbet.getMatchState(event.lines[0].matchId)).toObject()).to.include({
        closesAt: event.startsAt,
        committed: true,
      });

      const changes = {
        ...{ lister: graders[0].address, sport: "hockey", league: "Cup", home: "Redbrook", away: "Eastfen" },
        ...{ firstStartsAt: event.startsAt + 1n, graders: event.graders.slice(1), quorum: 3n, window: 600n },
      };
      const ids = Object.entries(changes).map(([field, value]) => computeEventId({ ...event, [field]: value }));
      expect(new Set([event.eventId, ...ids]).size).to.equal(10);
    });

    it("refuses terms that are out of bounds, and takes those at the bounds", async () => {
      const { resolver, event, startsAt } = await setUp();
      const list = (changes, deadline = startsAt + DAY, lines = [{ kind: 0, quarters: 0 }]) =>
        resolver.listEvent({ ...event, league: "Cup", ...changes }, deadline, lines);
      const expectRefusal = (call, error) => expect(call).to.be.revertedWithCustomError(resolver, error);

      await expectRefusal(list({ league: event.league }), "EventAlreadyListed");
      for (const text of [
        { home: "" },
        { away: "" },
        ...["sport", "league", "home", "away"].map((field) => ({ [field]: "x".repeat(129) })),
      ])
        await expectRefusal(list(text), "InvalidEventText");
      for (const quorum of [0, 4]) await expectRefusal(list({ quorum }), "InvalidGraderQuorum");
      for (const window of [599, 7 * DAY + 1]) await expectRefusal(list({ window }), "InvalidCorrectionWindow");
      for (const deadline of [startsAt + DAY - 1, startsAt + 365 * DAY + 1])
        await expectRefusal(list({}, deadline), "InvalidEventDeadline");
      await expectRefusal(list({ firstStartsAt: await time.latest() }), "EventNotTrading");
      for (const line of [
        { kind: 0, quarters: 1 },
        { kind: 4, quarters: 0 },
      ])
        await expectRefusal(list({}, undefined, [line]), "InvalidLine");

      await expect(list({ window: 600, home: "x".repeat(128) })).to.emit(resolver, "EventListed");
      await expect(list({ window: 7 * DAY }, startsAt + 365 * DAY)).to.emit(resolver, "LineOpened");
      await expectRefusal(resolver.readEvent(ZeroHash), "UnknownEvent");
    });

    it("lets only its lister add lines, each once, up to 40 and until kick-off", async () => {
      const { sports, eventId, stranger, startsAt } = await setUp();

      await refused(sports.withRunner(stranger).addLines(eventId, totals(1)), "NotLister");
      await refused(sports.addLines(eventId, [{ kind: "draw" }]), "MatchAlreadyOpen");
      await refused(sports.addLines(eventId, totals(38)), "TooManyLines");
      await sports.addLines(eventId, totals(37));
      expect((await sports.get(eventId)).lines).to.have.length(40);
      await time.increaseTo(startsAt);
      await refused(sports.addLines(eventId, totals(1, 50)), "EventNotTrading");
    });

    it("[bound] lists, moves and settles 40 lines with 32 graders", async () => {
      const { sports, list } = await setUpSports();
      const wallets = times(32, () => hre.ethers.Wallet.createRandom(hre.ethers.provider));
      const event = await list({ lines: totals(40), graders: wallets.map(({ address }) => address), quorum: 32 });

      await sports.submit(
        event.eventId,
        VOID,
        await Promise.all(wallets.map((each) => sports.withRunner(each).sign(event, VOID))),
      );
      await time.increase(3_600);
      await sports.settle(event.eventId);

      expect((await sports.get(event.eventId)).status).to.equal("refunded");
    });

    it("cannot be deployed on an exchange without refundable matches", async () => {
      const factory = await hre.ethers.getContractFactory("SportsResolver");
      for (const name of ["reverts", "returns nothing"])
        await expect(factory.deploy(await stub(name))).to.be.revertedWithCustomError(factory, "InvalidSBETAddress");
      expect((await failureOf(Sports.connect({ contracts: {} }, hre.ethers.provider))).message).to.include(
        "no sports events",
      );
    });
  });

  describe("kick-off", () => {
    it("stops an order with the SDK's default expiry, in that second and four hours later", async () => {
      const { exchange, sbet, take, alice, bob, token, list } = await setUpSports();
      const startsAt = (await time.latest()) + 7_200;
      const [{ matchId }] = (await list({ startsAt })).lines;
      const order = await exchange.withRunner(alice).makeOrder({ matchId, token: token.target, ...long(0.4, 400) });
      await atSecond(startsAt - 1);
      expect((await take(bob, 6, order)).size).to.equal(10n);

      for (const second of [startsAt, startsAt + 4 * 3_600]) {
        await atSecond(second);
        await expect(take(bob, 594, order)).to.be.revertedWithCustomError(sbet, "MatchClosed");
      }
      expect(order.expiry).to.be.above(startsAt + 4 * 3_600);
    });

    it("is the first second in which a score is accepted", async () => {
      const { resolver, sign, eventId, startsAt } = await setUp();
      const signatures = (await sign(eventId, SCORE)).map(toCompact);

      await atSecond(startsAt - 1);
      await expect(resolver.submitScore(eventId, 2, 1, signatures)).to.be.revertedWithCustomError(
        resolver,
        "EventNotStarted",
      );
      await atSecond(startsAt);
      await expect(resolver.submitScore(eventId, 2, 1, signatures))
        .to.emit(resolver, "EventScored")
        .withArgs(eventId, 2, 1, startsAt + 3_600);
    });
  });

  describe("rulings", () => {
    it("need a quorum of the event's graders, for this event, ruling and revision", async () => {
      const { sports, list, sign, rule, eventId, graders, owner, startsAt, event } = await setUp();
      const other = await list({ home: "Redbrook" });
      const later = { kind: "schedule", startsAt: event.startsAt, deadline: event.deadline };
      await time.increaseTo(startsAt + 10);

      for (const ruling of [SCORE, VOID, later]) {
        const [first] = await sign(eventId, ruling);
        const outsider = await sports.sign({ ...event, graders: [owner.address] }, ruling);
        await refused(sports.submit(eventId, ruling, [first]), "InsufficientSignatures");
        await refused(sports.submit(eventId, ruling, [first, first]), "DuplicateGraderSignature");
        await refused(sports.submit(eventId, ruling, [first, outsider]), "UnknownSigner");
        await refused(sports.submit(eventId, ruling, await sign(other.eventId, ruling)), "UnknownSigner");
      }
      await refused(sports.submit(eventId, { ...SCORE, home: 3 }, await sign(eventId, SCORE)), "UnknownSigner");

      const used = await sign(eventId, SCORE, graders.slice(1));
      await sports.submit(eventId, SCORE, used);
      await rule(eventId, VOID);
      await refused(sports.submit(eventId, SCORE, used), "UnknownSigner");
    });

    it("correct a score until the last second of the window, which then starts again", async () => {
      const { sports, resolver, bet, rule, sign, eventId, startsAt, gains } = await setUp();
      await bet();
      await time.increaseTo(startsAt);
      await rule(eventId, SCORE);
      const { settlesAt } = await sports.get(eventId);
      const right = (await sign(eventId, { kind: "score", home: 1, away: 2 })).map(toCompact);

      await atSecond(settlesAt - 1n);
      await resolver.submitScore(eventId, 1, 2, right);

      const late = (await sign(eventId, VOID)).map(toCompact);
      await atSecond(settlesAt + 3_598n);
      await expect(resolver.settle(eventId)).to.be.revertedWithCustomError(resolver, "EventNotDue");
      await atSecond(settlesAt + 3_599n);
      await expect(resolver.submitVoid(eventId, late)).to.be.revertedWithCustomError(resolver, "RulingTooLate");
      await sports.settle(eventId);
      expect(await gains()).to.deep.equal([-900n, 900n]);
      await refused(sports.settle(eventId), "EventAlreadySettled");
      await refused(rule(eventId, SCORE), "RulingTooLate");
    });

    it("void a postponed match, which stops its trading and returns stakes of 900 and 100", async () => {
      const { sports, sbet, bet, rule, eventId, gains, statusOf } = await setUp();
      await bet();

      await rule(eventId, VOID);

      await expect(bet()).to.be.revertedWithCustomError(sbet, "MatchClosed");
      await time.increase(3_600);
      await sports.settle(eventId);
      expect([await statusOf(), ...(await gains())]).to.deep.equal(["refunded", 0n, 0n]);
    });

    it("move a kick-off that has passed, and take back a score: stakes stand, and old orders do not", async () => {
      const { sports, bet, order, take, rule, move, play, alice, bob, event, eventId, matchId, startsAt, gains } =
        await setUp();
      await bet();
      const old = await order(alice, { matchId });
      await time.increaseTo(startsAt);
      await rule(eventId, { kind: "score", home: 0, away: 1 });

      await move(eventId, startsAt + 30 * DAY);

      expect(await sports.get(eventId))
        .to.include({ status: "open" })
        .and.not.to.have.any.keys("score", "settlesAt");
      expect((await take(bob, 600, old)).statuses).to.deep.equal([TradeStatus.ORDER_CANCELLED]);
      await bet();
      await play(event, 1, 0);
      await sports.settle(eventId);
      expect(await gains()).to.deep.equal([200n, -200n]);
    });

    it("close the lines at once when the kick-off moves into the past", async () => {
      const { sbet, bet, move, eventId, statusOf } = await setUp();

      await move(eventId, (await time.latest()) - 60);

      await expect(bet()).to.be.revertedWithCustomError(sbet, "MatchClosed");
      expect(await statusOf()).to.equal("started");
    });

    it("leave graders a day, and end a year after the first kick-off", async () => {
      const { sports, rule, eventId, startsAt } = await setUp();
      const schedule = (from, until) =>
        rule(eventId, { kind: "schedule", startsAt: BigInt(from), deadline: BigInt(until) });
      const last = startsAt + 365 * DAY;

      await refused(schedule(1, (await time.latest()) + DAY - 10), "InvalidEventDeadline");
      await refused(schedule(startsAt, last + 1), "InvalidEventDeadline");
      await schedule(startsAt, last);
      await time.increaseTo(last - 10);
      await rule(eventId, SCORE);
      await time.increaseTo(last);
      await refused(rule(eventId, VOID), "RulingTooLate");
      await time.increase(3_600);
      await sports.settle(eventId);
      expect((await sports.get(eventId)).score).to.deep.equal({ home: 2, away: 1 });
    });
  });

  describe("silence", () => {
    it("lets anyone have the stakes refunded after the deadline, in a pause too, and not in its last second", async () => {
      const { resolver, sbet, bet, rule, stranger, event, eventId, gains, statusOf } = await setUp();
      await bet();
      await sbet.pause();

      await atSecond(event.deadline);
      await expect(resolver.settle(eventId)).to.be.revertedWithCustomError(resolver, "EventNotDue");
      expect(await statusOf()).to.equal("abandoned");
      await refused(rule(eventId, SCORE), "RulingTooLate");
      await expect(resolver.connect(stranger).settle(eventId))
        .to.emit(resolver, "EventSettled")
        .withArgs(eventId, true);

      await sbet.unpause();
      expect(await gains()).to.deep.equal([0n, 0n]);
    });

    it("does not void a score that came in time, though its window passes the deadline", async () => {
      const { sports, bet, rule, event, eventId, gains } = await setUp();
      await bet();
      await time.increaseTo(event.deadline - 10n);
      await rule(eventId, SCORE);

      await time.increase(60);
      await refused(sports.settle(eventId), "EventNotDue");
      await time.increase(3_600);
      await sports.settle(eventId);

      expect(await gains()).to.deep.equal([100n, -100n]);
    });
  });

  describe("suspension", () => {
    it("is the lister's alone, and only a quorum that signs afterwards ends it", async () => {
      const { sports, sbet, bet, sign, rule, event, eventId, graders, statusOf } = await setUp();
      const same = { kind: "schedule", startsAt: event.startsAt, deadline: event.deadline };
      const earlier = await sign(eventId, same);
      await refused(sports.withRunner(graders[0]).suspend(eventId), "NotLister");

      await sports.suspend(eventId);

      expect(await statusOf()).to.equal("suspended");
      await expect(bet()).to.be.revertedWithCustomError(sbet, "MatchClosed");
      await refused(sports.addLines(eventId, totals(1)), "EventNotTrading");
      await refused(sports.submit(eventId, same, earlier), "UnknownSigner");
      await rule(eventId, same);
      expect((await bet()).size).to.equal(1_000n);
    });

    it("cannot be used by a losing lister to spoil a score's signatures", async () => {
      const { sports, bet, sign, eventId, startsAt, statusOf } = await setUp();
      await bet();
      await time.increaseTo(startsAt);
      const signatures = await sign(eventId, SCORE);

      await refused(sports.suspend(eventId), "EventNotTrading");

      await sports.submit(eventId, SCORE, signatures);
      expect(await statusOf()).to.equal("scored");
    });
  });
});
