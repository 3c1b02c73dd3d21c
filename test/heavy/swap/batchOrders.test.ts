import { expect } from "chai";
import { dataSlice, getAddress, getBytes, id } from "ethers";
import { batch } from "../../../sdk";
import { addressFor, times } from "../../support/chain";
import { FAR, setUpBatches } from "../../support/swaps";
import { cow } from "./cow";

/** The same order for the same seed, with amounts of every width and each field in each of its forms. */
function randomOrder(seed) {
  let draws = 0;
  const bytes = (length) => dataSlice(id(`${seed} ${draws++}`), 0, length);
  const below = (limit) => Number(bytes(6)) % limit;
  const pick = (...options) => options[below(options.length)];
  const amount = () => BigInt(bytes(32)) >> BigInt(below(257));
  const account = () => getAddress(bytes(20));
  return {
    ...{ sellToken: account(), buyToken: pick(account(), batch.BUY_ETH_ADDRESS), receiver: pick(account(), undefined) },
    ...{ sellAmount: amount(), buyAmount: amount(), feeAmount: amount() },
    // CoW's package reads a Date as a signed 32-bit number of seconds.
    validTo: pick(below(2 ** 32), new Date(below(2 ** 31 * 1000))),
    appData: pick(bytes(32), bytes(1 + below(31)), getBytes(bytes(32)), below(2 ** 48)),
    kind: pick("sell", "buy"),
    partiallyFillable: pick(true, false),
    sellTokenBalance: pick(undefined, "erc20", "external", "internal"),
    buyTokenBalance: pick(undefined, "erc20", "external", "internal"),
  };
}

describe("Batch orders beside CoW's package", () => {
  it("have the same constants, under a domain of their own", () => {
    for (const name of [
      "BUY_ETH_ADDRESS",
      "ORDER_UID_LENGTH",
      "ORDER_TYPE_FIELDS",
      "OrderKind",
      "OrderBalance",
      "SigningScheme",
      "InteractionStage",
    ])
      expect(batch[name], name).to.deep.equal(cow[name]);
    expect(batch.domain(1, addressFor("settlement"))).to.include({
      name: "SBET BatchSettlement",
      version: "1",
      chainId: 1n,
    });
  });

  it("have the same normal form, hash and UID, over 100 seeded orders", () => {
    for (let seed = 0; seed < 100; seed++) {
      const [order, signer] = [randomOrder(seed), addressFor(seed)];
      const where = batch.domain(seed + 1, addressFor(`settlement ${seed}`));
      const uid = cow.computeOrderUid(where, order, signer);

      expect(batch.normalizeOrder(order), `seed ${seed}`).to.deep.equal(cow.normalizeOrder(order));
      expect(batch.hashOrder(where, order), `seed ${seed}`).to.equal(cow.hashOrder(where, order));
      expect(batch.computeOrderUid(where, order, signer), `seed ${seed}`).to.equal(uid);
      expect(batch.extractOrderUidParams(uid), `seed ${seed}`).to.deep.equal(cow.extractOrderUidParams(uid));
    }
  });

  it("settle from its encoder's calldata, under its UIDs, over 16 seeded orders", async () => {
    const { batches, settlement, order, alice, coin, dollar } = await setUpBatches();
    const encoder = new cow.SettlementEncoder(batches.domain);
    const orders = times(16, (seed) => {
      const { receiver, validTo, appData, kind, partiallyFillable } = randomOrder(seed);
      const amounts = { sellAmount: 10 + seed, buyAmount: 20 + seed, feeAmount: seed };
      return order({
        ...amounts,
        receiver,
        appData,
        kind,
        partiallyFillable,
        validTo: FAR + (Number(validTo) % 1e8),
      });
    });
    for (const [i, terms] of orders.entries())
      encoder.encodeTrade(terms, await batches.withRunner(alice).sign(terms, i % 2), { executedAmount: 7 });

    await settlement.settle(...encoder.encodedSettlement({ [coin.target]: 2, [dollar.target]: 1 }));

    for (const terms of orders) {
      const whole = terms.kind === "buy" ? terms.buyAmount : terms.sellAmount;
      const uid = cow.computeOrderUid(batches.domain, terms, alice.address);
      expect(await settlement.filledAmount(uid)).to.equal(terms.partiallyFillable ? 7 : whole);
    }
  });
});
