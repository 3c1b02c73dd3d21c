import { expect } from "chai";
import { setUpExchange } from "../support/exchange";
import { short } from "../support/orders";

describe("SBET at its edges", () => {
  it("rounds down the size of a close that costs more than it frees", async () => {
    const { treasury, bob, carol, bet, order, take, setFunds } = await setUpExchange();
    await bet();
    await treasury.setProtocolFeeBps(1000);
    await setFunds(bob, 21);
    const { size } = await take(bob, 5000, await order(carol, short(0.95, 50)));

    // Each unit costs 1.045 and frees 1. With one unit of stake and its fee kept back, 19.9 / 0.045 = 442.2.
    expect(size).to.equal(442);
  });
});
