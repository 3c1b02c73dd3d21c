import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../../scripts/local/deployment";
import { openPools } from "../../../scripts/local/uniswap";
import { BetRouter__factory, packOrder, QuoteChecker, SwapAndBet__factory } from "../../../sdk";
import { setUpBook } from "../../support/book";
import { failureOf } from "../../support/errors";
import { price } from "../../support/exchange";
import { usd, wad } from "../../support/markets";
import { long, short } from "../../support/orders";
import { withSports } from "../../support/sports";

describe("QuoteChecker", () => {
  let f, checker, abis, book, market, otherMarket;
  before(async () => {
    f = await setUpBook();
    await f.treasury.setProtocolFeeBps(100);
    await openPools(hre, f.tokenAddress);
    for (const account of [f.alice, f.bob, f.dave]) await fund(f.token, account, usd(100_000), f.markets.ammAddress);
    checker = await QuoteChecker.connect(f.stack.node.deployment, hre.ethers.provider);
    abis = [f.exchange.contract, f.markets.amm].map((each) => each.interface);
    abis.push(BetRouter__factory.createInterface(), SwapAndBet__factory.createInterface());

    [book, market, otherMarket] = [await f.newBook(), await f.newMarket(), await f.newMarket()];
    await book.post(f.alice, short(0.4, usd(6)));
    await book.post(f.alice, short(0.5, usd(500)));
    await market.post(f.alice, short(0.45, usd(5.5)));
  });
  after(() => f.stack.close());

  const ask = ({ matchId }, fields = {}) => ({
    matchId,
    token: f.tokenAddress,
    side: "long",
    taker: f.bob.address,
    ...fields,
  });
  const BETS = {
    book: () => ask(book, { amount: usd(20) }),
    size: () => ask(book, { size: usd(20) }),
    amm: () => ask(otherMarket, { amount: usd(20) }),
    short: () => ask(otherMarket, { amount: usd(20), side: "short" }),
    split: () => ask(market, { amount: usd(20), split: true }),
    swap: () => ask(book, { amount: usd(20), payWith: ZeroAddress }),
    "swap for shares": () => ask(otherMarket, { amount: usd(20), payWith: ZeroAddress }),
  };

  /** The quote, with its call's arguments changed. */
  function withCall(quote, change) {
    const { data } = quote.transaction;
    const abi = abis.find((each) => each.getFunction(data.slice(0, 10)));
    const { fragment, args } = abi.parseTransaction({ data });
    const changed = args.toArray(true);
    change(changed);
    return { ...quote, transaction: { ...quote.transaction, data: abi.encodeFunctionData(fragment, changed) } };
  }
  const withTransaction = (quote, fields) => ({ ...quote, transaction: { ...quote.transaction, ...fields } });
  async function expectRefusal(checking, fault) {
    const { code, message } = await failureOf(checking);
    expect([code, message]).to.deep.equal(["BAD_QUOTE", `The relayer asked to sign for ${fault}. Nothing was signed.`]);
  }

  for (const [kind, request] of Object.entries(BETS))
    it(`passes the relayer's own quotes: ${kind}`, async () => {
      const targets = new Set();
      for (const limits of [
        {},
        { slippageBps: 100 },
        { maxPrice: price(0.7) },
        { slippageBps: 500, maxPrice: price(0.7) },
      ]) {
        const asked = { ...request(), ...limits };
        const quote = await f.api.quoteBet(asked);
        await checker.checkBet(asked, quote);
        targets.add(quote.transaction.to);
      }
      const name = { book: "SBET", size: "SBET", amm: "PredictionAMM", short: "PredictionAMM", split: "BetRouter" }[
        kind
      ];
      expect([...targets]).to.deep.equal([f.stack.node.deployment.contracts[name ?? "SwapAndBet"].address]);
    });

  // tradeWith takes: amount, expiry, matchId, token, orders, minFill, integrator, recipient.
  const call = (change) => (quote) => withCall(quote, change);
  const FORGERIES = [
    [
      "book",
      "a call to a contract that is not the deployment's",
      (quote) => withTransaction(quote, { to: f.tokenAddress }),
    ],
    ["book", "a call that cannot be read", (quote) => withTransaction(quote, { data: `${quote.transaction.data}00` })],
    [
      "book",
      "a call of cancelAll, which is no bet",
      (quote) => withTransaction(quote, { data: abis[0].encodeFunctionData("cancelAll") }),
    ],
    ["book", "a payment of ETH", (quote) => withTransaction(quote, { value: 1n })],
    ["book", "an approval of another contract", (quote) => ({ ...quote, approvalTarget: f.alice.address })],
    ["book", "another cost than it quoted", (quote) => ({ ...quote, cost: usd(10) })],
    ["book", "another cost than it quoted", (quote) => ({ ...quote, maxCost: usd(9_000) })],
    ["book", "a lower payout than it quoted", (quote) => ({ ...quote, payout: quote.payout * 2n })],
    ["book", "a lower payout than it quoted", call((args) => (args[5] -= 1n))],
    ["book", "a cost above the amount", call((args) => (args[0] += 1n))],
    ["book", "a deadline over an hour away", call((args) => (args[1] = 0))],
    ["book", "a deadline over an hour away", call((args) => (args[1] += 86_400n))],
    ["book", "another match or token", call((args) => (args[2] = market.matchId))],
    ["book", "another match or token", call((args) => (args[3] = f.token18.target))],
    ["book", "another integrator", call((args) => (args[6] = f.alice.address))],
    ["book", "a bet for another account", call((args) => (args[7] = f.alice.address))],
    ["book", "another side", async (quote) => withOrder(quote, long(0.6, usd(9)))],
    ["book", "an order beyond the price limit", async (quote) => withOrder(quote, short(0.9, usd(9)))],
    ["size", "more than the size", call((args) => (args[5] += 1n))],
    ["amm", "other shares", call((args) => (args[0] = market.marketId))],
    ["amm", "other shares", call((args) => (args[1] = 1))],
    ["short", "other shares", call((args) => (args[1] = 0))],
    ["amm", "a lower payout than it quoted", call((args) => (args[2] -= wad(0.001)))],
    ["amm", "a bet for another account", call((args) => (args[4] = f.alice.address))],
    ["split", "another side", call(([bet]) => (bet[2] = false))],
    ["split", "a lower payout than it quoted", call(([bet]) => (bet[5] -= 1n))],
    ["swap", "a payment in another token", call(([swap]) => (swap[0] = f.token18.target))],
    ["swap", "a larger payment than it quoted", call(([swap]) => (swap[1] += 1n))],
    ["swap", "a swap that brings too little", call(([swap]) => (swap[2] -= 1n))],
    ["swap", "a payment of ETH", (quote) => withTransaction(quote, { value: quote.transaction.value + 1n })],
    ["swap for shares", "other shares", call(([, purchase]) => (purchase[1] = 1))],
  ] as const;
  async function withOrder(quote, fields) {
    const order = packOrder(await book.order(f.alice, fields));
    return withCall(quote, (args) => args[4].push(order));
  }
  for (const [index, [kind, fault, forge]] of FORGERIES.entries())
    it(`refuses ${fault} (${kind}, forgery ${index})`, async () => {
      const request = BETS[kind]();
      await expectRefusal(checker.checkBet(request, await forge(await f.api.quoteBet(request))), fault);
    });

  describe("a cash-out", () => {
    let onLine, atAmm;
    before(async () => {
      const { eventId } = await withSports(f).list();
      const [{ matchId }] = (await f.api.publishEvent(eventId)).lines;
      // Bob stakes 20 for 100 on a sports line, which now sells for 90.
      await f.take(f.dave, usd(1_000), await f.order(f.bob, { matchId, ...long(0.2, usd(20)) }));
      await f.api.postOrder(await f.order(f.alice, { matchId, ...long(0.9, usd(500)) }));
      await f.markets.amm.connect(f.bob).buyFor(otherMarket.marketId, 0, wad(40), MaxUint256, f.bob);
      [onLine, atAmm] = [matchId, otherMarket.matchId].map((id) => ({
        matchId: id,
        token: f.tokenAddress,
        account: f.bob.address,
      }));
    });
    const refuses = async (request, fault, forge) =>
      expectRefusal(checker.checkCashOut(request, forge(await f.api.quoteCashOut(request))), fault);

    it("passes as the relayer quotes it, whole or in part", async () => {
      const waits = [];
      for (const request of [onLine, atAmm])
        for (const fields of [{}, { size: usd(10) }, { slippageBps: 200 }, { minPrice: price(0.3) }]) {
          const quote = await f.api.quoteCashOut({ ...request, ...fields });
          await checker.checkCashOut({ ...request, ...fields }, quote);
          waits.push(quote.waits);
        }
      expect(waits).to.deep.equal([usd(70), 0n, usd(70), usd(70), 0n, 0n, 0n, 0n]);
    });

    it("is refused if it sells more than it says", async () => {
      for (const request of [onLine, atAmm]) {
        await refuses(request, "another part of the holding than it quoted", (quote) => ({
          ...quote,
          remaining: usd(5),
        }));
        await refuses({ ...request, size: usd(10) }, "more than the size", (quote) => ({ ...quote, size: usd(11) }));
      }
      await refuses(
        { ...onLine, size: usd(10) },
        "more than the size",
        call((args) => (args[5] += 1n)),
      );
      await refuses(
        { ...atAmm, size: usd(10) },
        "more than the size",
        call((args) => (args[2] += wad(1))),
      );
    });

    it("is refused if it brings less than it says, or later", async () => {
      await refuses(
        onLine,
        "less than it quoted",
        call((args) => (args[0] += 1n)),
      );
      await refuses(
        atAmm,
        "less than it quoted",
        call((args) => (args[3] -= 1n)),
      );
      for (const request of [onLine, atAmm])
        await refuses(request, "less than it quoted", (quote) => ({ ...quote, waits: quote.waits + usd(1) }));
      await refuses(onLine, "more profit to wait than it quoted", (quote) => ({
        ...quote,
        arrivesNow: quote.arrivesNow + quote.waits,
        waits: 0n,
      }));
    });

    it("is refused if it passes the fee off as coming out of what waits", () =>
      refuses(onLine, "more profit to wait than it quoted", (quote) => ({
        ...quote,
        arrivesNow: quote.arrivesNow + quote.fee,
        waits: quote.waits - quote.fee,
      })));

    it("is refused if it sells another holding, or for another account", async () => {
      await refuses(
        atAmm,
        "other shares",
        call((args) => (args[1] = 1)),
      );
      await refuses(atAmm, "other shares", (quote) => ({ ...quote, marketId: market.marketId }));
      await refuses(
        onLine,
        "a bet for another account",
        call((args) => (args[7] = f.alice.address)),
      );
      await refuses(onLine, "another venue", (quote) => withTransaction(quote, { to: f.markets.ammAddress }));
    });
  });
});
