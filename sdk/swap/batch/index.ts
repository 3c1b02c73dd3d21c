export type { BalancerSupport } from "./balancer";
export {
  BUY_ETH_ADDRESS,
  computeOrderUid,
  domain,
  extractOrderUidParams,
  hashOrder,
  type NormalizedOrder,
  normalizeOrder,
  type Order,
  ORDER_TYPE_FIELDS,
  ORDER_UID_LENGTH,
  OrderBalance,
  OrderKind,
  type OrderUidParams,
} from "./order";
export { ownerAppData } from "./owner";
export { type EncodedSettlement, type Interaction, InteractionStage, SettlementEncoder } from "./settlement";
export { type EcdsaSignature, type Signature, SigningScheme, signOrder } from "./signing";
