import { expect } from "chai";
import { id, ZeroAddress } from "ethers";
import { buildMatch, resolverMatchId, resultSigner, signResult } from "../../../sdk";
import { failureOf } from "../../support/errors";
import { setUpExchange } from "../../support/exchange";

describe("matches and results", () => {
  it("derives the ids that the contract derives", async () => {
    const { sbet, match, alice } = await setUpExchange({ graderFee: 25 });
    const { details, recoveryDeadline, recoveryPrice, quorum, graders } = match;

    expect(await sbet.computeMatchId(match.witness, 2, 25, graders)).to.equal(match.matchId);
    expect(
      await sbet.commitRecovery.staticCall(id(details), recoveryDeadline, recoveryPrice, quorum, 25, graders),
    ).to.equal(match.matchId);
    expect(await sbet.resolverMatchId(alice, id("key"))).to.equal(resolverMatchId(alice.address, id("key")));
  });

  it("refuses terms that could never finalize, by field", async () => {
    const { match } = await setUpExchange();
    const [first] = match.graders;
    const wrong = [
      ["details", { details: " " }],
      ["details", { details: "\ud800" }],
      ["graders", { graders: [] }],
      ["graders[1]", { graders: [first, first.toLowerCase()] }],
      ["graders[1]", { graders: [first, ZeroAddress] }],
      ["quorum", { quorum: 0 }],
      ["quorum", { quorum: 4 }],
      ["graderFee", { graderFee: 1001 }],
      ["recoveryDeadline", { recoveryDeadline: Date.now() }],
      ["recoveryPrice", { recoveryPrice: 1_000_000_001 }],
    ];
    for (const [field, change] of wrong)
      expect(await failureOf(() => buildMatch({ ...match, ...change }))).to.include({ field });
  });

  it("recovers a result's signer only for that result", async () => {
    const { exchange, graders, matchId } = await setUpExchange();
    const result = { matchId, finalPrice: 0, revision: 0 };
    const signature = await signResult(graders[0], exchange.domain, result);

    expect(resultSigner(exchange.domain, result, signature)).to.equal(graders[0].address);
    expect(resultSigner(exchange.domain, { ...result, revision: 1 }, signature)).not.to.equal(graders[0].address);
    expect(resultSigner(exchange.domain, result, "0x1234")).to.equal(undefined);
  });

  it("refuses to sign for an account that is no grader", async () => {
    const { exchange, match, alice } = await setUpExchange();
    expect(await failureOf(exchange.withRunner(alice).signResult(match, 0))).to.include({ field: "signer" });
  });
});
