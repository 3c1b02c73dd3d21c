// Addresses and keys' names, as settings and requests give them.
import { ZeroAddress } from "ethers";
import { z } from "zod";
import { checksummed } from "./checksum";

export const address = z
  .string()
  .regex(/^0[xX][0-9a-fA-F]{40}$/, "Expected an address")
  .transform(checksummed);
export const account = address.refine((text) => text !== ZeroAddress, "Expected an address other than zero");
export const keyName = z
  .string()
  .regex(/^[\w.-]{1,64}$/, "Expected 1 to 64 letters, digits, dots, dashes or underscores");
