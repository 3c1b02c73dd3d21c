import { expect } from "chai";
import { Direction, TradeStatus } from "../../sdk";
import { price, setUpExchange } from "../support/exchange";

describe("An order whose maker has revoked its allowance", () => {
  let world, short;
  // Alice is long 1,000, and offers to go short 2,000 at one half.
  beforeEach(async () => {
    world = await setUpExchange();
    await world.bet();
    short = await world.order(world.alice, { direction: Direction.Short, price: price(0.5), amount: 1_000 });
    await world.token.connect(world.alice).approve(world.sbet, 0);
  });

  it("reverses the maker's position with the 500 that closing it frees", async () => {
    await world.take(world.carol, 1_000, short);

    expect(await world.positionOf(world.alice)).to.equal(-1_000);
  });

  it("stops once it is cancelled", async () => {
    await world.exchange.withRunner(world.alice).cancelOrder(short);

    expect((await world.take(world.carol, 1_000, short)).statuses).to.deep.equal([TradeStatus.ORDER_CANCELLED]);
    expect(await world.positionOf(world.alice)).to.equal(1_000);
  });
});
