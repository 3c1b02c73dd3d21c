// Finds what an account can collect. Logs say where it has taken part; the contracts say what that pays now.
import type { Payouts } from "../../typechain-types";
import { Payouts__abi } from "../../typechain-types/abis/Payouts";
import type { TypedContractEvent, TypedDeferredTopicFilter, TypedEventLog } from "../../typechain-types/common";
import { bind } from "./bind";
import { mapInBatches } from "./chunks";
import type { BetSide } from "./constants";
import { scanLogs } from "./logs";

/** Something to collect: `amount` of `token` (the zero address for ETH), an NFT, or both. */
export type Claimable = { token: string; amount: bigint; nft?: { collection: string; id: bigint } } & (
  | { kind: "match"; matchId: bigint }
  | { kind: "pool"; poolId: bigint }
  /** Winnings or a refund from a prediction market, or what is left of its creator's seed. */
  | { kind: "market" | "liquidity"; marketId: bigint }
  /** A stake that nobody has settled yet. */
  | { kind: "nft-bet"; matchId: bigint; index: number; outcome: BetSide }
  | { kind: "held-nft"; nft: { collection: string; id: bigint } }
  /** A payment that the account refused, which `contract` keeps for it. */
  | { kind: "held-payment"; contract: string }
);

/** One account, over the blocks from the deployment to one that every read is made at. */
export interface Search {
  account: string;
  startBlock: number;
  blockTag: number;
}

interface Emitter {
  queryFilter<E extends TypedContractEvent>(
    filter: TypedDeferredTopicFilter<E>,
    from: number,
    to: number,
  ): Promise<TypedEventLog<E>[]>;
}

export async function heldPayments(holder: Pick<Payouts, "target" | "runner">, search: Search): Promise<Claimable[]> {
  const { account, blockTag } = search;
  const contract = holder.target as string;
  const payouts = bind(Payouts__abi, contract, holder.runner);
  const held = await logs(payouts, payouts.filters.PaymentHeld(undefined, account), search);
  return collect(
    held.map(({ args }) => args.asset),
    async (token) => {
      const amount = await payouts.unpaid(token, account, { blockTag });
      return amount === 0n ? [] : [{ kind: "held-payment", contract, token, amount }];
    },
  );
}

export function logs<E extends TypedContractEvent>(
  emitter: Emitter,
  filter: TypedDeferredTopicFilter<E>,
  search: Search,
): Promise<TypedEventLog<E>[]> {
  return scanLogs((from, to) => emitter.queryFilter(filter, from, to), search.startBlock, search.blockTag);
}

export async function collect<K>(keys: K[], read: (key: K) => Promise<Claimable[]>): Promise<Claimable[]> {
  return (await mapInBatches([...new Set(keys)], read)).flat();
}
