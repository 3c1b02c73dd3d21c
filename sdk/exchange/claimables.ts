import type { ContractTransactionReceipt } from "ethers";
import type { SBET } from "../../typechain-types";
import { chunks, mapInBatches } from "../core/chunks";
import { latestBlock, providerOf, transact } from "../core/connection";
import { MatchStatus, MAX_BATCH_SIZE } from "../core/constants";
import { scanLogs } from "../core/logs";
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

/** Finds the account's matches in the exchange's logs, then reads what each of them pays. */
export async function listWinnings(contract: SBET, account: string, startBlock: number): Promise<Winning[]> {
  const { number: blockTag } = await latestBlock(providerOf(contract.runner));
  const traded = new Map<string, { matchId: bigint; token: string }>();
  for (const filter of [contract.filters.LogTrade(account), contract.filters.LogTrade(undefined, account)]) {
    const trades = await scanLogs((from, to) => contract.queryFilter(filter, from, to), startBlock, blockTag);
    for (const { args } of trades)
      traded.set(`${args.matchId} ${args.token}`, { matchId: args.matchId, token: args.token });
  }
  const spreads = contract.filters.SpreadBooked(account);
  for (const { args } of await scanLogs((from, to) => contract.queryFilter(spreads, from, to), startBlock, blockTag))
    traded.set(`${args.matchId} ${args.token}`, { matchId: args.matchId, token: args.token });

  const read = async ({ matchId, token }: { matchId: bigint; token: string }): Promise<Winning[]> => {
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
  };
  return (await mapInBatches([...traded.values()], read)).flat();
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
