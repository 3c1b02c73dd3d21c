import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { atSecond, inOneBlock } from "../support/chain";
import { reads } from "../support/modules";
import { EDITION, setUpNFTs, Side } from "../support/nfts";

describe("SBETNFT bets of one NFT against another", () => {
  let betting, vault, token, erc721, erc1155, alice, bob, carol, matchId, give;
  let create, createWith, join, stakeBoth, offer, fill, decide, finish, owners, fails, emits;
  beforeEach(async () => {
    const world = await setUpNFTs();
    ({ betting, vault, token, erc721, erc1155, alice, bob, carol, matchId, give } = world);
    ({ create, createWith, join, stakeBoth, offer, fill, decide, finish, owners, fails, emits } = world);
  });
  const cancel = () => betting.connect(alice).cancelNFTBet(matchId);

  it("moves both stakes into the vault, and records them", async () => {
    const created = await create();
    await emits(created, "NFTBetCreated", matchId, alice, erc721, ZeroAddress);
    await emits(created, "NFTStaked", alice, erc721, 1);
    await reads(betting.getNFTBetParticipants(matchId), [alice.address, ZeroAddress]);
    await reads(betting.getNFTBetTerms(matchId), [0, erc721.target, ZeroAddress, 0]);
    await reads(betting.isNFTStaked(matchId, erc721, 2), false);

    await emits(join(), "NFTBetMatched", matchId, alice, bob);
    await owners([vault, vault]);
    await reads(betting.getNFTBetParticipants(matchId), [alice.address, bob.address]);
    await reads(betting.getStakedNFT(matchId, 0), [alice.address, erc721.target, 1, Side.A, false]);
    await reads(betting.getStakedNFT(matchId, 1), [bob.address, erc721.target, 2, Side.B, false]);
    await reads(betting.getCounterStake(matchId, 0), [bob.address, ZeroAddress, 0]);
    await reads(betting.getCounterStake(matchId, 1), [alice.address, ZeroAddress, 0]);
    await reads(betting.getStakedNFTCount(matchId), 2);
    await reads(betting.getMatchNFTCount(matchId), 2);
    await reads(betting.isNFTStaked(matchId, erc721, 2), true);
    await fails(betting.getStakedNFT(matchId, 2), "NFTNotStaked");
    await fails(betting.getCounterStake(matchId, 2), "NFTNotStaked");
  });

  it("makes a bet between two different accounts, and no third", async () => {
    await fails(join(), "NoBetCreated");
    await fails(betting.getNFTBetTerms(matchId), "NoBetCreated");
    await fails(createWith(ZeroAddress, alice), "CannotSelfBet");
    await create();
    await fails(betting.connect(alice).joinBetWithNFT(matchId, erc721, 1), "CannotSelfBet");
    await join();
    await fails(betting.connect(carol).joinBetWithNFT(matchId, erc721, 3), "SideBAlreadyFilled");
  });

  it("holds side B to side A's collection when A names nothing", async () => {
    for (const start of [create, createWith]) {
      await start();
      await fails(join(erc1155, EDITION), "WrongCollection", erc721);
      await cancel();
    }
  });

  it("holds side B to the collection that A names", async () => {
    await emits(createWith(erc1155), "NFTBetCreated", matchId, alice, erc1155, ZeroAddress);
    await fails(join(), "WrongCollection", erc1155);
    await emits(join(erc1155, EDITION), "NFTStaked", bob, erc1155, EDITION);
  });

  it("lets only a named opponent join, from any collection", async () => {
    await createWith(ZeroAddress, bob);
    await reads(betting.getNFTBetTerms(matchId), [0, ZeroAddress, bob.address, 0]);
    await fails(betting.connect(carol).joinBetWithNFT(matchId, erc721, 3), "NotNamedOpponent");
    await emits(join(erc1155, EDITION), "NFTBetMatched", matchId, alice, bob);
  });

  it("holds a named opponent to a named collection", async () => {
    await createWith(erc721, bob);
    await fails(join(erc1155, EDITION), "WrongCollection", erc721);
    await emits(join(), "NFTBetMatched", matchId, alice, bob);
  });

  it("joins only against the stake that the caller expects", async () => {
    const against = (...stake) => betting.connect(bob).joinBetAgainst(matchId, erc721, 2, ...stake);
    await fails(against(erc721, 1), "NoBetCreated");
    await create();
    await cancel();
    await give(alice, erc721, 3);
    await create(erc721, 3);
    await fails(against(erc721, 1), "TermsChanged");
    await fails(against(erc1155, 3), "TermsChanged");
    await emits(against(erc721, 3), "NFTBetMatched", matchId, alice, bob);
  });

  it("refuses a plain join in the block that replaces the bet, and takes it a second later", async () => {
    await create();
    const replace = async () => {
      await cancel();
      await create();
    };
    await fails(inOneBlock(replace, join), "TermsChanged");
    await atSecond((await time.latest()) + 1);
    await emits(join(), "NFTBetMatched", matchId, alice, bob);
  });

  it("can be joined in the second of its expiry", async () => {
    const expiry = (await time.latest()) + 100;
    await createWith(erc721, ZeroAddress, { expiry });
    await reads(betting.getNFTBetTerms(matchId), [0, erc721.target, ZeroAddress, expiry]);
    await atSecond(expiry);
    await emits(join(), "NFTBetMatched", matchId, alice, bob);
  });

  it("can only be withdrawn from the second after its expiry, which the next bet does not inherit", async () => {
    const expiry = (await time.latest()) + 100;
    await createWith(erc721, ZeroAddress, { expiry });
    await atSecond(expiry + 1);
    await fails(join(), "BetExpired");
    await fails(betting.connect(bob).joinBetAgainst(matchId, erc721, 2, erc721, 1), "BetExpired");
    await cancel();
    await create();
    await emits(join(), "NFTBetMatched", matchId, alice, bob);
  });

  it("lets side A alone withdraw, until someone joins", async () => {
    await fails(cancel(), "NoBetCreated");
    await create();
    await fails(betting.cancelNFTBet(matchId), "CallerNotNFTOwner");
    await emits(cancel(), "NFTBetCancelled", matchId);
    await owners([alice]);
    await reads(betting.getStakedNFTCount(matchId), 0);
    await reads(betting.isNFTStaked(matchId, erc721, 1), false);
    await stakeBoth();
    await fails(cancel(), "SideBAlreadyFilled");
  });

  it("withdraws a bet in place when later stakes exist, and settles them whole", async () => {
    const fillEdition = async (amount) => fill(await offer({ nftAddress: erc1155.target, nftId: EDITION, amount }));
    await fillEdition(100);
    await create();
    await fillEdition(200);
    await reads(betting.getNFTBetTerms(matchId), [1, erc721.target, ZeroAddress, 0]);
    await cancel();
    await reads(betting.getStakedNFTCount(matchId), 3);
    await reads(betting.getStakedNFT(matchId, 1), [alice.address, erc721.target, 1, Side.A, true]);
    await reads(betting.isNFTStaked(matchId, erc721, 1), false);
    await reads(betting.getCounterStake(matchId, 2), [bob.address, token.target, 200]);
    await expect(finish(Side.B)).to.changeTokenBalance(token, bob, 300);
    await reads(erc1155.balanceOf(bob, EDITION), 5 + 2);
    await reads(betting.owedNFTs(alice, erc721, 1), 0);
    await owners([alice]);
  });

  for (const [name, side] of Object.entries(Side)) {
    it(`returns a bet that nobody joins, once, on the result ${name}`, async () => {
      await create();
      await emits(finish(side), "NFTReturned", alice, erc721, 1);
      await owners([alice]);
      await fails(cancel(), "NFTNotStaked");
    });
  }

  it("lets side A withdraw an unjoined bet after the match has ended", async () => {
    await create();
    await decide(Side.B);
    await emits(cancel(), "NFTReturned", alice, erc721, 1);
    await fails(betting.finalizeMatchNFTs(matchId, Side.B), "NoNFTStaked");
  });
});
