import { expect } from "chai";
import { MAX_PRICE, settleLine } from "../../sdk";
import { setUpSports } from "../support/sports";

const [WIN, LOSS, PUSH] = [
  [MAX_PRICE, 0n],
  [0n, 0n],
  [MAX_PRICE / 2n, MAX_PRICE],
];
const [HALF_WIN, HALF_LOSS] = [
  [MAX_PRICE, MAX_PRICE / 2n],
  [0n, MAX_PRICE / 2n],
];

/** What a bookmaker's rules say of each line, for the scores 2-1, 0-0 and 0-3. */
const SCORES = [
  [2, 1],
  [0, 0],
  [0, 3],
];
const LINES = [
  ["home", undefined, WIN, LOSS, LOSS],
  ["draw", undefined, LOSS, WIN, LOSS],
  ["away", undefined, LOSS, LOSS, WIN],
  ["both-score", undefined, WIN, LOSS, LOSS],
  ["over", 0.25, WIN, HALF_LOSS, WIN],
  ["over", 2.5, WIN, LOSS, WIN],
  ["over", 2.75, HALF_WIN, LOSS, HALF_WIN],
  ["over", 3, PUSH, LOSS, PUSH],
  ["over", 3.25, HALF_LOSS, LOSS, HALF_LOSS],
  ["over", 3.5, LOSS, LOSS, LOSS],
  ["handicap", -1.5, LOSS, LOSS, LOSS],
  ["handicap", -1.25, HALF_LOSS, LOSS, LOSS],
  ["handicap", -1, PUSH, LOSS, LOSS],
  ["handicap", -0.75, HALF_WIN, LOSS, LOSS],
  ["handicap", -0.25, WIN, HALF_LOSS, LOSS],
  ["handicap", 0, WIN, PUSH, LOSS],
  ["handicap", 0.25, WIN, HALF_WIN, LOSS],
  ["handicap", 3, WIN, WIN, PUSH],
];

describe("An event's lines", () => {
  for (const [index, [home, away]] of SCORES.entries())
    it(`follow from a score of ${home}-${away}, on chain and in the SDK`, async () => {
      const { sports, sbet, list, play } = await setUpSports();
      const event = await list({ lines: LINES.map(([kind, points]) => ({ kind, points })) });

      await play(event, home, away);
      await sports.settle(event.eventId);

      for (const [at, line] of event.lines.entries()) {
        const { price, recoveryPrice: share } = await sbet.getMatchState(line.matchId);
        expect([price, share], line.name).to.deep.equal(LINES[at][2 + index]);
        expect(Object.values(settleLine(line, { home, away })), line.name).to.deep.equal([price, share]);
      }
    });

  it("hold at the largest scores and the widest handicaps", async () => {
    const { sports, sbet, list, play } = await setUpSports();
    const lines = [{ kind: "over", points: 8_191.75 }, { kind: "handicap", points: -8_191.75 }, { kind: "away" }];
    const event = await list({ lines });

    await play(event, 65_535, 65_534);
    await sports.settle(event.eventId);

    expect(await Promise.all(event.lines.map(({ matchId }) => sbet.getFinalPrice(matchId)))).to.deep.equal([
      MAX_PRICE,
      0n,
      0n,
    ]);
  });
});
