import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { failureOf } from "../support/errors";
import { EDITION, setUpNFTs } from "../support/nfts";

describe("the NFTBets client", () => {
  let f, alice, bob, matchId, token, edition;
  const nft = (id) => ({ collection: f.erc721.target, id });
  const called = async ({ hash }) =>
    f.betting.interface.parseTransaction(await f.alice.provider.getTransaction(hash)).name;

  beforeEach(async () => {
    f = await setUpNFTs();
    ({ matchId, tokenAddress: token } = f);
    [alice, bob] = [f.alice, f.bob].map((account) => f.nfts.withRunner(account));
    edition = { collection: f.erc1155.target, id: BigInt(EDITION) };
  });

  it("lists a match's side bets, and joins and cancels them by index", async () => {
    for (let count = 0; count < 3; count++) await alice.create({ matchId, nft: edition, expiry: 0 });

    await bob.join({ matchId, index: 0, nft: edition, against: edition });
    await alice.cancel(matchId, 1);

    const bet = { sideA: f.alice.address, nft: edition, counterCollection: edition.collection };
    expect(await bob.sideBets(matchId)).to.deep.equal([
      { ...bet, index: 0, sideB: f.bob.address },
      { ...bet, index: 2 },
    ]);
    expect(await failureOf(alice.cancel(matchId, 1))).to.include({ errorName: "NoBetCreated" });
    await bob.join({ matchId, nft: edition, against: edition });
    expect((await bob.sideBets(matchId))[1].sideB).to.equal(f.bob.address);
  });

  it("bounds a fee in ETH, and returns the change", async () => {
    await f.fees.setDefaultFee(50, ZeroAddress, 0, false);
    const create = (feeLimit) => alice.create({ matchId, nft: nft(1), feeLimit });

    expect(await alice.quoteFee(nft(1))).to.deep.equal({ token: ZeroAddress, amount: 50n });
    expect(await failureOf(alice.quoteFee(nft(1).collection))).to.include({ field: "params" });
    for (const feeLimit of [
      { token: ZeroAddress, amount: 49 },
      { token, amount: 50 },
    ])
      expect(await failureOf(create(feeLimit))).to.include({ errorName: "FeeAboveLimit" });
    expect(await called(await create({ token: ZeroAddress, amount: 80 }))).to.equal("offerSideBet");
    expect(await f.alice.provider.getBalance(f.betting)).to.equal(0);
    expect(await called(await bob.join({ matchId, nft: nft(2), against: nft(1) }))).to.equal("joinSideBet");
  });

  it("draws a token fee with the stake, or without a limit from an allowance to the fee module", async () => {
    await f.fees.setDefaultFee(0, token, 100, true);
    const [first, second] = [await f.offer(), await f.offer({ nftAddress: edition.collection, nftId: EDITION })];
    const approve = (spender, amount) => f.token.connect(f.bob).approve(spender, amount);
    // 1% of a stake of 600.
    const [fee, shortfall] = [
      { token, amount: 6n },
      { spender: bob.address, needed: 606n },
    ];
    expect(await bob.quoteFee({ order: first })).to.deep.equal(fee);

    await approve(f.betting, 600);
    expect(await failureOf(bob.take(first))).to.include(shortfall);
    await approve(f.fees, 6);
    expect(await failureOf(bob.take(first, { feeLimit: fee }))).to.include(shortfall);
    expect(await called(await bob.take(first))).to.equal("tradeNFT");

    await approve(f.betting, 606);
    expect(await called(await bob.take(second))).to.equal("tradeNFTWithin");
    expect(await f.token.balanceOf(f.fees)).to.equal(12);
  });
});
