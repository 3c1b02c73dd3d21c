import { expect } from "chai";
import { MaxUint256 } from "ethers";
import hre from "hardhat";
import { Nonces } from "../../../relayer/src/swaps/nonces";
import { deployLocally } from "../../../scripts/local/deployment";
import { connectSwaps } from "../../../scripts/local/swaps";
import { addressFor, times } from "../../support/chain";
import { failureOf } from "../../support/errors";

describe("Relayer: the nonces of firm quotes", () => {
  // No code may start with 0xef, so a node would refuse an answer that did.
  const USED = [0xefn << 248n, 0n, 7n, MaxUint256];
  let quotes, parties, calls;
  before(async () => {
    const [maker] = (await deployLocally(hre)).accounts;
    ({ quotes } = await connectSwaps(hre));
    parties = USED.map((_, index) => ({
      pool: maker.address,
      trader: addressFor(index),
      effectiveTrader: addressFor("user"),
    }));
    for (const [index, { trader, effectiveTrader }] of parties.entries())
      if (USED[index] > 0n) await quotes.withRunner(maker).cancel(trader, USED[index], effectiveTrader);
  });

  function read(asked, refuses = (call) => call === undefined) {
    calls = 0;
    const send = async (method, params) => {
      calls++;
      if (refuses(params[0])) throw new Error("refused");
      return hre.network.provider.send(method, params);
    };
    const nonces = new Nonces({ send }, quotes);
    return Promise.all(asked.map((each) => nonces.last(each)));
  }

  it("reads what the settlement holds, 250 to a call", async () => {
    expect(await read(times(251, (index) => parties[index % 4]))).to.eql(times(251, (index) => USED[index % 4]));
    expect(calls).to.equal(2);
  });

  it("keeps the trader and the end user apart", async () => {
    const { pool, trader, effectiveTrader } = parties[2];
    expect(await read([{ pool, trader: effectiveTrader, effectiveTrader: trader }, parties[2]])).to.eql([0n, 7n]);
  });

  it("asks one by one of a node that refuses a call with no recipient, and fails with a node that is down", async () => {
    expect(await read(parties, ({ to }) => !to)).to.eql(USED);
    expect((await failureOf(read(parties, () => true))).message).to.equal("refused");
  });
});
