import { time } from "@nomicfoundation/hardhat-network-helpers";
import hre from "hardhat";
import { MAX_PRICE } from "../../sdk";
import { atSecond, stub } from "../support/chain";
import { setUpExchange } from "../support/exchange";
import { DAY, reads } from "../support/modules";
import { refusalsOf } from "../support/treasury";

describe("SBET recovery, while a feed's result is pending", () => {
  let sbet, matchId, feed, refuses, unlockTime;
  // The deadline passes an hour into the 24 hours.
  beforeEach(async () => {
    const f = await setUpExchange();
    ({ sbet, matchId } = f);
    [refuses, feed] = [refusalsOf(sbet), await hre.ethers.deployContract("MockFeed")];
    await refuses(sbet.readFeed(matchId), "OracleNotSet");
    await sbet.setOracle(matchId, feed);
    await sbet.configureRecovery(matchId, (await time.latest()) + 3_600, MAX_PRICE / 2n);
    await f.bet();
    await sbet.requestFinalization(matchId);
    unlockTime = Number(await sbet.finalizationUnlockTime(matchId));
  });

  it("is refused during the 24 hours, and after them while the feed answers", async () => {
    await atSecond(unlockTime - 10);
    await refuses(sbet.recoverFunds(matchId), "RecoveryNotReady");
    await feed.report(1, 0, unlockTime);
    await atSecond(unlockTime);
    await refuses(sbet.recoverFunds(matchId), "RecoveryNotReady");

    await sbet.executeFinalization(matchId);
    await reads(sbet.getFinalPrice(matchId), MAX_PRICE);
  });

  it("cannot be forced by the owner's threshold", async () => {
    await feed.report(1, 0, unlockTime - DAY + 10);
    await sbet.setStalenessThreshold(1);
    await atSecond(unlockTime);
    await refuses(sbet.recoverFunds(matchId), "RecoveryNotReady");

    await sbet.executeFinalization(matchId);
    await reads(sbet.getFinalPrice(matchId), MAX_PRICE);
  });

  for (const [fault, spoil] of Object.entries({
    "is over a day old": () => feed.report(1, 0, unlockTime - DAY - 1),
    "is out of range": () => feed.report(2, 0, unlockTime),
    reverts: () => stub("reverts", feed.target),
    "returns nothing": () => stub("returns nothing", feed.target),
  }))
    it(`goes ahead after them if the answer ${fault}`, async () => {
      await spoil();
      await atSecond(unlockTime);
      await sbet.recoverFunds(matchId);
      await reads(sbet.getFinalPrice(matchId), MAX_PRICE / 2n);
    });
});
