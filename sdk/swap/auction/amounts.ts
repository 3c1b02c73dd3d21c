// The same arithmetic as contracts/swap/auction/AuctionMath.sol.
import { BPS } from "../../core/constants";
import { mulDivUp } from "../../core/math";
import type { ExtensionTerms } from "./extension";
import { SurplusParams } from "./fees";

/** What a fill costs its taker, and who gets it. The last three add up to the first. */
export interface AuctionAmounts {
  taking: bigint;
  toReceiver: bigint;
  toIntegrator: bigint;
  toProtocol: bigint;
}

export const BUMP_UNIT = 10n ** 7n;
const FEE_UNIT = 10n ** 5n;

export function auctionAmounts(
  order: { makingAmount: bigint; takingAmount: bigint },
  { fees, surplus = SurplusParams.NO_FEE }: ExtensionTerms,
  fill: { making: bigint; bump: bigint; isListed: boolean },
): AuctionAmounts {
  const bumped = (amount: bigint): bigint => mulDivUp(amount, BUMP_UNIT + fill.bump, BUMP_UNIT);
  const floor = mulDivUp(fill.making, order.takingAmount, order.makingAmount);
  if (!fees) return { taking: bumped(floor), toReceiver: bumped(floor), toIntegrator: 0n, toProtocol: 0n };

  const discount = fill.isListed ? fees.resolver.whitelistDiscount.value : 0n;
  const resolverRate = (fees.resolver.fee.value * 10n * (BPS - discount)) / BPS;
  const integratorRate = fees.integrator.fee.value * 10n;
  const whole = FEE_UNIT + integratorRate + resolverRate;
  const taking = bumped(mulDivUp(floor, whole, FEE_UNIT));

  const gross = mulDivUp(bumped(floor), whole, FEE_UNIT);
  const integratorFee = (gross * integratorRate) / whole;
  const toIntegrator = (integratorFee * fees.integrator.share.value) / BPS;
  const net = taking - integratorFee - (gross * resolverRate) / whole;

  const estimate = mulDivUp(fill.making, surplus.estimatedTakerAmount, order.makingAmount);
  const expected = estimate > floor ? estimate : floor;
  const toReceiver = net > expected ? net - ((net - expected) * surplus.protocolFee.value) / BPS : net;
  return { taking, toReceiver, toIntegrator, toProtocol: taking - toReceiver - toIntegrator };
}
