import { useQuery } from "@tanstack/react-query";
import { Link } from "@tanstack/react-router";
import type { ReactNode } from "react";
import type { EventQuery, ListedEvent } from "../../../sdk";
import { useRelayer, useSite } from "../core/context";
import { useHas } from "../core/deployed";
import { only, usePaged } from "../core/paging";
import { plain } from "../core/text";
import { formatDay, midnight } from "../core/time";
import { useBetToken } from "../core/tokens";
import { Select } from "../ui/Fields";
import { Page, SearchField, useFilter } from "../ui/Page";
import { Empty, Loaded } from "../ui/States";
import { EventList } from "./EventList";

const DAYS_AHEAD = 14;
const DAYS_BACK = 7;
const PAGE = 100;

export function EventsPage(): ReactNode {
  const [relayer, { address: token }, { demoRpcUrl }] = [useRelayer(), useBetToken(), useSite()];
  const [[search], [league, setLeague], [day, setDay]] = [useFilter("search"), useFilter("league"), useFilter("day")];
  const has = useHas();
  const { data: leagues = [] } = useQuery({
    queryKey: ["leagues"],
    queryFn: () => relayer.leagues(),
    staleTime: 60_000,
  });

  const filter: EventQuery = {
    ...periodOf(day),
    token,
    limit: PAGE,
    search: search || undefined,
    league: league || undefined,
  };
  const list = usePaged(
    ["events", filter],
    only<ListedEvent>(
      (cursor, signal) => relayer.events({ ...filter, cursor }, { signal }),
      ({ status }) => day !== "past" || status !== "open",
    ),
  );

  const names = [...new Set([league, ...leagues.map((each) => each.league)])].filter(Boolean).sort();
  const days = Array.from({ length: DAYS_AHEAD }, (_, ahead) => [`${ahead}`, formatDay(midnight(ahead))] as const);
  return (
    <Page title="Sports">
      {demoRpcUrl && (
        <p className="notice">
          This is a demo with play money. Choose some odds, connect the demo wallet, place the bet, and play the event
          to its end.
        </p>
      )}
      <div className="filters" role="search">
        <SearchField placeholder="Team or league" />
        <Select
          label="League"
          value={league}
          options={[["", "All leagues"], ...names.map((name) => [name, plain(name)] as const)]}
          onChange={setLeague}
        />
        <Select
          label="Day"
          value={day}
          options={[["", "All upcoming"], ...days, ["past", "Started or finished"]]}
          onChange={setDay}
        />
      </div>
      <Loaded query={list}>
        {(events) =>
          events.length > 0 ? (
            <EventList list={list} />
          ) : search || league || day ? (
            <Empty title="No events match">Try other words, or another league or day.</Empty>
          ) : (
            <Empty title="No events are open">
              Come back later
              {has("PredictionMarket") && (
                <>
                  , or look at the <Link to="/markets">markets</Link>
                </>
              )}
              .
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}

function periodOf(day: string): EventQuery {
  if (day === "past") return { from: midnight(-DAYS_BACK), to: midnight(2) };
  return { status: "open", ...(/^\d\d?$/.test(day) && { from: midnight(+day), to: midnight(+day + 1) }) };
}
