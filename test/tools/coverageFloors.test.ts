import { expect } from "chai";
import { judgeCoverage } from "../../tools/coverage/floors";

const judge = (lines, branches, total = 100_000) =>
  judgeCoverage({ lines: { covered: lines, total }, branches: { covered: branches, total } });

describe("the coverage floors", () => {
  it("pass exactly 98% of lines and 95% of branches", () => {
    expect(judge(98_000, 95_000).passed).to.equal(true);
  });

  it("fail one line or one branch less, and do not round it up to the floor", () => {
    expect([judge(97_999, 100_000).passed, judge(100_000, 94_999).passed]).to.deep.equal([false, false]);
    expect(judge(97_999, 95_000).lines).to.deep.equal([
      "97999 of 100000 lines covered (97.99%): BELOW the floor of 98%.",
      "95000 of 100000 branches covered (95.00%): meets the floor of 95%.",
    ]);
  });

  it("fail a run that measured nothing", () => {
    expect(judge(0, 0, 0).passed).to.equal(false);
  });
});
