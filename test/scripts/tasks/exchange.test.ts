import { readFileSync, writeFileSync } from "node:fs";
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { Wallet } from "ethers";
import hre from "hardhat";
import { DAY } from "../../../scripts/time";
import { buildMatch, MAX_PRICE, signResult } from "../../../sdk";
import { failureOf } from "../../support/errors";
import { setUpExchange, START } from "../../support/exchange";
import { runTask, useScratchFolder } from "../../support/tasks";

const HEADER = "Date,HomeTeam,AwayTeam,FTR,B365H\n";
const SEASON = `${HEADER}15/08/2020,Alder,Birch,H,2.5\n16/08/2020,Cedar,Elm,D,4\n17/08/2020,Fir,Oak,,2\n`;

describe("the operator's tasks", () => {
  const scratch = useScratchFolder();

  async function listSeason(options = {}) {
    const context = await setUpExchange();
    const args = { file: scratch("season.csv", SEASON), listing: scratch("listing.json") };
    const output = await runTask("matches:list", { ...args, ...options });
    const matches = JSON.parse(readFileSync(args.listing, "utf8")).matches.map(buildMatch);
    return { ...context, args, output, matches, listing: args.listing };
  }

  it("takes a season from listing to payout", async () => {
    const { exchange, sbet, token, alice, bob, order, take, args, listing, matches } = await listSeason();
    expect(matches.map((match) => match.details)).to.include("Alder beat Birch at home on 2020-08-15");
    await take(bob, 600, await order(alice, { matchId: matches[0].matchId }));

    expect(await runTask("results:submit", args)).to.contain("Submitted 2 results");
    expect(await runTask("results:finalize", { listing }))
      .to.contain("Finalized 0 of 3")
      .and.contain("2 are pending");
    await time.increase(DAY);
    expect(await runTask("status", { listing, matches: true })).to.match(
      /0\.001 tUSD[^]*2 ready to finalize, 1 open[^]*Fir beat Oak/,
    );
    expect(await runTask("results:finalize", { listing })).to.contain("Finalized 2 of 3");

    expect([await sbet.getFinalPrice(matches[0].matchId), await sbet.getFinalPrice(matches[1].matchId)]).to.deep.equal([
      MAX_PRICE,
      0n,
    ]);
    await exchange.withRunner(alice).claimWinnings();
    expect(await token.balanceOf(alice)).to.equal(START + 600n);
  });

  it("sends nothing when run again, even from a file saved another way", async () => {
    const { owner, args, listing } = await listSeason();
    await runTask("results:submit", args);
    const nonce = await owner.getNonce();
    const file = scratch("resaved.csv", Buffer.from(`\ufeff${SEASON.toUpperCase().replaceAll(",", ";")}`, "utf16le"));

    expect(await runTask("matches:list", { file, listing })).to.contain("Listed 0 matches; 3 were listed before");
    expect(await runTask("results:submit", { file, listing })).to.contain("Submitted 0 results");
    expect(await owner.getNonce()).to.equal(nonce);
  });

  it("finishes a listing that was recorded but never reached the chain", async () => {
    const { args, matches } = await listSeason();
    const { sbet } = await setUpExchange();

    expect(await runTask("status", { listing: args.listing })).to.contain("3 not registered");
    expect(await runTask("matches:list", args)).to.contain("Listed 3 matches");
    expect((await sbet.getMatchState(matches[2].matchId)).committed).to.equal(true);
  });

  it("waits for a quorum, and takes the rest from another grader's file", async () => {
    const remote = Wallet.createRandom();
    const [local] = await hre.ethers.getSigners();
    const { exchange, sbet, args, matches } = await listSeason({ graders: `${local.address}, ${remote.address}` });
    expect((await failureOf(runTask("results:submit", args))).message).to.contain("Line 2: 1 of the 2 signatures");

    const out = scratch("local.json");
    expect(await runTask("results:sign", { ...args, out })).to.contain("Signed 2 of 2");
    const file = JSON.parse(readFileSync(out, "utf8"));
    for (const entry of file.signatures) entry.signature = await signResult(remote, exchange.domain, entry);

    const signatures = [out, scratch("remote.json", `\ufeff${JSON.stringify(file)}`)];
    expect(await runTask("results:submit", { ...args, signatures })).to.contain("Submitted 2 results");
    expect((await sbet.getMatchState(matches[0].matchId)).price).to.equal(MAX_PRICE);
  });

  it("corrects a pending result, and says when it is too late", async () => {
    const { sbet, args, listing, matches } = await listSeason();
    await runTask("results:submit", args);
    const file = scratch("corrected.csv", `${SEASON.replace(",H,", ",A,")}18/08/2020,Pine,Yew,H,2\n`);

    expect(await runTask("results:submit", { file, listing }))
      .to.contain("Line 2 corrects")
      .and.contain("Skipped line 5");
    await time.increase(DAY);
    await runTask("results:finalize", { match: `${matches[0].matchId}` });
    expect(await sbet.getFinalPrice(matches[0].matchId)).to.equal(0n);
    expect(await runTask("results:submit", args)).to.contain("line 2: the match is already final");
  });

  it("recovers ungraded matches at their own odds after the deadline", async () => {
    const { sbet, listing, matches } = await listSeason({ recoveryDays: 2, recoveryPrice: "odds" });
    expect(await runTask("results:recover", { listing })).to.contain("Recovered 0 of 3");

    await time.increase(2 * DAY + 1);
    expect(await runTask("results:recover", { listing })).to.contain("Recovered 3 of 3");
    expect(await sbet.getFinalPrice(matches[1].matchId)).to.equal(MAX_PRICE / 4n);
  });

  it("refuses bad input by name, before any transaction", async () => {
    const { owner, args, listing } = await listSeason();
    const nonce = await owner.getNonce();
    const fresh = { file: scratch("fresh.csv", `${HEADER}18/08/2020,Pine,Yew,H,\n`), listing };
    const refusal = async (task, given) => (await failureOf(runTask(task, given))).message;

    expect(await refusal("matches:list", { ...fresh, quorum: 2 })).to.contain("quorum must be from 1 to 1");
    expect(await refusal("matches:list", { ...fresh, graders: "0x12" })).to.contain("graders[0] must be an address");
    expect(await refusal("matches:list", { ...fresh, recoveryPrice: "50" })).to.contain("--recovery-price");
    expect(await refusal("matches:list", { ...fresh, recoveryPrice: "odds" })).to.contain("Line 2 has no odds");
    expect(await refusal("results:submit", fresh)).to.contain("List them with matches:list");
    expect(
      await refusal("results:submit", { listing, file: scratch("twice.csv", `${SEASON}15/08/2020,Alder,Birch,A,2\n`) }),
    ).to.contain("Line 5 repeats the match on line 2");
    expect(await refusal("results:finalize", { match: "five" })).to.contain("matchId must be a whole number");
    expect(await refusal("results:submit", { ...args, signatures: [listing] })).to.contain("no list of signatures");

    const edited = readFileSync(listing, "utf8").replace("Alder beat", "Alder lost to");
    writeFileSync(listing, edited);
    expect(await refusal("matches:list", args)).to.contain("do not give its id");
    expect(readFileSync(listing, "utf8")).to.equal(edited);
    expect(await owner.getNonce()).to.equal(nonce);
  });

  it("allows a token once, and refuses what is not one", async () => {
    const { treasury, exchange, alice } = await setUpExchange();
    const token = await (await hre.ethers.deployContract("TestToken", ["New", "NEW\u001b[2J", 8])).getAddress();

    expect(await runTask("token:allow", { token })).to.contain("Allowed NEW\\u{1b}[2J");
    expect(await treasury.isTokenAllowed(token)).to.equal(true);
    expect(await runTask("token:allow", { token })).to.contain("already allowed");
    expect((await failureOf(runTask("token:allow", { token: alice.address }))).message).to.contain("no contract at");
    expect((await failureOf(runTask("token:allow", { token: exchange.address }))).message).to.contain("not an ERC-20");
  });
});
