import { writeFileSync } from "node:fs";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { chainTime, DAY, dayOf } from "../../time";

const FILE = "deployments/localhost/weekend.csv";
const SATURDAY = 6;

/** Days from Saturday, the time in London, the teams, and the home team's handicap. */
const FIXTURES = [
  [0, "12:30", "Alderwick Town", "Kestrel Bay", -0.25],
  [0, "15:00", "São Telmiro", "Grünfelde 09", 0],
  [1, "14:00", "Étoile Valmorne", "Northmoor", -0.5],
  [1, "16:30", "Atlético Brumaria", "Redbrook", -0.75],
] as const;

/** Writes a fixtures file for the coming weekend, and lists it as an operator would. */
export async function listWeekend(hre: HardhatRuntimeEnvironment, relayer: string): Promise<void> {
  const from = (await chainTime(hre)) + 3 * DAY;
  const saturday = from + (SATURDAY - new Date(from * 1000).getUTCDay()) * DAY;
  const rows = FIXTURES.map(([days, time, home, away, handicap]) => {
    const date = dayOf(saturday + days * DAY);
    return `Coast League,${date},${time},${home},${away},${handicap},,,`;
  });
  writeFileSync(FILE, ["Div,Date,Time,HomeTeam,AwayTeam,AHh,FTHG,FTAG,FTR", ...rows, ""].join("\n"));

  console.log(`\nA weekend of invented fixtures, from ${FILE}:`);
  const graders = (await hre.ethers.getSigners()).slice(3, 6).map(({ address }) => address);
  await hre.run("events:list", {
    file: FILE,
    listing: "deployments/localhost/.events.json",
    graders: graders.join(),
    // The demo skips this, so the chain's clock stays near the real one.
    window: "10m",
    relayer,
  });
}
