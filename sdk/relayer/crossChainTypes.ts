// What the relayer's API for trades across chains takes and gives. The zero address stands for a chain's own coin.
import type { CrossChainQuote, SignedCrossChainQuote } from "../crosschain/quote";
import type { CrossChainProgress } from "../crosschain/route";
import type { Ladder } from "../swap/levels";
import type { Origin } from "./swapTypes";
import type { PageQuery } from "./types";

/** A ladder whose quote token is on another chain. Here WETH does not stand for ETH. */
export interface CrossChainLadder extends Ladder {
  dstChainId: number;
  /** The maker's account there, which pays. The kit fills it in. */
  dstAccount?: string;
}

export interface CrossChainLevels {
  maker: string;
  ladders: CrossChainLadder[];
}

/** It has exactly one of the two amounts. */
export interface CrossChainRequest extends Origin {
  tokenIn: string;
  dstChainId: number;
  tokenOut: string;
  amountIn?: bigint;
  amountOut?: bigint;
  /** Who sends it and pays. */
  trader: string;
  /** Who is paid on the destination. The trader by default. */
  recipient?: string;
}

export interface CrossChainOffer {
  tradeId: string;
  /** The maker's name. */
  maker: string;
  /** For `CrossChain.trade`. */
  quote: SignedCrossChainQuote;
  /** What the trader approves. */
  approvalTarget: string;
  /** Its value includes the fee. */
  transaction: { to: string; data: string; value: bigint };
}

export interface CrossChainTradeReport extends CrossChainProgress {
  tradeId: string;
  quote: CrossChainQuote;
  /** False if the destination did not answer. The state is then `escrowed`, though the maker may have paid. */
  isCurrent: boolean;
  /** From when the trader can take the escrow back with no report. */
  reclaimableAt: bigint;
  /** Transactions on the source chain. */
  openedIn: string;
  closedIn?: string;
}

export interface CrossChainTradeQuery extends PageQuery {
  /** Who paid on the source. */
  trader?: string;
  maker?: string;
  /** Only those whose escrow is still held. */
  open?: boolean;
}
