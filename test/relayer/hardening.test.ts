import { expect } from "chai";
import { hexlify, makeError, toUtf8Bytes, Wallet } from "ethers";
import hre from "hardhat";
import { toRefusal } from "../../relayer/src/core/refusal";
import { fund } from "../../scripts/local/deployment";
import { chainTime, DAY } from "../../scripts/time";
import { buildMatch, Direction, MAX_PRICE, toSbetError } from "../../sdk";
import { eventually, openStack } from "../support/relayer";

describe("The relayer among strangers", () => {
  let stack, relayer, token, alice, bob;

  before(async () => {
    stack = await openStack();
    [, alice, bob] = stack.accounts;
    token = await stack.token6.getAddress();
    for (const account of [alice, bob]) await fund(stack.token6, account, 10n ** 12n, stack.exchange.address);
    const keeper = Wallet.createRandom();
    await alice.sendTransaction({ to: keeper.address, value: 10n ** 18n });
    relayer = await stack.start({
      SBET_MIN_ORDER_MILLI: "1000",
      SBET_KEEPER_KEY: keeper.privateKey,
      SBET_KEEPER_GAS_PER_HOUR: "1",
    });
  });
  after(() => stack.close());

  async function list(details) {
    const match = buildMatch({
      details,
      graders: [alice.address],
      quorum: 1,
      recoveryDeadline: (await chainTime(hre)) + 30 * DAY,
    });
    await stack.exchange.commitRecovery(match);
    return (await relayer.api.listMatch(match)).matchId;
  }
  const sign = (maker, terms) =>
    stack.exchange
      .withRunner(maker)
      .makeOrder({ token, amount: 1_000_000, price: MAX_PRICE / 2n, direction: Direction.Long, ...terms });

  it("indexes a market whose question is not UTF-8", async () => {
    const resolutionTime = (await chainTime(hre)) + DAY;
    const terms = {
      question: "Who????",
      outcomes: ["Yes", "No"],
      token,
      graders: [alice.address],
      quorum: 1,
      resolutionTime,
    };
    const { receipt } = await stack.markets.create(terms);
    const { to, data, value } = await receipt.getTransaction();
    await stack.accounts[0].sendTransaction({
      to,
      value,
      data: data.replace(hexlify(toUtf8Bytes("????")).slice(2), "3f3f3fff"),
    });
    await relayer.sync();

    expect((await relayer.api.markets()).items.map(({ question }) => question)).to.deep.equal([
      "Who????",
      "Who???\ufffd",
    ]);
  });

  it("takes an order of the minimum, and refuses one below it", async () => {
    const matchId = await list("Minimum");
    const refusal = await relayer.api
      .postOrder(await sign(alice, { matchId, amount: 999_999 }))
      .catch((error) => error);

    expect([refusal.code, refusal.details.minimum]).to.deep.equal(["ORDER_TOO_SMALL", 1_000_000n]);
    expect((await relayer.api.postOrder(await sign(alice, { matchId }))).status).to.equal("open");
  });

  it("shows an order behind more pages than it searches of one spent budget", async () => {
    const matchId = await list("Buried");
    const first = await sign(alice, { matchId, orderGroup: 1, price: MAX_PRICE / 2n });
    const rest = await Promise.all(Array.from({ length: 500 }, (_, nonce) => sign(alice, { ...first, nonce })));
    for (let from = 0; from < 500; from += 100) await relayer.api.postOrders(rest.slice(from, from + 100));
    await relayer.api.postOrder(await sign(bob, { matchId, price: MAX_PRICE / 4n }));

    const { long } = await relayer.api.book(matchId, { token, depth: 2 });
    expect(long.map(({ order }) => order.maker)).to.deep.equal([alice.address, bob.address]);
  });

  it("rests the keeper once it has sent its hour's gas", async () => {
    const cross = async (details) => {
      const matchId = await list(details);
      await relayer.api.postOrder(await sign(alice, { matchId }));
      return (await relayer.api.postOrder(await sign(bob, { matchId, direction: Direction.Short }))).hash;
    };
    const [first, second] = [await cross("First"), await cross("Second")];
    await eventually(async () => expect((await relayer.api.order(first)).status).to.equal("filled"));
    await relayer.parts.keeper.work();
    await relayer.sync();

    expect((await relayer.api.order(second)).status).to.equal("open");
  });

  it("tells a node's own trouble from a revert", () => {
    const codeFor = (message) =>
      toRefusal(
        toSbetError(makeError("missing revert data", "CALL_EXCEPTION", { info: { error: { message } } } as never)),
      ).code;

    expect(["rate limited", "header not found", "execution reverted"].map(codeFor)).to.deep.equal([
      "UNAVAILABLE",
      "UNAVAILABLE",
      "WOULD_REVERT",
    ]);
  });
});
