import { ZeroAddress } from "ethers";
import { BPS } from "../../core/constants";
import { InvalidInputError } from "../../core/errors";
import { address, integer } from "../../core/input";

/** A checked address, in lower case. */
export class Address {
  static readonly ZERO_ADDRESS = new Address(ZeroAddress);
  private readonly value: string;

  constructor(value: string) {
    this.value = address("address", value).toLowerCase();
  }

  equal(other: Address): boolean {
    return this.value === other.toString();
  }

  isZero(): boolean {
    return this.value === ZeroAddress;
  }

  toString(): string {
    return this.value;
  }

  toJSON(): string {
    return this.value;
  }
}

/** Basis points, from 0 to 10,000. */
export class Bps {
  static readonly ZERO = new Bps(0n);
  readonly value: bigint;

  constructor(value: bigint) {
    this.value = integer("bps", value, 0n, BPS);
  }

  static fromPercent(percent: number): Bps {
    const value = Math.round(percent * 100);
    if (value / 100 !== percent) throw new InvalidInputError("percent", "must have at most two decimals");
    return new Bps(BigInt(value));
  }
}

/** The time in seconds. */
export function now(): bigint {
  return BigInt(Math.floor(Date.now() / 1000));
}
