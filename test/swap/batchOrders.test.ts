import { expect } from "chai";
import { toBeHex, TypedDataEncoder, ZeroAddress, ZeroHash } from "ethers";
import { batch } from "../../sdk";
import { addressFor, times } from "../support/chain";
import { eth, expectInvalid, FAR, setUpBatches, usd } from "../support/swaps";

const { OrderBalance, OrderKind, SettlementEncoder, SigningScheme } = batch;

describe("Batch orders in the SDK", () => {
  const owner = addressFor("owner");
  const domain = batch.domain(1, "0x9008D19f58AAbD9eD0D60971565AA8510560ab41");
  const example = {
    sellToken: "0xC02aaA39b223FE8D0A0e5C4F27eAD9083C756Cc2",
    buyToken: "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48",
    ...{ sellAmount: eth(1), buyAmount: usd(3000), feeAmount: 0, kind: OrderKind.SELL, partiallyFillable: false },
    ...{ validTo: new Date(1_800_003_600_999), appData: 42 },
  };
  const preSigned = { scheme: SigningScheme.PRESIGN, data: owner };

  it("fill in their defaults, and turn a Date and a number into what is signed", () => {
    expect(batch.normalizeOrder(example)).to.deep.equal({
      ...{ ...example, validTo: 1_800_003_600, appData: toBeHex(42, 32), feeAmount: 0n, receiver: ZeroAddress },
      ...{ sellTokenBalance: "erc20", buyTokenBalance: "erc20" },
    });
    expect(batch.normalizeOrder({ ...example, validTo: new Date(FAR * 1000) }).validTo).to.equal(FAR);
  });

  it("have a UID of digest, owner and expiry, and take a zero receiver for the default", () => {
    const order = { ...example, appData: ZeroHash, feeAmount: eth(0.001) };
    const orderDigest = TypedDataEncoder.hash(domain, { Order: batch.ORDER_TYPE_FIELDS }, batch.normalizeOrder(order));

    const uid = batch.computeOrderUid(domain, { ...order, receiver: ZeroAddress }, owner);

    expect(uid).to.equal(orderDigest + owner.slice(2).toLowerCase() + (1_800_003_600).toString(16));
    expect(batch.extractOrderUidParams(uid)).to.deep.equal({ orderDigest, owner, validTo: 1_800_003_600 });
  });

  it("are refused by name, if they use Balancer balances and the settlement has no Vault", async () => {
    const { batches, encode } = await setUpBatches();
    for (const [field, balance] of [
      ["sellTokenBalance", OrderBalance.EXTERNAL],
      ["sellTokenBalance", OrderBalance.INTERNAL],
      ["buyTokenBalance", OrderBalance.INTERNAL],
    ]) {
      const [order, message] = [{ ...example, [field]: balance }, new RegExp(`${field} is "${balance}", but Balancer`)];
      await expect(batches.sign(order)).to.be.rejectedWith(message);
      await expect(batches.makeOrder(order)).to.be.rejectedWith(message);
      const settlement = await encode([{ ...order, signature: preSigned }], {
        [order.sellToken]: 1,
        [order.buyToken]: 1,
      });
      await expect(batches.settle(settlement)).to.be.rejectedWith("BalancerBalancesNotSupported");
    }
    await expect(batches.approveBalancer()).to.be.rejectedWith("has no Vault");
    await expect(batches.contract.setBalancerVault(owner)).to.be.revertedWithCustomError(
      batches.contract,
      "BalancerVaultFixed",
    );
  });

  it("name the argument that is wrong", async () => {
    const { batches } = await setUpBatches();
    const trade = (changes, signature = preSigned, options = undefined) =>
      new SettlementEncoder().encodeTrade({ ...example, ...changes }, signature, options);
    const call = (changes, stage) => new SettlementEncoder().encodeInteraction({ target: owner, ...changes }, stage);
    const wrong = {
      sellToken: ["WETH", batch.BUY_ETH_ADDRESS, batch.BUY_ETH_ADDRESS.toLowerCase()],
      buyToken: [example.buyToken.replace("A", "a")],
      receiver: [""],
      sellAmount: [0, -1, 0.5],
      buyAmount: [0, 2n ** 256n],
      validTo: [2 ** 32, new Date(NaN), undefined],
      appData: [-1, "text", `${ZeroHash}00`],
      feeAmount: [undefined],
      kind: ["SELL"],
      partiallyFillable: ["false", undefined],
      sellTokenBalance: ["vault"],
      buyTokenBalance: ["vault"],
    };

    await expectInvalid([
      ...Object.entries(wrong).flatMap(([field, values]) =>
        values.map((value) => [field, () => trade({ [field]: value })]),
      ),
      ...[undefined, 0, eth(1) + 1n].map((executedAmount) => [
        "executedAmount",
        () => trade({ partiallyFillable: true }, preSigned, { executedAmount }),
      ]),
      [
        "executedAmount",
        () => trade({ partiallyFillable: true, kind: "buy" }, preSigned, { executedAmount: usd(3000) + 1n }),
      ],
      ["buyTokenBalance", () => trade({ buyToken: batch.BUY_ETH_ADDRESS, buyTokenBalance: OrderBalance.INTERNAL })],
      ["signature", () => trade({}, { scheme: SigningScheme.EIP712, data: "0x12" })],
      ["verifier", () => trade({}, { scheme: SigningScheme.EIP1271, data: { signature: "0x" } })],
      ["owner", () => trade({}, { ...preSigned, data: "0x" })],
      ["scheme", () => trade({}, { ...preSigned, scheme: 4 })],
      ["scheme", () => batches.sign(example, SigningScheme.PRESIGN)],
      ["owner", () => batch.computeOrderUid(domain, example, "me")],
      ...[batch.extractOrderUidParams, (uid) => batches.preSign(uid), (uid) => batches.invalidate(uid)].map((use) => [
        "orderUid",
        () => use(toBeHex(1, 55)),
      ]),
      ["target", () => call({ target: "0x" })],
      ["value", () => call({ value: -1 })],
      ["callData", () => call({ callData: "0x1" })],
      ["stage", () => call({}, 3)],
    ]);
  });

  it("need a price for each token, by its address in any letter case", () => {
    const { sellToken, buyToken } = example;
    const encoder = new SettlementEncoder();
    encoder.encodeTrade(example, preSigned);

    const [tokens, prices] = encoder.encodedSettlement({ [buyToken.toLowerCase()]: 1, [owner]: 9, [sellToken]: 3 });

    expect([tokens, prices]).to.deep.equal([
      [sellToken, buyToken],
      [3n, 1n],
    ]);
    for (const more of [{}, { [buyToken]: 0 }])
      expect(() => encoder.encodedSettlement({ [sellToken]: 3, ...more })).to.throw(`The price of ${buyToken}`);
  });

  it("are refused once a settlement is full, which leaves it as it was", () => {
    const encoder = new SettlementEncoder();
    const add = (sell, buy) =>
      encoder.encodeTrade({ ...example, sellToken: addressFor(sell), buyToken: addressFor(buy) }, preSigned);

    times(31, (i) => add(i, i + 1));
    expect(() => add(0, 32)).to.throw("at most 32 tokens");
    times(33, () => add(0, 1));
    expect(() => add(0, 1)).to.throw("at most 64 trades");
    times(32, () => encoder.encodeInteraction({ target: owner }));
    expect(() => encoder.encodeInteraction({ target: owner })).to.throw("at most 32 interactions");

    const [tokens, , trades, calls] = encoder.encodedSettlement(
      Object.fromEntries(times(32, (i) => [addressFor(i), 1])),
    );
    expect([tokens, trades, ...calls].map(({ length }) => length)).to.deep.equal([32, 64, 0, 32, 0]);
  });
});
