import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { id, ZeroAddress } from "ethers";
import hre from "hardhat";
import { DAY } from "../../scripts/time";
import { atSecond, inOneBlock, secondOf } from "../support/chain";
import { price } from "../support/exchange";
import { reads } from "../support/modules";
import { EDITION, eventsOf, setUpNFTs, STOPS } from "../support/nfts";
import { refusalsOf } from "../support/treasury";

describe("NFT stakes and a match's terms", () => {
  let betting, sbet, exchange, erc721, erc1155, alice, bob, carol, stranger;
  let matchId, grade, create, createWith, join, offer, fill, fails, emits;
  beforeEach(async () => {
    const world = await setUpNFTs();
    ({ betting, sbet, exchange, erc721, erc1155, alice, bob, carol, stranger } = world);
    ({ matchId, grade, create, createWith, join, offer, fill, fails, emits } = world);
  });
  const refused = (call, error) => refusalsOf(sbet)(call, error);
  const name = (holder) => sbet.setHoldsStakes(holder, true);
  const setFeed = async () => sbet.setOracle(matchId, await hre.ethers.deployContract("MockFeed"));

  for (const [call, stake, marker] of [
    ["createBetWithNFT", () => create(), () => betting],
    ["createBetWithTerms", () => createWith(), () => betting],
    ["tradeNFT", async () => fill(await offer()), () => betting],
    [
      "a named holder's markStaked",
      () => name(stranger).then(() => sbet.connect(stranger).markStaked(matchId)),
      () => stranger,
    ],
  ] as const) {
    it(`locks the owner's terms at ${call}, except recovery with a year's notice`, async () => {
      await eventsOf(sbet)(stake(), "MatchCreated", matchId, marker(), ZeroAddress);
      await refused(setFeed(), "TermsLocked");
      const now = (await time.latest()) + 10;
      await atSecond(now);
      await refused(sbet.configureRecovery(matchId, now + 365 * DAY - 1, 0), "InvalidRecoveryDeadline");
      await atSecond(now + 1);
      await expect(sbet.configureRecovery(matchId, now + 1 + 365 * DAY, 0)).to.emit(sbet, "RecoveryConfigured");
    });
  }

  it("lets no stranger lock them with no stake, and only the owner name who holds stakes", async () => {
    await refused(sbet.connect(stranger).markStaked(matchId), "HoldsNoStakes");
    await refused(sbet.connect(stranger).setHoldsStakes(stranger, true), "OwnableUnauthorizedAccount");
    const termsSetAt = await secondOf(setFeed());

    await createWith(ZeroAddress, ZeroAddress, { termsSetAt });
    await reads(sbet.connect(stranger).markStaked.staticCall(matchId), termsSetAt);
  });

  it("takes no first stake once the owner has struck the contract off, as the terms would stay open", async () => {
    await eventsOf(sbet)(sbet.setHoldsStakes(betting, false), "HoldsStakesSet", betting, false);
    await refused(create(), "HoldsNoStakes");
  });

  it("announces a match once, and reports when its terms were set", async () => {
    await name(await sbet.owner());
    await reads(sbet.markStaked.staticCall(matchId), 0);
    const termsSetAt = await secondOf(setFeed());
    await sbet.markStaked(matchId);
    await expect(sbet.markStaked(matchId)).not.to.emit(sbet, "MatchCreated");
    await reads(sbet.markStaked.staticCall(matchId), termsSetAt);
  });

  it("marks a resolver's match only once it is open, and never match zero", async () => {
    await name(await sbet.owner());
    const resolved = await sbet.resolverMatchId(carol, id("final"));
    for (const invalid of [0, resolved]) await refused(sbet.markStaked(invalid), "InvalidMatchId");
    await sbet.connect(carol).openAsResolver(id("final"), (await time.latest()) + DAY);
    await expect(sbet.markStaked(resolved)).not.to.emit(sbet, "MatchCreated");
    expect((await sbet.getMatchState(resolved)).staked).to.be.true;
  });

  for (const [stop, error] of Object.entries(STOPS)) {
    it(`marks no match after ${stop}`, async () => {
      await sbet[stop]();
      await refused(sbet.markStaked(matchId), error);
    });
  }

  it("creates a bet only on the terms that the caller saw", async () => {
    const termsSetAt = await secondOf(setFeed());
    await fails(createWith(ZeroAddress, ZeroAddress, { termsSetAt: 0 }), "TermsChanged");
    await emits(createWith(ZeroAddress, ZeroAddress, { termsSetAt }), "NFTStaked", alice, erc721, 1);
  });

  it("refuses a plain bet in the block that sets the terms, and takes it a second later", async () => {
    const feed = await hre.ethers.deployContract("MockFeed");
    await fails(
      inOneBlock(() => sbet.setOracle(matchId, feed), create),
      "TermsChanged",
    );
    await atSecond((await time.latest()) + 1);
    await emits(create(), "NFTStaked", alice, erc721, 1);
  });

  it("lets an unjoined bet lapse when the terms change, until side A makes it anew", async () => {
    await create();
    await sbet.configureRecovery(matchId, (await time.latest()) + 400 * DAY, 0);
    await fails(join(), "TermsChanged");
    await fails(betting.connect(bob).joinBetAgainst(matchId, erc721, 2, erc721, 1), "TermsChanged");
    await emits(betting.connect(alice).cancelNFTBet(matchId), "NFTReturned", alice, erc721, 1);
    await create();
    await emits(join(), "NFTBetMatched", matchId, alice, bob);
  });

  it("voids orders dated at or before the owner's terms, or in the future", async () => {
    const termsSetAt = await secondOf(setFeed());
    for (const timestamp of [termsSetAt - 1, termsSetAt, termsSetAt + DAY])
      await fails(fill(await offer({ timestamp })), "OrderCancelled");
    await emits(fill(await offer({ timestamp: termsSetAt + 1 })), "NFTStaked", alice, erc721, 1);
  });

  it("takes stakes until the second before the match closes", async () => {
    const closesAt = (await time.latest()) + DAY;
    await sbet.configureRecovery(matchId, closesAt, price(0.5));
    await atSecond(closesAt - 1);
    await create();
    await atSecond(closesAt);
    await refused(join(), "MatchClosed");
  });

  it("takes no stake once a result is pending or final", async () => {
    const order = await offer({ nftAddress: erc1155.target, nftId: EDITION });
    const stakes = [create, createWith, join, () => fill(order)];
    await create();
    await grade(price(1));
    for (const stake of stakes) await refused(stake(), "MatchClosed");
    await time.increase(DAY);
    await exchange.finalize(matchId);
    for (const stake of stakes) await refused(stake(), "MatchIsFinalized");
  });
});
