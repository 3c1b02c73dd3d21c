import {
  AbiCoder,
  type BigNumberish,
  type Contract,
  isError,
  Signature,
  type Signer,
  type TypedDataDomain,
  TypedDataEncoder,
} from "ethers";
import { IPermit2__abi } from "../../typechain-types/abis/IPermit2";
import { bind } from "../core/bind";
import { type Location, providerOf } from "../core/connection";
import { typedFields } from "../core/domain";
import { RevertError, SbetError } from "../core/errors";
import { address, baseUnits, unixTime } from "../core/input";
import { toSbetError } from "../core/reverts";
import { askWallet, isCompact } from "../core/signature";
import { signTyped } from "../core/signing";

export interface PermitParams {
  token: string;
  amount: BigNumberish;
  /**
   * The last second in which the permit can be submitted, by anyone who has seen it and whatever became of its order.
   * It replaces the allowance, so a late one can cut a larger allowance. Set it no later than the order's expiry.
   */
  deadline: BigNumberish;
}

const PERMIT_TOKEN = [
  "function name() view returns (string)",
  "function version() view returns (string)",
  "function nonces(address) view returns (uint256)",
  "function DOMAIN_SEPARATOR() view returns (bytes32)",
];
const PERMIT_TYPES = {
  Permit: typedFields("address owner,address spender,uint256 value,uint256 nonce,uint256 deadline"),
};
export const PERMIT2_TYPES = {
  PermitSingle: typedFields("PermitDetails details,address spender,uint256 sigDeadline"),
  PermitDetails: typedFields("address token,uint160 amount,uint48 expiration,uint48 nonce"),
};

export async function signPermit(signer: Signer, proxy: Location, params: PermitParams): Promise<string> {
  const token = bind<Contract>({ abi: PERMIT_TOKEN }, address("token", params.token), signer.provider);
  const [value, deadline] = [baseUnits("amount", params.amount), unixTime("deadline", params.deadline)];
  const [owner, domain] = [await signer.getAddress(), await permitDomain(token, proxy.chainId)];

  const permit = { owner, spender: proxy.address, value, nonce: await token.nonces(owner), deadline };
  const signature = await signTyped(signer, domain, PERMIT_TYPES, permit);
  if (signature === "0x" || !isCompact(signature))
    throw new SbetError("NO_PERMIT", "An ERC-2612 permit has no room for this wallet's signature. Approve the token.");
  const { v, r, s } = Signature.from(signature);
  const types = ["uint256", "uint256", "uint8", "bytes32", "bytes32"];
  return AbiCoder.defaultAbiCoder().encode(types, [value, deadline, v, r, s]);
}

export async function signPermit2(
  signer: Signer,
  proxy: Location,
  permit2: string,
  params: PermitParams & { expiration?: BigNumberish },
): Promise<string> {
  const [token, amount] = [address("token", params.token), baseUnits("amount", params.amount, 0n, 2n ** 160n - 1n)];
  const sigDeadline = unixTime("deadline", params.deadline);
  const expiration = unixTime("expiration", params.expiration ?? sigDeadline, 0n, 2n ** 48n - 1n);
  const [, , nonce] = await bind(IPermit2__abi, permit2, signer.provider).allowance(signer, token, proxy.address);

  const domain = { name: "Permit2", chainId: proxy.chainId, verifyingContract: permit2 };
  const permit = { details: { token, amount, expiration, nonce }, spender: proxy.address, sigDeadline };
  const signature = await signTyped(signer, domain, PERMIT2_TYPES, permit);
  await requireAccepted(signer, permit2, TypedDataEncoder.hash(domain, PERMIT2_TYPES, permit), signature);
  return encodePermit2({ amount, expiration, nonce }, sigDeadline, signature);
}

/**
 * Permit2 asks an account with code only through ERC-1271, even an EIP-7702 account whose own key signed. An empty
 * signature passes, as it is that of a wallet which approves the digest on chain, perhaps later.
 */
async function requireAccepted(signer: Signer, verifier: string, digest: string, signature: string): Promise<void> {
  const [provider, owner] = [providerOf(signer), await signer.getAddress()];
  if (signature === "0x" || (await provider.getCode(owner)) === "0x") return;
  if (await askWallet(provider, { signer: owner, digest, signature, verifier, blockTag: "latest" })) return;
  throw new SbetError(
    "NO_PERMIT",
    `Account ${owner} has code that does not accept this signature through ERC-1271, so Permit2 would refuse it. ` +
      "Approve the proxy with a transaction instead.",
  );
}

/** A signed Permit2 allowance, in the form that the proxy takes. */
export function encodePermit2(
  { amount, expiration, nonce }: Record<"amount" | "expiration" | "nonce", bigint>,
  sigDeadline: bigint,
  signature: string,
): string {
  const types = ["uint160", "uint48", "uint48", "uint256", "bytes"];
  return AbiCoder.defaultAbiCoder().encode(types, [amount, expiration, nonce, sigDeadline, signature]);
}

/** Few tokens publish their domain, so this tries the usual ones against the token's separator. */
async function permitDomain(token: Contract, chainId: bigint): Promise<TypedDataDomain> {
  const read = (getter: string): Promise<string | undefined> =>
    token[getter]().catch((error) => {
      // A token without it reverts, or answers with something else. A node that fails says nothing of the token.
      if (!(toSbetError(error) instanceof RevertError) && !(isError(error, "BAD_DATA") && error.info?.method))
        throw error;
    });
  const [separator, name, stated] = await Promise.all(["DOMAIN_SEPARATOR", "name", "version"].map(read));
  const verifyingContract = await token.getAddress();

  const domain = [stated, "1", "2", undefined]
    .map((version) => ({ name, chainId, verifyingContract, ...(version !== undefined && { version }) }))
    .find((candidate) => TypedDataEncoder.hashDomain(candidate) === separator);
  if (domain) return domain;
  throw new SbetError(
    "NO_PERMIT",
    `No ERC-2612 domain could be read from token ${verifyingContract}. Approve it, or use Permit2.`,
  );
}
