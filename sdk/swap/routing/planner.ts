// Calls to Uniswap's Universal Router.
import { AbiCoder, type BigNumberish, concat, Interface, ParamType, toBeHex } from "ethers";
import { InvalidInputError } from "../../core/errors";
import { address, flag, quote, uint, unixTime } from "../../core/input";

export enum CommandType {
  V3_SWAP_EXACT_IN = 0x00,
  V3_SWAP_EXACT_OUT = 0x01,
  PERMIT2_TRANSFER_FROM = 0x02,
  PERMIT2_PERMIT_BATCH = 0x03,
  SWEEP = 0x04,
  TRANSFER = 0x05,
  PAY_PORTION = 0x06,
  V2_SWAP_EXACT_IN = 0x08,
  V2_SWAP_EXACT_OUT = 0x09,
  PERMIT2_PERMIT = 0x0a,
  WRAP_ETH = 0x0b,
  UNWRAP_WETH = 0x0c,
  V4_SWAP = 0x10,
}

/** As a recipient, the Universal Router's caller. */
export const MSG_SENDER = "0x0000000000000000000000000000000000000001";
/** As a recipient, the Universal Router. */
export const ADDRESS_THIS = "0x0000000000000000000000000000000000000002";

const ALLOW_REVERT = 0x80;
const DETAILS = "(address token,uint160 amount,uint48 expiration,uint48 nonce)";
/** Routers read it from 2.1.1, and earlier ones never look at it. Empty is no limit. */
const HOP_PRICES = "uint256[] minHopPriceX36";
const swap = (exact: string, limit: string, path: string): string[] => [
  "address recipient",
  `uint256 ${exact}`,
  `uint256 ${limit}`,
  `${path} path`,
  "bool payerIsUser",
  HOP_PRICES,
];
const PARAMETERS: Readonly<Record<CommandType, string[]>> = {
  [CommandType.V3_SWAP_EXACT_IN]: swap("amountIn", "amountOutMin", "bytes"),
  [CommandType.V3_SWAP_EXACT_OUT]: swap("amountOut", "amountInMax", "bytes"),
  [CommandType.V2_SWAP_EXACT_IN]: swap("amountIn", "amountOutMin", "address[]"),
  [CommandType.V2_SWAP_EXACT_OUT]: swap("amountOut", "amountInMax", "address[]"),
  [CommandType.V4_SWAP]: ["bytes actions", "bytes[] params"],
  [CommandType.PERMIT2_TRANSFER_FROM]: ["address token", "address recipient", "uint160 amount"],
  [CommandType.PERMIT2_PERMIT]: [`(${DETAILS} details,address spender,uint256 sigDeadline) permit`, "bytes signature"],
  [CommandType.PERMIT2_PERMIT_BATCH]: [
    `(${DETAILS}[] details,address spender,uint256 sigDeadline) permit`,
    "bytes signature",
  ],
  [CommandType.SWEEP]: ["address token", "address recipient", "uint256 amountMin"],
  [CommandType.TRANSFER]: ["address token", "address recipient", "uint256 amount"],
  [CommandType.PAY_PORTION]: ["address token", "address recipient", "uint256 bips"],
  [CommandType.WRAP_ETH]: ["address recipient", "uint256 amount"],
  [CommandType.UNWRAP_WETH]: ["address recipient", "uint256 amountMin"],
};
const ROUTER = new Interface(["function execute(bytes commands, bytes[] inputs, uint256 deadline) payable"]);

/** Collects the commands of one call. */
export class RoutePlanner {
  commands = "0x";
  readonly inputs: string[] = [];

  /**
   * A v2 or v3 swap's sixth parameter, each hop's least price, may be left out. Routers before 2.1.1 ignore it.
   * The router honours `allowRevert` only for the two permits among these commands.
   */
  addCommand(type: CommandType, parameters: readonly unknown[], allowRevert = false): this {
    if (!Object.hasOwn(PARAMETERS, type)) throw new InvalidInputError("type", `is no CommandType: ${quote(type)}`);
    const command = flag("allowRevert", allowRevert) ? type | ALLOW_REVERT : type;
    try {
      const values = PARAMETERS[type][parameters.length] === HOP_PRICES ? [...parameters, []] : parameters;
      const encoded = AbiCoder.defaultAbiCoder().encode(PARAMETERS[type], values);
      checkParameter(ParamType.from(`(${PARAMETERS[type].join()})`), values);
      this.inputs.push(encoded);
    } catch (error) {
      const cause = (error as { shortMessage?: string }).shortMessage ?? String(error);
      throw new InvalidInputError(CommandType[type], `takes (${PARAMETERS[type].join(", ")}): ${cause}`);
    }
    this.commands = concat([this.commands, toBeHex(command, 1)]);
    return this;
  }

  /** The calldata of `execute`. */
  encode(deadline: BigNumberish): string {
    return ROUTER.encodeFunctionData("execute", [this.commands, this.inputs, unixTime("deadline", deadline)]);
  }
}

/** ethers would encode a blank as zero, and anything at all as a boolean. */
function checkParameter(type: ParamType, value: unknown): void {
  const parts = value as Record<string | number, unknown>;
  if (type.isTuple())
    type.components.forEach((each, index) => checkParameter(each, parts[Array.isArray(value) ? index : each.name]));
  else if (type.isArray()) for (const item of value as unknown[]) checkParameter(type.arrayChildren, item);
  else if (type.type === "bool") flag(type.name, (value ?? null) as boolean);
  else if (type.type.startsWith("uint")) uint(type.name, value as BigNumberish);
}

/** A v3 path from its tokens, input first, and each hop's fee tier. An exact output is routed from its end. */
export function encodeV3Path(tokens: readonly string[], fees: readonly number[], exactOutput = false): string {
  if (tokens.length < 2 || fees.length !== tokens.length - 1)
    throw new InvalidInputError("fees", "must have one tier for each hop, of which there must be at least one");
  const parts = tokens.flatMap((token, index) => [
    ...(index === 0 ? [] : [toBeHex(uint(`fees[${index - 1}]`, fees[index - 1], 24), 3)]),
    address(`path[${index}]`, token),
  ]);
  return concat(flag("exactOutput", exactOutput) ? parts.reverse() : parts);
}
