// The twin of Relayed.sol: calls that one account signs and another sends.
import type { TypedDataDomain, TypedDataField } from "ethers";

export interface Relay {
  /** Who signs. */
  account: string;
  /** The only account that may send it. */
  sender: string;
  /** What `account` pays `sender`, in base units of the call's token. */
  relayFee: bigint;
  /** Any number that `account` has not used with this contract. */
  nonce: bigint;
}

/** The arguments of a signer's `signTypedData`, or of `TypedDataEncoder.hash`. */
export type TypedData = [TypedDataDomain, Record<string, TypedDataField[]>, Record<string, unknown>];

export const RELAY_FIELDS = "address account,address sender,uint256 relayFee,uint256 nonce";
