import { type BigNumberish, concat, dataSlice, getAddress, id, randomBytes, toBeHex, toBigInt } from "ethers";
import { address, uint } from "../../core/input";

const OWNER_MARKER = dataSlice(id("SBET BatchSettlement owner"), 0, 8);

/**
 * The `appData` of an order that can sell only from `owner`. A settlement from an earlier release, which has no
 * `OWNER_MARKER`, takes it as any other `appData` and does not enforce it.
 * @param salt 32 bits, to tell apart orders that are otherwise alike. Random by default.
 */
export function ownerAppData(owner: string, salt: BigNumberish = toBigInt(randomBytes(4))): string {
  return concat([OWNER_MARKER, toBeHex(uint("salt", salt, 32), 4), address("owner", owner)]);
}

/** Whether the settlement lets `owner` own an order with this normalized `appData`. */
export function admitsOwner(appData: string, owner: string): boolean {
  return dataSlice(appData, 0, 8) !== OWNER_MARKER || getAddress(dataSlice(appData, 12)) === address("owner", owner);
}
