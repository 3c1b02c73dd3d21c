import { expect } from "chai";
import Decimal from "decimal.js";
import fc from "fast-check";
import { MAX_PRICE } from "../../sdk";
import { times } from "../support/chain";
import { labels, setUpMarkets } from "../support/markets";

const Exact = Decimal.clone({ precision: 80 });
const exact = (value) => new Exact(value.toString());
const whole = (value) => BigInt(value.toFixed(0));
const SEED = 1729;
/** Covers the reference's own rounding: 80 digits, on values below 1e35. */
const NOISE = exact("1e-40");

/** The cost function and the prices, straight from their definitions. */
function reference(quantities, b) {
  const weights = quantities.map((quantity) => exact(quantity).div(exact(b)).exp());
  const total = Exact.sum(...weights);
  return { value: total.ln().mul(exact(b)), prices: weights.map((weight) => weight.div(total).mul(exact(MAX_PRICE))) };
}

const pools = fc.record({
  outcomes: fc.integer({ min: 2, max: 20 }),
  b: fc.integer({ min: 1, max: 96 }).chain((bits) => fc.bigInt(2n ** BigInt(bits - 1), 2n ** BigInt(bits) - 1n)),
  trades: fc.array(
    fc.record({
      pick: fc.nat(19),
      // In millionths of b: dust, the bend of the curve, where exp underflows, and up to 5,000 b.
      size: fc.oneof(...[1e3, 3e6, 5e7, 5e9].map((max) => fc.noBias(fc.bigInt(1n, BigInt(max))))),
      percentSold: fc.bigInt(1n, 100n),
    }),
    { minLength: 3, maxLength: 5 },
  ),
});

const EXTREMES = [
  [2, 1n],
  [20, 2n ** 96n - 1n],
].map(([outcomes, b]) => [
  { outcomes, b, trades: times(3, (pick) => ({ pick, size: 5_000_000_000n, percentSold: 1n })) },
]);

describe("PredictionAMM against 80-digit arithmetic", () => {
  for (const decimals of [6, 18]) {
    const unit = 10n ** BigInt(18 - decimals);

    it(`[sweep] rounds towards the pool by at most a unit plus b / 1e15, at ${decimals} decimals`, async () => {
      const { market, amm, creator, alice, create } = await setUpMarkets({ decimals });

      const check = async ({ outcomes, b, trades }) => {
        const id = await market.getMarketCount();
        await create({ outcomeLabels: labels(outcomes) });
        await amm.connect(creator).seedLiquidity(id, (3n * b) / unit + 1n, b); // ln 20 < 3
        const quantities = times(outcomes, () => 0n);
        let state = reference(quantities, b);

        /** Buys, or sells if `change` is negative. */
        const trade = async (outcome, change) => {
          const charged =
            change > 0n
              ? await amm.getCostToBuy(id, outcome, change)
              : -(await amm.getPayoutToSell(id, outcome, -change));
          if (change > 0n) await amm.connect(alice).buy(id, outcome, change, charged);
          else await amm.connect(alice).sell(id, outcome, -change, -charged);
          const before = state.value;
          quantities[outcome] += change;
          state = reference(quantities, b);

          const excess = exact(charged * unit).sub(state.value.sub(before));
          expect(excess.gte(NOISE.neg()), `${excess} favours the trader`).to.equal(true);
          expect(excess.lte(exact(b).div(1e15).add(exact(unit))), `${excess} is too much`).to.equal(true);

          const prices = await amm.getOutcomePrices(id);
          expect(prices.reduce((sum, price) => sum + price)).to.equal(MAX_PRICE);
          prices.forEach((price, i) => expect(state.prices[i].sub(exact(price)).abs().toNumber()).to.be.at.most(20));
        };

        for (const { pick, size } of trades) await trade(pick % outcomes, (b * size) / 1_000_000n + 1n);
        for (const { pick, percentSold } of trades.slice(0, 2)) {
          const shares = (quantities[pick % outcomes] * percentSold) / 100n;
          if (shares > 0n) await trade(pick % outcomes, -shares);
        }

        const outcome = trades[2].pick % outcomes;
        const budget = (b * trades[0].size) / 1_000_000n / unit;
        const affordable = await amm.getSharesForBudget(id, outcome, budget);
        if (affordable > 0n) expect(await amm.getCostToBuy(id, outcome, affordable)).to.be.at.most(budget);
        expect(await amm.getCostToBuy(id, outcome, affordable + 1n)).to.be.above(budget);
      };
      await fc.assert(fc.asyncProperty(pools, check), {
        seed: SEED + decimals,
        numRuns: 25,
        examples: EXTREMES,
        endOnFailure: true,
      });
    });

    it(`[sweep] gives a seed nearly the largest b with b ln(n) within it, for every n, at ${decimals} decimals`, async () => {
      const { amm, create } = await setUpMarkets({ decimals });
      const seeds = fc.sample(fc.noBias(fc.bigInt(1n, 2n ** 95n / unit)), { seed: SEED, numRuns: 19 });
      const uncovered = [];
      for (const [id, seed] of seeds.entries()) {
        await create({ outcomeLabels: labels(id + 2), initialLiquidity: seed });
        const largest = whole(
          exact(seed * unit)
            .div(Exact.ln(id + 2))
            .floor(),
        );
        const { b } = await amm.getPool(id);
        expect(b).to.be.at.least(largest - largest / 10n ** 17n - 1n);
        if (b > largest) uncovered.push(`n = ${id + 2}: b = ${b} is ${b - largest} too large`);
      }
      expect(uncovered, uncovered.join("; ")).to.have.length(0);
    });
  }
});
