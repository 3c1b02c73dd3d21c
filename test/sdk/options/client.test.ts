import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import fc from "fast-check";
import hre from "hardhat";
import { fund } from "../../../scripts/local/deployment";
import { instrumentName, optionMargin, Options, PriceBets } from "../../../sdk";
import { answer, MAX_AGE, setUpOptions, setUpShort, wad } from "../../options/support";
import { failureOf } from "../../support/errors";

async function connect<Fixture extends { admin }>(setUp: Promise<Fixture>) {
  const [f, contracts] = [await setUp, await hre.deployments.all()];
  const client = await Options.connect({ contracts }, f.admin);
  return { ...f, client, bets: await PriceBets.connect({ contracts }, f.admin), as: (who) => client.withRunner(who) };
}

describe("The options client", () => {
  it("goes from a deposit and a signed quote to a withdrawn profit", async () => {
    const { options, token, client, as, alice, bob, expireAt, usd, day } = await connect(setUpOptions());
    for (const account of [alice, bob]) {
      await fund(token as never, account, usd(2_000), client.address);
      await as(account).deposit(usd(2_000));
    }
    const name = instrumentName({ symbol: "ETH", expiry: BigInt(day(1)), strike: wad(1_000), isCall: true });
    const instrument = await client.instrument(name);
    const terms = { ...instrument, taker: bob.address, size: wad(1), premium: usd(1_000), deadline: BigInt(day(1)) };
    await as(alice).cancelQuotes([1]);
    const cancelled = await failureOf(as(bob).trade(await as(alice).signQuote({ ...terms, nonce: 1n })));
    expect(cancelled.message).to.contain("OptionQuoteUsed").and.to.contain("Ask for a new one");
    await as(bob).trade(await as(alice).signQuote({ ...terms, nonce: 2n }));

    expect(await as(alice).getAccount()).to.deep.include({
      positions: [{ ...instrument, size: wad(-1) }],
      standing: (await options.getAccount(alice)).toObject(),
    });
    await expireAt(2_100);
    expect(await as(bob).getAccount()).to.deep.include({ cash: wad(2_100), positions: [], hold: "unsettled expiry" });
    await client.settle(bob.address);
    await options.settleExpiry(0, day(1), 1);
    await as(bob).withdraw(usd(2_100));
    expect(await token.balanceOf(bob)).to.equal(usd(2_100));
  });

  it("liquidates, and shows an account that has no price", async () => {
    const { client, as, alice, carol, deposit, report, sizesOf } = await connect(setUpShort());
    await deposit(carol, 1_000);
    await report(2_200);
    await as(carol).liquidate(alice.address, { minPayment: wad(123.3), maxFraction: wad(0.1) });
    expect(await sizesOf(carol)).to.eql([wad(-0.1)]);

    await report(0);
    expect((await client.markets())[0]).not.to.have.property("spot");
    expect(await as(alice).getAccount())
      .to.include({ hold: "no price", withdrawable: 0n })
      .and.not.to.have.property("standing");
  });

  it("foresees the contract's verdict on seeded trades, as prices move", async () => {
    const { options, client, alice, bob, deposit, report, quote, trade, day } = await connect(setUpOptions());
    await deposit(alice, 1_500);
    await deposit(bob, 10_000_000);
    const step = fc.record({
      spot: fc.constantFrom(1_500, 2_000, 2_000, 2_600, 3_400),
      strike: fc.constantFrom(1_800, 2_200),
      isCall: fc.boolean(),
      size: fc.constantFrom(-2, -1, -1, -0.3, 0.1, 0.5),
      each: fc.constantFrom(0, 10, 150, 400, 900, 20_000),
    });

    const seen = new Set();
    for (const { spot, each, ...fields } of fc.sample(fc.noBias(step), { seed: 20, numRuns: 100 })) {
      await report(spot);
      const premium = each === 20_000 && fields.size < 0 ? 0 : Math.round(each * Math.abs(fields.size));
      const terms = { ...fields, premium, expiry: day(30) };
      const { refusal, after } = await client.previewTrade(quote(alice, bob, terms) as never, alice.address);
      const verdict = await trade(alice, bob, terms).then(
        () => undefined,
        ({ data }) => options.interface.parseError(data).name,
      );
      expect(refusal, JSON.stringify({ spot, terms })).to.equal(verdict);
      seen.add(refusal ?? (after.cash < after.initial ? "lowers risk" : "covered"));
    }
    expect([...seen]).to.have.members(["covered", "lowers risk", "InsufficientCash", "InsufficientMargin"]);
  });

  it("opens, reads and settles a price bet", async () => {
    const { bets, feed, alice, day } = await connect(setUpOptions());
    const terms = {
      feed: feed.target as string,
      price: answer(2_000),
      time: BigInt(day(1)),
      closesAt: BigInt(day(1) - 60),
    };
    const { matchId } = await bets.open(terms);

    expect(await bets.get(matchId)).to.eql({ ...terms, maxAge: BigInt(MAX_AGE) });
    expect(await failureOf(bets.settle(matchId))).to.include({ errorName: "PriceBetPending" });
    await time.increaseTo(day(1));
    const { hash } = await bets.withRunner(alice).settle(matchId);
    await expect(hash).to.emit(bets.contract, "PriceBetSettled");
  });

  it("names the field at fault in bad input", async () => {
    const { client, bets, feed, admin, bob, quote, day } = await connect(setUpOptions());
    const sign = (fields) => () => client.signQuote({ ...quote(bob, admin), ...fields });
    const open = (fields) => () =>
      bets.open({ feed: feed.target, price: 1, time: day(2), closesAt: day(1), ...fields });
    const cases: [string, () => unknown][] = [
      ["amount", () => client.deposit(0)],
      ["amount", () => client.withdraw(1.5)],
      ["to", () => client.withdraw(1, "bob")],
      ["account", () => client.getAccount("0x12")],
      ["instrument", () => client.instrument("BTC-1APR27-3600-C")],
      ["nonces", () => client.cancelQuotes(1 as never)],
      ["maxFraction", () => client.liquidate(bob.address, { minPayment: 0, maxFraction: wad(2) })],
      ["minPayment", () => client.liquidate(bob.address, {} as never)],
      ["limits", () => client.liquidate(bob.address, undefined)],
      ["signature", () => client.trade({ ...quote(admin, bob), signature: "signed" } as never)],
      ["quote", () => client.trade(undefined)],
      ["terms", () => client.signQuote(undefined)],
      ["expiry", sign({ expiry: day(1) + 1 })],
      ["strike", sign({ strike: 3_600n })],
      ["size", sign({ size: 1n })],
      ["size", sign({ size: 0n })],
      ["isCall", sign({ isCall: "true" })],
      ["premium", sign({ premium: -1n })],
      ["closesAt", open({ closesAt: day(2) })],
      ["maxAge", open({ maxAge: 60 })],
      ["feed", open({ feed: "ETH" })],
      ["legs", () => optionMargin(2_000 as never, [])],
    ];
    for (const [field, action] of cases) expect(await failureOf(action), field).to.include({ field });
  });
});
