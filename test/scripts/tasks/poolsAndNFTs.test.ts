import { expect } from "chai";
import hre from "hardhat";
import { fund } from "../../../scripts/local/deployment";
import { chainTime, DAY, dayOf } from "../../../scripts/time";
import { failureOf } from "../../support/errors";
import { setUpExchange } from "../../support/exchange";
import { runTask, useScratchFolder } from "../../support/tasks";

describe("the pool and NFT tasks", () => {
  const scratch = useScratchFolder();
  const refusal = async (task, args) => (await failureOf(runTask(task, args))).message;

  it("take a pool from creation to a claim", async () => {
    const { pools, token6, owner, bob } = await setUpExchange();
    expect(await runTask("pool:create", { token: "TestToken6", outcomes: 2, closes: "1h" })).to.contain(
      "Created pool 0",
    );
    for (const [outcome, account] of [owner, bob].entries()) {
      await fund(token6, account, 3_000_000n, pools.address);
      await pools.withRunner(account).join({ poolId: 0, outcome, amount: (1 + 2 * outcome) * 1_000_000 });
    }

    expect(await runTask("pool:show", { pool: "0" })).to.match(
      /4\.0 tUSD: open until[^]*1\.0 tUSD +4\.00\n.*3\.0 tUSD +1\.33/,
    );
    expect(await refusal("pool:finalize", { pool: "0", outcome: 0 })).to.contain("PoolStillOpen");
    expect(await runTask("pool:close", { pool: "0" })).to.contain("closed, and its result is due");
    expect(await runTask("pool:finalize", { pool: "0", outcome: 0 })).to.contain("outcome 0 won");
    expect(await runTask("claim", { list: true })).to.equal("Can claim 4.0 tUSD from pool 0.");
    expect(await runTask("claim")).to.equal("Claimed 4.0 tUSD from pool 0.");
    expect(await runTask("claim")).to.contain("nothing to claim");
  });

  it("make pools that follow an event and a market", async () => {
    await setUpExchange();
    const [token, listing] = ["TestToken6", scratch("events.json")];
    const row = `${dayOf((await chainTime(hre)) + 3 * DAY)},15:00,Alder,Birch`;
    const file = scratch("week.csv", `Date,Time,HomeTeam,AwayTeam\n${row}\n`);
    await runTask("events:list", { file, listing, timezone: "UTC" });
    await runTask("market:create", { question: "Rain?", token, closes: "2d", liquidity: "0" });

    expect(await runTask("pool:from-event", { event: "Birch", token, listing })).to.match(
      /"Alder v Birch" follows matches of SportsResolver[^]*Draw +0xffffffff/,
    );
    expect(await runTask("pool:from-market", { market: "0" })).to.contain(
      '"Rain?" follows matches of PredictionMarket',
    );
    expect(await refusal("pool:void", { pool: "1" })).to.contain("the owner has no say");
  });

  it("void a pool, and refuse one that does not exist", async () => {
    await setUpExchange();
    await runTask("pool:create", { token: "TestToken18", outcomes: 5 });

    expect(await runTask("pool:void", { pool: "0" })).to.contain("every stake is refunded");
    expect(await refusal("pool:show", { pool: "1" })).to.contain("PoolDoesNotExist");
  });

  it("allow a collection, blacklist it, and settle its bet all the same", async () => {
    const { nfts, alice, matchId, tokenAddress, settle } = await setUpExchange();
    const erc721 = await hre.ethers.deployContract("TestERC721");
    const [collection, match] = [erc721.target, `${matchId}`];
    expect(await refusal("nft:allow", { collection: tokenAddress })).to.contain("UnsupportedNFTType");
    expect(await runTask("nft:allow", { collection })).to.contain("The ERC721 at");
    await erc721.mint(alice, 7);
    await nfts.withRunner(alice).approveCollection(collection);
    await nfts.withRunner(alice).create({ matchId, nft: { collection, id: 7 } });

    await runTask("nft:blacklist", { collection });
    expect(await runTask("nft:show", { match })).to.match(/#7 .* long +nobody +no/);
    expect(await refusal("nft:settle", { match })).to.contain("MatchNotFinalized");
    await settle(0);
    expect(await runTask("nft:settle", { match })).to.match(/nobody +yes/);
    expect([await nfts.contract.isNFTBlacklisted(collection), await erc721.ownerOf(7)]).to.deep.equal([
      true,
      alice.address,
    ]);
  });
});
