// Signed orders for /v1/swap-orders, on the stack of `openQuotes`.
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { batch } from "../../sdk";
import { orderFrom } from "./auctions";
import { eth, usd } from "./quotes";

let serial = 0;

/** By default it sells 1 WETH for 2,090 dollars, which falls by 1.90 a second to 1,900. It expires 112 s from now. */
export async function auctionOf(q, maker, terms = {}) {
  const order = orderFrom({
    ...{ settlement: q.auctions, maker, sell: q.WETH, buy: q.USD, making: eth(1), taking: usd(1_900) },
    ...{ start: BigInt(await time.latest()), ...terms },
  });
  const signature = "native" in terms ? "0x" : await q.auctions.withRunner(maker).sign(order);
  const body = { kind: "auction", order: order.build(), extension: order.extension.encode(), signature };
  return { id: order.getOrderHash(31337), order, body };
}

/** By default it sells 1 WETH, whole, for 1,900 dollars within an hour. A key signs it unless it has a `signature`. */
export async function batchOf(q, owner, { scheme = undefined, signature = undefined, ...terms } = {}) {
  const order = {
    ...{ sellToken: q.WETH, buyToken: q.USD, sellAmount: eth(1), buyAmount: usd(1_900), feeAmount: 0n },
    ...{ kind: batch.OrderKind.SELL, partiallyFillable: false, appData: batch.ownerAppData(owner.address, ++serial) },
    ...{ validTo: (await time.latest()) + 3_600, ...terms },
  };
  signature ??= await q.batches.withRunner(owner).sign(order, scheme);
  const body = { kind: "batch", order, owner: owner.address, signature };
  return { id: batch.computeOrderUid(q.batches.domain, order, owner.address), order, body };
}
