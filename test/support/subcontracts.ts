import { time } from "@nomicfoundation/hardhat-network-helpers";
import { MaxUint256, toBeHex, TypedDataEncoder, ZeroAddress } from "ethers";
import hre from "hardhat";
import { fund } from "../../scripts/local/deployment";
import { connectSwaps } from "../../scripts/local/swaps";
import { DAY } from "../../scripts/time";
import { hashOrder, packOrder, signTokenOrder, TOKEN_ORDER_TYPES, tokenOrderDomain } from "../../sdk";
import { deployed } from "./deployed";
import { price, setUpExchange, START } from "./exchange";

export const words = (...values) => values.map((value) => toBeHex(value, 32));

/**
 * One of our SubContracts, in terms that fit both. By default Alice offers 400 of `token`, and Bob gets all of it by
 * paying 600 of `payToken`. An order has its `data`, its `digest`, and the SDK's `signed` form.
 */
export async function setUpSubContract(name, options = {}) {
  const world = await setUpExchange(options);
  const { gateway: client, approvals } = await connectSwaps(hre);
  const [sub, gateway] = [await deployed(name), await deployed("OrderGateway")];
  const kind = await (name === "TokenOrders" ? tokenOrders : betOrders)(world, sub, approvals.address);
  await fund(kind.payToken, world.bob, START - (await kind.payToken.balanceOf(world.bob)), approvals.address);
  await world.token.connect(world.alice).approve(kind.spender, MaxUint256);
  const permit2 = await hre.ethers.getContractAt("IPermit2", await approvals.contract.permit2());

  return {
    ...{ ...world, ...kind, sub, gateway, client, permit2, proxy: approvals.address },
    fill: (order, amount = 600, taker = world.bob) =>
      sub.connect(taker).participateOrRevert(order.data, kind.takerData(amount)),
  };
}

async function tokenOrders({ alice, token, token18 }, sub, proxy) {
  const domain = tokenOrderDomain((await hre.ethers.provider.getNetwork()).chainId, sub.target);
  let salt = 0;
  return {
    payToken: token18,
    spender: proxy,
    takerData: (amount) => words(amount),
    cancel: (order) => sub.connect(alice).cancel(order.data),
    /** `maker` replaces Alice, and leaves the signature empty. */
    offer: async ({ gives = 400, asks = 600, expiry = 0, maker = undefined } = {}) => {
      const signed = await signTokenOrder(alice, domain, {
        ...{ maker, makerToken: token.target, takerToken: token18.target, makerAmount: gives, takerAmount: asks },
        ...{ expiry: expiry || (await time.latest()) + DAY, salt: ++salt },
      });
      if (maker) signed.r = signed.yParityAndS = 0n;
      const digest = TypedDataEncoder.hash(domain, TOKEN_ORDER_TYPES, signed);
      return { signed, digest, data: words(...Object.values(signed)) };
    },
  };
}

async function betOrders({ alice, token, sbet, exchange, order }) {
  let nonce = 0;
  return {
    payToken: token,
    spender: sbet.target,
    takerData: (amount) => words(amount, ZeroAddress),
    cancel: ({ signed }) => sbet.connect(alice).cancelOrderNonce(signed.nonce),
    offer: async ({ gives = 400, asks = 600, maker = undefined, ...fields } = {}) => {
      let signed = await order(alice, {
        amount: gives,
        price: price(gives / (gives + asks)),
        nonce: ++nonce,
        ...fields,
      });
      if (maker) signed = { ...signed, maker, signature: "0x" };
      const data = words(signed.matchId, signed.token, ...packOrder(signed));
      return { signed, digest: hashOrder(exchange.domain, signed), data };
    },
  };
}
