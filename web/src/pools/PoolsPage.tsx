import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import { useRelayer } from "../core/context";
import { only, usePaged } from "../core/paging";
import { useHeldToken, useTokens } from "../core/tokens";
import { Select } from "../ui/Fields";
import { Page, SearchField, useFilter } from "../ui/Page";
import { Empty, PagedList } from "../ui/States";
import { Money } from "../ui/Text";
import { isOffered, type KnownPool, nameOfOutcome, statusOfPool, titleOfPool, withSubject } from "./usePool";

const VIEWS = [
  ["", "Open"],
  ["all", "Open and closed"],
] as const;
const OUTCOMES_SHOWN = 4;

export default function PoolsPage(): ReactNode {
  const [relayer, findToken] = [useRelayer(), useTokens()];
  const [[search], [show, setShow]] = [useFilter("search"), useFilter("show")];
  const filter = { limit: 12, search: search || undefined, status: show === "all" ? undefined : ("open" as const) };
  const pools = usePaged(
    ["pool", "list", filter],
    only<KnownPool>(
      async (cursor) => {
        const page = await relayer.pools({ ...filter, cursor });
        return { ...page, items: await Promise.all(page.items.map((pool) => withSubject(relayer, pool))) };
      },
      (pool) => isOffered(pool) && !!findToken(pool.token),
    ),
    30_000,
  );
  return (
    <Page title="Pools">
      <p className="quiet">All stakes go into one pot, and those who backed the winner share it. There is no fee.</p>
      <div className="filters" role="search">
        <SearchField placeholder="Team or question" />
        <Select label="Show" value={show} options={VIEWS} onChange={setShow} />
      </div>
      <PagedList list={pools} empty={<Empty title={search ? "No pools match" : "No pools are open"} />}>
        {(items) => (
          <ul className="tiles">
            {items.map((pool) => (
              <Tile key={pool.poolId} pool={pool} />
            ))}
          </ul>
        )}
      </PagedList>
    </Page>
  );
}

function Tile({ pool }: { pool: KnownPool }): ReactNode {
  const token = useHeldToken(pool.token);
  return (
    <li className="card">
      <Link to={`/pools/${pool.poolId}`} className="title">
        {titleOfPool(pool)}
      </Link>
      {pool.outcomes.slice(0, OUTCOMES_SHOWN).map(({ stake }, index) => (
        <div key={index} className="outcome">
          <span>{nameOfOutcome(pool, index)}</span>
          <Money amount={stake} token={token} />
        </div>
      ))}
      <small className="foot">
        <Money amount={pool.total} token={token} /> in the pot · {statusOfPool(pool)}
        {!pool.resolver && <span className="tag warning">Decided by the operator</span>}
      </small>
    </li>
  );
}
