import { MAX_FEE_BPS } from "../../core/constants";
import { InvalidInputError } from "../../core/errors";
import { baseUnits, integer } from "../../core/input";
import { Address, Bps } from "./values";

/** What the resolver pays the protocol, on top of the auction's price. */
export class ResolverFee {
  static readonly ZERO = new ResolverFee(Address.ZERO_ADDRESS, Bps.ZERO);

  constructor(
    readonly receiver: Address,
    readonly fee: Bps,
    /** Off the fee, for a resolver that the whitelist names. */
    readonly whitelistDiscount = Bps.ZERO,
  ) {
    checkFee(fee, { receiver });
    wholePercent("whitelistDiscount", whitelistDiscount);
  }
}

/** What the resolver pays the integrator, who keeps `share` of it. The protocol gets the rest. */
export class IntegratorFee {
  static readonly ZERO = new IntegratorFee(Address.ZERO_ADDRESS, Address.ZERO_ADDRESS, Bps.ZERO, Bps.ZERO);

  constructor(
    readonly integrator: Address,
    readonly protocol: Address,
    readonly fee: Bps,
    readonly share: Bps,
  ) {
    checkFee(fee, { integrator, protocol });
    wholePercent("share", share);
  }
}

export class Fees {
  /** Who gets the protocol's part of every fee, the one on surplus too. */
  readonly protocol: Address;

  constructor(
    readonly resolver: ResolverFee,
    readonly integrator: IntegratorFee,
  ) {
    this.protocol = resolver.receiver.isZero() ? integrator.protocol : resolver.receiver;
    if (this.protocol.isZero()) throw new InvalidInputError("fees", "must name the protocol's address");
    if (!integrator.protocol.isZero() && !integrator.protocol.equal(this.protocol))
      throw new InvalidInputError("fees", "must name the same protocol address in both fees");
  }

  static resolverFee(fee: ResolverFee): Fees {
    return new Fees(fee, IntegratorFee.ZERO);
  }

  static integratorFee(fee: IntegratorFee): Fees {
    return new Fees(ResolverFee.ZERO, fee);
  }
}

/** The protocol's share of what the maker gets above an estimate for the whole order. */
export class SurplusParams {
  static readonly NO_FEE = new SurplusParams(2n ** 256n - 1n, Bps.ZERO);

  constructor(
    readonly estimatedTakerAmount: bigint,
    readonly protocolFee: Bps,
  ) {
    baseUnits("estimatedTakerAmount", estimatedTakerAmount);
    wholePercent("protocolFee", protocolFee);
  }
}

export function wholePercent(field: string, { value }: Bps): bigint {
  if (value % 100n !== 0n) throw new InvalidInputError(field, `must be a whole percentage, but is ${value} bps`);
  return value / 100n;
}

function checkFee(fee: Bps, recipients: Record<string, Address>): void {
  if (integer("fee", fee.value, 0n, BigInt(MAX_FEE_BPS)) === 0n) return;
  for (const [field, recipient] of Object.entries(recipients))
    if (recipient.isZero()) throw new InvalidInputError(field, "must not be the zero address when there is a fee");
}
