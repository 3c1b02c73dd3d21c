import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { fund } from "../../scripts/local/deployment";
import { DAY } from "../../scripts/time";
import { failureOf } from "../support/errors";
import { setUpSports } from "../support/sports";

describe("the Pools client", () => {
  let f, pools, sports, token;
  beforeEach(async () => {
    f = await setUpSports();
    ({ pools, sports, tokenAddress: token } = f);
    for (const account of [f.alice, f.bob]) await fund(f.token, account, 100n, pools.address);
  });

  it("makes a pool of an event's three results, which the score settles", async () => {
    const event = await f.list({ lines: ["away", "both-score", "home", "draw"].map((kind) => ({ kind })) });
    const { poolId } = await pools.createFromEvent({ sports, eventId: event.eventId, token });
    await pools.withRunner(f.alice).join({ poolId, outcome: 2, amount: 30 });
    await pools.withRunner(f.bob).join({ poolId, outcome: 0, amount: 70 });

    expect(await pools.get(poolId)).to.deep.include({
      ...{ title: "Alderwick Town v Kestrel Bay", labels: ["Alderwick Town", "Draw", "Kestrel Bay"] },
      ...{
        resolver: sports.address,
        matchIds: [2, 3, 0].map((at) => event.lines[at].matchId),
        closesAt: event.startsAt,
      },
    });
    expect(await failureOf(pools.finalize(poolId, 0))).to.include({ errorName: "PoolFollowsMatches" });
    await f.play(event, 0, 1);
    await sports.settle(event.eventId);
    expect((await f.portfolio.withRunner(f.alice).claimAll()).claimed).to.deep.equal([
      { kind: "pool", poolId, token, amount: 100n },
    ]);
  });

  it("names the line that an event lacks", async () => {
    const { eventId } = await f.list({ lines: [{ kind: "home" }, { kind: "away" }] });
    expect((await failureOf(pools.createFromEvent({ sports, eventId, token }))).message).to.contain("no draw line");
  });

  it("makes a pool of a market's outcomes, and cuts a long question between characters", async () => {
    const terms = { question: "é".repeat(200), outcomes: ["Yes", "No"], token, graders: [f.bob.address], quorum: 1 };
    const create = async () => f.markets.create({ ...terms, resolutionTime: (await time.latest()) + DAY });
    await create();
    const { marketId } = await create();

    const { poolId } = await pools.createFromMarket({ markets: f.markets, marketId });

    const matchIds = (await f.markets.get(marketId)).outcomes.map(({ matchId }) => matchId);
    // 126 letters of two bytes and the mark's three are 255 of 256.
    expect(await pools.get(poolId)).to.deep.include({ title: `${"é".repeat(126)}…`, labels: terms.outcomes, matchIds });
  });

  it("closes an untimed pool in an earlier block than its result, and only for a valid one", async () => {
    const { poolId } = await pools.create({ token, outcomes: 2 });
    expect(await failureOf(pools.finalize(poolId, 2))).to.include({ errorName: "InvalidOutcome" });
    expect(await pools.get(poolId))
      .to.include({ closesAt: undefined })
      .and.not.have.property("resolver");

    const result = await (await pools.finalize(poolId, 1)).getBlock();

    expect((await pools.get(poolId)).closesAt).to.be.below(result.timestamp);
  });

  it("finalizes an untimed pool that has closed by age", async () => {
    const { poolId } = await pools.create({ token, outcomes: 2 });
    await pools.withRunner(f.alice).join({ poolId, outcome: 1, amount: 30 });
    await time.increase(365 * DAY);

    await pools.finalize(poolId, 1);

    expect((await pools.get(poolId)).winningOutcome).to.equal(1);
  });
});
