import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import type { ListedMatch, ListedPriceBet, MarketReport } from "../../../sdk";
import { OddsButton } from "../book/OddsButton";
import { useRelayer } from "../core/context";
import { useHas } from "../core/deployed";
import { only, usePaged } from "../core/paging";
import { isTrading, nameOf, pathOf, selectionsOf, type Subject, titleOf } from "../core/subjects";
import { counted } from "../core/text";
import { formatMoment } from "../core/time";
import { useBetToken, useTokens } from "../core/tokens";
import { isGradedByCreator } from "../core/trust";
import { Select } from "../ui/Fields";
import { Page, SearchField, useFilter } from "../ui/Page";
import { Empty, PagedList } from "../ui/States";
import { Chance, Text } from "../ui/Text";
import { useWallet } from "../wallet/useWallet";
import { statusOf, statusOfPriceBet } from "./status";

const OUTCOMES_SHOWN = 4;
const PAGE = 24;

export default function MarketsPage(): ReactNode {
  const has = useHas();
  if (has("PredictionMarket")) return <Markets />;
  return (
    <Page title="Matches">
      <Matches isOpenOnly isAlone />
      {has("PriceResolver") && <PriceBets isOpenOnly />}
    </Page>
  );
}

function Markets(): ReactNode {
  const [relayer, findToken, { account }] = [useRelayer(), useTokens(), useWallet()];
  const hasPriceBets = useHas()("PriceResolver");
  const [[search], [show, setShow]] = [useFilter("search"), useFilter("show")];
  const filter = {
    ...{ limit: PAGE, search: search || undefined },
    ...(show === "mine" && account ? { creator: account } : show !== "all" && { status: "open" as const }),
  };
  // Anyone can create a market in a token of their own, and call that token anything.
  const markets = usePaged(
    ["subject", "markets", filter],
    only<MarketReport>(
      (cursor, signal) => relayer.markets({ ...filter, cursor }, { signal }),
      ({ token }) => !!findToken(token),
    ),
  );
  const views = [
    ["", "Open"],
    ["all", "Open and closed"],
    ...(account ? [["mine", "Created by me"] as const] : []),
  ] as const;

  return (
    <Page
      title="Markets"
      action={
        <Link to="/markets/new" className="button">
          Create a market
        </Link>
      }
    >
      <div className="filters" role="search">
        <SearchField placeholder="Question or category" />
        <Select label="Show" value={show} options={views} onChange={setShow} />
      </div>
      <PagedList
        list={markets}
        empty={<Empty title={search ? "No markets match" : "There are no markets yet"}>Anyone can create one.</Empty>}
      >
        {(items) => (
          <ul className="tiles">
            {items.map((market) => (
              <Tile key={market.marketId} subject={{ kind: "market", market }} />
            ))}
          </ul>
        )}
      </PagedList>
      {!search && show !== "mine" && hasPriceBets && <PriceBets isOpenOnly={show !== "all"} />}
      {!search && show !== "mine" && <Matches isOpenOnly={show !== "all"} />}
    </Page>
  );
}

/** What the operator has listed that is neither an event nor a market. */
function Matches({ isOpenOnly, isAlone }: { isOpenOnly: boolean; isAlone?: boolean }): ReactNode {
  const [relayer, { address: token }] = [useRelayer(), useBetToken()];
  const filter = { token, limit: PAGE, status: isOpenOnly ? ("open" as const) : undefined };
  const matches = usePaged<ListedMatch>(["subject", "matches", filter], (cursor) =>
    relayer.matches({ ...filter, cursor }),
  );
  if (!isAlone && !matches.data?.length) return null;
  return (
    <>
      {!isAlone && <h2>Other bets</h2>}
      <PagedList list={matches} empty={<Empty title="No matches are open">Come back later.</Empty>}>
        {(items) => (
          <ul className="tiles">
            {items.map((match) => (
              <Tile key={match.matchId} subject={{ kind: "match", match }} />
            ))}
          </ul>
        )}
      </PagedList>
    </>
  );
}

function PriceBets({ isOpenOnly }: { isOpenOnly: boolean }): ReactNode {
  const [relayer, { address: token }] = [useRelayer(), useBetToken()];
  const filter = { token, limit: PAGE, status: isOpenOnly ? ("open" as const) : undefined };
  const bets = usePaged<ListedPriceBet>(["subject", "price bets", filter], (cursor) =>
    relayer.priceBets({ ...filter, cursor }),
  );
  if (!bets.data?.length) return null;
  return (
    <>
      <h2>Bets on prices</h2>
      <PagedList list={bets}>
        {(items) => (
          <ul className="tiles">
            {items.map((bet) => (
              <Tile key={bet.matchId} subject={{ kind: "price", bet }} />
            ))}
          </ul>
        )}
      </PagedList>
    </>
  );
}

function Tile({ subject }: { subject: Subject }): ReactNode {
  const market = subject.kind === "market" ? subject.market : undefined;
  const all = selectionsOf(subject);
  return (
    <li className="card">
      <Link to={pathOf(subject)} className="title">
        {titleOf(subject)}
      </Link>
      {all.slice(0, OUTCOMES_SHOWN).map((selection) => (
        <div key={selection.matchId} className="outcome">
          <span>{nameOf(selection)}</span>
          <Chance price={selection.prices.price} />
          {isTrading(subject) && <OddsButton selection={selection} side="long" />}
        </div>
      ))}
      {all.length > OUTCOMES_SHOWN && <small>And {counted(all.length - OUTCOMES_SHOWN, "other outcome")}</small>}
      {subject.kind === "price" && (
        <small className="foot">
          {isTrading(subject) ? `Closes ${formatMoment(subject.bet.closesAt)}` : statusOfPriceBet(subject.bet)}
        </small>
      )}
      {market && (
        <small className="foot">
          {market.category && (
            <>
              <Text>{market.category}</Text> ·{" "}
            </>
          )}
          {market.isOpen ? `Closes ${formatMoment(market.resolutionTime)}` : statusOf(market)}
          {isGradedByCreator(market) && <span className="tag warning">Graded by its creator</span>}
        </small>
      )}
    </li>
  );
}
