import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parse } from "csv-parse/sync";
import { id, parseUnits, toBeHex } from "ethers";
import { fund } from "../../../scripts/local/deployment";
import { DAY } from "../../../scripts/time";
import { MAX_PRICE } from "../../../sdk";
import { setUpBook } from "../../support/book";
import { price } from "../../support/exchange";
import { usd, wad } from "../../support/markets";
import { long, short } from "../../support/orders";
import { withSports } from "../../support/sports";

const sum = (items, field) => items.reduce((total, item) => total + item[field], 0n);

describe("Relayer: history", () => {
  let f, api, token;
  before(async () => {
    f = await setUpBook();
    Object.assign(f, withSports(f));
    ({ api, tokenAddress: token } = f);
    await f.treasury.setProtocolFeeBps(100);
  });
  after(() => f.stack.close());

  async function all(list, { address }, query = {}, client = api) {
    const items = [];
    for (let page = { next: undefined, items: [] }, isFirst = true; isFirst || page.next; isFirst = false)
      items.push(...(page = await client[list](address, { ...query, cursor: page.next, limit: 7 })).items);
    return items;
  }

  it("gives a trade its time, fee, role and order", async () => {
    const [book, maker, taker] = [await f.newBook(), await f.newMaker(), await f.newMaker()];
    const posted = [await book.post(maker, long(0.5, 500)), await book.post(maker, long(0.4, 400))];
    await f.take(taker, 5_000, ...posted.map(({ order }) => order));
    const shared = { time: BigInt(await time.latest()), title: book.match.details, size: 1_000n };

    const [[second, first], [made]] = [await all("trades", taker), await all("trades", maker)];

    expect(first).to.include({
      ...shared,
      role: "taker",
      amount: 500n,
      fee: 5n,
      cash: -505n,
      orderHash: posted[0].hash,
    });
    expect(second).to.include({ price: price(0.4), amount: 600n, fee: 6n, cash: -606n, orderHash: posted[1].hash });
    expect(made).to.include({
      ...shared,
      role: "maker",
      amount: 400n,
      fee: 0n,
      cash: -400n,
      orderHash: posted[1].hash,
    });
  });

  it("says that a bettor whose order was crossed paid 50, not 40, and who got the rest", async () => {
    const [book, bettor, matcher] = [await f.newBook(), await f.newMaker(), await f.newMaker()];
    const left = await book.post(bettor, { ...long(0.5, 50), price: 499_999_000 });
    await f.cross(matcher, left.order, await book.order(f.alice, short(0.4, 60)));

    expect((await all("trades", bettor))[0]).to.include({
      role: "crossed",
      amount: 50n,
      cash: -50n,
      price: 499_999_000n,
      orderHash: left.hash,
    });
    expect((await all("history", matcher))[0]).to.include({ kind: "spread", amount: 10n, fee: 1n, cash: 9n });
  });

  it("follows a position's cost, value and profit to its payout, and keeps it listed with its order", async () => {
    const [book, bettor] = [await f.newBook(), await f.newMaker()];
    const posted = await book.post(bettor, long(0.4, 400));
    await f.take(f.bob, 606, posted.order);
    const read = async (status) => (await all("positions", bettor, { status }))[0];
    expect(await read("open")).to.include({ state: "open", cost: 400n, value: 400n, profit: 0n });

    // It sells half at 0.7: a stake of 150 and a fee of 2 free 500.
    await f.take(bettor, 152, await book.order(f.carol, long(0.7, 350)));
    expect(await read("open")).to.include({ position: 500n, cost: 52n, value: 350n, profit: 298n });

    await f.settle(MAX_PRICE, book.match);
    expect(await read("settled")).to.include({ state: "claimable", value: 500n, paid: 0n, profit: 448n });
    await f.exchange.withRunner(bettor).claim(book.matchId, token);

    expect([await read(undefined), await read("open")]).to.deep.equal([undefined, undefined]);
    expect(await read("settled")).to.include({
      state: "settled",
      position: 0n,
      size: 500n,
      value: 0n,
      paid: 500n,
      profit: 448n,
    });
    expect((await all("history", bettor))[0]).to.include({ kind: "payout", cash: 500n });
    expect(await all("orders", bettor)).to.deep.equal([]);
    expect((await all("orders", bettor, { status: "ended" }))[0]).to.include({ hash: posted.hash, status: "filled" });
  });

  it("writes CSV in whole tokens, in which a team's name is never a formula", async () => {
    const home = '=HYPERLINK("x"),\n;Río';
    const { lines } = await api.publishEvent((await f.list({ home })).eventId);
    const bettor = await f.newMaker(usd(10));
    const { order, hash } = await api.postOrder(
      await f.order(bettor, { matchId: lines[0].matchId, ...long(0.4, usd(1.5)) }),
    );
    await f.take(f.bob, 606_000, order);
    const text = await (await fetch(`${f.relayer.url}/v1/accounts/${bettor.address}/history?format=csv`)).arrayBuffer();
    const read = async (list) => parse(await api.csv(bettor.address, list), { columns: true });
    const shared = { title: `'${home} v Kestrel Bay: home`, symbol: "tUSD", matchId: toBeHex(lines[0].matchId, 32) };

    expect([...new Uint8Array(text).slice(0, 3)]).to.deep.equal([0xef, 0xbb, 0xbf]);
    for (const list of ["history", "trades"])
      expect((await read(list))[0]).to.include({ ...shared, price: "0.4", size: "1.0", cash: "-0.4", orderHash: hash });
    expect((await read("trades"))[0].time).to.equal(
      new Date(1000 * (await time.latest())).toISOString().replace(".000", ""),
    );
    expect((await read("positions"))[0]).to.include({ ...shared, state: "open", cost: "0.4", profit: "0.0" });
    expect((await read("orders"))[0]).to.include({
      ...shared,
      status: "open",
      amount: "1.5",
      filled: "0.4",
      funded: "true",
    });
    expect(await api.csv(bettor.address, "pools")).to.equal(
      "title,state,cost,paid,value,profit,symbol,token,poolId\r\n",
    );
  });

  it("adds up to the change in each wallet, over seeded bets of every kind and their results", async () => {
    let draws = 0;
    const below = (limit) => Number(BigInt(id(`seed 17, draw ${draws++}`)) % BigInt(limit));
    const people = [];
    while (people.length < 4) {
      people.push(await f.newMaker(usd(1_000)));
      await fund(f.token, people.at(-1), 0n, f.markets.ammAddress, f.pools.address);
    }
    const wallets = () => Promise.all(people.map((person) => f.token.balanceOf(person)));
    const start = await wallets();

    const match = f.otherMatch("With a grader fee", { graderFee: 150 });
    await f.exchange.commitRecovery(match);
    const lines = [{ kind: "home" }, { kind: "draw" }, { kind: "away" }, { kind: "over", points: 2.75 }];
    const event = await f.list({ home: "Seeded", lines });
    const { poolId } = await f.pools.createFromEvent({ sports: f.sports, eventId: event.eventId, token });
    await fund(f.token, f.owner, usd(10), f.markets.address);
    const { marketId } = await f.markets.create({
      ...{ question: "Rain?", outcomes: ["Yes", "No"], token, liquidity: usd(1), creatorFeeBps: 50 },
      ...{ resolutionTime: event.startsAt, graders: match.graders, quorum: 2 },
    });
    const matchIds = [match.matchId, event.lines[0].matchId, event.lines[3].matchId];

    const amount = () => 10_000 + below(3_000_000);
    const offer = (maker, matchId, direction, from = 200, range = 600) =>
      f.order(maker, { matchId, direction, price: (from + below(range)) * 1_000_003, amount: amount() });
    const actions = [
      async ([a, b, c], matchId, side) =>
        f.take(a, amount() * 3, await offer(b, matchId, side), await offer(c, matchId, side)),
      async ([a, b, c], matchId, side) => f.takeWith(a, amount(), [await offer(b, matchId, side)], { recipient: c }),
      async ([a, b, c], matchId) =>
        f.cross(
          people[below(4)],
          await offer(a, matchId, 0, 600, 200),
          await offer(b, matchId, 1, 300, 200),
          await offer(c, matchId, 1, 300, 200),
        ),
      ([a], _, side) => f.markets.amm.connect(a).buy(marketId, side, wad(1) * BigInt(1 + below(9)), usd(100)),
      async ([a], _, side) => {
        const shares = await f.markets.amm.sharesOf(marketId, side, a);
        if (shares > 0n)
          await f.markets.amm.connect(a).sellDeferring(marketId, side, shares / BigInt(1 + below(2)), 0, usd(100));
      },
      ([a]) => f.pools.withRunner(a).join({ poolId, outcome: below(3), amount: amount() }),
    ];
    const check = async (client = api) => {
      const now = await wallets();
      for (const [index, person] of people.entries()) {
        const change = now[index] - start[index];
        const history = await all("history", person, {}, client);
        const held = [
          ...(await all("positions", person, { status: "all" }, client)),
          ...(await all("positions", person, { status: "all", venue: "amm" }, client)),
          ...(await all("poolPositions", person, {}, client)),
        ];
        const gifts = sum(
          history.filter(({ kind }) => kind === "gift"),
          "cash",
        );
        const rows = parse(await client.csv(person.address), { columns: true });

        expect(sum(history, "cash")).to.equal(change);
        expect(sum(held, "profit") - sum(held, "value") + gifts).to.equal(change);
        expect(rows.reduce((total, { cash }) => total + parseUnits(cash, 6), 0n)).to.equal(change);
      }
    };

    for (let step = 0; step < 48; step++) {
      const [first, gap] = [below(4), 1 + 2 * below(2)];
      await actions[step % actions.length](
        [0, 1, 2].map((at) => people[(first + at * gap) % 4]),
        matchIds[below(3)],
        below(2),
      );
    }
    await check();

    await f.play(event, 2, 1);
    await f.sports.settle(event.eventId);
    const signatures = await Promise.all(
      f.graders.slice(0, 2).map((grader) => f.markets.withRunner(grader).signResult(marketId, 1)),
    );
    await f.markets.submitResult(marketId, 1, signatures);
    await f.settle(price(0.75), match);
    await time.increase(7 * DAY);
    await f.markets.finalize(marketId);
    const [before, owed] = [await wallets(), []];
    for (const person of people) {
      const lists = [
        await all("positions", person),
        await all("positions", person, { venue: "amm", status: "all" }),
        await all("poolPositions", person),
      ];
      owed.push(sum(lists.flat(), "value"));
      if (await f.markets.amm.redeemable(marketId, person)) await f.markets.withRunner(person).redeem(marketId);
      if (await f.pools.contract.getPoolUserShare(poolId, person)) await f.pools.withRunner(person).claim(poolId);
    }
    for (const matchId of matchIds) await f.sbet.claimFor(matchId, token, people);

    expect((await wallets()).map((now, index) => now - before[index])).to.deep.equal(owed);
    await check();
    const seen = (await Promise.all(people.map((person) => all("history", person)))).flat();
    expect([...new Set(seen.map(({ venue, kind, role = "" }) => `${venue} ${kind} ${role}`.trim()))]).to.have.members([
      ...["book trade maker", "book trade taker", "book trade crossed", "book spread", "book gift", "book payout"],
      ...["amm trade taker", "amm payout", "pool trade", "pool payout"],
    ]);
    // Another relayer reads it all in one range.
    await check((await f.stack.start({ SBET_RATE_LIMIT: "100000" })).api);
  });
});
