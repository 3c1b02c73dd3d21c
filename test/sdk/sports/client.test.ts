import { expect } from "chai";
import { rulingSigner } from "../../../sdk";
import { failureOf } from "../../support/errors";
import { setUpSports } from "../../support/sports";

describe("the Sports client", () => {
  it("names the field that the contract would refuse, and sends nothing", async () => {
    const { list, owner } = await setUpSports();
    const sent = await owner.getNonce();

    for (const [params, message] of [
      [{ home: " " }, "home must not be blank"],
      [{ away: "é".repeat(65) }, "away must be at most 128 bytes"],
      [{ window: 599 }, "window must be from 600"],
      [{ deadline: 1 }, "deadline must be from"],
      [{ lines: [] }, "lines must be a list of 1 to 40"],
      [{ lines: [{ kind: "draw" }, { kind: "draw" }] }, "lines has draw twice"],
      [{ lines: [{ kind: "under", points: 2 }] }, "line must be one of home"],
      [{ lines: [{ kind: "over" }] }, "over needs a number"],
      [{ lines: [{ kind: "home", points: 1 }] }, "home takes no number"],
      [{ lines: [{ kind: "handicap", points: 0.3 }] }, "steps of 0.25"],
    ])
      expect((await failureOf(list(params))).message).to.include(message);
    expect(await owner.getNonce()).to.equal(sent);
  });

  it("signs only as a grader, and tells who signed", async () => {
    const { sports, list, graders } = await setUpSports();
    const [event, ruling] = [await list(), { kind: "score", home: 1, away: 0 }];

    const signature = await sports.withRunner(graders[2]).sign(event, ruling);

    expect(rulingSigner(sports.domain, event, ruling, signature)).to.equal(graders[2].address);
    expect((await failureOf(sports.sign(event, ruling))).message).to.include("not one of the event's graders");
    expect(await failureOf(sports.withRunner(graders[0]).sign(event, { ...ruling, home: -1 }))).to.include({
      field: "home",
    });
  });

  it("reads an event whose names are not UTF-8", async () => {
    const { sports, resolver, list, owner } = await setUpSports();
    const event = await list();
    const data = resolver.interface.encodeFunctionData("listEvent", [{ ...event, home: "AA" }, event.deadline, []]);
    const { logs } = await (
      await owner.sendTransaction({ to: resolver, data: data.replace(/024141/, "0241ff") })
    ).wait();

    expect((await sports.get(logs[0].topics[1])).home).to.equal("A\ufffd");
  });
});
