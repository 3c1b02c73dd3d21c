import { readFileSync } from "node:fs";
import { mine, setCode, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther, ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { Direction, MAX_PRICE, Portfolio } from "../../../sdk";
import { failureOf } from "../../support/errors";
import { setUpExchange } from "../../support/exchange";
import { HostedNode } from "../../support/hostedNode";
import { openStack } from "../../support/relayer";
import { runTask } from "../../support/tasks";

describe("Relayer: where an account has taken part", () => {
  let stack, f, relayer, alice, expected, bobsMarket;
  const nft = (id) => ({ collection: f.erc721.target, id });
  const list = (source, portfolio = alice) => portfolio.listClaimable(f.alice.address, { relayer: source });

  // Alice is owed something of each kind, and her match is not listed.
  before(async () => {
    stack = await openStack();
    f = await setUpExchange({ odd: true });
    const { tokenAddress: token, matchId, pools, nfts, markets } = f;
    alice = f.portfolio.withRunner(f.alice);
    const bob = f.portfolio.withRunner(f.bob);
    for (const [index, account] of [f.alice, f.bob].entries()) {
      await fund(f.token, account, 0n, pools.address, nfts.address, markets.address, markets.ammAddress);
      for (const id of [1, 2]) await f.erc721.mint(account, 10 * (index + 1) + id);
      await nfts.withRunner(account).approveCollection(f.erc721.target);
    }
    await f.bet();
    const { poolId } = await alice.pools.create({ token, outcomes: 2 });
    await alice.pools.join({ poolId, outcome: 0, amount: 30 });
    await pools.finalize(poolId, 0);

    const terms = { question: "Rain?", outcomes: ["Yes", "No"], token, graders: [f.owner.address], quorum: 1 };
    const market = { ...terms, liquidity: 10_000, resolutionTime: (await time.latest()) + DAY };
    const { marketId } = await alice.markets.create(market);
    bobsMarket = (await bob.markets.create(market)).marketId;
    await alice.markets.buy(await alice.markets.quoteBuy({ marketId, outcome: 0, shares: parseEther("0.002") }));

    await bob.nfts.take(
      await alice.nfts.makeOrder({ matchId, token, amount: 500, direction: Direction.Long, nft: nft(11) }),
    );
    const other = f.otherMatch("Another");
    await bob.nfts.create({ matchId: other.matchId, nft: nft(21) });
    await alice.nfts.join({ matchId: other.matchId, nft: nft(12), against: nft(21) });
    await f.settle(MAX_PRICE);
    await f.settle(0, other);
    for (const id of [marketId, bobsMarket]) await markets.void(id);

    await f.token.setBlocked(f.alice, true);
    await setCode(f.alice.address, "0xfe");
    await bob.nfts.settle(matchId);
    await setCode(f.alice.address, "0x");
    await f.token.setBlocked(f.alice, false);
    expected = await alice.listClaimable();
    relayer = await stack.start();
  });
  after(() => stack.close());

  it("finds every kind, page by page, as the logs do", async () => {
    expect([...new Set(expected.map(({ kind }) => kind))]).to.deep.equal([
      "match",
      "pool",
      "market",
      "liquidity",
      "nft-bet",
      "held-nft",
      "held-payment",
    ]);
    const inOnes = { participations: (account, query) => relayer.api.participations(account, { ...query, limit: 1 }) };
    for (const source of [relayer.api, inOnes]) expect(await list(source)).to.have.deep.members(expected);
    expect(await f.exchange.listWinnings(f.alice.address, { relayer: relayer.api })).to.have.length(1);
  });

  it("reads only the logs after the relayer's block, one query to a range", async () => {
    const node = new HostedNode({ maxLogRange: 5 }, { cacheTimeout: -1 });
    const portfolio = await Portfolio.connect(stack.node.deployment, node);
    expect(await list(relayer.api, portfolio)).to.have.deep.members(expected);
    expect(node.count("eth_getLogs")).to.equal(0);

    const behind = { participations: async () => ({ items: [], block: 0 }) };
    expect(await list(behind, portfolio)).to.deep.equal(expected);
    await mine(200 - (await time.latestBlock()));
    node.calls.length = 0;
    await list(behind, portfolio);
    expect(node.count("eth_getLogs")).to.equal(200 / 5);
    node.destroy();
  });

  it("believes no place that is made up, another's or repeated", async () => {
    const page = await relayer.api.participations(f.alice.address);
    const kinds = [...new Set(page.items.map(({ kind }) => kind)), "unknown"];
    const lies = [
      ...kinds.map((kind) => ({ kind, placeId: 999n, asset: f.bob.address })),
      { kind: "liquidity", placeId: bobsMarket, asset: ZeroAddress },
      ...page.items.map((place) => ({ ...place, asset: place.asset.toLowerCase() })),
      ...page.items.map((place) => ({ ...place, asset: f.tokenAddress, placeId: place.placeId || 1n })),
    ];
    const answering = (answer) => ({ participations: async () => ({ ...page, ...answer }) });
    expect(await list(answering({ items: [...page.items, ...lies] }))).to.have.deep.members(expected);

    for (const answer of [{ next: "again" }, { block: undefined }, { items: [{ kind: "pool", placeId: "x" }] }])
      expect((await failureOf(list(answering(answer)))).message).to.include("The relayer's list");
    expect(await failureOf(list(relayer.url))).to.include({ field: "relayer" });
  });

  it("reads the logs again into a store of the release before", async () => {
    const { db } = relayer.parts;
    const migration = readFileSync(`${hre.config.paths.root}/relayer/migrations/0003_participations.sql`, "utf8");
    await relayer.sync();
    await db.transaction(async (tx) => {
      await tx.execute("drop table participations, market_steps");
      await tx.execute("truncate rereads");
      for (const statement of migration.split("--> statement-breakpoint")) await tx.execute(statement);
    });
    await relayer.sync();
    expect(await list(relayer.api)).to.have.deep.members(expected);
  });

  it("is asked by the claim task", async () => {
    await fund(f.token, f.owner, 5n, f.pools.address);
    const { poolId } = await f.pools.create({ token: f.tokenAddress, outcomes: 2 });
    await f.pools.join({ poolId, outcome: 0, amount: 5 });
    await f.pools.finalize(poolId, 0);
    expect(await runTask("claim", { relayer: relayer.url })).to.match(
      new RegExp(`^Claimed .* from pool ${poolId}\\.$`),
    );
    expect(await failureOf(runTask("claim", { relayer: "relayer" })))
      .to.have.property("message")
      .that.includes("url");
  });

  it("claims it all", async () => {
    const { claimed, failed } = await alice.claimAll({ relayer: relayer.api });
    expect([claimed.length, failed, await alice.listClaimable()]).to.deep.equal([expected.length, [], []]);
  });
});
