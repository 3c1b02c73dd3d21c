import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { MAX_PRICE } from "../../sdk";
import { atSecond, secondOf } from "../support/chain";
import { deployed } from "../support/deployed";
import { DAY, reads } from "../support/modules";
import { setUpNFTs, Side, STOPS } from "../support/nfts";
import { refusalsOf } from "../support/treasury";

describe("A hold on payouts", () => {
  let f, sbet, refuses;
  // Alice has won a trade, a pool and an NFT bet.
  beforeEach(async () => {
    f = await setUpNFTs();
    [sbet, refuses] = [f.sbet, refusalsOf(f.sbet)];
    f.pool = await deployed("SBETPool");
    await f.token.connect(f.alice).approve(f.pool, MaxUint256);
    await f.pool.createPool(f.token, 2);
    await f.pool.connect(f.alice).joinPoolBet(0, 0, 50);
    await f.pool.finalizePool(0, 0);
    await f.bet();
    await f.stakeBoth();
    await f.settle(MAX_PRICE);
  });
  const claim = () => sbet.connect(f.alice).claim(f.matchId, f.token);
  const pays = () => expect(claim()).to.changeTokenBalance(f.token, f.alice, 1_000);
  const settleNFTs = () => f.betting.finalizeMatchNFTs(f.matchId, Side.A);

  for (const [stop, error] of Object.entries(STOPS))
    it(`ends 30 days into the exchange's ${stop}, for trades, pools and NFTs, while betting stays stopped`, async () => {
      const end = (await secondOf(sbet[stop]())) + 30 * DAY;
      await reads(sbet.payoutsHeldUntil(), end);
      await refuses(f.pool.connect(f.alice).claimPoolWinnings(0), error);
      await refuses(settleNFTs(), error);
      await atSecond(end - 1);
      await refuses(claim(), error);

      await atSecond(end);
      await pays();
      await expect(f.pool.connect(f.alice).claimPoolWinnings(0)).to.changeTokenBalance(f.token, f.alice, 50);
      await settleNFTs();
      await f.owners([f.alice, f.alice]);
      await reads(sbet.payoutsHeldUntil(), 0);
      await refuses(f.pool.createPool(f.token, 2), error);
      await refuses(f.take(f.bob, 600, await f.order(f.alice, { matchId: 7 })), error);
    });

  it("is not renewed by pausing anew, or by going between the pause and the emergency", async () => {
    const end = (await secondOf(sbet.pause())) + 30 * DAY;
    for (let round = 0; round < 3; round++) {
      await time.increase(9 * DAY);
      await sbet.emergencyPause();
      await sbet.unpause();
      await time.increase(70 * DAY);
      await sbet.pause();
      await sbet.clearEmergency();
      await sbet.unpause();
      await sbet.pause();
      await reads(sbet.payoutsHeldUntil(), 0);
    }
    expect(await time.latest()).to.be.above(end);
    await pays();
  });

  it("runs on while the exchange does, so a pause around each claim gains nothing", async () => {
    const end = (await secondOf(sbet.pause())) + 30 * DAY;
    await sbet.unpause();
    await reads(sbet.payoutsHeldUntil(), 0);
    await time.increase(20 * DAY);
    await sbet.pause();
    await reads(sbet.payoutsHeldUntil(), end);
  });

  for (const [rest, holds] of [
    [60 * DAY - 1, false],
    [60 * DAY, true],
  ])
    it(`${holds ? "starts" : "does not start"} again after ${rest} seconds of running`, async () => {
      await sbet.pause();
      await atSecond((await secondOf(sbet.unpause())) + rest);
      await sbet.pause();
      await (holds ? refuses(claim(), "EnforcedPause") : pays());
    });

  it("ends 30 days into the vault's lock, renewed or not, and 60 days in if the exchange takes over", async () => {
    const { vault, betting, alice, erc721 } = f;
    const collect = (id) => betting.connect(alice).claimNFT(erc721, id, alice);
    await vault.setLocked(false);
    const start = await secondOf(vault.setLocked(true));
    await settleNFTs();
    await time.increaseTo(start + 30 * DAY - 10);
    await vault.setLocked(false);
    await vault.setLocked(true);
    await refusalsOf(vault)(collect(1), "ContractLocked");
    await time.increase(10);
    await collect(1);

    await sbet.pause();
    await refuses(collect(2), "EnforcedPause");
    await time.increase(30 * DAY);
    await collect(2);
    await f.owners([alice, alice]);
    await refusalsOf(vault)(vault.withdraw(erc721, 1, 1, alice), "ContractLocked");
  });
});
