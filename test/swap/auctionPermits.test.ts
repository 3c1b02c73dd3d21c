import { expect } from "chai";
import { FusionOrder } from "../../sdk";
import { deployUniswap, setUpAuctions } from "../support/auctions";
import { atSecond } from "../support/chain";
import { expectInvalid } from "../support/swaps";

describe("A permit that the SDK attaches to an auction order", () => {
  let world, maker, token, approvals, plain;
  beforeEach(async () => {
    world = await setUpAuctions();
    ({ maker } = world);
    [token, approvals] = [await deployUniswap("ERC20", maker, 10_000), world.approvals.withRunner(maker)];
    plain = world.create({ sell: token, fees: { integrator: 100 }, extra: { source: "shop" } });
    await approvals.approve(token.target, "unlimited", "permit2");
  });

  for (const [kind, allowance] of [
    [undefined, "direct"],
    ["permit2", "viaPermit2"],
  ]) {
    it(`fills the order in its last second, as a ${allowance} allowance`, async () => {
      const order = await approvals.attachPermit(plain, kind);
      expect({ ...order.build(), salt: order.salt >> 160n }).to.deep.equal({
        ...plain.build(),
        salt: plain.salt >> 160n,
      });

      await atSecond(plain.deadline);

      await expect(world.fill(order)).to.changeTokenBalance(token, maker, -1_000);
    });

    it(`cannot set a ${allowance} allowance a second later`, async () => {
      const order = await approvals.attachPermit(plain, kind);
      await world.auctions.withRunner(maker).cancel(order);
      await approvals.approve(token.target, 5_000);

      await atSecond(order.deadline + 1n);
      await approvals
        .withRunner(world.stranger)
        .submitPermit(token.target, maker.address, order.extension.terms.permit);

      expect(await approvals.allowance(token.target)).to.deep.equal({ direct: 5_000n, viaPermit2: 0n });
    });
  }

  it("is refused for another's order, one in ETH, one that never expires, or an unknown kind", () => {
    const endless = FusionOrder.fromDataAndExtension({ ...plain.build(), makerTraits: "0" }, plain.extension);
    return expectInvalid([
      ["order", () => approvals.withRunner(world.stranger).attachPermit(plain)],
      ["order", () => approvals.attachPermit(world.create({ sell: world.weth, native: true }))],
      ["order", () => approvals.attachPermit(endless)],
      ["kind", () => approvals.attachPermit(plain, "proxy")],
    ]);
  });
});
