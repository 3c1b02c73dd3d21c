import { TypedDataEncoder, type TypedDataField } from "ethers";
import { withTypedErrors } from "../../../sdk/core";
import { relayerDomain } from "../../../sdk/relayer";
import type { Chain } from "../chain/connect";
import type { Indexer } from "../chain/indexer";
import { unwrapped } from "../chain/signers";
import { Refusal } from "../core/refusal";
import { recoverSigner } from "../core/signatures";

/** Refuses unless the maker signed this message for the relayer. Gives its digest. A key needs no node. */
export async function requireMaker(
  chain: Chain,
  indexer: Indexer,
  maker: string,
  [types, message]: [Record<string, TypedDataField[]>, object],
  given: string | undefined,
): Promise<string> {
  const domain = relayerDomain(chain.chainId, chain.exchange.address);
  const [name] = Object.keys(types);
  if (given === undefined)
    throw new Refusal(
      "UNAUTHORIZED",
      `Send the maker's ${name} signature${name === "Delist" ? " in x-signature" : ""}.`,
      { domain },
    );

  const digest = TypedDataEncoder.hash(domain, types, message);
  const signature = await unwrapped(chain, maker, given);
  // The wallet may have been deployed in a block that is not yet indexed.
  if (signature !== given && !(await indexer.view.hasCode(maker))) await withTypedErrors(() => indexer.sync());
  const recovered = recoverSigner(digest, signature);
  if (recovered === maker || (await indexer.view.walletAccepts(maker, digest, signature))) return digest;
  throw new Refusal("FORBIDDEN", "The maker did not sign this.", { domain, maker, recovered: recovered ?? null });
}
