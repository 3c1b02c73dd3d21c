import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, TypedDataEncoder } from "ethers";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { betTypedData, packRoute } from "../../sdk";
import { deployed } from "../support/deployed";
import { COST, labels, setUpMarkets, usd, wad } from "../support/markets";
import { long, short } from "../support/orders";
import { EMPTY_ROUTE, NO_PERMIT, signPermit } from "../support/relays";
import { deploySafe } from "../support/safe";

describe("BetRouter", () => {
  let f, router, matchId, bettor, sender, nonce;
  beforeEach(async () => {
    f = await setUpMarkets();
    await f.open();
    [router, matchId] = [await deployed("BetRouter"), await f.market.getOutcomeMatchId(0, 0)];
    [bettor, sender, nonce] = [f.stranger, f.carol, 0n];
    await f.token.connect(f.alice).approve(f.exchange.address, MaxUint256);
    await fund(f.token, bettor, usd(1_000), router.target);
  });

  const order = (fields) =>
    f.exchange.withRunner(f.alice).makeOrder({ matchId, token: f.token.target, expiry: 0, ...fields });
  const routed = async (bet = {}, route = {}) => ({
    bet: {
      ...{ matchId, token: f.token.target, isLong: true, closeOnly: false, maxCost: usd(200), minPayout: 0n },
      ...{ deadline: BigInt(await time.latest()) + 600n, ...bet },
    },
    route: { ...EMPTY_ROUTE, ...route },
  });
  /** 100 shares for `COST`, and a payout of 100 from the book for 40. */
  const both = async () => ({ shares: wad(100), maxSharesCost: COST, orders: [await order(short(0.4, usd(60)))] });
  const place = async (bet, route) => {
    const terms = await routed(bet, route);
    return router.connect(bettor).placeBet(terms.bet, packRoute(terms.route));
  };
  const sign = async (terms, changes = {}) => {
    const relay = { account: bettor.address, sender: sender.address, relayFee: usd(1), nonce: nonce++, ...changes };
    const typed = betTypedData(31337, router.target, terms, relay);
    return { ...terms, relay, typed, signature: await bettor.signTypedData(...typed) };
  };
  const send = ({ bet, route, relay, signature }, { permit = NO_PERMIT, advance = false, from = sender } = {}) =>
    router.connect(from).placeSignedBet(bet, packRoute(route), relay, signature, permit, advance);
  const refuses = (call, error, contract = router) => expect(call).to.be.revertedWithCustomError(contract, error);
  const position = (account = bettor) => f.exchange.contract.getPositionDirect(matchId, f.token, account);

  it("places both legs, returns the change, and leaves no approval", async () => {
    const tx = place({ minPayout: usd(200) }, await both());
    await expect(tx).to.changeTokenBalances(f.token, [bettor, router], [-COST - usd(40), 0]);
    await expect(tx)
      .to.emit(router, "BetRouted")
      .withArgs(bettor, matchId, f.token, true, usd(200), COST + usd(40));
    expect([await position(), await f.amm.sharesOf(0, 0, bettor)]).to.deep.equal([usd(100), wad(100)]);
    for (const spender of [f.amm, f.exchange.address]) expect(await f.token.allowance(router, spender)).to.equal(0);
  });

  it("places neither leg if one fails or a bound is passed", async () => {
    const route = await both();
    await refuses(place({ minPayout: usd(200) + 1n }, route), "PayoutTooLow");
    await refuses(place({ maxCost: COST + usd(40) - 1n, minPayout: usd(200) }, route), "PayoutTooLow");
    await refuses(place({}, { ...route, maxSharesCost: COST - 1n }), "CostExceedsMaxCost", f.amm);
    await refuses(place({ maxCost: COST - 1n }, route), "CostExceedsMaxCost", f.amm);
    await refuses(place({ deadline: await time.latest() }, route), "BetDeadlinePassed");
    await refuses(place({}, {}), "PayoutTooLow");
    await f.token.connect(f.alice).approve(f.exchange.address, 0);
    await refuses(place({}, route), "TradeNotOK", f.exchange.contract);
  });

  it("refuses orders and shares of another side, match or token", async () => {
    await f.create({ outcomeLabels: labels(3), initialLiquidity: usd(100) });
    const shares = { shares: wad(1), maxSharesCost: usd(1) };
    const orders = [await order(short(0.4, 60)), await order(long(0.4, 40))];
    await expect(place({}, { orders })).to.be.revertedWithCustomError(router, "OrderOnWrongSide").withArgs(1);
    await fund(f.token18, bettor, usd(200), router.target);
    for (const [bet, route] of [
      [{}, { outcomeIndex: 1 }],
      [{ isLong: false }, {}],
      [{ isLong: false }, { outcomeIndex: 2 }],
      [{}, { marketId: 1 }],
      [{ token: f.token18.target }, {}],
      [
        { isLong: false, matchId: await f.market.getOutcomeMatchId(1, 0) },
        { marketId: 1, outcomeIndex: 1 },
      ],
    ])
      await refuses(place(bet, { ...shares, ...route }), "OutcomeNotTheBet");

    await place({ isLong: false }, { ...shares, outcomeIndex: 1 });
    expect(await f.amm.sharesOf(0, 1, bettor)).to.equal(wad(1));
  });

  it("pays the sender of a signed bet its fee and no more, once", async () => {
    const signed = await sign(await routed({}, await both()));
    const tx = send(signed);
    await expect(tx).to.changeTokenBalances(f.token, [bettor, sender, router], [-COST - usd(41), usd(1), 0]);
    await expect(tx).to.emit(router, "RelayFeePaid").withArgs(bettor, f.token, matchId, sender, usd(1));
    await refuses(send(signed), "RelayNonceUsed");

    const free = await sign(await routed({}, { orders: [await order(short(0.4, 60))] }), { relayFee: 0n });
    await expect(send(free)).not.to.emit(router, "RelayFeePaid");
  });

  it("gives the sender no choice of terms, route or account", async () => {
    const signed = await sign(await routed({}, await both()));
    const { bet, route, relay } = signed;
    for (const change of [
      { route: { ...route, orders: [await order(short(0.9, usd(10)))] } },
      { route: { ...route, integrator: sender.address } },
      { bet: { ...bet, maxCost: usd(201) } },
      { relay: { ...relay, relayFee: usd(2) } },
      { relay: { ...relay, account: f.alice.address } },
    ])
      await refuses(send({ ...signed, ...change }), "NotSignedByAccount");
    await refuses(send(signed, { from: f.bob }), "NotNamedSender");
    await router.connect(bettor).cancelRelayNonce(relay.nonce);
    await refuses(send(signed), "RelayNonceUsed");
  });

  for (const isFrontRun of [false, true])
    it(`takes a permit${isFrontRun ? " that another has submitted first" : ""}`, async () => {
      await f.token.connect(bettor).approve(router, 0);
      const permit = await signPermit(bettor, f.token.target, router.target, usd(201));
      const { value, deadline, v, r, s } = permit;
      if (isFrontRun) await (await deployed("TestToken6")).permit(bettor, router, value, deadline, v, r, s);
      await send(await sign(await routed({}, await both())), { permit });
      expect(await position()).to.equal(usd(100));
    });

  it("takes a Safe's signature", async () => {
    const safe = await deploySafe([f.bob], 1);
    await f.token.mint(safe.address, usd(201));
    await safe.execute(f.token, "approve", [router.target, usd(201)]);
    const signed = await sign(await routed({}, await both()), { account: safe.address });
    await send({
      ...signed,
      signature: await safe.signDigest(f.bob, TypedDataEncoder.hash(...(signed.typed as [never, never, never]))),
    });
    expect(await position(safe.address)).to.equal(usd(100));
  });

  it("cashes out an empty wallet on the sender's advance, and never past the position", async () => {
    await place({}, { orders: [await order(short(0.4, usd(60)))] });
    await f.token.connect(bettor).transfer(f.owner, await f.token.balanceOf(bettor));
    await f.token.connect(sender).approve(router, MaxUint256);
    const orders = [await order(long(0.7, usd(700)))];
    const close = async (exactSize, route = {}) =>
      sign(await routed({ isLong: false, closeOnly: true, maxCost: usd(50) }, { orders, exactSize, ...route }));

    await refuses(send(await close(usd(100))), "ERC20InsufficientBalance", f.token);
    await refuses(send(await close(usd(100) + 1n), { advance: true }), "WouldOpenPosition");
    await refuses(send(await close(usd(50), { shares: 1n, outcomeIndex: 1 }), { advance: true }), "WouldOpenPosition");
    const tx = send(await close(usd(100)), { advance: true });
    await expect(tx).to.changeTokenBalances(f.token, [bettor, sender, router], [usd(69), usd(1), 0]);
    expect(await position()).to.equal(0);
  });

  it("refuses to be deployed without its contracts", async () => {
    await refuses(hre.ethers.deployContract("BetRouter", [f.alice, f.amm]), "InvalidWiring");
  });
});
