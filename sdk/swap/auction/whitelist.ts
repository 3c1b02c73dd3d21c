import { InvalidInputError } from "../../core/errors";
import { MAX_UINT32, unixTime } from "../../core/input";
import { type Address, now } from "./values";

interface Entry {
  address: Address;
  allowFrom: bigint;
}

/** Who may fill an order, and from when. The zero address admits anyone, and so does an empty list. */
export class Whitelist {
  private constructor(
    readonly resolvingStartTime: bigint,
    /** Earliest first. */
    readonly entries: readonly Entry[],
  ) {}

  /** Nobody starts before `resolvingStartTime`, or more than 65,535 seconds after it. */
  static new(resolvingStartTime: bigint, resolvers: readonly Entry[]): Whitelist {
    const start = unixTime("resolvingStartTime", resolvingStartTime, 0n, MAX_UINT32);
    if (resolvers.length > 255) throw new InvalidInputError("whitelist", "must have at most 255 resolvers");
    const entries = resolvers.map(({ address, allowFrom }) => ({
      address,
      allowFrom:
        unixTime("allowFrom", allowFrom) < start ? start : unixTime("allowFrom", allowFrom, start, start + 0xffffn),
    }));
    return new Whitelist(
      start,
      entries.sort((a, b) => Number(a.allowFrom - b.allowFrom)),
    );
  }

  /** Whether it is in the list by name. */
  isWhitelisted(resolver: Address): boolean {
    return !resolver.isZero() && this.entries.some(({ address }) => address.equal(resolver));
  }

  canExecuteAt(executor: Address, time: bigint): boolean {
    if (this.entries.length === 0) return time >= this.resolvingStartTime;
    return this.entries.some(
      ({ address, allowFrom }) => time >= allowFrom && (address.isZero() || address.equal(executor)),
    );
  }

  /** Whether it starts before everybody else. */
  isExclusiveResolver(wallet: Address): boolean {
    const [first, second] = this.entries;
    return this.isWhitelisted(wallet) && first.address.equal(wallet) && first.allowFrom !== second?.allowFrom;
  }

  /** Whether one resolver is exclusive, and no other may fill yet. */
  isExclusivityPeriod(time = now()): boolean {
    const [first, second] = this.entries;
    if (!first || !this.isExclusiveResolver(first.address)) return false;
    return !second || time < second.allowFrom;
  }
}
