export { type Argument, decodeArguments, encodeArguments, parseArguments } from "./argumentList";
export { Gateway } from "./gateway";
export {
  betOrderValues,
  type BetOrderValues,
  signTokenOrder,
  TOKEN_ORDER_TYPES,
  type TokenOrder,
  tokenOrderDomain,
  type TokenOrderParams,
} from "./orders";
