// Calls that an account signs and another sends, built without the SDK's checks.
import { Signature, ZeroAddress, ZeroHash } from "ethers";
import { typedFields } from "../../sdk/core/domain";
import { deployed } from "./deployed";

export const NO_PERMIT = { value: 0, deadline: 0, v: 0, r: ZeroHash, s: ZeroHash };

export const EMPTY_ROUTE = {
  ...{ orders: [], exactSize: 0n, integrator: ZeroAddress },
  ...{ marketId: 0n, outcomeIndex: 0, shares: 0n, maxSharesCost: 0n },
};

/** An ERC-2612 permit for the test dollar, as the BetRouter takes it. */
export async function signPermit(owner, token, spender, value, deadline = 2n ** 40n) {
  const domain = { name: "Test dollar", version: "1", chainId: 31337, verifyingContract: token };
  const Permit = typedFields("address owner,address spender,uint256 value,uint256 nonce,uint256 deadline");
  const message = {
    owner: owner.address,
    spender,
    value,
    nonce: await (await deployed("TestToken6")).nonces(owner),
    deadline,
  };
  const { v, r, s } = Signature.from(await owner.signTypedData(domain, { Permit }, message));
  return { value, deadline, v, r, s };
}
