import { setCode, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther, ZeroAddress } from "ethers";
import { fund } from "../../scripts/local/deployment";
import { DAY } from "../../scripts/time";
import { BetSide, Direction, MAX_PRICE } from "../../sdk";
import { addressFor } from "../support/chain";
import { deployed } from "../support/deployed";
import { failureOf } from "../support/errors";
import { setUpExchange, START } from "../support/exchange";

describe("pools, NFT bets and the portfolio in the SDK", () => {
  let context, alice, bob, token, matchId, erc721;
  const nft = (id) => ({ collection: erc721.target, id });

  beforeEach(async () => {
    context = await setUpExchange({ odd: true });
    const { portfolio, pools, nfts, markets } = context;
    ({ tokenAddress: token, matchId, erc721 } = context);
    [alice, bob] = [context.alice, context.bob].map((account) => portfolio.withRunner(account));
    for (const [index, account] of [context.alice, context.bob].entries()) {
      await fund(context.token, account, 0n, pools.address, nfts.address, markets.address, markets.ammAddress);
      for (const id of [1, 2]) await erc721.mint(account, 10 * (index + 1) + id);
      await nfts.withRunner(account).approveCollection(erc721.target);
    }
  });

  async function winPool(asset = token) {
    const { poolId } = await alice.pools.create({ token: asset, outcomes: 3 });
    await bob.pools.join({ poolId, outcome: 1, amount: 70 });
    await alice.pools.join({ poolId, outcome: 0, amount: 30 });
    await context.pools.finalize(poolId, 0);
  }

  it("quotes, joins and claims from a pool", async () => {
    const closesAt = BigInt(await time.latest()) + 100n;
    const { poolId } = await alice.pools.create({ token, outcomes: 3, closesAt });
    await bob.pools.join({ poolId, outcome: 1, amount: 70 });
    await bob.pools.join({ poolId, outcome: 0, amount: 10 });

    // 20 of the 30 on the outcome, out of 100.
    expect(await alice.pools.quote({ poolId, outcome: 0, amount: 20 })).to.equal(66);
    expect(await failureOf(alice.pools.join({ poolId, outcome: 3, amount: 20 }))).to.include({ field: "outcome" });
    expect(await failureOf(alice.pools.join({ poolId, outcome: 0, amount: START + 1n }))).to.include({
      spender: alice.pools.address,
      held: START,
    });
    await alice.pools.join({ poolId, outcome: 0, amount: 20 });
    expect(await alice.pools.get(poolId)).to.deep.include({
      stakes: [30n, 70n, 0n],
      total: 100n,
      closesAt,
      winningOutcome: undefined,
    });

    await context.pools.close(poolId);
    await context.pools.finalize(poolId, 0);
    expect((await alice.pools.claim(poolId)).payout).to.equal(66);
  });

  it("joins an NFT bet only against the NFT that was seen, paying the fee", async () => {
    const fees = await deployed("TreasuryNFTFees");
    await fees.setDefaultFee(5, ZeroAddress, 0, false);
    await alice.nfts.create({ matchId, nft: nft(11) });
    await alice.nfts.cancel(matchId);
    await alice.nfts.create({ matchId, nft: nft(12) });

    expect(await failureOf(bob.nfts.join({ matchId, nft: nft(21), against: nft(11) }))).to.include({
      errorName: "TermsChanged",
    });
    await bob.nfts.join({ matchId, nft: nft(21), against: nft(12) });
    expect(await fees.accumulatedFeesByToken(ZeroAddress)).to.equal(15);

    await context.settle(0);
    expect(await bob.nfts.settle(matchId)).to.have.length(1);
    expect(await erc721.ownerOf(12)).to.equal(context.bob);
    expect(await bob.nfts.settle(matchId)).to.be.empty;
  });

  it("cancels an NFT order through the exchange", async () => {
    const order = await alice.nfts.makeOrder({ matchId, token, amount: 500, direction: Direction.Long, nft: nft(11) });

    await alice.exchange.cancelOrder(order);
    expect(await failureOf(bob.nfts.take(order))).to.include({ errorName: "OrderCancelled" });
  });

  it("lists and claims from the order book, a pool, NFT bets and a market in one call each", async () => {
    await context.bet();
    await winPool();
    await alice.nfts.create({ matchId, nft: nft(11) });
    await bob.nfts.join({ matchId, nft: nft(21), against: nft(11) });
    await alice.nfts.take(
      await bob.nfts.makeOrder({ matchId, token, amount: 500, direction: Direction.Short, nft: nft(22) }),
    );
    const terms = {
      question: "Rain?",
      outcomes: ["Yes", "No"],
      token,
      graders: [context.owner.address],
      quorum: 1,
      liquidity: 10_000,
    };
    const { marketId } = await alice.markets.create({ ...terms, resolutionTime: (await time.latest()) + DAY });
    const { cost } = await alice.markets.buy(
      await alice.markets.quoteBuy({ marketId, outcome: 0, shares: parseEther("0.002") }),
    );
    expect((await alice.listClaimable()).map(({ kind }) => kind)).to.deep.equal(["pool"]);

    await context.settle(MAX_PRICE);
    await context.markets.void(marketId);
    const won = { kind: "nft-bet", matchId, outcome: BetSide.SideA };
    const expected = [
      { kind: "match", matchId, token, amount: 1_000n },
      { kind: "pool", poolId: 0n, token, amount: 100n },
      { kind: "market", marketId, token, amount: cost },
      { kind: "liquidity", marketId, token, amount: 10_000n },
      { ...won, index: 0, nft: nft(11n), token: ZeroAddress, amount: 0n },
      { ...won, index: 1, nft: nft(21n), token: ZeroAddress, amount: 0n },
      { ...won, index: 2, nft: nft(22n), token, amount: 500n },
    ];
    expect(await bob.listClaimable(context.alice.address)).to.deep.equal(expected);
    expect(await bob.listClaimable()).to.be.empty;

    expect(await alice.claimAll()).to.deep.include({ claimed: expected, failed: [] });
    expect(await context.token.balanceOf(context.alice)).to.equal(START + 600n + 70n);
    expect(await erc721.balanceOf(context.alice)).to.equal(4);
    expect(await alice.listClaimable()).to.be.empty;
  });

  for (const [kind, obstruct] of Object.entries({
    "held-nft": async (on) => (await deployed("NFTVault")).setLocked(on),
    "held-payment": (on) => context.token.setBlocked(context.alice, on),
  })) {
    it(`reports NOT_DELIVERED for a bet that settles into a ${kind}, and collects it later`, async () => {
      await bob.nfts.take(
        await alice.nfts.makeOrder({ matchId, token, amount: 500, direction: Direction.Long, nft: nft(11) }),
      );
      await context.settle(MAX_PRICE);
      await obstruct(true);

      const { claimed, failed, receipts } = await alice.claimAll();
      expect(claimed).to.be.empty;
      expect(failed.map(({ claimable, error }) => [claimable.kind, error.code])).to.deep.equal([
        ["nft-bet", "NOT_DELIVERED"],
      ]);
      expect(receipts).to.have.length(1);

      await obstruct(false);
      expect((await alice.claimAll()).claimed.map((item) => item.kind)).to.deep.equal([kind]);
      expect(await erc721.ownerOf(11)).to.equal(context.alice);
      expect(await context.token.balanceOf(context.alice)).to.equal(START + 500n);
    });
  }

  it("claims past a token that refuses, and later collects what was held", async () => {
    for (const account of [context.alice, context.bob])
      await fund(context.token18, account, 100n, context.pools.address);
    await winPool();
    await winPool(context.token18.target);
    await bob.nfts.take(
      await alice.nfts.makeOrder({ matchId, token, amount: 500, direction: Direction.Long, nft: nft(11) }),
    );
    await context.settle(MAX_PRICE);
    await context.token.setBlocked(context.alice, true);
    await setCode(context.alice.address, "0xfe");
    await bob.nfts.settle(matchId);
    await setCode(context.alice.address, "0x");

    const { claimed, failed } = await alice.claimAll();
    expect(claimed.map(({ kind }) => kind)).to.deep.equal(["pool", "held-nft"]);
    expect(failed.map(({ claimable, error }) => [claimable.kind, error.code])).to.deep.equal([
      ["pool", "REVERT"],
      ["held-payment", "REVERT"],
    ]);

    await context.token.setBlocked(context.alice, false);
    await alice.claimAll();
    expect(await context.token.balanceOf(context.alice)).to.equal(START + 70n + 500n);
    expect(await failureOf(alice.nfts.claim(nft(11), addressFor("other")))).to.include({ errorName: "NFTNotStaked" });
  });
});
