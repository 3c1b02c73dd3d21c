import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import fc from "fast-check";
import { MAX_PRICE, packOrder, readTradeReceipt, TradeStatus } from "../../../sdk";
import { failureOf } from "../../support/errors";
import { setUpExchange } from "../../support/exchange";

const amounts = fc.oneof(fc.bigInt(2n, 40n), fc.bigInt(2n, 5_000n), fc.bigInt(2n, 10n ** 7n));
const prices = fc.oneof(
  { weight: 4, arbitrary: fc.integer({ min: 1, max: 99 }).map((percent) => BigInt(percent) * 10_000_000n) },
  { weight: 4, arbitrary: fc.noBias(fc.bigInt(1n, MAX_PRICE - 1n)) },
  { weight: 1, arbitrary: fc.constantFrom(1n, 999_000_000n, MAX_PRICE - 1n) },
);
const funds = fc.oneof(fc.constant(0n), amounts, fc.constant(10n ** 9n));
const bettors = fc.nat(3);
const orders = fc.record({
  maker: bettors,
  amount: amounts,
  price: prices,
  against: fc.nat(5).map((roll) => roll === 0),
  grouped: fc.nat(4).map((roll) => roll === 0),
  reuse: fc.option(fc.nat(), { freq: 2 }),
  fault: fc.constantFrom("forged", "expired", "private", "cancelled", ...Array(16).fill("none")),
});
const rounds = fc.record({
  kind: fc.constantFrom("trade", "trade", "gift", "match"),
  caller: bettors,
  other: bettors,
  direction: fc.nat(1),
  amount: amounts,
  leftPrice: prices,
  feeBps: fc.constantFrom(0, 0, 1, 200, 1_000),
  wallets: fc.array(fc.record({ who: bettors, balance: funds, allowance: fc.oneof(funds, fc.constant(MaxUint256)) }), {
    maxLength: 2,
  }),
  orders: fc.array(orders, { minLength: 1, maxLength: 4 }),
});

/** The figures alone: the chain logs a status where the preview also explains it. */
const figures = ({ fills, skipped, size, stake, fee, freed }) => ({
  ...{ fills, size, stake, fee, freed },
  skipped: skipped.map(({ status, maker, fillHash }) => ({ status, maker, fillHash })),
});

describe("the preview", () => {
  for (const refundable of [false, true])
    it(`equals the chain on random trades and matches of a ${refundable ? "refundable" : "plain"} match, to the base unit`, async () => {
      const { exchange, sbet, treasury, token, matchId, order, setFunds, owner, ...rest } = await setUpExchange({
        refundable,
      });
      const people = [rest.alice, rest.bob, rest.carol, rest.dave];
      const made = [];
      const seen = new Map();
      const count = (what) => seen.set(what, (seen.get(what) ?? 0) + 1);

      async function make({ maker, amount, price, against, grouped, reuse, fault }, direction) {
        if (reuse !== null && made.length > 0 && reuse % 2 === 0) return made[reuse % made.length];
        const signed = await order(people[maker], {
          ...{ price, direction: against ? 1 - direction : direction },
          ...(grouped ? { amount: 5_000, orderGroup: 1 + (made.length >> 5) } : { amount }),
          ...{ expired: { expiry: 1 }, private: { taker: people[0].address } }[fault],
        });
        if (fault === "cancelled") await exchange.withRunner(people[maker]).cancelOrder(signed);
        made.push(fault === "forged" ? { ...signed, nonce: 1n } : signed);
        return made.at(-1);
      }

      for (const round of fc.sample(rounds, { seed: 2, numRuns: 200 })) {
        await treasury.connect(owner).setProtocolFeeBps(round.feeBps);
        for (const { who, balance, allowance } of round.wallets) await setFunds(people[who], balance, allowance);
        const list = [];
        for (const spec of round.orders) list.push(await make(spec, round.direction));
        const [caller, other] = [people[round.caller], people[round.other]];
        const [client, contract] = [exchange.withRunner(caller), sbet.connect(caller)];
        const { amount } = round;

        const left =
          round.kind === "match"
            ? await order(other, { amount, price: round.leftPrice, direction: 1 - round.direction })
            : undefined;
        const recipient = round.kind === "gift" ? other.address : caller.address;
        const send = () =>
          left
            ? contract.matchOrders(matchId, token, packOrder(left), list.map(packOrder))
            : contract.tradeWith(amount, 0, matchId, token, list.map(packOrder), 0, ZeroAddress, recipient);

        const preview = await (
          left ? client.previewMatch(left, list) : client.previewTrade({ orders: list, amount, recipient })
        ).catch((error) => error);
        if (preview instanceof Error) {
          // Only a matcher who cannot pay the fee makes one of these calls revert.
          expect(preview).to.include({ code: "SHORTFALL", account: caller.address });
          expect((await failureOf(send)).message).to.contain("ERC20Insufficient");
          count("unpaid fee");
          continue;
        }

        const before = await token.balanceOf(left ? other : caller);
        const mined = readTradeReceipt(await (await send()).wait(), exchange.address, left);
        expect(figures(preview)).to.deep.equal(figures(mined));
        if (!left) {
          const freed = recipient === caller.address ? preview.freed : 0n;
          expect(await token.balanceOf(caller)).to.equal(before + freed - preview.stake - preview.fee);
        } else if (other !== caller) {
          expect(await token.balanceOf(other)).to.equal(before + preview.freed - preview.stake);
        }

        if (preview.size > 0n) count(round.kind);
        if (preview.freed > 0n) count("netted");
        if ((await sbet.netPaid(matchId, token, caller)) < 0n) count("waiting");
        if (preview.shortfall && preview.size > 0n) count("cut by funds");
        for (const { status } of preview.skipped) count(TradeStatus[status]);
      }

      const reached = [
        "trade",
        "gift",
        "match",
        "netted",
        "cut by funds",
        "TAKER_NO_BALANCE",
        "ORDER_NO_BALANCE",
        "TRADE_TOO_SMALL",
      ];
      const refused = [
        "ORDER_EXPIRED",
        "ORDER_CANCELLED",
        "SELF_TRADE",
        "INVALID_SIGNATURE",
        "INVALID_PRICE_DIR",
        "INVALID_TAKER",
      ];
      expect(seen.has("waiting")).to.equal(refundable);
      for (const what of [...reached, ...refused]) expect(seen.get(what), what).to.be.at.least(3);
    });

  it("equals the chain when makers' proceeds exceed what the exchange holds before the taker pays", async () => {
    const { exchange, alice, bob, carol, order, take } = await setUpExchange();
    await take(bob, 600, await order(alice));
    const orders = [await order(alice, { direction: 1, price: 600_000_000 }), await order(bob)];

    const preview = await exchange.withRunner(carol).previewTrade({ orders, amount: 1_200 });

    // Each maker would be paid 600, out of 1,000.
    expect(preview.size).to.equal(1_000n);
    expect(figures(preview)).to.deep.equal(figures(await take(carol, 1_200, ...orders)));
  });

  it("equals the chain when closing costs more in fees than it frees", async () => {
    const { exchange, treasury, alice, bob, carol, order, take, setFunds } = await setUpExchange();
    await take(bob, 60_000, await order(alice, { amount: 40_000 }));
    await treasury.setProtocolFeeBps(200);
    await setFunds(bob, 100n);
    const offer = await order(carol, { amount: 1_000, price: 990_000_000, direction: 1 });

    const preview = await exchange.withRunner(bob).previewTrade({ orders: [offer], amount: 200_000 });

    // Each unit costs 0.99 * 1.02 and frees 1. Of the 100, 1.02 is kept back: 98.98 / 0.0098 = 10,100.
    expect(preview.size).to.equal(10_100n);
    expect(figures(preview)).to.deep.equal(figures(await take(bob, 200_000, offer)));
  });
});
