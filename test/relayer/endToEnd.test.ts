import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { JsonRpcProvider } from "ethers";
import { DAY } from "../../scripts/time";
import { Exchange, MatchStatus, MAX_PRICE } from "../../sdk";
import { refused, setUpBook } from "../support/book";
import { times } from "../support/chain";
import { long } from "../support/orders";
import { eventually, POSTGRES } from "../support/relayer";

describe("Relayer: end to end", () => {
  let f, provider;
  before(async () => {
    f = await setUpBook({ SBET_MAX_OPEN_ORDERS: "5" });
    provider = new JsonRpcProvider(f.stack.node.rpcUrl, undefined, { cacheTimeout: -1 });
  });
  after(async () => {
    provider.destroy();
    await f.stack.close();
  });

  it("takes a bet from listing to payout", async () => {
    const { api, alice, bob, tokenAddress: token } = f;
    const { match, matchId, post, read } = await f.newBook();
    expect((await api.matches()).items).to.deep.equal([{ ...match, status: MatchStatus.Open, token, volume: 0n }]);
    const posted = await post(alice, long(0.4, 400));

    const quote = await api.quoteBet({ matchId, token, side: "short", amount: 600n, taker: bob.address });
    expect(quote).to.include({ venue: "book", payout: 1_000n, cost: 600n });
    const taker = await provider.getSigner(bob.address);
    await (await taker.sendTransaction(quote.transaction)).wait();
    await eventually(async () => expect((await api.order(posted.hash)).status).to.equal("filled"));
    expect((await api.positions(bob.address)).items).to.deep.equal([
      {
        ...{ venue: "book", matchId, token, title: "Match 0", position: -1_000n, size: -1_000n },
        ...{ state: "open", cost: 600n, paid: 0n, value: 600n, profit: 0n },
      },
    ]);
    expect((await api.trades(alice.address)).items[0]).to.include({ side: "long", size: 1_000n, amount: 400n });

    const unfilled = await post(alice);
    await f.grade(0, match);
    expect(await read()).to.deep.include({ closed: "MATCH_CLOSED", long: [] });
    expect((await api.claimable(bob.address)).items).to.deep.equal([]);
    await time.increase(DAY);
    await f.exchange.finalize(matchId);
    expect((await f.report(unfilled)).status).to.equal("closed");
    expect((await api.matches()).items[0]).to.include({ status: MatchStatus.Finalized, finalPrice: 0n });
    expect((await api.claimable(alice.address)).items).to.deep.equal([]);
    expect((await api.claimable(bob.address)).items).to.deep.equal([{ venue: "book", matchId, token, payout: 1_000n }]);

    const before = await f.token.balanceOf(bob);
    await (await Exchange.connect(await api.config(), taker)).claim(matchId, token);
    expect(await f.token.balanceOf(bob)).to.equal(before + 1_000n);
    await eventually(async () => expect((await api.claimable(bob.address)).items).to.deep.equal([]));
  });

  // PGlite belongs to one instance.
  if (POSTGRES)
    it("serves one book from two instances, which share the limit on open orders", async () => {
      const other = await f.stack.start({ SBET_MAX_OPEN_ORDERS: "5" });
      const [book, maker] = [await f.newBook(), await f.newMaker()];
      const order = await book.order(maker, { price: MAX_PRICE / 2n });
      const twice = await Promise.all([f.relayer, other].map(({ url }) => f.send("POST /v1/orders", order, {}, url)));
      expect(twice.map(({ status }) => status)).to.have.members([200, 201]);

      const orders = await Promise.all(times(8, () => book.order(maker)));
      await Promise.allSettled(orders.map((each, index) => [f, other][index % 2].api.postOrder(each)));
      await refused(other.api.postOrder(await book.order(maker)), "TOO_MANY_ORDERS");
      await f.take(f.bob, 100, order);
      expect(await book.fillable()).to.deep.equal([300n, 400n, 400n, 400n, 400n]);
      await other.sync();
      expect(await other.api.book(book.matchId, { token: f.tokenAddress })).to.deep.equal(await book.read());

      await other.api.delist(twice[0].json.hash, maker);
      expect(await book.fillable()).to.deep.equal([400n, 400n, 400n, 400n]);
    });
});
