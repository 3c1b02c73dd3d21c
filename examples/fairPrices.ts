// Prices for all of an event's lines from one view of the match, so that no set of them is a sure bet.
import { type Line, MAX_PRICE, settleLine, type SportsEvent } from "../sdk";

const MOST_GOALS = 12;
const HOME_ADVANTAGE = 1.25;

/** Each team's goals are taken to follow a Poisson distribution. */
export function fairPrice({ home, away }: Pick<SportsEvent, "home" | "away">, line: Line): bigint {
  const [homeGoals, awayGoals] = [chancesOf(HOME_ADVANTAGE * attackOf(home)), chancesOf(attackOf(away))];
  let [won, decided] = [0, 0];
  homeGoals.forEach((homeChance, scored) =>
    awayGoals.forEach((awayChance, conceded) => {
      const { finalPrice, refundShare } = settleLine(line, { home: scored, away: conceded });
      // A stake that is refunded neither wins nor loses, so it has no part in the price.
      const chance = homeChance * awayChance * Number(MAX_PRICE - refundShare);
      decided += chance;
      won += chance * Number(finalPrice);
    }),
  );
  return BigInt(Math.round(won / decided));
}

/** A real maker has ratings. This one makes them up from a team's name: from 0.8 to 1.7 goals a match. */
function attackOf(team: string): number {
  return 0.8 + ([...team].reduce((sum, letter) => sum + letter.charCodeAt(0), 0) % 10) / 10;
}

function chancesOf(mean: number): number[] {
  const chances = [Math.exp(-mean)];
  for (let goals = 1; goals <= MOST_GOALS; goals++) chances.push((chances[goals - 1] * mean) / goals);
  return chances;
}
