import type { BigNumberish, ContractTransactionReceipt, ContractTransactionResponse, Signer } from "ethers";
import { SBET__factory, SBETTreasury__factory } from "../../typechain-types";
import { bind } from "../core/bind";
import { type Deployment, providerOf, signerOf, transact } from "../core/connection";
import { MAX_FEE_BPS } from "../core/constants";
import { InvalidInputError } from "../core/errors";
import { address, basisPoints, list } from "../core/input";
import { withTypedErrors } from "../core/reverts";

/**
 * Deploys the order book and its treasury, with every role held by the signer: enough for `Exchange`, in an app's
 * tests or on a local node. It cannot resume, so use `hardhat deploy` for a public chain, or for the other contracts.
 */
export function deployExchange(
  signer: Signer,
  terms: { tokens: readonly string[]; protocolFeeBps?: BigNumberish },
): Promise<Required<Deployment>> {
  return withTypedErrors(async () => {
    const [owner, provider] = [await signerOf(signer).getAddress(), providerOf(signer)];
    const feeBps = basisPoints("protocolFeeBps", terms.protocolFeeBps ?? 0, MAX_FEE_BPS);
    const tokens = new Set(list("tokens", terms.tokens).map((token, index) => address(`tokens[${index}]`, token)));
    for (const token of tokens)
      if ((await provider.getCode(token)) === "0x")
        throw new InvalidInputError("tokens", `has ${token}, which is not a contract`);

    // ethers caches an account's nonce for longer than a local node takes to mine.
    let nonce = await signer.getNonce("pending");
    const send = (
      call: (overrides: { nonce: number }) => Promise<ContractTransactionResponse | null>,
    ): Promise<ContractTransactionReceipt> =>
      transact(signer, async () => (await call({ nonce: nonce++ })) as ContractTransactionResponse);

    const first = await send(async (next) =>
      (await new SBETTreasury__factory(signer).deploy(owner, next)).deploymentTransaction(),
    );
    const treasury = bind(SBETTreasury__factory, first.contractAddress as string, signer);
    const second = await send(async (next) =>
      (await new SBET__factory(signer).deploy(owner, treasury, next)).deploymentTransaction(),
    );
    const exchange = second.contractAddress as string;

    await send((next) => treasury.setExchange(exchange, next));
    for (const token of tokens) await send((next) => treasury.addAllowedToken(token, next));
    if (feeBps > 0n) await send((next) => treasury.setProtocolFeeBps(feeBps, next));
    return {
      chainId: (await provider.getNetwork()).chainId,
      startBlock: first.blockNumber,
      contracts: { SBET: { address: exchange }, SBETTreasury: { address: await treasury.getAddress() } },
    };
  });
}
