// Whether a Universal Router fits our encoding, and the contracts that are named with it. Nothing here is sent.
import {
  AbiCoder,
  concat,
  dataSlice,
  getAddress,
  getCreate2Address,
  id,
  Interface,
  keccak256,
  solidityPacked,
  Wallet,
  ZeroAddress,
} from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { RevertError } from "../../sdk/core/errors";
import { layersOf } from "../../sdk/core/failures";
import { toSbetError } from "../../sdk/core/reverts";
import type { OutsideContracts } from "./chains";

type Provider = HardhatRuntimeEnvironment["network"]["provider"];

interface Outcome {
  ok: boolean;
  /** What the call returned, or reverted with. */
  data: string;
}

const ABI = new Interface([
  "function execute(bytes commands, bytes[] inputs)",
  "function uniswapV3SwapCallback(int256, int256, bytes)",
  "function createPair(address, address)",
  "function createPool(address, address, uint24)",
  "function factory()",
  "function WETH9()",
  "function poolManager()",
  "function DOMAIN_SEPARATOR()",
  "function swap((address, address, address, uint256, uint256), bytes)",
]);
const COMMAND = {
  permit2Transfer: "0x02",
  sweep: "0x04",
  v2ExactOut: "0x09",
  permit2Permit: "0x0a",
  wrap: "0x0b",
  v4Swap: "0x10",
};
const QUOTER_V2 = "quoteExactInputSingle((address,address,uint256,uint24,uint160))";
const V4_KEY = "(address,address,uint24,int24,address)";
const V4_QUOTE = `quoteExactInputSingle((${V4_KEY},bool,uint128,bytes))`;
const V4_EXACT_OUT_SINGLE = "0x08";
const V4_TIER = [3000, 60, ZeroAddress];
const PERMIT_DETAILS = "PermitDetails(address token,uint160 amount,uint48 expiration,uint48 nonce)";
const PERMIT_SINGLE = `PermitSingle(PermitDetails details,address spender,uint256 sigDeadline)${PERMIT_DETAILS}`;
/** Uniswap's own, for a node that will not spend the gas to show a factory making a pool. */
const V2_CODE_HASH = "0x96e8ac4277198ff8b6f785478aa9a39f403cb768dd02cbee326c3e7da348845f";
const V3_CODE_HASH = "0xe34f199b19b2b4f47f68442619d555527d244f78a3297ea89325f843f87b8b54";
const V3_FEE = 3000;
const NEVER = 2n ** 48n - 1n;

/** Addresses at which nothing lives, in ascending order. */
const [TOKEN_A, TOKEN_B, STRANGER] = ["a", "b", "c"].map((digit) => getAddress(`0x${digit}${id(digit).slice(-39)}`));

const encode = (types: string[], values: unknown[]): string => AbiCoder.defaultAbiCoder().encode(types, values);
const selector = (signature: string): string => id(signature).slice(0, 10);

/** What is wrong with the router, for a venue of this release. */
export async function routerProblems(provider: Provider, outside: OutsideContracts): Promise<string[]> {
  const { universalRouter: router, weth, permit2, v2Factory, v3Quoter } = outside;
  const its = `The Universal Router at ${router}`;
  if (!(await readsSwaps(provider, router))) return [`${its} does not read a swap as Uniswap's routers do.`];

  const problems: string[] = [];
  if (!(await usesWeth(provider, outside))) problems.push(`${its} was built for another WETH than ${weth}.`);
  if (!(await usesPermit2(provider, outside))) problems.push(`${its} was built for another Permit2 than ${permit2}.`);
  if (v2Factory && !(await findsPairs(provider, router, v2Factory)))
    problems.push(`${its} does not trade in the pairs of the v2 factory ${v2Factory}.`);
  if (!v3Quoter) return problems;

  const factory = await addressFrom(provider, v3Quoter, "factory");
  const code: string = await provider.send("eth_getCode", [v3Quoter, "latest"]);
  if (!factory || !code.includes(selector(QUOTER_V2).slice(2))) return [...problems, `${v3Quoter} is not a QuoterV2.`];
  if ((await addressFrom(provider, v3Quoter, "WETH9")) !== getAddress(weth))
    problems.push(`The quoter at ${v3Quoter} was built for another WETH than ${weth}.`);
  if (!(await findsPools(provider, router, factory)))
    problems.push(`${its} does not trade in the pools of ${factory}, which the quoter prices.`);
  return problems;
}

/**
 * Whether the router can decode what a deployed venue sends, which depends on the venue's release. The swap fails
 * either way, as its pair does not exist, but a router that misses its sixth argument fails sooner, and says so.
 */
export async function venueFits(provider: Provider, venue: string, caller: string, weth: string): Promise<boolean> {
  const payload = encode(["address[]", "uint24[]"], [[weth, TOKEN_A], []]);
  const { data } = await call(provider, venue, "swap", [[STRANGER, weth, TOKEN_A, 0, 1], payload], { from: caller });
  return data !== selector("SliceOutOfBounds()");
}

/** What is wrong with a router and a quoter, for the v4 venue. */
export async function v4RouterProblems(
  provider: Provider,
  { universalRouter: router, weth, quoter }: Record<"universalRouter" | "weth" | "quoter", string>,
): Promise<string[]> {
  const its = `The Universal Router at ${router}`;
  const manager = await addressFrom(provider, quoter, "poolManager");
  const code: string = await provider.send("eth_getCode", [quoter, "latest"]);
  if (!manager || !code.includes(selector(V4_QUOTE).slice(2))) return [`${quoter} is not a V4Quoter.`];
  if ((await addressFrom(provider, router, "poolManager")) !== manager)
    return [
      `${its} does not trade in the v4 pools of ${manager}, which the quoter prices. Name one that does as universalRouter.`,
    ];

  const problems: string[] = [];
  if (!(await readsV4Swaps(provider, router))) problems.push(`${its} does not read a v4 swap as Uniswap's routers do.`);
  if (!(await usesWeth(provider, { universalRouter: router, weth })))
    problems.push(`${its} was built for another WETH than ${weth}.`);
  return problems;
}

/** A swap as V4Actions.sol encodes it. One that is read rightly reaches the PoolManager, which has no such pool. */
async function readsV4Swaps(provider: Provider, router: string): Promise<boolean> {
  const single = [[TOKEN_A, TOKEN_B, ...V4_TIER], true, 1, 1, 10 * 32, "0x"];
  const params = [encode([`(${V4_KEY},bool,uint128,uint128,uint256,bytes)`], [single])];
  const input = encode(["bytes", "bytes[]"], [V4_EXACT_OUT_SINGLE, params]);
  const { data } = await call(provider, router, "execute", [COMMAND.v4Swap, [input]]);
  return data === selector("PoolNotInitialized()");
}

/** A router that has decoded the arguments complains of the path, which has only one token. */
async function readsSwaps(provider: Provider, router: string): Promise<boolean> {
  const types = ["address", "uint256", "uint256", "address[]", "bool", "uint256[]"];
  const input = encode(types, [STRANGER, 1, 0, [TOKEN_A], false, []]);
  const { data } = await call(provider, router, "execute", [COMMAND.v2ExactOut, [input]]);
  return ["InvalidPath()", "V2InvalidPath()"].map(selector).includes(data);
}

/** It wraps one wei of the WETH contract's own ETH. Where there is none, it asks whose ETH the router would take. */
async function usesWeth(
  provider: Provider,
  { universalRouter: router, weth }: Omit<OutsideContracts, "permit2">,
): Promise<boolean> {
  if (BigInt(await provider.send("eth_getBalance", [weth, "latest"])) === 0n)
    return (await attempt(provider, { from: weth, to: router })).ok;
  const inputs = [
    encode(["address", "uint256"], [router, 1]),
    encode(["address", "address", "uint256"], [weth, STRANGER, 1]),
  ];
  const commands = concat([COMMAND.wrap, COMMAND.sweep]);
  return (await call(provider, router, "execute", [commands, inputs], { from: weth, value: "0x1" })).ok;
}

/** A permit for nothing, from a key made for the purpose, is valid only at the Permit2 that it was signed for. */
async function usesPermit2(
  provider: Provider,
  { universalRouter: router, permit2 }: OutsideContracts,
): Promise<boolean> {
  const domain = await call(provider, permit2, "DOMAIN_SEPARATOR");
  if (!domain.ok) return false;
  const details = encode(["address", "uint160", "uint48", "uint48"], [TOKEN_A, 0, NEVER, 0]);
  const terms = encode(["address", "uint256"], [router, NEVER]);
  const permit = keccak256(concat([id(PERMIT_SINGLE), keccak256(concat([id(PERMIT_DETAILS), details])), terms]));
  const owner = Wallet.createRandom();
  const { serialized } = owner.signingKey.sign(keccak256(concat(["0x1901", domain.data, permit])));

  const inputs = [
    encode(
      ["((address,uint160,uint48,uint48),address,uint256)", "bytes"],
      [[[TOKEN_A, 0, NEVER, 0], router, NEVER], serialized],
    ),
    encode(["address", "address", "uint160"], [TOKEN_A, STRANGER, 0]),
  ];
  const commands = concat([COMMAND.permit2Permit, COMMAND.permit2Transfer]);
  return (await call(provider, router, "execute", [commands, inputs], { from: owner.address })).ok;
}

/** No call shows where a router looks for a pair, so the factory and the hash are sought among its constants. */
async function findsPairs(provider: Provider, router: string, factory: string): Promise<boolean> {
  const salt = keccak256(concat([TOKEN_A, TOKEN_B]));
  const pair =
    (await addressFrom(provider, factory, "createPair", [TOKEN_A, TOKEN_B])) ??
    getCreate2Address(factory, salt, V2_CODE_HASH);
  const code: string = await provider.send("eth_getCode", [router, "latest"]);
  // An immutable is the 32 bytes after a PUSH32.
  const words = [...code.matchAll(/7f(?=([0-9a-f]{64}))/g)].map(([, word]) => `0x${word}`);
  return (
    words.includes(encode(["address"], [factory])) &&
    words.some((word) => getCreate2Address(factory, salt, word) === pair)
  );
}

/** A router takes a pool's callback only from the address at which it expects that pool. */
async function findsPools(provider: Provider, router: string, factory: string): Promise<boolean> {
  const key = [TOKEN_A, TOKEN_B, V3_FEE];
  const pool =
    (await addressFrom(provider, factory, "createPool", key)) ??
    getCreate2Address(factory, keccak256(encode(["address", "address", "uint24"], key)), V3_CODE_HASH);
  const path = solidityPacked(["address", "uint24", "address"], [TOKEN_A, V3_FEE, TOKEN_B]);
  // Older routers read only the first two.
  const context = encode(["bytes", "address", "uint256[]", "uint256"], [path, router, [], 0]);
  const refuses = async (from: string): Promise<boolean> =>
    (await call(provider, router, "uniswapV3SwapCallback", [1, 0, context], { from })).data ===
    selector("V3InvalidCaller()");
  return (await refuses(STRANGER)) && !(await refuses(pool));
}

async function addressFrom(
  provider: Provider,
  to: string,
  method: string,
  args: unknown[] = [],
): Promise<string | undefined> {
  const { ok, data } = await call(provider, to, method, args);
  return ok && data.length === 66 ? getAddress(dataSlice(data, 12)) : undefined;
}

function call(provider: Provider, to: string, method: string, args: unknown[] = [], more = {}): Promise<Outcome> {
  return attempt(provider, { to, data: ABI.encodeFunctionData(method, args), ...more });
}

/** A node's own trouble is thrown, so that it cannot pass for the contract's answer. */
async function attempt(provider: Provider, request: object): Promise<Outcome> {
  try {
    return { ok: true, data: await provider.send("eth_call", [request, "latest"]) };
  } catch (error) {
    const typed = toSbetError(error);
    if (!(typed instanceof RevertError) && !/revert|out of gas|opcode/i.test((error as Error).message)) throw typed;
    const { data = "0x" } = layersOf(error).find((layer) => /^0x/.test(String(layer.data))) ?? {};
    return { ok: false, data: String(data) };
  }
}
