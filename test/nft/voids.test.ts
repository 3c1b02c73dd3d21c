import { time } from "@nomicfoundation/hardhat-network-helpers";
import { id } from "ethers";
import { DAY } from "../../scripts/time";
import { MAX_PRICE } from "../../sdk";
import { labels } from "../support/markets";
import { reads } from "../support/modules";
import { setUpNFTs, Side } from "../support/nfts";

describe("NFT bets on a match that is void", () => {
  let betting, sbet, markets, token, erc721, owner, alice, bob, matchId, settle, owners, fails;
  beforeEach(async () => {
    ({ betting, sbet, markets, token, erc721, owner, alice, bob, matchId, settle, owners, fails } = await setUpNFTs());
  });

  it("returns both stakes of a market's outcome, though the exchange names side B", async () => {
    const { marketId } = await markets.create({
      ...{ question: "Who wins?", outcomes: labels(3), token: token.target, graders: [owner.address], quorum: 1 },
      resolutionTime: (await time.latest()) + DAY,
    });
    const [outcome] = (await markets.contract.getMarket(marketId)).subMarketMatchIds;
    await betting.connect(alice).createBetWithNFT(outcome, erc721, 1);
    await betting.connect(bob).joinBetWithNFT(outcome, erc721, 2);
    await markets.contract.voidByCouncil(marketId, []);

    await reads(sbet.getMatchWinner(outcome), Side.B);
    await fails(betting.finalizeMatchNFTs(outcome, Side.B), "InvalidBetSide");
    await betting.finalizeMatchNFTs(outcome, Side.Tie);
    await owners([alice, bob]);
  });

  it("reads a resolver's price as a tie only at exactly 1/n, for n from 2 to 20", async () => {
    for (const [side, prices] of [
      [Side.Tie, [2n, 3n, 7n, 20n].map((outcomes) => MAX_PRICE / outcomes)],
      [Side.B, [0n, MAX_PRICE / 21n, MAX_PRICE / 3n - 1n, MAX_PRICE / 3n + 1n]],
      [Side.A, [MAX_PRICE / 2n + 1n, MAX_PRICE]],
    ] as const) {
      for (const finalPrice of prices) {
        const key = id(String(finalPrice));
        await sbet.openAsResolver(key, (await time.latest()) + DAY);
        await sbet.finalizeAsResolver(key, finalPrice);
        await reads(betting.getNFTWinner(await sbet.resolverMatchId(owner, key)), side);
      }
    }
  });

  it("reads a refundable match as a tie only when it is wholly refunded", async () => {
    for (const [finalPrice, share, side] of [
      [MAX_PRICE, MAX_PRICE, Side.Tie],
      [MAX_PRICE, MAX_PRICE / 2n, Side.A],
      [0n, MAX_PRICE - 1n, Side.B],
      [MAX_PRICE / 3n, 0n, Side.B],
    ] as const) {
      const key = id(`${finalPrice} ${share}`);
      await sbet.openRefundable(key, (await time.latest()) + DAY);
      await sbet.finalizeWithRefund(key, finalPrice, share);
      await reads(betting.getNFTWinner(await sbet.resolverMatchId(owner, key)), side);
    }
  });

  it("returns both stakes of a match that is recovered at a price that favours one side", async () => {
    const deadline = (await time.latest()) + DAY;
    await sbet.configureRecovery(7, deadline, (MAX_PRICE * 9n) / 10n);
    await betting.connect(alice).createBetWithNFT(7, erc721, 1);
    await betting.connect(bob).joinBetWithNFT(7, erc721, 2);
    await time.increaseTo(deadline + 1);
    await sbet.recoverFunds(7);

    await fails(betting.finalizeMatchNFTs(7, Side.A), "InvalidBetSide");
    await betting.finalizeMatchNFTs(7, Side.Tie);
    await owners([alice, bob]);
  });

  it("does not take the graders' price of a third for a void", async () => {
    await settle(MAX_PRICE / 3n);
    await reads(betting.getNFTWinner(matchId), Side.B);
  });
});
