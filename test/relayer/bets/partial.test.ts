import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { createKeeper } from "../../../relayer/src/parts";
import { Portfolio, QuoteChecker, SponsoredBets } from "../../../sdk";
import { setUpBook } from "../../support/book";
import { failureOf } from "../../support/errors";
import { price } from "../../support/exchange";
import { usd } from "../../support/markets";
import { short } from "../../support/orders";
import { withSports } from "../../support/sports";

describe("Relayer: a deployment with only sports", () => {
  let f, deployment, relayer;
  before(async () => {
    f = await setUpBook();
    const { chainId, contracts } = f.stack.node.deployment;
    const { SBET, SBETTreasury, SportsResolver } = contracts;
    deployment = { chainId, contracts: { SBET, SBETTreasury, SportsResolver } };
    const file = join(f.stack.folder, "sports.json");
    writeFileSync(file, JSON.stringify(deployment));
    await f.relayer.stop();
    relayer = await f.stack.start({ SBET_DEPLOYMENT: file });
  });
  after(() => f.stack.close());

  it("lists, quotes, bets, cashes out and claims", async () => {
    const [{ api }, sports, token] = [relayer, withSports(f), f.tokenAddress];
    const event = await api.publishEvent((await sports.list()).eventId);
    const [{ matchId }] = event.lines;
    expect((await api.events()).items).to.have.length(1);
    const [maker, bettor] = [await f.newMaker(usd(1_000)), await f.newMaker(usd(40))];
    await api.postOrder(await f.order(maker, { matchId, ...short(0.4, usd(60)) }));
    await api.postOrder(await f.order(maker, { matchId, price: price(0.3), amount: usd(15) }));
    const checker = await QuoteChecker.connect(deployment, bettor);

    // 40 at 0.4 buys 100. Half of that sells for 15, and the rest wins.
    const request = { matchId, token, side: "long", amount: usd(40), taker: bettor.address } as const;
    const bet = await api.quoteBet(request);
    await checker.checkBet(request, bet);
    await bettor.sendTransaction(bet.transaction);
    await relayer.sync();
    const exit = { matchId, token, account: bettor.address, size: usd(50) };
    const cashOut = await api.quoteCashOut(exit);
    await checker.checkCashOut(exit, cashOut);
    await bettor.sendTransaction(cashOut.transaction);

    await sports.play(event, 1, 0);
    const keeper = createKeeper(
      { ...relayer.parts, config: { ...relayer.parts.config, SBET_KEEPER_JOBS: ["result", "payout"] } },
      maker.privateKey,
    );
    await f.sports.settle(event.eventId);
    await Promise.all([keeper.renew(), relayer.sync()]);
    await keeper.work();
    const { claimed } = await (await Portfolio.connect(deployment, bettor)).claimAll({ relayer: api });
    expect([claimed.length, await f.token.balanceOf(bettor)]).to.deep.equal([1, usd(15 + 50)]);
    expect((await api.positions(bettor.address, { venue: "amm" })).items).to.be.empty;
  });

  it("refuses each missing part by name", async () => {
    const { api } = relayer;
    const portfolio = await Portfolio.connect(deployment, f.alice);
    await SponsoredBets.connect(deployment, f.alice, api);
    for (const [part, name] of Object.entries({ pools: "SBETPool", nfts: "SBETNFT", markets: "PredictionMarket" }))
      expect(() => portfolio.withRunner(f.bob)[part])
        .to.throw(`no ${name}`)
        .with.property("code", "NOT_DEPLOYED");

    const asks = {
      PredictionMarket: [() => api.markets(), () => api.market(0)],
      SBETPool: [() => api.pools(), () => api.pool(0)],
    };
    for (const [name, reads] of Object.entries(asks))
      for (const read of reads) expect((await failureOf(read())).message).to.include(`no ${name}`);
  });
});
