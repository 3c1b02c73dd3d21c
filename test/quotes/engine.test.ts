import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { eth, openQuotes, usd } from "../support/quotes";

describe("A swap quote", () => {
  let q, trader;
  before(async () => {
    q = await openQuotes();
    trader = q.accounts[1];
    for (const account of q.accounts.slice(1, 3)) await q.enrich(account);
  });
  afterEach(() => q.disconnectAll());
  after(() => q.close());

  it("comes from a maker that beats the pools, and pays what it says", async () => {
    await q.maker("mm", q.accounts[2], [
      q.ladder(q.WETH, q.USD, [
        ["0.5", "1999.5"],
        ["2", "1999"],
      ]),
    ]);

    const quote = await q.api.quoteSwap({
      tokenIn: ZeroAddress,
      tokenOut: q.USD,
      amountIn: eth(1),
      trader: trader.address,
    });

    // Half at 1,999.5 and half at 1,999.
    expect(quote).to.include({ venue: "makers", maker: "mm", amountOut: usd("1999.25"), minAmountOut: usd("1999.25") });
    expect(quote.approvalTarget).to.equal(q.approvals.address);
    expect(await q.changes(trader, quote.transaction, [ZeroAddress, q.USD])).to.deep.equal([-eth(1), usd("1999.25")]);
  });

  for (const venue of ["v2", "v3"])
    it(`goes through WETH on ${venue}, for an exact input or output`, async () => {
      for (const exact of [{ amountIn: eth(100) }, { amountOut: usd(100) }]) {
        const request = { tokenIn: q.DAI, tokenOut: q.USD, trader: trader.address, venues: [venue], ...exact };
        const quote = await q.api.quoteSwap(request);

        expect(quote).to.include({ venue, ...exact });
        expect(await q.changes(trader, quote.transaction, [q.DAI, q.USD])).to.deep.equal([
          -quote.amountIn,
          quote.amountOut,
        ]);
      }
    });
});
