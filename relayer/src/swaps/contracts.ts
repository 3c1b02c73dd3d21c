import { type Provider, ZeroAddress } from "ethers";
import { addressIn, bind, type Deployment, hasFunction, max, min, withTypedErrors } from "../../../sdk/core";
import { Approvals, Auctions, Batches, FirmQuotes, Rebalances, SwapBets, Venues } from "../../../sdk/swap";
import { IERC20__factory } from "../../../typechain-types";
import type { View } from "../chain/view";

export interface SwapContracts {
  approvals: Approvals;
  quotes: FirmQuotes;
  auctions: Auctions;
  batches: Batches;
  rebalances: Rebalances;
  swapBets: SwapBets;
  venues: Venues;
  filler: string;
  weth: string;
  permit2: string;
  /** Each is unset where the deployment does not say where its pools are. */
  v2Factory?: string;
  v3Quoter?: string;
  v4?: { venue: string; quoter: string };
  /** Whether `swapBets` has `swapTo`, which earlier releases lack. */
  paysOthers: boolean;
  /** The token that is traded for an asset: WETH for ETH. */
  wrapped(asset: string): string;
  /** What a swap could take from an account now. With a view, the node is asked once for its block. */
  spendable(token: string, account: string, view?: View): Promise<bigint>;
}

/** Undefined if the deployment has no swap contracts. */
export async function connectSwaps(deployment: Deployment, provider: Provider): Promise<SwapContracts | undefined> {
  const { TokenTransferProxy, UniswapV2Factory, UniswapV3Quoter, UniswapV4Quoter, UniswapV4Venue } =
    deployment.contracts;
  if (!TokenTransferProxy) return undefined;

  const [approvals, quotes, auctions, batches, rebalances, swapBets] = await Promise.all([
    Approvals.connect(deployment, provider),
    FirmQuotes.connect(deployment, provider),
    Auctions.connect(deployment, provider),
    Batches.connect(deployment, provider),
    Rebalances.connect(deployment, provider),
    SwapBets.connect(deployment, provider),
  ]);
  const [weth, permit2] = await Promise.all([quotes.contract.weth(), approvals.contract.permit2()]);
  return {
    ...{ approvals, quotes, auctions, batches, rebalances, swapBets, weth, permit2 },
    venues: new Venues(deployment),
    filler: addressIn(deployment, "AuctionFiller"),
    v2Factory: UniswapV2Factory?.address,
    v3Quoter: UniswapV3Quoter?.address,
    v4: UniswapV4Venue && UniswapV4Quoter && { venue: UniswapV4Venue.address, quoter: UniswapV4Quoter.address },
    paysOthers: hasFunction(await provider.getCode(swapBets.address), swapBets.contract, "swapTo"),
    wrapped: (asset) => (asset === ZeroAddress ? weth : asset),
    spendable(token, account, view) {
      const read = async (): Promise<bigint> => {
        const [balance, { direct, viaPermit2 }] = await Promise.all([
          bind(IERC20__factory, token, provider).balanceOf(account),
          approvals.allowance(token, account),
        ]);
        return min(balance, max(direct, viaPermit2));
      };
      return view ? view.ask(`spendable ${token} ${account}`, read) : withTypedErrors(read);
    },
  };
}
