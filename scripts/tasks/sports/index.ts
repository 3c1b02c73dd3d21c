import { types } from "hardhat/config";
import type { ConfigurableTaskDefinition } from "hardhat/types";
import { operatorTask, withFixtureFlags, withGraders } from "../common/define";

const NAME_AN_EVENT = 'An event\'s id, a team, or "HOME v AWAY"';

function withEvents(definition: ConfigurableTaskDefinition): ConfigurableTaskDefinition {
  return definition.addOptionalParam(
    "listing",
    "The record of listed events (default: deployments/NETWORK/.events.json)",
  );
}

function withRows(definition: ConfigurableTaskDefinition): ConfigurableTaskDefinition {
  return withEvents(withFixtureFlags(definition))
    .addPositionalParam("file", "A fixtures file")
    .addFlag("dryRun", "Only print what it would do")
    .addOptionalParam(
      "moved",
      "Lines of the file, separated by commas, that are listed events at new times, or that bring back a replaced score",
    )
    .addOptionalParam("asNew", "Lines of the file that are other matches than the listed ones they resemble");
}

withGraders(
  withRows(
    operatorTask(
      "events:list",
      "Lists a file's future fixtures with their lines, and publishes them to the relayer",
      async () => (await import("./list")).listEvents,
    ),
  ),
)
  .addOptionalParam("relayer", "The URL of the relayer to publish to (default: SBET_RELAYER_URL)")
  .addOptionalParam(
    "lines",
    "Separated by commas. A handicap with no number is the row's own, or else 0",
    "home,draw,away,both-score,over 2.5,handicap",
  )
  .addOptionalParam("sport", "The sport of new events", "football")
  .addOptionalParam("league", "The league of new events (default: the row's own)")
  .addOptionalParam("window", "For how long a score can be corrected, from 10m to 7d", "1h")
  .addOptionalParam("deadlineDays", "Days from kick-off until an event with no score is refunded", 14, types.int)
  .addOptionalParam("days", "List only the fixtures within this many days", undefined, types.int);

withRows(
  operatorTask(
    "events:grade",
    "Signs and submits a file's scores, voids and new dates, and settles the events that are due",
    async () => (await import("./grade")).gradeEvents,
  ),
)
  .addOptionalVariadicPositionalParam("signatures", "Files that other graders wrote with --out", [])
  .addOptionalParam("out", "Add this machine's signatures to a file, and send nothing")
  .addFlag("post", "Post this machine's signatures to the relayer, whose keeper submits them, and send nothing")
  .addOptionalParam("relayer", "The URL of the relayer to post to (default: SBET_RELAYER_URL)")
  .addFlag("reopen", "Also reopen the suspended events whose rows have not changed");

withEvents(
  operatorTask(
    "events:suspend",
    "Stops trading on one event now",
    async () => (await import("./suspend")).suspendEvent,
  ),
)
  .addPositionalParam("event", NAME_AN_EVENT)
  .addFlag("dryRun", "Only print what it would do");

withEvents(
  operatorTask(
    "events:show",
    "Shows the listed events, or one with its lines",
    async () => (await import("./show")).showEvents,
  ),
).addOptionalPositionalParam("event", NAME_AN_EVENT);
