import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { eq } from "drizzle-orm";
import { prune } from "../../../relayer/src/pruning";
import { forMakers, lastVersion } from "../../../relayer/src/store/locks";
import { NEXT_VERSION, orders } from "../../../relayer/src/store/schema";
import { DAY } from "../../../scripts/time";
import { failureOf } from "../../support/errors";
import { long } from "../../support/orders";
import { POSTGRES } from "../../support/relayer";
import { openBets } from "../../support/relayerBets";

describe("the relayer's store of orders", () => {
  let stack, relayer, match, alice, bob;
  const post = async (maker, fields = {}) =>
    relayer.api.postOrder(await stack.order(maker, match, { ...long(0.4, 400_000), ...fields }));

  before(async () => {
    stack = await openBets();
    ({ alice, bob } = stack);
    match = await stack.newMatch("Stored");
    // Polls are far apart, as a new block waits for every writer.
    relayer = await stack.start({ SBET_POLL_MS: "60000" });
    await relayer.api.listMatch(match);
  });
  after(() => stack.close());

  it("prunes what has been unable to fill for the set time, and keeps the history", async () => {
    const expiry = (await time.latest()) + 600;
    const all = [
      await post(alice),
      await post(alice),
      await post(alice, { expiry }),
      await post(alice),
      await post(alice),
    ];
    const [filled, cancelled, , delisted] = all;
    await stack.take(bob, filled.order, 600_000);
    await stack.exchange.withRunner(alice).cancelOrder(cancelled.order);
    await fetch(`${relayer.url}/v1/orders/${delisted.hash}`, { method: "DELETE", headers: { "x-api-key": "local" } });
    const statusesAfter = async (seconds) => {
      await time.increase(seconds);
      await relayer.sync();
      await prune(relayer.parts.db, relayer.parts.indexer, 2);
      return Promise.all(
        all.map(({ hash }) =>
          relayer.api.order(hash).then(
            ({ status }) => status,
            ({ code }) => code,
          ),
        ),
      );
    };
    await statusesAfter(601);
    const history = await relayer.api.history(alice.address);

    expect(await statusesAfter(DAY)).to.deep.equal(["filled", "cancelled", "expired", "delisted", "open"]);
    expect(await statusesAfter(DAY + 1)).to.deep.equal(["NOT_FOUND", "NOT_FOUND", "NOT_FOUND", "delisted", "open"]);
    expect((await relayer.api.history(alice.address)).items)
      .to.have.length(1)
      .and.deep.equal(history.items);
    expect(await failureOf(relayer.api.postOrder(filled.order))).to.include({ code: "ORDER_FILLED" });
    expect(await failureOf(relayer.api.postOrder(cancelled.order))).to.include({ code: "ORDER_CANCELLED" });
  });

  // PGlite has one connection.
  (POSTGRES ? it : it.skip)(
    "stores one maker's order while another's writer is held, and skips no change",
    async () => {
      const { db } = relayer.parts;
      const { hash } = await post(alice);
      const [next, other] = [await stack.order(alice, match), await stack.order(bob, match)];
      let finish, holding, heldVersion;
      await new Promise((started) => {
        holding = forMakers(db, [alice.address], async (tx) => {
          const [row] = await tx.update(orders).set({ version: NEXT_VERSION }).where(eq(orders.hash, hash)).returning();
          heldVersion = row.version;
          await new Promise((resolve) => started((finish = resolve)));
        });
      });

      let isStored = false;
      const waiting = relayer.api.postOrder(next).then(() => (isStored = true));
      await relayer.api.order(hash);
      expect(await relayer.api.postOrder(other)).to.include({ status: "open" });
      expect([isStored, (await lastVersion(db)) < heldVersion]).to.deep.equal([false, true]);

      finish();
      await Promise.all([holding, waiting]);
      expect(await lastVersion(db)).to.equal(heldVersion + 2n);
    },
  );
});
