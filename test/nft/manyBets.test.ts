import { setCode, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { concat, MaxUint256, ZeroAddress } from "ethers";
import { fund } from "../../scripts/local/deployment";
import { inOneBlock, stub } from "../support/chain";
import { ETH, reads } from "../support/modules";
import { EDITION, setUpNFTs, Side } from "../support/nfts";

const NO_FEE = { token: ETH, amount: 0 };

describe("SBETNFT", () => {
  let f, betting, matchId, erc721, alice, bob, carol, dave, fails;
  beforeEach(async () => {
    f = await setUpNFTs();
    ({ betting, matchId, erc721, alice, bob, carol, dave, fails } = f);
    await f.give(carol, erc721, 3);
    await f.give(dave, erc721, 4);
  });
  const nft = (id, collection = erc721) => ({ collection, id });
  const offer = (who, id, { limit = NO_FEE, value = 0, ...terms } = {}) =>
    betting
      .connect(who)
      .offerSideBet(
        matchId,
        nft(id),
        { counterCollection: ZeroAddress, opponent: ZeroAddress, termsSetAt: 0, expiry: 0, ...terms },
        limit,
        { value },
      );
  const join = (who, index, id, against, limit = NO_FEE) =>
    betting.connect(who).joinSideBet(matchId, index, nft(id), nft(against), limit);

  describe("with several side bets on a match", () => {
    it("settles each between its own two sides", async () => {
      await offer(alice, 1);
      await f.emits(offer(carol, 3, { opponent: dave }), "SideBetChanged", matchId, 1);
      await fails(join(bob, 1, 2, 3), "NotNamedOpponent");
      await join(dave, 1, 4, 3);
      await betting.connect(bob).joinBetAgainst(matchId, erc721, 2, erc721, 1);
      await reads(betting.getSideBet(matchId, 1), [carol.address, dave.address, [ZeroAddress, dave.address, 0, 0]]);
      await reads(betting.getNFTBetParticipants(matchId), [alice.address, bob.address]);

      await f.finish(Side.B);
      await f.owners([bob, bob, dave, dave]);
    });

    it("lets no expired bet hold the first place, and returns its stake", async () => {
      await offer(carol, 3, { expiry: 1 });
      await f.create();
      await f.join();

      await reads(betting.getNFTBetParticipants(matchId), [alice.address, bob.address]);
      await betting.connect(carol).cancelNFTBet(matchId);
      await f.finish(Side.A);
      await f.owners([alice, alice, carol]);
    });

    it("does not join a caller to a bet that took the first place in the same block", async () => {
      await offer(alice, 1, { expiry: (await time.latest()) + 1 });
      await time.increase(5);
      const gas = { gasLimit: 1_000_000 };
      const replace = () => betting.connect(carol).createBetWithNFT(matchId, erc721, 3, gas);

      await fails(
        inOneBlock(replace, () => f.join(erc721, 2, gas)),
        "TermsChanged",
      );
    });

    it("does not join a caller to another bet that has the same index", async () => {
      await offer(alice, 1);
      await fails(betting.connect(bob).cancelSideBet(matchId, 0), "CallerNotNFTOwner");
      await betting.connect(alice).cancelSideBet(matchId, 0);
      await fails(join(bob, 0, 2, 1), "NoBetCreated");
      await offer(carol, 3);

      await fails(join(bob, 0, 2, 1), "TermsChanged");
      await fails(betting.connect(bob).joinBetAgainst(matchId, erc721, 2, erc721, 1), "TermsChanged");
      await fails(betting.connect(bob).joinSideBet(matchId, 0, nft(2), nft(3, f.erc1155), NO_FEE), "TermsChanged");
    });

    it("withdraws the caller's latest bet once its first is joined", async () => {
      await f.stakeBoth();
      await f.create(f.erc1155, EDITION);
      await betting.connect(alice).cancelNFTBet(matchId);
      await reads(f.erc1155.balanceOf(alice, EDITION), 5);
    });
  });

  describe("fees", () => {
    const charge = (token, { fixed = 0, bps = 0, floor = 0 }) =>
      f.fees.setNFTFeeConfig(erc721, true, fixed, token, bps, bps !== 0, floor, 0);

    it("are no percentage of a stake in another token: 0.000001 of a coin does not cost 10,000 dollars", async () => {
      const { token, token18, fees } = f;
      await charge(token, { bps: 100, floor: 7 });
      await fund(token18, bob, 10n ** 12n, betting.target);
      await token.connect(bob).approve(fees, MaxUint256);
      await reads(betting.getNFTOrderFee(bob, erc721, token18, 10n ** 12n), [7, token.target, fees.target]);
      await reads(betting.getNFTOrderFee(bob, erc721, token, 5_000), [50, token.target, fees.target]);

      const order = await f.offer({ token: token18.target, amount: 10n ** 12n });
      await expect(f.fill(order)).to.changeTokenBalance(token, bob, -7);
    });

    it("stay within a taker's limit, and need no allowance to the fee module", async () => {
      const { token, fees } = f;
      await charge(token, { bps: 1_000 });
      const order = await f.offer();
      const take = (limit, value = 0) => betting.connect(bob).tradeNFTWithin(order, order.signature, limit, { value });
      await fails(take({ token, amount: 59 }), "FeeAboveLimit", token, 60);
      await fails(take({ token: ETH, amount: 60 }), "FeeAboveLimit", token, 60);

      const taken = take({ token, amount: 60 }, 5);
      await expect(taken).to.changeTokenBalances(token, [bob, betting, fees], [-660, 600, 60]);
      await expect(taken).to.changeEtherBalance(bob, 0);
      await f.emits(taken, "NFTFeePaid", bob, erc721, token, 60);
      await reads(fees.accumulatedFeesByToken(token), 60);
    });

    it("stay within each side's limit", async () => {
      await charge(ETH, { fixed: 70 });
      await fails(offer(alice, 1, { value: 100 }), "FeeAboveLimit", ETH, 70);
      await expect(offer(alice, 1, { limit: { token: ETH, amount: 70 }, value: 100 })).to.changeEtherBalance(
        alice,
        -70,
      );
      await fails(join(bob, 0, 2, 1, { token: ETH, amount: 69 }), "FeeAboveLimit", ETH, 70);
    });
  });

  it("delivers an ERC-721 to an EIP-7702 account that has no hook", async () => {
    await f.stakeBoth();
    await setCode(alice.address, concat(["0xef0100", await stub("reverts")]));
    await f.finish(Side.A);
    await f.owners([alice, alice]);
  });
});
