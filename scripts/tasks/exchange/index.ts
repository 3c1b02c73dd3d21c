import { types } from "hardhat/config";
import { adminTask, operatorTask, withFixturesFile, withGraders, withListing } from "../common/define";

adminTask("token:allow", "Lets a token be traded", async () => (await import("./allow")).allowToken).addPositionalParam(
  "token",
  "The address of an ERC-20 that neither rebases nor charges for transfers",
);

withGraders(
  withFixturesFile(
    operatorTask(
      "matches:list",
      "Lists a home-win match for each row of a fixtures file",
      async () => (await import("./list")).listMatches,
    ),
  ),
)
  .addOptionalParam("relayer", "The URL of a relayer to publish the unplayed matches to")
  .addOptionalParam("graderFee", "Basis points of each payout for the graders", 0, types.int)
  .addOptionalParam(
    "recoveryDays",
    "Days from the match, or from now if later, until anyone can settle it",
    30,
    types.int,
  )
  .addOptionalParam("recoveryPrice", 'The probability at which recovery settles, or "odds" for the row\'s own', "0.5");

withFixturesFile(
  operatorTask(
    "results:sign",
    "Signs a fixtures file's results with this network's grader keys",
    async () => (await import("./grade")).signResults,
  ),
).addParam("out", "The file to add the signatures to");

withFixturesFile(
  operatorTask(
    "results:submit",
    "Submits a fixtures file's results, signing with any grader keys here",
    async () => (await import("./grade")).submitResults,
  ),
).addOptionalVariadicPositionalParam("signatures", "Files that results:sign wrote", []);

withListing(
  operatorTask(
    "results:finalize",
    "Executes the pending results whose 24 hours are over",
    async () => (await import("./settle")).finalizeMatches,
  ),
).addOptionalParam("match", "One match's id, listed or not (default: all that are listed)");

withListing(
  operatorTask(
    "results:recover",
    "Settles the matches that are past their recovery deadline",
    async () => (await import("./settle")).recoverMatches,
  ),
).addOptionalParam("match", "One match's id, listed or not (default: all that are listed)");

withListing(
  operatorTask(
    "status",
    "Shows the exchange's settings, funds and matches",
    async () => (await import("./status")).showStatus,
  ),
).addFlag("matches", "Show every listed match, with its id");

operatorTask(
  "claim",
  "Collects all that this network's first account has won or is owed",
  async () => (await import("./claim")).claimAll,
)
  .addFlag("list", "Only show it")
  .addOptionalParam("relayer", "A relayer's URL, to ask where to look (default: search the node's logs)");

operatorTask("token:mint", "Mints a test token", async () => (await import("./mint")).mintTestToken)
  .addPositionalParam("amount", "Whole tokens")
  .addPositionalParam("token", "Its symbol, such as tUSD")
  .addOptionalParam("to", "Who gets it (default: the first account)");
