import { expect } from "chai";
import { concat, dataSlice, id } from "ethers";
import hre from "hardhat";
import { batch } from "../../sdk";
import { stub } from "../support/chain";
import { failureOf } from "../support/errors";
import { expectInvalid, setUpBatches } from "../support/swaps";

const { ETHSIGN, EIP1271, PRESIGN } = batch.SigningScheme;

describe("Binding a batch order to its owner", () => {
  let settlement, coin, alice, bob, order, uidOf, settle, hers, wallet, terms;
  beforeEach(async () => {
    const world = await setUpBatches();
    ({ settlement, coin, alice, bob, order, uidOf, settle } = world);
    [hers, terms] = [world.batches.withRunner(alice), order({ appData: undefined })];
    wallet = await hre.ethers.deployContract("PlainWallet", [alice, coin, world.proxy]);
    await coin.mint(wallet, 100);
  });

  const byKey = (signed) => settle([{ ...signed.order, signature: signed.signature }]);
  const byWallet = ({ order, signature }) =>
    byKey({ order, signature: { scheme: EIP1271, data: { verifier: wallet.target, signature: signature.data } } });
  const sells = (tx, owner) => expect(tx).to.changeTokenBalance(coin, owner, -100);
  const refuses = (tx) => expect(tx).to.be.revertedWithCustomError(settlement, "InvalidOrderSignature");

  it("is the default, so a key's signature does not sell from its wallet", async () => {
    const signed = await hers.makeOrder(terms);

    await refuses(byWallet(signed));
    await sells(byKey(signed), alice);
    await sells(byKey(await hers.makeOrder(terms, ETHSIGN)), alice);
  });

  it("keeps a wallet's signature from selling from its key", async () => {
    const bound = order({ appData: batch.ownerAppData(wallet.target) });
    const signed = { order: bound, signature: await hers.sign(bound) };

    await refuses(byKey(signed));
    await sells(byWallet(signed), wallet);
  });

  it("holds for a pre-signature", async () => {
    const bound = order({ appData: batch.ownerAppData(alice.address) });
    for (const owner of [alice, bob]) await hers.withRunner(owner).preSign(uidOf(bound, owner));

    await refuses(byKey({ order: bound, signature: { scheme: PRESIGN, data: bob.address } }));
    await sells(byKey({ order: bound, signature: { scheme: PRESIGN, data: alice.address } }), alice);
  });

  it("leaves an order with any other appData to sell from both", async () => {
    const signed = await hers.makeOrder(order({ appData: bob.address }));

    await sells(byKey(signed), alice);
    await sells(byWallet(signed), wallet);
  });

  it("is a marker, a salt and the owner, and the salt tells like orders apart", async () => {
    const marker = dataSlice(id("SBET BatchSettlement owner"), 0, 8);

    expect(await settlement.OWNER_MARKER()).to.equal(marker);
    expect(batch.ownerAppData(alice.address, 7)).to.equal(concat([marker, "0x00000007", alice.address]));
    for (let count = 0; count < 2; ++count) await sells(byKey(await hers.makeOrder(terms)), alice);
  });

  it("is refused by the SDK for a wrong field, or another account", () =>
    expectInvalid([
      ["owner", () => batch.ownerAppData("0x12")],
      ["salt", () => batch.ownerAppData(alice.address, 2 ** 32)],
      ["appData", () => hers.makeOrder(order({ appData: batch.ownerAppData(bob.address) }))],
    ]));

  it("is not promised on a settlement that lacks it, where an unbound order can still be made", async () => {
    await stub("reverts", settlement.target);

    expect((await failureOf(hers.makeOrder(terms))).code).to.equal("NOT_DEPLOYED");
    expect((await hers.makeOrder(order())).signature).to.deep.equal(await hers.sign(order()));
  });
});
