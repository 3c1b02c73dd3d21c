import { takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroHash } from "ethers";
import { createKeeper } from "../../../relayer/src/parts";
import { DAY } from "../../../scripts/time";
import { MAX_PRICE, Relayer } from "../../../sdk";
import { refused, setUpBook } from "../../support/book";
import { long, short } from "../../support/orders";
import { withSports } from "../../support/sports";

describe("Relayer: sports events", () => {
  let f, api, keeper;
  let serial = 0;
  before(async () => {
    f = await setUpBook();
    Object.assign(f, withSports(f));
    ({ api } = f);
    keeper = createKeeper(f.relayer.parts, (await f.newMaker()).privateKey);
    await keeper.renew();
  });
  after(() => f.stack.close());

  async function publish(params = {}) {
    const event = await api.publishEvent((await f.list({ home: `Home ${serial++}`, ...params })).eventId);
    const [{ matchId }] = event.lines;
    const order = (maker, fields = {}) => f.order(maker, { matchId, ...fields });
    const book = async () => (await f.sync(), api.book(matchId, { token: f.tokenAddress }));
    return { event, eventId: event.eventId, matchId, order, book };
  }
  const listed = async (query = {}) => (await f.sync(), await api.events(query)).items.map(({ eventId }) => eventId);
  const keep = () => f.sync().then(() => keeper.work());

  it("lists them soonest first, in pages, by their present kick-off", async () => {
    const now = await time.latest();
    const ids = [];
    for (const days of [3, 1, 2]) ids.push((await publish({ startsAt: now + days * DAY })).eventId);
    await f.list({ home: "Not published" });

    const first = await api.events({ limit: 2 });
    const untraded = (event) => ({
      ...event,
      token: f.tokenAddress,
      lines: event.lines.map((line) => ({ ...line, volume: 0n })),
    });
    expect(first.items).to.deep.equal([await f.sports.get(ids[1]), await f.sports.get(ids[2])].map(untraded));
    expect(await listed({ cursor: first.next })).to.deep.equal([ids[0]]);

    await f.move(ids[1], now + 4 * DAY);
    await f.sports.suspend(ids[2]);
    expect(await listed()).to.deep.equal([ids[2], ids[0], ids[1]]);
    expect(await listed({ status: "open" })).to.deep.equal([ids[0], ids[1]]);
    expect(await api.event(ids[2])).to.include({ status: "suspended" });
  });

  it("takes orders only on what an operator has published, and on lines that are added later", async () => {
    const { eventId, lines } = await f.list({ home: "Waiting" });
    const order = await f.order(f.alice, { matchId: lines[0].matchId });
    await f.sync();

    await refused(api.postOrder(order), "UNKNOWN_MATCH");
    await refused(api.event(eventId), "UNKNOWN_EVENT");
    await refused(new Relayer(f.relayer.url).publishEvent(eventId), "UNAUTHORIZED");
    await refused(api.publishEvent(ZeroHash), "UNKNOWN_EVENT");
    await api.publishEvent(eventId);
    await f.sports.addLines(eventId, [{ kind: "over", points: 2.5 }]);
    const added = (await api.publishEvent(eventId)).lines[3];

    for (const each of [order, await f.order(f.alice, { matchId: added.matchId })])
      expect(await api.postOrder(each)).to.include({ status: "open" });
  });

  it("closes a book at kick-off, and cancels its orders on a move, unless a reorg undoes that", async () => {
    const { event, eventId, order, book } = await publish();
    const posted = await api.postOrder(await order(f.alice));
    const before = await takeSnapshot();

    await f.move(eventId, event.startsAt + 100n);
    expect([(await book()).long, (await f.report(posted)).status]).to.deep.equal([[], "cancelled"]);

    await before.restore();
    await time.increase(2);
    expect((await book()).long).to.have.length(1);
    await time.increaseTo(event.startsAt);
    expect(await book()).to.include({ closed: "MATCH_CLOSED" });
    expect(await listed({ status: "open" })).not.to.include(eventId);
    expect(await api.event(eventId)).to.include({ status: "started" });
  });

  /** The first stakes 20 for +100 against the second's 80, and then sells it all to the third for 90. */
  async function soldOn(params = {}) {
    const published = await publish(params);
    const people = [await f.newMaker(20n + 10n), await f.newMaker(80n), await f.newMaker(90n)];
    await f.take(people[1], 80, await published.order(people[0], long(0.2, 20)));
    await f.take(people[0], 10, await published.order(people[2], long(0.9, 90)));
    await f.setFunds(people[0], 0n);
    await f.sync();
    return { ...published, people, balances: () => Promise.all(people.map((each) => f.token.balanceOf(each))) };
  }

  it("shows profit that waits, and counts it as funds for that line", async () => {
    const { people, order, book, matchId } = await soldOn();
    const [seller] = people;

    expect((await api.positions(seller.address)).items[0]).to.include({
      venue: "book",
      matchId,
      token: f.tokenAddress,
      position: 0n,
      net: -70n,
    });
    await refused(api.postOrder(await order(seller, long(0.5, 71))), "INSUFFICIENT_FUNDS", { needed: 1n });
    await api.postOrder(await order(seller, long(0.5, 50)));
    await api.postOrder(await order(seller, long(0.4, 40)));

    expect((await book()).long.map(({ fillable }) => fillable)).to.deep.equal([50n, 20n]);
    const quote = await api.quoteBet({
      matchId,
      token: f.tokenAddress,
      side: "short",
      amount: 1_000n,
      taker: f.bob.address,
    });
    await expect(f.bob.sendTransaction(quote.transaction)).to.changeTokenBalance(f.token, f.bob, -80);
  });

  it("counts a matcher's spread in the left order's net, and takes it off the matcher's", async () => {
    const { order } = await publish();
    const people = [await f.newMaker(), await f.newMaker(), await f.newMaker()];
    const [left, right] = [await order(people[0], short(0.3, 700)), await order(people[1], long(0.4, 400))];
    await f.exchange.withRunner(people[2]).matchOrders(left, [right]);
    await f.sync();

    const nets = [];
    for (const { address } of people) nets.push((await api.positions(address)).items[0].net);
    expect(nets).to.deep.equal([700n, 400n, -100n]);
  });

  it("has a keeper that settles a quarter line after its window, and pushes each payout", async () => {
    const { event, eventId, people, balances } = await soldOn({ lines: [{ kind: "handicap", points: -0.75 }] });
    await time.increaseTo(event.startsAt);
    await f.rule(eventId, { kind: "score", home: 1, away: 0 });
    await keep();
    expect(await api.event(eventId)).to.include({ status: "scored" });

    await time.increase(3_600);
    await keep();

    expect(await balances()).to.deep.equal([35n, 40n, 95n]);
    for (const { address } of people) expect((await api.positions(address)).items).to.deep.equal([]);
  });

  it("lists a refund as claimable, but not the profit that a void undoes", async () => {
    const { eventId, people, matchId } = await soldOn();
    await f.rule(eventId, { kind: "void" });
    await time.increase(3_600);
    await f.sports.settle(eventId);
    await f.sync();

    const payouts = await Promise.all(
      people.map(async ({ address }) => (await api.claimable(address)).items.map(({ payout }) => payout)),
    );

    expect(payouts).to.deep.equal([[], [80n], [90n]]);
    expect((await api.positions(people[1].address)).items[0]).to.include({ matchId, net: 80n, refundShare: MAX_PRICE });
  });

  it("has a keeper that refunds an abandoned event, and leaves a stranger's alone", async () => {
    const { event, balances } = await soldOn();
    const strangers = await f.list({ home: "A stranger's", deadline: event.deadline - 60n });

    await time.increaseTo(event.deadline + 1n);
    await keep();

    expect(await balances()).to.deep.equal([0n, 80n, 90n]);
    expect(await f.sports.get(strangers.eventId)).to.include({ status: "abandoned" });
  });

  describe("graders' rulings", () => {
    const post = async (event, grader, ruling, revision = event.revision) =>
      api.postRuling(event.eventId, {
        ruling,
        revision,
        signature: await f.sports.withRunner(grader).sign({ ...event, revision }, ruling),
      });
    const score = (home, away) => ({ kind: "score", home, away });
    async function started() {
      const { event } = await publish();
      await time.increaseTo(event.startsAt);
      return event;
    }

    it("shows who has signed what, and the keeper submits a score only once a quorum agrees", async () => {
      const [event, [first, second]] = [await started(), f.graders];
      expect(await listed({ status: "started" })).to.include(event.eventId);

      await post(event, first, score(2, 1));
      expect((await post(event, second, score(1, 2))).rulings).to.deep.equal([
        { ruling: score(2, 1), graders: [first.address], hasQuorum: false },
        { ruling: score(1, 2), graders: [second.address], hasQuorum: false },
      ]);
      await keep();
      expect(await f.sports.get(event.eventId)).to.include({ status: "started" });

      await post(event, second, score(2, 1));
      expect((await api.rulings(event.eventId)).rulings).to.deep.equal([
        { ruling: score(2, 1), graders: [first.address, second.address], hasQuorum: true },
      ]);
      await keep();
      expect(await api.event(event.eventId)).to.deep.include({ status: "scored", score: { home: 2, away: 1 } });
    });

    it("lets nobody bring back a score that its grader withdrew, or finish a void from before the kick-off", async () => {
      const [{ event }, [first, second, third]] = [await publish(), f.graders];
      await post(event, third, { kind: "void" });
      await time.increaseTo(event.startsAt);
      await post(event, first, score(0, 1));
      await post(event, first, score(1, 0));

      await refused(post(event, first, score(0, 1)), "RULING_REFUSED");
      expect((await post(event, second, { kind: "void" })).rulings).to.deep.equal([
        { ruling: score(1, 0), graders: [first.address], hasQuorum: false },
        { ruling: { kind: "void" }, graders: [second.address], hasQuorum: false },
      ]);
      expect((await post(event, third, { kind: "void" })).rulings[0]).to.include({ hasQuorum: true });
    });

    it("takes a correction, but never starts the window again for the score that is pending", async () => {
      const event = await started();
      await f.rule(event.eventId, score(2, 1));
      const scored = await f.sports.get(event.eventId);

      for (const grader of f.graders) expect((await post(scored, grader, score(2, 1))).rulings).to.deep.equal([]);
      await refused(post(event, f.graders[0], score(3, 1)), "RULING_REFUSED", { revision: 1n });
      for (const grader of f.graders) await post(scored, grader, { kind: "void" });
      await keep();

      expect(await f.sports.get(event.eventId)).to.include({ status: "voided", revision: 2n });
      await time.increase(3_600);
      await refused(post(scored, f.graders[0], score(0, 0), 2n), "RULING_REFUSED");
    });

    it("refuses a stranger, a score before kick-off and an impossible date, and submits a new date", async () => {
      const { event } = await publish();
      const moved = { kind: "schedule", startsAt: event.startsAt + 60n, deadline: event.deadline };

      await refused(post({ ...event, graders: [f.bob.address] }, f.bob, moved), "INVALID_SIGNATURE", {
        recovered: f.bob.address,
      });
      await refused(post(event, f.graders[0], score(1, 0)), "RULING_REFUSED");
      await refused(post(event, f.graders[0], { ...moved, deadline: moved.startsAt }), "RULING_REFUSED");
      for (const grader of f.graders.slice(1)) await post(event, grader, moved);
      await keep();

      expect(await api.event(event.eventId)).to.include({ status: "open", startsAt: moved.startsAt });
    });
  });
});
