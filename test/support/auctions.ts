import { time } from "@nomicfoundation/hardhat-network-helpers";
import { AbiCoder, concat, ContractFactory, dataLength, dataSlice, keccak256, MaxUint256, toBeHex } from "ethers";
import hre from "hardhat";
import { deployLocally, fund } from "../../scripts/local/deployment";
import { published } from "../../scripts/local/published";
import { connectSwaps } from "../../scripts/local/swaps";
import { fusion } from "../../sdk";
import { addressFor } from "./chain";
import { eventsOf } from "./nfts";
import { refusalsOf } from "./treasury";

export const GWEI = 10n ** 9n;
export const [PROTOCOL, INTEGRATOR, RECEIVER] = ["protocol", "integrator", "receiver"].map(addressFor);

const textOf = (account) => account.target ?? account.address ?? account;

/** A signer, contract or string as the SDK's `Address`. */
export const addressOf = (account) => new fusion.Address(textOf(account));

/**
 * An order from plain terms, built by our SDK or by another with Fusion's classes. By default it sells 1,000 units
 * for 2,200 at first, which falls by 2 a second to 2,000. Rates are in basis points, and `resolvers` are pairs of an
 * account and its delay after `opens`.
 */
export function orderFrom(terms, sdk = fusion) {
  const { start, opens = start, resolvers = [], fees, surplus, priority, extra } = terms;
  const at = (account) => new sdk.Address(textOf(account));
  const info = {
    maker: at(terms.maker),
    receiver: terms.receiver && at(terms.receiver),
    makerAsset: at(terms.sell),
    takerAsset: at(terms.buy),
    makingAmount: terms.making ?? 1_000n,
    takingAmount: terms.taking ?? 2_000n,
    salt: terms.salt,
  };
  const curve = { startTime: start, duration: 100n, initialRateBump: 1_000_000, points: [], ...terms.curve };
  const entries = resolvers.map(([account, delay]) => ({ address: at(account), allowFrom: opens + BigInt(delay) }));
  const details = {
    auction: new sdk.AuctionDetails(curve),
    whitelist: sdk.Whitelist.new(opens, entries),
    surplus: surplus && new sdk.SurplusParams(surplus.estimate, new sdk.Bps(BigInt(surplus.share))),
    priority,
  };
  const rest = [info, details, { ...extra, fees: fees && feesFrom(fees, sdk) }];
  return terms.native
    ? sdk.FusionOrder.fromNative(31337, info.makerAsset, at(terms.settlement), ...rest)
    : sdk.FusionOrder.new(at(terms.settlement), ...rest);
}

function feesFrom({ resolver, discount = 0, integrator, share = 10_000 }, sdk) {
  const [protocol, bps] = [new sdk.Address(PROTOCOL), (value) => new sdk.Bps(BigInt(value))];
  return new sdk.Fees(
    resolver === undefined ? sdk.ResolverFee.ZERO : new sdk.ResolverFee(protocol, bps(resolver), bps(discount)),
    integrator === undefined
      ? sdk.IntegratorFee.ZERO
      : new sdk.IntegratorFee(new sdk.Address(INTEGRATOR), protocol, bps(integrator), bps(share)),
  );
}

/** The order as the contract's functions take it. */
export const argsOf = (order) => [order.build(), order.extension.encode()];

/** `argsOf` with other bytes for the extension, to which the salt commits. */
export const withExtension = (order, bytes) => [
  { ...order.build(), salt: BigInt.asUintN(160, BigInt(keccak256(bytes))) },
  bytes,
];

/** Writes a number over `size` bytes at `offset`. */
export const overwrite = (bytes, offset, size, value) =>
  concat([dataSlice(bytes, 0, offset), toBeHex(value, size), dataSlice(bytes, offset + size, dataLength(bytes))]);

export const encodeCall = (contract, method, ...args) => [
  contract.target,
  contract.interface.encodeFunctionData(method, args),
];

/** Callback data that has a `TestResolver` make these calls. */
export const callbackOf = (...calls) =>
  AbiCoder.defaultAbiCoder().encode(["address[]", "bytes[]"], [calls.map(([to]) => to), calls.map(([, data]) => data)]);

export function deployUniswap(name, signer, ...args) {
  const { abi, bytecode } = published(`@uniswap/v2-core/build/${name}.json`);
  return new ContractFactory(abi, bytecode, signer).deploy(...args);
}

/** The maker has 10,000 units of `sell` and both takers 100,000 of `buy`, all approved. Auctions start in 1,000 s. */
export async function setUpAuctions() {
  const { accounts, token18: sell, token6: buy } = await deployLocally(hre);
  const { auctions, approvals, weth } = await connectSwaps(hre);
  const [, maker, taker, rival, stranger] = accounts;
  const [settlement, proxy] = [auctions.contract, approvals.contract];
  await fund(sell, maker, 10_000n, approvals.address);
  for (const account of [taker, rival]) await fund(buy, account, 100_000n, approvals.address);
  const opens = BigInt(await time.latest());
  const start = opens + 1_000n;

  const sign = (order) => auctions.withRunner(maker).sign(order);
  const fillArgs = async (order, { amount = order.makingAmount, max = MaxUint256, signature, data = "0x" } = {}) => [
    ...argsOf(order),
    ...[signature ?? (await sign(order)), amount, max, data],
  ];
  return {
    ...{ auctions, approvals, settlement, proxy, weth, sell, buy, maker, taker, rival, stranger, start },
    ...{ sign, fillArgs, fails: refusalsOf(settlement), emits: eventsOf(settlement) },
    create: (terms = {}) => orderFrom({ settlement, maker, sell, buy, start, opens, ...terms }),
    hashOf: (order) => order.getOrderHash(31337),
    fill: async (order, { by = taker, overrides = {}, ...options } = {}) =>
      settlement.connect(by).fillOrder(...(await fillArgs(order, options)), overrides),
  };
}
