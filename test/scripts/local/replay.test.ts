import { spawnSync } from "node:child_process";
import { expect } from "chai";
import { useScratchFolder } from "../../support/tasks";

const replay = (...args) =>
  spawnSync(process.execPath, ["-r", "ts-node/register", "scripts/local/replay/index.ts", ...args], {
    encoding: "utf8",
  });

describe("the replay command", () => {
  const scratch = useScratchFolder();

  it("plays the sample season, and names the rows that it skips", () => {
    const { status, stdout } = replay("examples/fixtures.csv", "--json");

    expect(status).to.equal(0);
    expect(stdout).to.contain("Skipped line 8: no odds.").and.contain("Skipped line 9: no result.");
    const { returned, ...summary } = JSON.parse(stdout.trim().split("\n").at(-1));
    expect(summary).to.deep.equal({ fixtures: 6, skipped: 2, staked: "600.0", escrow: "0.0" });
    // The home wins are at 1.8, 1.25 and 2.05.
    expect(Number(returned)).to.be.closeTo(180 + 125 + 205, 0.00001);
  });

  it("reads renamed columns, and plays a repeated row twice", () => {
    const file = scratch("season.csv", `Day;H;A;Won;Price\n${"15.08.2026;Alder;Birch;h;2,5\n".repeat(2)}`);
    const columns = { date: "Day", home: "H", away: "A", result: "Won", odds: "Price" };

    const { stdout } = replay(
      file,
      "--json",
      ...Object.entries(columns).flatMap(([name, value]) => [`--${name}-column`, value]),
    );
    expect(stdout).to.contain('{"fixtures":2,"skipped":0,"staked":"200.0","returned":"500.0","escrow":"0.0"}');
  });

  it("plays each line through events, with refunds, and passes over a line with no odds", () => {
    const file = scratch(
      "lines.csv",
      [
        "Date,HomeTeam,AwayTeam,FTHG,FTAG,FTR,B365H,B365D,B365A,B365>2.5,AHh,B365AHH",
        "15/08/2026,Alder,Birch,2,1,H,2,4,5,1.6,-0.75,2",
        "16/08/2026,Cedar,Elm,0,0,D,2,4,5,,0,2",
        "17/08/2026,Fir,Hazel,,,V,2,,,,,",
        "18/08/2026,Larch,Maple,,,,2,4,5,2,0,2",
      ].join("\n"),
    );

    const { stdout } = replay(file, "--lines", "all", "--json");

    const line = (staked, returned) => ({ staked: `${staked}.0`, returned: `${returned}.0` });
    expect(JSON.parse(stdout.trim().split("\n").at(-1))).to.deep.equal({
      ...{ fixtures: 3, skipped: 1, ...line(1_000, 1_110), escrow: "0.0" },
      // The home wins pay 200 and the void 100. The handicaps are a half win, 150, and a refund.
      lines: {
        home: line(300, 300),
        draw: line(200, 400),
        away: line(200, 0),
        over: line(100, 160),
        handicap: line(200, 250),
      },
    });
  });

  it("gives the line and the cause, with no stack and no bet placed", () => {
    const causes = { "X,2": /line 3: FTR/, "H,1.000000001": /Line 3: odds of 1.000000001 are too short/ };
    for (const [cells, cause] of Object.entries(causes)) {
      const { status, stderr } = replay(
        scratch("bad.csv", `Date,HomeTeam,AwayTeam,FTR,B365H\n15/08/2026,A,B,H,2\n16/08/2026,C,D,${cells}\n`),
      );
      expect(status).to.equal(1);
      expect(stderr)
        .to.match(cause)
        .and.not.match(/Bets placed|\n +at /);
    }
  });
});
