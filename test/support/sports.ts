import { time } from "@nomicfoundation/hardhat-network-helpers";
import { DAY } from "../../scripts/time";
import { setUpExchange } from "./exchange";

/** Helpers for events that the owner lists and two of three graders settle, on a `setUpExchange`. */
export function withSports(f) {
  const { sports, graders } = f;
  const sign = async (eventId, ruling, signers = graders.slice(0, 2)) => {
    const event = await sports.get(eventId);
    return Promise.all(signers.map((grader) => sports.withRunner(grader).sign(event, ruling)));
  };
  const rule = async (eventId, ruling) => sports.submit(eventId, ruling, await sign(eventId, ruling));

  return {
    ...{ sign, rule },
    /** By default it kicks off in a day, with the lines home, draw and away. */
    async list(params = {}) {
      const terms = { sport: "football", league: "Coast League", home: "Alderwick Town", away: "Kestrel Bay" };
      const panel = { graders: graders.map(({ address }) => address), quorum: 2 };
      const { eventId } = await sports.list({ ...terms, ...panel, startsAt: (await time.latest()) + DAY, ...params });
      return sports.get(eventId);
    },
    move: (eventId, startsAt) =>
      rule(eventId, { kind: "schedule", startsAt: BigInt(startsAt), deadline: BigInt(startsAt) + BigInt(7 * DAY) }),
    /** Waits for kick-off, gives the score, and waits out the window. */
    async play({ eventId }, home, away) {
      const { startsAt } = await sports.get(eventId);
      if (startsAt > (await time.latest())) await time.increaseTo(startsAt);
      await rule(eventId, { kind: "score", home, away });
      await time.increase(3_600);
    },
  };
}

export async function setUpSports() {
  const f = await setUpExchange();
  return { ...f, ...withSports(f), resolver: f.sports.contract };
}
