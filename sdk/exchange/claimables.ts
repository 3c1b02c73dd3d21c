import type { ContractTransactionReceipt } from "ethers";
import type { SBET } from "../../typechain-types";
import { chunks } from "../core/chunks";
import { collect } from "../core/claimables";
import { transact } from "../core/connection";
import { MatchStatus, MAX_BATCH_SIZE } from "../core/constants";
import type { Search } from "../core/participations";
import { feeUp } from "./fillMath";
import { computePayout, refundTermsOf } from "./refunds";

/** An unclaimed position or refund in a finalized match that pays something. */
export interface Winning {
  matchId: bigint;
  token: string;
  position: bigint;
  finalPrice: bigint;
  /** What a claim pays, after `graderFee`. */
  payout: bigint;
  graderFee: bigint;
  /** On a refundable match: `netPaid`, and how much of the match was void, out of `MAX_PRICE`. */
  net?: bigint;
  refundShare?: bigint;
}

/** Reads what each of the account's matches pays. */
export function listWinnings(contract: SBET, search: Search): Promise<Winning[]> {
  const { account, blockTag } = search;
  return collect<Winning>(search, "match", async ({ placeId: matchId, asset: token }) => {
    if (!(await contract.hasOpenPosition(matchId, account, token, { blockTag }))) return [];
    const match = await contract.getMatchState(matchId, { blockTag });
    if (Number(match.status) !== MatchStatus.Finalized) return [];

    const { refundable, refundShare } = refundTermsOf(matchId, match);
    const [position, net] = await Promise.all([
      contract.getPositionDirect(matchId, token, account, { blockTag }),
      refundable ? contract.netPaid(matchId, token, account, { blockTag }) : 0n,
    ]);
    const payoff = computePayout(position, net, { finalPrice: match.price, refundShare });
    const graderFee = feeUp(payoff, match.graderFee);
    const winning = { matchId, token, position, finalPrice: match.price, payout: payoff - graderFee, graderFee };
    return winning.payout === 0n ? [] : [refundable ? { ...winning, net, refundShare } : winning];
  });
}

/** Claims token by token, so that a token that refuses the account holds up no other. Then throws that refusal. */
export async function claimWinnings(
  contract: SBET,
  winnings: readonly Winning[],
): Promise<ContractTransactionReceipt[]> {
  const receipts: ContractTransactionReceipt[] = [];
  const failures: unknown[] = [];
  for (const token of new Set(winnings.map((winning) => winning.token))) {
    const matchIds = winnings.filter((winning) => winning.token === token).map((winning) => winning.matchId);
    try {
      for (const batch of chunks(matchIds, MAX_BATCH_SIZE)) {
        receipts.push(
          await transact(contract.runner, () =>
            contract.batchClaimPositions(
              batch,
              batch.map(() => token),
            ),
          ),
        );
      }
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
  return receipts;
}
