import { existsSync, readFileSync, rmSync } from "node:fs";
import { inspect } from "node:util";
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import hre from "hardhat";
import { DAY, dayOf } from "../../../scripts/time";
import { failureOf } from "../../support/errors";
import { START } from "../../support/exchange";
import { long } from "../../support/orders";
import { openStack } from "../../support/relayer";
import { setUpSports } from "../../support/sports";
import { runTask, useScratchFolder } from "../../support/tasks";

const HEADER = "Date,Time,HomeTeam,AwayTeam,Result";
const [FIRST, SECOND] = ["Alderwick Town,Kestrel Bay", "São Telmiro,Grünfelde 09"];

describe("the event tasks", () => {
  const scratch = useScratchFolder();
  let f, today, graders;
  beforeEach(async () => {
    f = await setUpSports();
    graders = f.graders.map(({ address }) => address);
    today = Math.floor((await time.latest()) / DAY) * DAY;
  });

  /** A row that kicks off so many days from now, in UTC. */
  const row = (days, teams = FIRST, result = "", clock = "15:00") =>
    `${dayOf(today + days * DAY)},${clock},${teams},${result}`;
  const kickOff = (days, hour = 15) => BigInt(today + days * DAY + hour * 3_600);
  const shown = (days, clock = "15:00") => `${dayOf(today + days * DAY)} ${clock} UTC`;
  const run = (task, rows, args = {}) =>
    runTask(task, {
      file: scratch("week.csv", [HEADER, ...rows].join("\n")),
      listing: scratch("events.json"),
      timezone: "UTC",
      ...args,
    });
  const list = (rows, args = {}) => run("events:list", rows, { graders: graders.join(), ...args });
  const grade = (rows, args = {}) => run("events:grade", rows, args);
  const complaint = async (action) => (await failureOf(action)).message;
  /** All that a task which fails prints, with its message last. */
  async function transcript(task, rows, args = {}) {
    const [lines, { log }] = [[], console];
    const file = scratch("week.csv", [HEADER, ...rows].join("\n"));
    console.log = (line) => lines.push(line);
    const message = await complaint(
      hre
        .run(task, { file, listing: scratch("events.json"), timezone: "UTC", ...args })
        .finally(() => (console.log = log)),
    );
    return [...lines, message].join("\n");
  }
  const events = () =>
    Promise.all(
      JSON.parse(readFileSync(scratch("events.json"), "utf8")).events.map(({ eventId }) => f.sports.get(eventId)),
    );
  const reach = (days, hour = 18) => time.increaseTo(kickOff(days, hour));

  /** Alice stakes 900 on the first event's home team, and Bob 100 against it. Gives what each has then gained. */
  async function bet() {
    const [{ matchId }] = (await events())[0].lines;
    await f.take(f.bob, 100, await f.order(f.alice, { matchId, ...long(0.9, 900) }));
    return async () => {
      await f.sbet.claimFor(matchId, f.token, [f.alice, f.bob]);
      return Promise.all([f.alice, f.bob].map(async (account) => (await f.token.balanceOf(account)) - START));
    };
  }

  /** Runs a task as a machine that has only these keys, and with `bare` no deployment records either. */
  async function on(signers, action, bare = false) {
    const [{ getSigners }, { all }] = [hre.ethers, hre.deployments];
    hre.ethers.getSigners = async () => signers;
    if (bare) hre.deployments.all = async () => ({});
    try {
      return await action();
    } finally {
      hre.ethers.getSigners = getSigners;
      hre.deployments.all = all;
    }
  }

  describe("events:list", () => {
    it("lists future fixtures with their lines, and not one that was played yesterday or has a result", async () => {
      const printed = await list([row(-1, "Redbrook,Eastfen", "2-0"), row(2), row(3, SECOND, "1-1")]);

      const [event, ...others] = await events();
      expect(others).to.deep.equal([]);
      expect(event).to.include({ home: "Alderwick Town", startsAt: kickOff(2), quorum: 2n, status: "open" });
      expect(printed).to.include(
        `List Alderwick Town v Kestrel Bay (${shown(2)}): home, draw, away, both-score, over 2.5, handicap 0.`,
      );
      expect(printed)
        .to.include("as they have kicked off: 1, from line 2")
        .and.include("ahead of their kick-off: 1, from line 4");
    });

    it("sends nothing on a dry run, on a second run, or to record what a lost listing had", async () => {
      const sent = await f.owner.getNonce();
      expect(await list([row(2)], { dryRun: true })).to.include("List Alderwick Town");
      expect(existsSync(scratch("events.json"))).to.equal(false);

      await list([row(2)]);
      expect(await list([row(2)])).to.include("There is nothing to send.");
      rmSync(scratch("events.json"));
      await list([row(2)]);

      expect(await events()).to.have.length(1);
      expect(await f.owner.getNonce()).to.equal(sent + 1);
    });

    it("takes a row's league and handicap, in London's time, and adds the lines that a refreshed file brings", async () => {
      const summer = `${new Date(today * 1000).getUTCFullYear() + 1}-07-10`;
      const file = (handicap) =>
        scratch("own.csv", `Div,Date,Time,HomeTeam,AwayTeam,AHh,B365H\nC1,${summer},15:00,${FIRST},${handicap},n/q`);

      await list([], { file: file(-0.75), timezone: undefined, lines: "draw, handicap" });
      await list([], { file: file(-1), timezone: undefined, lines: "handicap,over 3.25" });

      const [{ league, startsAt, lines }] = await events();
      expect([league, startsAt]).to.deep.equal(["C1", BigInt(Date.parse(`${summer}T14:00Z`) / 1000)]);
      expect(lines.map(({ name }) => name)).to.deep.equal(["draw", "handicap -0.75", "handicap -1", "over 3.25"]);
    });

    it("closes a row with no time at the start of its day, and makes two events of a doubleheader", async () => {
      await list([row(2, SECOND, "", ""), row(3, FIRST, "", "13:00")]);
      await list([row(3, FIRST, "", "13:00"), row(3, FIRST, "", "19:00")]);

      expect((await events()).map(({ startsAt }) => startsAt)).to.deep.equal([
        kickOff(2, 0),
        kickOff(3, 13),
        kickOff(3, 19),
      ]);
      await reach(3, 23);
      await grade([row(3, FIRST, "5-4", "13:00"), row(3, FIRST, "0-2", "19:00")]);
      expect((await events()).map(({ score }) => score?.home)).to.deep.equal([undefined, 5, 0]);
    });

    it("reschedules a fixture that has moved, before or after its old kick-off, and lists no second one", async () => {
      await list([row(2)]);
      const gains = await bet();

      expect(await list([row(4)])).to.include(`Move Alderwick Town v Kestrel Bay (${shown(2)}) to ${shown(4)}.`);
      await reach(5);
      await list([row(4, FIRST, "P"), row(40)]);
      expect(await list([row(2)])).to.include("the old kick-off");

      expect((await events()).map(({ startsAt, deadline }) => [startsAt, deadline])).to.deep.equal([
        [kickOff(40), kickOff(54)],
      ]);
      await reach(40);
      await grade([row(4, FIRST, "P"), row(40, FIRST, "1-0")]);
      await time.increase(3_600);
      await grade([row(40, FIRST, "1-0")]);
      expect(await gains()).to.deep.equal([100n, -100n]);
    });

    it("suspends an event that is postponed or has an outcome, or is earlier when the graders are elsewhere", async () => {
      const THIRD = "Redbrook,Eastfen";
      await list([row(3), row(3, SECOND), row(3, THIRD)]);

      await on([f.owner], () => list([row(2), row(3, SECOND, "P"), row(3, THIRD, "1-0")]));

      expect((await events()).map(({ status }) => status)).to.deep.equal(["suspended", "suspended", "suspended"]);
      await grade([row(2)]);
      expect((await events())[0]).to.include({ status: "open", startsAt: kickOff(2) });
    });

    it("suggests the listed name for a near miss, and lists the rest", async () => {
      await list([row(2), row(2, "Manchester United,Eastfen"), row(3, SECOND)]);
      const rows = [
        row(2, "Alderwik Town,Kestrel Bay"),
        row(4, "Man Utd,Eastfen FC"),
        row(3, "Sao Telmiro,Grunfelde 09"),
        row(9, "Redbrook,Eastfen"),
      ];

      const message = await complaint(list(rows));

      for (const meant of ["Alderwick Town v Kestrel Bay", "Manchester United v Eastfen", "São Telmiro v Grünfelde 09"])
        expect(message).to.include(`Did you mean ${meant}`);
      expect(await events()).to.have.length(4);
      await list([rows[1]], { asNew: "2" });
      expect(await events()).to.have.length(5);
    });

    it("shows new events' terms once, and notices a twin row, a team in two matches and a lost listing", async () => {
      const printed = await list([row(2), row(2, FIRST, "", "15:30")]);

      expect(printed.split(`a quorum of 2 of ${graders.join(", ")}, and 1h to correct`)).to.have.length(2);
      expect(printed.match(/Warning.*/g).join()).to.match(/^Warning: Line 3.*the day of line 2[^:]*$/);
      expect(await complaint(list([row(2), row(2, "Kestrel Bay,Redbrook")]))).to.include("Did you mean Alderwick");
      expect(await list([row(4)], { listing: scratch("evnets.json"), dryRun: true })).to.include(
        "has live events on chain: 2",
      );
    });

    it("gives Hardhat an error that adds nothing when it is printed after its message", async () => {
      const error = await failureOf(list([row(2)], { window: "5m" }));

      expect(inspect(error)).to.equal("");
      expect(error.stack).to.include("--window must be");
    });

    it("asks whether a later game of a series is new or moved, and does as it is told", async () => {
      await list([row(2)], { sport: "baseball" });

      expect(await complaint(list([row(3)]))).to.include("Pass --moved 2 or --as-new 2");
      await list([row(3)], { asNew: "2", sport: "baseball" });
      await list([row(2), row(5)], { moved: "3" });

      expect((await events()).map(({ startsAt }) => startsAt)).to.deep.equal([kickOff(2), kickOff(5)]);
    });

    it("refuses options that it cannot use, before it sends anything", async () => {
      for (const [args, message] of [
        [{ lines: "home,under 2" }, "--lines: line must be one of"],
        [{ lines: "over 2.3" }, "steps of 0.25"],
        [{ window: "5m" }, "--window must be"],
        [{ deadlineDays: 0 }, "--deadline-days must be from 1"],
        [{ moved: "9" }, "no fixture on line 9"],
        [{ relayer: "relayer.example" }, "--relayer must be a URL"],
        [{ timezone: undefined }, "--timezone"],
      ])
        expect(await complaint(list([row(2)], args))).to.include(message);
      expect(existsSync(scratch("events.json"))).to.equal(false);
    });

    it("publishes to the relayer, as does matches:list for its unplayed rows, and graders post there", async () => {
      const stack = await openStack();
      try {
        const { url: relayer, api } = await stack.start();
        const rows = [row(-1, SECOND, "H"), row(2)];

        await list(rows, { relayer });
        const printed = await run("matches:list", rows, { relayer, listing: scratch("matches.json") });

        const [{ eventId }] = await events();
        expect((await api.events()).items.map((event) => event.eventId)).to.deep.equal([eventId]);
        expect((await api.matches()).items.map(({ details }) => details.slice(0, 9))).to.deep.equal(["Alderwick"]);
        expect(printed).to.include("Warning: Rows that have been played: 1, from line 2.");

        await reach(2);
        const played = [row(2, FIRST, "2-1")];
        await grade(played, { relayer, post: true, dryRun: true });
        expect((await api.rulings(eventId)).rulings).to.deep.equal([]);
        expect(await grade(played, { relayer, post: true })).to.include("A quorum agrees");
        expect((await api.rulings(eventId)).rulings).to.deep.equal([
          { ruling: { kind: "score", home: 2, away: 1 }, graders, hasQuorum: true },
        ]);
        expect((await events())[0].status).to.equal("started");
        expect(await complaint(grade(played, { post: true }))).to.include("--post needs --relayer");
      } finally {
        await stack.close();
      }
    });
  });

  describe("events:grade", () => {
    it("scores, corrects a wrong score within the window, and settles after it", async () => {
      await list([row(2)]);
      const gains = await bet();
      await reach(2);

      expect(await grade([row(2, FIRST, "2-1")], { dryRun: true })).to.include(
        `Score Alderwick Town v Kestrel Bay (${shown(2)}) 2-1.`,
      );
      expect((await events())[0].status).to.equal("started");
      await grade([row(2, FIRST, "2-1")]);
      expect(await grade([row(2, FIRST, "1-2")])).to.include("1-2, in place of the score 2-1.");
      expect(await complaint(grade([row(2, FIRST, "2-1")]))).to.match(/replaced before.*--moved 2/);
      expect(await grade([row(2, FIRST, "2-1")], { moved: "2", dryRun: true })).to.include("the file is the latest");
      expect(await grade([row(2, FIRST, "1-2")]))
        .to.include("can be corrected until")
        .and.include("nothing to send");
      await time.increase(3_600);

      expect(await transcript("events:grade", [row(2, FIRST, "3-0")]))
        .to.include("it is final with the score 1-2")
        .and.include("Settle Alderwick");
      expect(await gains()).to.deep.equal([-900n, 900n]);
    });

    for (const [what, result, days] of [
      ["voided", "Void", 3],
      ["postponed with no new date", "P", 17],
    ] as const)
      it(`returns stakes of 900 and 100 on a match that is ${what}`, async () => {
        await list([row(2)]);
        const gains = await bet();
        await reach(2);

        await grade([row(2, FIRST, result)]);
        await reach(days);

        expect(await grade([row(2, FIRST, result)])).to.include("Refund Alderwick");
        expect(await gains()).to.deep.equal([0n, 0n]);
      });

    it("refuses a result two days ahead, and one with no goals, but grades the rest", async () => {
      const THIRD = "Redbrook,Eastfen";
      await list([row(2), row(2, SECOND), row(4, THIRD)]);
      await reach(2);

      const message = await complaint(grade([row(2, FIRST, "0-0"), row(2, SECOND, "H"), row(4, THIRD, "1-0")]));

      expect(message).to.match(/Line 3.*Add the goals.*\nLine 4.*ahead of the kick-off/);
      expect((await events()).map(({ status }) => status)).to.deep.equal(["scored", "started", "suspended"]);
    });

    it("suspends what it cannot rule on, or says that it still trades", async () => {
      const teams = [FIRST, SECOND, "Redbrook,Eastfen", "Ince,Jarrow"];
      await list(teams.map((pair) => row(3, pair)));
      await reach(2);
      const rows = ["1-0", "", "Void", "P"].map((result, at) => row(at < 2 ? 2 : 3, teams[at], result));
      const gradeAs = (account, args = {}) => on([account], () => transcript("events:grade", rows, args));
      const statuses = async () => (await events()).map(({ status }) => status);

      expect((await gradeAs(f.alice)).match(/still trades.*events:suspend/g)).to.have.length(4);
      expect((await gradeAs(f.owner, { dryRun: true })).match(/^Suspend /gm)).to.have.length(4);
      expect(await statuses()).to.deep.equal(teams.map(() => "open"));
      expect(await gradeAs(f.owner)).not.to.include("can be corrected");
      expect(await statuses()).to.deep.equal(teams.map(() => "suspended"));
    });

    it("warns of a result ahead of time in the tasks for plain matches", async () => {
      const args = { listing: scratch("matches.json") };
      await run("matches:list", [row(2)], args);

      expect(await run("results:submit", [row(2, FIRST, "H")], args)).to.include(
        "Warning: Line 2 has a result ahead of time",
      );
    });

    it("scores a match that was played on another day than listed, and never from an earlier meeting's row", async () => {
      await list([row(5), row(2, SECOND)]);
      await reach(3);

      await grade([row(-200, FIRST, "9-0")]);
      expect((await events())[0].status).to.equal("open");
      const rows = [row(-200, FIRST, "9-0"), row(3, FIRST, "1-0"), row(3, SECOND, "2-2")];
      await grade(rows);

      expect((await events()).map(({ score }) => score?.home)).to.deep.equal([1, 2]);
      expect(await grade(rows)).to.include("nothing to send");
    });

    it("takes a score back when the match turns out to be postponed", async () => {
      await list([row(2)]);
      await reach(2);
      await grade([row(2, FIRST, "2-1")]);

      expect(await complaint(grade([row(9)]))).to.include("--moved 2");
      expect(await grade([row(2, FIRST, "P")])).to.include("as not played");
      await grade([row(9)]);

      expect((await events())[0]).to.include({ status: "open", startsAt: kickOff(9) });
    });

    it("gathers the signatures of graders who have only the listing, and says who signed what", async () => {
      await list([row(2)]);
      await reach(2);
      const signAs = (index, result) =>
        on([f.graders[index]], () => grade([row(2, FIRST, result)], { out: scratch(`${index}.json`) }), true);
      const submit = () =>
        on([f.owner], () => grade([row(2, FIRST, "2-1")], { signatures: [scratch("0.json"), scratch("1.json")] }));
      await signAs(0, "2-1");
      await signAs(1, "1-1");

      expect((await complaint(submit())).split("\n").slice(1)).to.deep.equal([
        `  ${graders[0]} signed the score 2-1`,
        `  ${graders[1]} signed the score 1-1`,
        `  ${graders[2]} has not signed`,
      ]);
      expect(
        await on([f.owner], () => transcript("events:grade", [row(2, FIRST, "2-1")], { out: scratch("none.json") })),
      ).to.match(/^None of.*the node's own accounts, and GRADER_PRIVATE_KEYS is not read/);

      await signAs(1, "2-1");
      await submit();
      expect((await events())[0].score).to.deep.equal({ home: 2, away: 1 });
    });
  });

  describe("a row at another time, or in another league", () => {
    const ASKS = "Pass --moved 2 or --as-new 2";
    const state = async () => (await events())[0];
    const inLeagues = (...rows) => ({ file: scratch("leagues.csv", [`Div,${HEADER}`, ...rows].join("\n")) });

    it("moves a future fixture, and one that was marked postponed after its kick-off, with no flag", async () => {
      await list([row(2), row(2, SECOND)]);
      await list([row(37)]);
      await reach(3);
      await grade([row(2, SECOND, "P")]);
      await list([row(9, SECOND)]);

      expect((await events()).map(({ startsAt }) => startsAt)).to.deep.equal([kickOff(37), kickOff(9)]);
    });

    it("does not reopen a played match for the next meeting, but follows a file that shows it was not played", async () => {
      await list([row(2)]);
      await reach(3);

      for (const days of [9, 30, 92]) expect(await complaint(list([row(days)]))).to.include(ASKS);
      expect((await state()).status).to.equal("started");
      expect(await list([row(2, SECOND, "1-0"), row(30)])).to.include("taken as not played");
      expect(await state()).to.include({ status: "open", startsAt: kickOff(30) });
    });

    it("asks before a move by hours after kick-off, as from a forgotten --timezone, whatever the file spans", async () => {
      const rows = [row(2, FIRST, "", "19:00"), row(1, SECOND)];
      await list(rows, { timezone: "Asia/Tokyo" });
      await reach(2, 12);

      for (const task of [list, grade]) expect(await complaint(task(rows))).to.match(/Line 2.*--timezone.*--moved 2/);
      expect(await state()).to.include({ status: "started", startsAt: kickOff(2, 10) });
    });

    it("asks about a score from a week later, names what has no result, and prints both dates", async () => {
      await list([row(2)]);
      await reach(10);

      expect(await transcript("events:grade", [row(10, FIRST, "0-3"), row(9, SECOND, "1-1")]))
        .to.include(ASKS)
        .and.include(`(${shown(2)}) has no result yet. Without one it is refunded after ${shown(16)}.`)
        .and.include("Line 3: São Telmiro v Grünfelde 09");
      expect(await grade([row(4, FIRST, "1-0")])).to.include(`(${shown(2)}) 1-0, from a row dated ${shown(4)}.`);
    });

    it("suspends an event for a P with a new date, and says how to move or reopen it", async () => {
      await list([row(2), row(2, SECOND)]);

      expect(await list([row(9, FIRST, "P")])).to.include("take out the P to move it");
      expect(await grade([row(9, SECOND, "P")])).to.include("take out the P to move it");
      expect((await events()).map(({ status }) => status)).to.deep.equal(["suspended", "suspended"]);
      expect(await list([row(2, FIRST, "P"), row(9), row(2, SECOND)]))
        .to.include("--reopen")
        .and.not.include("as they are postponed");
      expect(await list([row(5, FIRST, "P")])).to.include("still trades");
      expect(await state()).to.include({ status: "open", startsAt: kickOff(9) });
    });

    it("does not move a postponed match's stakes to the season's second meeting unasked", async () => {
      await list([row(2), row(92)], { days: 7 });
      const rows = [row(92), row(2, FIRST, "P")];

      expect(await complaint(list(rows, { days: 7 }))).to.include(ASKS);
      expect(await complaint(grade(rows))).to.include(ASKS);
      expect(await state()).to.include({ status: "suspended", startsAt: kickOff(2) });
      await grade(rows, { moved: "2" });
      expect(await state()).to.include({ status: "open", startsAt: kickOff(92) });
    });

    it("does not move an event back, or reopen it, from an old file", async () => {
      await list([row(6)]);
      await list([row(5)]);
      expect(await complaint(list([row(6)]))).to.include("the old kick-off");
      await list([row(2)]);
      await reach(3);

      for (const old of [row(6), row(6, FIRST, "", ""), row(5)])
        for (const task of [list, grade]) expect(await complaint(task([old]))).to.include("--moved 2");
      expect(await state()).to.include({ status: "started", startsAt: kickOff(2) });
      await grade([row(6)], { moved: "2" });
      expect(await state()).to.include({ status: "open", startsAt: kickOff(6) });
    });

    it("lets no postponement or void on the old date touch an event that has moved", async () => {
      await list([row(2)]);
      await list([row(9)]);
      for (const mark of ["P", "Void"]) await list([row(2, FIRST, mark)]);
      expect((await state()).status).to.equal("open");
      await reach(9);
      await grade([row(9, FIRST, "2-1")]);

      await grade([row(2, FIRST, "P")]);
      expect(await complaint(grade([row(2, FIRST, "Void")]))).to.include("the old kick-off");
      expect((await state()).score).to.deep.equal({ home: 2, away: 1 });
    });

    it("keeps leagues apart, and knows the file's name for one that --league renamed", async () => {
      await list([], { ...inLeagues(`C1,${row(2)}`), league: "Coast League" });
      await reach(2);

      for (const clock of ["15:00", ""])
        expect(await complaint(grade([], inLeagues(`Women,${row(2, FIRST, "0-3", clock)}`)))).to.include(
          "another league",
        );
      await grade([], inLeagues(`Women,${row(2, FIRST, "P")}`, `C1,${row(2, FIRST, "1-1")}`));
      await grade([], inLeagues(`Women,${row(2, FIRST, "0-3")}`, `C1,${row(2, FIRST, "2-1")}`));
      expect((await state()).score).to.deep.equal({ home: 2, away: 1 });
    });

    it("does not give a game of a series the score of the game before or after", async () => {
      await reach(2, 5);
      await list([row(2)], { sport: "baseball" });
      await reach(3);
      const later = row(3, SECOND, "0-4", "16:00");

      expect(await grade([row(1, FIRST, "2-1"), later])).to.include("not listed: 2");
      for (const other of [row(2, FIRST, "2-1", "17:00"), row(3, FIRST, "2-1")])
        expect(await complaint(grade([other, later]))).to.include(ASKS);
      expect((await state()).status).to.equal("started");

      await grade([row(2, FIRST, "2-1", "17:00")], { moved: "2" });
      expect(await grade([row(2, FIRST, "2-1", "17:00")])).to.include("can be corrected until");
    });

    it("scores a game that was listed with no time from a row of that day", async () => {
      await list([row(2, FIRST, "", "")], { sport: "baseball" });
      await reach(2);
      await grade([row(2, FIRST, "5-4")]);

      expect((await state()).status).to.equal("scored");
    });

    it("has graders sign only the move of a match that was brought forward, whenever they sign", async () => {
      await list([row(3)]);
      const files = [scratch("0.json"), scratch("1.json")];
      const signAs = (index, result) =>
        on([f.graders[index]], () => grade([row(2, FIRST, result)], { out: files[index] }), true);
      const submit = () => on([f.owner], () => grade([row(2, FIRST, "2-1")], { signatures: files }));
      const signed = () =>
        JSON.parse(readFileSync(files[0], "utf8")).rulings.map(({ revision, ruling }) => `${revision} ${ruling.kind}`);

      await reach(3, 14);
      expect(await signAs(0, "1-2")).to.include("run this again");
      await reach(3, 16);
      await signAs(1, "2-1");
      expect(signed()).to.deep.equal(["0 schedule"]);
      await submit();
      expect(await state()).to.include({ status: "started", startsAt: kickOff(2) });

      for (const index of [0, 1]) await signAs(index, "2-1");
      expect(signed()).to.deep.equal(["1 score"]);
      await submit();
      expect((await state()).score).to.deep.equal({ home: 2, away: 1 });

      await signAs(0, "3-1");
      await signAs(0, "2-1");
      expect(signed()).to.deep.equal([]);
    });

    it("moves and scores a match, and takes the score back, on the deadline's last day", async () => {
      await list([row(3), row(3, SECOND)], { deadlineDays: 1 });
      await reach(4, 12);
      await grade([row(3, FIRST, "2-1"), row(2, SECOND, "1-0")]);
      const [{ settlesAt }, { status }] = await events();
      expect(status).to.equal("scored");

      await grade([row(3, FIRST, "P")]);
      expect(await state()).to.include({ status: "started", deadline: settlesAt + BigInt(DAY) });
    });
  });

  describe("events:suspend", () => {
    const suspend = (event, args = {}) =>
      runTask("events:suspend", { event, listing: scratch("events.json"), ...args });

    it("stops one event by a team's name, which stays stopped until the graders reopen it", async () => {
      await list([row(2), row(2, SECOND)]);
      await suspend("grünfelde 09", { dryRun: true });

      await suspend("kestrel bay");
      await list([row(2)]);
      await grade([row(2)]);

      expect((await events()).map(({ status }) => status)).to.deep.equal(["suspended", "open"]);
      expect(await runTask("events:show", { listing: scratch("events.json") })).to.match(/Kestrel Bay +suspended/);
      await grade([row(2)], { reopen: true });
      expect((await events())[0].status).to.equal("open");
    });

    it("gives the choices for a name that fits several events, or none", async () => {
      await list([row(2), row(9, "Kestrel Bay,Redbrook")]);
      const [, { eventId }] = await events();

      expect(await complaint(suspend("Kestrel Bay")))
        .to.include("names 2 events")
        .and.include(eventId);
      expect(await complaint(suspend("Redbrok")))
        .to.include("Did you mean")
        .and.include(eventId);
      expect(await complaint(on([f.alice], () => suspend(eventId)))).to.include(`Only ${f.owner.address}`);
    });
  });
});
