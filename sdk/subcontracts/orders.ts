// The makers' values of our two SubContracts.
import { type BigNumberish, randomBytes, type Signer, toBigInt, type TypedDataDomain } from "ethers";
import { domainOf, typedFields } from "../core/domain";
import { InvalidInputError } from "../core/errors";
import { address, baseUnits, fields, uint, unixTime } from "../core/input";
import { toCompact } from "../core/signature";
import { accountOf, signTyped } from "../core/signing";
import { packOrder, type SignedOrder } from "../exchange/order";

export interface TokenOrderParams {
  /** The account that trades, if the signer signs for a contract wallet. */
  maker?: string;
  makerToken: string;
  takerToken: string;
  makerAmount: BigNumberish;
  takerAmount: BigNumberish;
  /** The last second in which it fills. */
  expiry: BigNumberish;
  /** Random by default. */
  salt?: BigNumberish;
}

/** The maker's values of `TokenOrders`. */
export interface TokenOrder extends Required<TokenOrderParams> {
  makerAmount: bigint;
  takerAmount: bigint;
  expiry: bigint;
  salt: bigint;
  r: bigint;
  yParityAndS: bigint;
}

/** The maker's values of `BetOrders`. */
export type BetOrderValues = { matchId: bigint; token: string } & Record<`order${0 | 1 | 2 | 3 | 4}`, bigint>;

export const TOKEN_ORDER_TYPES = {
  TokenOrder: typedFields(
    "address maker,address makerToken,address takerToken,uint256 makerAmount,uint256 takerAmount," +
      "uint256 expiry,uint256 salt",
  ),
};

const MAX_AMOUNT = 2n ** 128n - 1n;

export function tokenOrderDomain(chainId: BigNumberish, tokenOrders: string): TypedDataDomain {
  return domainOf("SBET TokenOrders", chainId, tokenOrders);
}

export async function signTokenOrder(
  signer: Signer,
  domain: TypedDataDomain,
  params: TokenOrderParams,
): Promise<TokenOrder> {
  fields("params", params, "maker");
  const order = {
    maker: address("maker", params.maker ?? (await accountOf(signer))),
    makerToken: address("makerToken", params.makerToken),
    takerToken: address("takerToken", params.takerToken),
    makerAmount: baseUnits("makerAmount", params.makerAmount, 1n, MAX_AMOUNT),
    takerAmount: baseUnits("takerAmount", params.takerAmount, 1n, MAX_AMOUNT),
    expiry: unixTime("expiry", params.expiry),
    salt: uint("salt", params.salt ?? toBigInt(randomBytes(16))),
  };
  if (order.makerToken === order.takerToken) throw new InvalidInputError("takerToken", "must differ from makerToken");

  const [r, yParityAndS] = toCompact(await signTyped(signer, domain, TOKEN_ORDER_TYPES, order));
  return { ...order, r, yParityAndS };
}

export function betOrderValues(order: SignedOrder): BetOrderValues {
  const [order0, order1, order2, order3, order4] = packOrder(order);
  return { matchId: order.matchId, token: order.token, order0, order1, order2, order3, order4 };
}
