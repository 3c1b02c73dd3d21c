// Finds what an account can collect. A search says where it has taken part; the contracts say what that pays now.
import type { Payouts } from "../../typechain-types";
import { Payouts__abi } from "../../typechain-types/abis/Payouts";
import { bind } from "./bind";
import { mapInBatches } from "./chunks";
import type { BetSide } from "./constants";
import { RevertError } from "./errors";
import type { Participation, Search } from "./participations";
import { toSbetError } from "./reverts";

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

export function heldPayments(holder: Pick<Payouts, "target" | "runner">, search: Search): Promise<Claimable[]> {
  const { account, blockTag } = search;
  const contract = holder.target as string;
  const payouts = bind(Payouts__abi, contract, holder.runner);
  return collect<Claimable>(search, "held-payment", async ({ asset: token }) => {
    const amount = await payouts.unpaid(token, account, { blockTag });
    return amount === 0n ? [] : [{ kind: "held-payment", contract, token, amount }];
  });
}

/** Reads each place of one kind. One that a relayer made up may revert, and pays nothing. */
export async function collect<Due>(
  { places }: Search,
  kind: Participation["kind"],
  read: (place: Participation) => Promise<Due[]>,
): Promise<Due[]> {
  const readOrSkip = (place: Participation): Promise<Due[]> =>
    read(place).catch((error) => (toSbetError(error) instanceof RevertError ? [] : Promise.reject(error)));
  const own = places.filter((place) => place.kind === kind);
  return (await mapInBatches(own, readOrSkip)).flat();
}
