import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { buildMatch } from "../../../sdk";
import { toWire } from "../../../sdk/relayer/wire";
import { refused } from "../../support/book";
import { addressFor } from "../../support/chain";
import { long, short } from "../../support/orders";
import { eth, openQuotes, usd } from "../../support/quotes";
import { bidUp, costOf, paidFor, reserves } from "../../support/uniswapPools";

const ETH = ZeroAddress;

describe("A bet that is paid for with another token", () => {
  let q, bookie, taker, dealer, graded, api;
  let serial = 0;

  /** A new match, whose one order lays 400 to the taker's 600. */
  const newBook = async (fields = short(0.6, usd(400)), token = q.USD, relayer = q.relayer) => {
    const recoveryDeadline = (await time.latest()) + 30 * DAY;
    const match = buildMatch({ details: `Match ${serial++}`, ...graded, graderFee: 0, recoveryDeadline });
    await q.exchange.commitRecovery(match);
    await relayer.sync();
    await relayer.api.listMatch(match);
    const { matchId } = match;
    await relayer.api.postOrder(
      await q.exchange.withRunner(bookie).makeOrder({ matchId, token, expiry: 0, ...fields }),
    );
    const payout = () => q.exchange.contract.getPositionDirect(matchId, token, taker);
    return { matchId, payout };
  };
  const newMarket = async () => {
    const terms = { question: `Rain ${serial++}?`, outcomes: ["Yes", "No"], token: q.USD, liquidity: usd(1_000) };
    const { marketId } = await q.markets.create({ ...terms, ...graded, resolutionTime: (await time.latest()) + DAY });
    const payout = async () => (await q.markets.amm.sharesOf(marketId, 0, taker)) / 10n ** 12n;
    return { matchId: (await q.markets.get(marketId)).outcomes[0].matchId, payout };
  };
  const quote = async ({ matchId }, payWith, fields = {}) => {
    await q.relayer.sync();
    const bet = { matchId, token: q.USD, side: "long", amount: usd(303), taker: taker.address };
    return api.quoteBet({ ...bet, payWith, ...fields });
  };
  /** An ETH is 2,020 USD here, and a DAI is 1.01. */
  const connectDealer = () =>
    q.maker("dealer", dealer, [q.ladder(q.WETH, q.USD, [["1", "2020"]]), q.ladder(q.DAI, q.USD, [["1000", "1.01"]])]);

  before(async () => {
    q = await openQuotes();
    [bookie, taker, dealer] = q.accounts;
    graded = { graders: [q.accounts[3].address], quorum: 1 };
    for (const account of [bookie, taker, dealer]) await q.enrich(account);
    await fund(q.token6, bookie, usd(100_000), q.exchange.address, q.markets.address, q.markets.ammAddress);
    await q.treasury.setProtocolFeeBps(100);
  });
  // Live quotes are kept by key, so no test sees another's.
  beforeEach(async () => (api = q.client(await q.newKey(`integrator-${serial++}`))));
  afterEach(() => q.disconnectAll());
  after(() => q.close());

  for (const [venue, open] of Object.entries({ book: newBook, amm: newMarket }))
    for (const [name, rate] of Object.entries({ ETH: usd(2_020), DAI: usd(1.01) }))
      for (const source of ["maker", "pool"])
        it(`reaches the ${venue} from ${name} through a ${source}, for the payment and the payout quoted`, async () => {
          const [target, payWith] = [await open(), q[name] ?? ETH];
          if (source === "maker") await connectDealer();
          const offer = await quote(target, payWith);

          const { cost, payment } = offer;
          expect(offer).to.include({ venue, approvalTarget: q.approvals.address }).and.not.have.property("shortfall");
          // A stake of 300 at 0.6, and 1% on top.
          if (venue === "book") expect(offer).to.include({ payout: usd(500), cost: usd(303), fee: usd(3) });
          else expect(cost).to.be.within(usd(302.99), usd(303));
          expect(payment.token).to.equal(payWith);
          if (source === "maker") expect(payment.amount).to.be.closeTo((cost * eth(1)) / rate, 1n);
          else expect(payment.amount).to.be.above((cost * eth(1)) / rate);

          expect(await q.changes(taker, offer.transaction, [payWith, q.USD])).to.deep.equal([-payment.amount, 0n]);
          expect(await target.payout()).to.equal(offer.payout);
        });

  it("fills in full at amounts where the stake and the fee both round", async () => {
    const book = await newBook(short(0.37, usd(400)));
    let total = 0n;
    for (const amount of [101n, 199n, 10_099n, 1_000_003n, 7_777_777n]) {
      const offer = await quote(book, ETH, { amount });
      await taker.sendTransaction(offer.transaction);
      expect(await book.payout()).to.equal((total += offer.payout));
    }
  });

  it("swaps only for what the book can fill", async () => {
    const book = await newBook(short(0.37, 1_000_003n));
    const offer = await quote(book, ETH);
    expect(offer.cost).to.be.below(usd(1));
    expect(await q.changes(taker, offer.transaction, [ETH, q.USD])).to.deep.equal([-offer.payment.amount, 0n]);
    expect(await book.payout()).to.equal(offer.payout);
  });

  it("closes a position that the taker has on the other side", async () => {
    const book = await newBook();
    await taker.sendTransaction((await quote(book, ETH)).transaction);
    const order = { matchId: book.matchId, token: q.USD, expiry: 0, ...long(0.6, usd(300)) };
    await q.relayer.sync();
    await api.postOrder(await q.exchange.withRunner(bookie).makeOrder(order));
    const offer = await quote(book, ETH, { side: "short", amount: usd(202) });

    // A stake of 200 and its fee are paid in, and the two sides together release 500.
    expect(offer).to.include({ payout: usd(500), cost: usd(202) });
    expect(await q.changes(taker, offer.transaction, [ETH, q.USD])).to.deep.equal([-offer.payment.amount, usd(500)]);
    expect(await book.payout()).to.equal(0n);
  });

  it("only wraps ETH for a bet in WETH", async () => {
    await q.treasury.addAllowedToken(q.WETH);
    await q.weth.connect(bookie).approve(q.exchange.address, eth(4));
    const book = await newBook(short(0.6, eth(4)), q.WETH);
    const offer = await quote(book, ETH, { token: q.WETH, amount: eth("3.03"), slippageBps: 100 });

    expect(await q.changes(taker, offer.transaction, [ETH, q.WETH])).to.deep.equal([-eth("3.03"), 0n]);
    expect(await book.payout()).to.equal(eth(5));
  });

  it("asks no maker without a key", async () => {
    await connectDealer();
    api = q.client();
    expect((await quote(await newBook(), ETH)).payment.amount).to.be.above(eth("0.15"));
  });

  it("is an ordinary bet if the token is the bet's own", async () => {
    const offer = await quote(await newBook(), q.USD);
    expect(offer).to.include({ approvalTarget: q.exchange.address }).and.not.have.property("payment");
  });

  it("refuses a token that cannot be swapped", async () => {
    await refused(quote(await newBook(), addressFor("token")), "UNSUPPORTED_TOKEN");
  });

  it("says what the taker lacks of the token that it pays with", async () => {
    const [book, wallet] = [await newBook(), q.accounts[5]];
    await q.token18.mint(wallet, eth(1_000));
    const offer = await quote(book, q.DAI, { taker: wallet.address });
    expect(offer.shortfall).to.include({
      ...{ account: wallet.address, token: q.DAI, spender: q.approvals.address },
      ...{ balance: eth(1_000), allowance: 0n, needed: offer.payment.amount },
    });

    await q.token18.connect(wallet).approve(offer.approvalTarget, offer.payment.amount);
    expect(await q.changes(wallet, offer.transaction, [q.DAI, q.USD])).to.deep.equal([-offer.payment.amount, 0n]);
  });

  it("says what the taker lacks of ETH", async () => {
    const { shortfall, payment } = await quote(await newBook(), ETH, { taker: addressFor("pauper") });
    expect(shortfall).to.include({ token: ETH, balance: 0n, needed: payment.amount });
  });

  it("bears a moved price only within the slippage, and returns the rest in the bet's token", async () => {
    // This leaves v2 the cheaper, for the quotes to take.
    const skew = { tokenIn: ETH, tokenOut: q.USD, amountIn: eth(1), trader: taker.address, venues: ["v3"] };
    await taker.sendTransaction((await q.api.quoteSwap(skew)).transaction);
    const book = await newBook();
    const quoted = costOf(usd(303), ...(await reserves(q.WETH, q.USD)));
    const [tight, loose] = [await quote(book, ETH), await quote(book, ETH, { slippageBps: 200 })];
    expect([tight.payment.amount, loose.payment.amount]).to.deep.equal([quoted, quoted + quoted / 50n]);
    await bidUp(q, q.USD, eth(1));

    await expect(taker.sendTransaction(tight.transaction)).to.be.reverted;
    const change = paidFor(loose.payment.amount, ...(await reserves(q.WETH, q.USD))) - usd(303);
    expect(await q.changes(taker, loose.transaction, [ETH, q.USD])).to.deep.equal([-loose.payment.amount, change]);
    expect(await book.payout()).to.equal(usd(500));
  });

  it("lets a pool stand in for a maker whose quote has gone, within the slippage", async () => {
    const book = await newBook();
    await connectDealer();
    const offer = await quote(book, ETH, { slippageBps: 1_000 });
    await q.token6.connect(dealer).approve(q.approvals.address, 0);

    const [paid] = await q.changes(taker, offer.transaction, [ETH]);
    // The maker asked 0.15 ETH.
    expect(-paid).to.be.within(eth("0.15") + 1n, eth("0.165"));
    expect(await book.payout()).to.equal(usd(500));
  });

  describe("on a deployment without swap contracts", () => {
    const SWAPS = /Proxy|Settlement|Venue|Uniswap|Universal|Rebalancer|SwapAndBet|AuctionFiller|Permit2|WETH/;
    const WORDS = "This deployment has no swap contracts.";
    let bare;
    before(async () => {
      const { deployment } = q.node;
      const contracts = Object.fromEntries(Object.entries(deployment.contracts).filter(([name]) => !SWAPS.test(name)));
      const file = join(q.folder, "bare.json");
      writeFileSync(file, JSON.stringify({ ...deployment, contracts }));
      // Instances that share a store must have one deployment, and the file's first instance is still running.
      bare = await q.start({ ...(await q.newStore()), SBET_DEPLOYMENT: file });
    });

    it("is refused, while a bet in its own token still fills", async () => {
      const book = await newBook(undefined, q.USD, bare);
      await q.token6.connect(taker).approve(q.exchange.address, usd(303));
      await bare.sync();
      api = bare.api;
      await refused(quote(book, ETH), "NOT_FOUND");

      const { transaction } = await quote(book, undefined);
      expect(await q.changes(taker, transaction, [q.USD])).to.deep.equal([-usd(303)]);
      expect(await book.payout()).to.equal(usd(500));
    });

    it("is refused like the swap routes, each in its own API's form", async () => {
      const [{ chainId }, { address }] = [q.node.deployment, taker];
      const pair = { tokenIn: ETH, tokenOut: q.USD };
      const trade = { ...pair, tokenInChainId: chainId, tokenOutChainId: chainId, amount: 1n, type: "EXACT_INPUT" };
      const own = { error: { code: "NOT_FOUND", message: WORDS, details: {} } };
      const uniswap = { errorCode: "ResourceNotFound", detail: WORDS };
      const totle = { success: false, response: { code: "NOT_FOUND", message: WORDS } };
      for (const [path, body, expected] of [
        ["/v1/tokens", undefined, own],
        ["/v1/swaps/quote", { ...pair, amountIn: 1n, trader: address }, own],
        ["/uniswap/v1/check_approval", { walletAddress: address, token: q.USD, amount: 1n, chainId }, uniswap],
        ["/uniswap/v1/quote", { ...trade, swapper: address }, uniswap],
        ["/totle", { address, buys: [{ token: q.USD, amount: 1n }] }, totle],
        ["/totle/tokens", undefined, totle],
      ]) {
        const headers = { "x-api-key": "local", "content-type": "application/json" };
        const response = await fetch(bare.url + path, { headers, ...(body && { method: "POST", body: toWire(body) }) });
        expect([response.status, await response.json()], `${path}`).to.deep.equal([404, expected]);
      }
    });
  });
});
