import type { BetHolding, CashOutRequest } from "../../../sdk/relayer";
import type { Chain } from "../chain/connect";
import type { View } from "../chain/view";
import { outcomeOf, sharesPerUnit } from "./pricing/pool";
import type { OutcomeRow } from "./queries/listings";

export interface Holding extends BetHolding {
  /** At the AMM. They can be a part of a base unit more than `size`. */
  shares?: bigint;
}

/** What an account holds on a match: its position on the book first, then its shares. */
export async function readHoldings(
  chain: Chain,
  view: View,
  { matchId, token, account }: CashOutRequest,
  row?: OutcomeRow,
): Promise<Holding[]> {
  const { markets } = chain;
  const at = { blockTag: view.block.number };
  const position = await view.ask(`position ${matchId} ${token} ${account}`, () =>
    chain.exchange.contract.getPositionDirect(matchId, token, account, at),
  );
  const holdings: Holding[] = [
    position > 0n ? { venue: "book", side: "long", size: position } : { venue: "book", side: "short", size: -position },
  ];
  for (const side of ["long", "short"] as const) {
    const outcome = row && outcomeOf(row, { token, side });
    if (!markets || !row || outcome === undefined) continue;
    const shares = await view.ask(`shares ${row.marketId} ${outcome} ${account}`, () =>
      markets.amm.sharesOf(row.marketId, outcome, account, at),
    );
    holdings.push({ venue: "amm", side, size: shares / (await sharesPerUnit(view, token)), shares });
  }
  return holdings.filter(({ size }) => size !== 0n);
}
