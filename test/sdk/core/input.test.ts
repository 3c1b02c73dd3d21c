import { expect } from "chai";
import { MaxUint256, Wallet } from "ethers";
import hre from "hardhat";
import * as sdk from "../../../sdk";
import { requireIdentity } from "../../../sdk/core/identity";
import { addressFor } from "../../support/chain";
import { failureOf } from "../../support/errors";
import { setUpExchange } from "../../support/exchange";

const EMPTY = ["", " ", null, true, [], [1], {}, NaN, "0x"];
const [A, B] = [addressFor("a"), addressFor("b")];

async function expectRefused(field, action, words = "") {
  const error = await failureOf(action);
  expect(error, `${action}: ${error.message}`).to.include({ code: "INVALID_INPUT", field });
  expect(error.message).to.contain(words);
}

describe("SDK: empty and foreign values", () => {
  describe("offline", () => {
    const signer = Wallet.createRandom();
    const domain = sdk.exchangeDomain(1, A);
    const terms = { maker: signer.address, token: A, matchId: 1, amount: 9, price: 5, direction: 0, timestamp: 1 };
    const build = (changes) => sdk.buildOrder({ ...terms, ...changes });
    const sign = (changes) => sdk.signOrder(signer, domain, { ...build({}), ...changes });

    it("builds and signs no order with an empty field", async () => {
      for (const field of [...Object.keys(terms), "taker", "expiry", "orderGroup", "nonce"])
        for (const value of EMPTY)
          for (const make of [build, sign]) await expectRefused(field, () => make({ [field]: value }));
      for (const direction of ["long", 2, -1])
        await expectRefused("direction", () => build({ direction }), "Direction.Long");
      await expectRefused("isNFT", () => sign({ isNFT: "false" }));
      await expectRefused("domain.chainId", () => sdk.signOrder(signer, { ...domain, chainId: null }, build({})));
      await expectRefused("params", () => sdk.buildOrder(null));
    });

    it("reads a whole number as a bigint, a number, or decimal or hex text", () => {
      for (const amount of [16n, 16, "16", " 16 ", "0x10"]) expect(build({ amount }).amount).to.equal(16n);
    });

    it("names the unit, and takes a huge time for never but not milliseconds", async () => {
      const consent = (deadline) =>
        sdk.signConsent(signer, domain, { requester: A, value: 1, requestId: 1, paymentTerms: "x", deadline });
      await expectRefused("amount", () => build({ amount: "1.5" }), "base units");
      await expectRefused("amount", () => build({ amount: 1e18 }), "a bigint or a string");
      await expectRefused("price", () => build({ price: 0.4 }), "out of 1,000,000,000");
      for (const make of [build, sign])
        await expectRefused("expiry", () => make({ expiry: Date.now() }), "Unix seconds, not milliseconds");
      await expectRefused("deadline", () => consent(Date.now()), "Unix seconds, not milliseconds");
      expect((await consent(MaxUint256)).consent.deadline).to.equal(MaxUint256);
    });

    it("takes no null or blank for a line, a score, an amount or a switch", async () => {
      const venues = new sdk.Venues({ contracts: { UniswapVenue: { address: A } } });
      const ladder = { base: { address: A, decimals: null }, quote: { address: B, decimals: 6 }, levels: [] };
      const wrap = (amount) => new sdk.RoutePlanner().addCommand(sdk.CommandType.WRAP_ETH, [A, amount]);
      for (const value of EMPTY) {
        await expectRefused("line", () => sdk.settleLine({ kind: "handicap", points: value }, { home: 1, away: 0 }));
        await expectRefused("away", () => sdk.settleLine({ kind: "home" }, { home: 1, away: value }));
        await expectRefused("amount", () => venues.uniswapV2([A, B], value));
        await expectRefused("finalPrice", () => sdk.computePayoff(1n, value));
        await expectRefused("WRAP_ETH", () => wrap(value));
        await expectRefused("allowFrom", () => sdk.fusion.Whitelist.new(1n, [{ address: A, allowFrom: value }]));
      }
      await expectRefused("base.decimals", () => sdk.buildLadder(ladder));
      await expectRefused("exactOutput", () => sdk.encodeV3Path([A, B], [500], "false"));
    });
  });

  describe("with a chain", () => {
    let f, deployment, bob;
    before(async () => {
      f = await setUpExchange();
      [deployment, bob] = [{ contracts: await hre.deployments.all() }, f.exchange.withRunner(f.bob)];
    });

    it("tells each client's contract from every other in the deployment", async () => {
      const named = Object.entries(deployment.contracts).map(async ([name, { address }]) => [
        name,
        await hre.ethers.provider.getCode(address),
      ]);
      const codes = await Promise.all(named);
      const passes = (name, code) => {
        try {
          requireIdentity(name, A, code);
          return true;
        } catch {
          return false;
        }
      };
      const marked = codes.map(([name]) => name).filter((name) => !passes(name, "0x00"));
      expect(marked).to.have.length(14);
      for (const name of marked)
        expect(codes.filter(([, code]) => passes(name, code)).map(([each]) => each)).to.eql([name]);
      expect(await failureOf(sdk.Exchange.connect(f.tokenAddress, f.bob))).to.include({ code: "NOT_DEPLOYED" });
    });

    it("sends nothing for a null option, or for consent given as text", async () => {
      const [orders, nonce] = [[await f.order(f.alice)], await f.bob.getNonce()];
      for (const field of ["minFill", "expiry", "recipient"])
        await expectRefused(field, () => bob.trade({ orders, amount: 600, [field]: null }), "is null");
      await expectRefused("acceptOwnerTerms", () => bob.trade({ orders, amount: 600, acceptOwnerTerms: "false" }));

      const swaps = await sdk.SwapBets.connect(deployment, f.bob);
      const payment = { token: null, amount: 1, minAmountOut: 1, orders: [] };
      await expectRefused("token", () => swaps.trade(payment, { orders, minFill: 1 }));
      const nfts = await sdk.NFTBets.connect(deployment, f.bob);
      for (const field of ["opponent", "feeLimit"])
        await expectRefused(field, () => nfts.create({ matchId: 1, nft: { collection: A, id: 1 }, [field]: null }));
      expect(await f.bob.getNonce()).to.equal(nonce);
    });

    it("reads only the receipt of a trade on that exchange, in any letter case", async () => {
      const order = await f.order(f.alice);
      const { receipt } = await bob.trade({ orders: [order], amount: 600 });
      const logs = receipt.logs.map(({ address, topics, data }) => ({ address: address.toLowerCase(), topics, data }));
      const cancel = await f.exchange.withRunner(f.dave).cancelAll();

      expect(sdk.readTradeReceipt({ logs } as never, bob.address).size).to.equal(1_000n);
      await expectRefused("receipt", () => sdk.readTradeReceipt(receipt, f.tokenAddress));
      for (const other of [cancel, null])
        await expectRefused("receipt", () => sdk.readTradeReceipt(other, bob.address));
      await expectRefused("leftOrder", () => sdk.readTradeReceipt(receipt, bob.address, order));
    });

    it("cancels no order of another chain, and acts on no match whose terms are another's", async () => {
      const foreign = await sdk.signOrder(f.bob, sdk.exchangeDomain(1, bob.address), await f.order(f.bob));
      await expectRefused("order", () => bob.cancelOrder(foreign));

      await expectRefused("match", () => bob.commitRecovery({ ...f.match, details: "The away team wins" }));
      await expectRefused("match", () =>
        f.exchange.withRunner(f.graders[0]).signResult({ ...f.match, matchId: 5n }, 0),
      );
    });

    it("takes no quote, event or contract of another deployment", async () => {
      const { markets, pools } = await sdk.Portfolio.connect(deployment, f.alice);
      const time = f.match.recoveryDeadline;
      const graded = { graders: [f.alice.address], quorum: 1 };
      await f.token.connect(f.alice).approve(markets.address, 500_000);
      await f.token.connect(f.alice).approve(markets.ammAddress, 500_000);
      const market = { question: "Rain?", outcomes: ["Yes", "No"], token: f.tokenAddress, resolutionTime: time };
      const { marketId } = await markets.create({ ...market, ...graded, liquidity: 500_000 });
      const quote = await markets.quoteBuy({ marketId, outcome: 0, budget: 1_000 });
      expect(quote.source).to.equal(`31337:${markets.ammAddress}`);
      await expectRefused("quote", () => markets.buy({ ...quote, source: `1:${markets.ammAddress}` }));
      await expectRefused("quote.payout", () => markets.sell(quote as never));

      const sports = await sdk.Sports.connect(deployment, f.alice);
      const { eventId } = await sports.list({ sport: "", home: "A", away: "B", startsAt: time, ...graded });
      const event = await sports.get(eventId);
      const lines = [{ ...event.lines[0], matchId: 5n }];
      await expectRefused("event", () => sports.sign({ ...event, lines } as never, { kind: "void" }));
      const elsewhere = Object.create(sports, { domain: { value: { chainId: 1n } } });
      await expectRefused("sports", () => pools.createFromEvent({ sports: elsewhere, eventId, token: f.tokenAddress }));

      const { SBET } = (await sdk.deployExchange(f.owner, { tokens: [] })).contracts;
      await expectRefused("deployment", () =>
        sdk.Portfolio.connect({ contracts: { ...deployment.contracts, SBET } }, f.bob),
      );
    });
  });
});
