import { expect } from "chai";
import { fairPrice } from "../../examples/fairPrices";

describe("The sample maker's prices for an event", () => {
  const priceOf = (kind, points = undefined) =>
    Number(fairPrice({ home: "Alderwick Town", away: "Kestrel Bay" }, { kind, points })) / 1e9;
  const [home, draw, away] = ["home", "draw", "away"].map((kind) => priceOf(kind));

  it("give the three results a whole chance between them", () => {
    expect(home + draw + away).to.be.closeTo(1, 1e-8);
    expect(Math.min(home, draw, away)).to.be.above(0.1);
  });

  it("give each handicap the price of the results that it is made of", () => {
    expect(priceOf("handicap", -0.5)).to.be.closeTo(home, 1e-8);
    expect(priceOf("handicap", 0.5)).to.be.closeTo(home + draw, 1e-8);
    expect(priceOf("handicap", 0)).to.be.closeTo(home / (home + away), 1e-8);
    expect(priceOf("handicap", -0.25)).to.be.closeTo(home / (1 - draw / 2), 1e-8);
  });

  it("make a higher total less likely, and both scoring less likely than two goals", () => {
    const totals = [1.5, 2.25, 2.5, 2.75, 3].map((points) => priceOf("over", points));

    expect(totals).to.deep.equal([...new Set(totals)].sort((a, b) => b - a));
    expect(priceOf("both-score")).to.be.below(totals[0]);
  });
});
