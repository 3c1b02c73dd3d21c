import { getAddress } from "ethers";
import { BoundedMap } from "./boundedMap";

const known = new BoundedMap<string, string>(50_000);

/** An address in any letter case, checksummed. The same few come again and again, and each costs a hash. */
export function checksummed(text: string): string {
  let address = known.get(text);
  if (address) return address;
  known.set(text, (address = getAddress(text.toLowerCase())));
  return address;
}
