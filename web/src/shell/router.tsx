// Pages are after the `#`, so that any host serves them with no rewrite rules. Only the first is loaded at the start.
import {
  type AnyRoute,
  createHashHistory,
  createRootRoute,
  createRoute,
  createRouter,
  lazyRouteComponent as lazy,
  type RouteComponent,
} from "@tanstack/react-router";
import type { ReactNode } from "react";
import { type Part, useHas } from "../core/deployed";
import { EventsPage } from "../events/EventsPage";
import { Page } from "../ui/Page";
import { Empty, Loading } from "../ui/States";
import { Shell } from "./Shell";

const MarketsPage = lazy(() => import("../markets/MarketsPage"));

const PAGES: Record<string, RouteComponent> = {
  "/": needing("SportsResolver", EventsPage, MarketsPage),
  "/events/$id": needing(
    "SportsResolver",
    lazy(() => import("../events/EventPage")),
  ),
  "/markets": MarketsPage,
  "/markets/new": needing(
    "PredictionMarket",
    lazy(() => import("../markets/NewMarketPage")),
  ),
  "/markets/$id": needing(
    "PredictionMarket",
    lazy(() => import("../markets/MarketPage")),
  ),
  "/matches/$id": lazy(() => import("../markets/MatchPage")),
  "/prices/$id": needing(
    "PriceResolver",
    lazy(() => import("../markets/PriceBetPage")),
  ),
  "/pools": needing(
    "SBETPool",
    lazy(() => import("../pools/PoolsPage")),
  ),
  "/pools/$id": needing(
    "SBETPool",
    lazy(() => import("../pools/PoolPage")),
  ),
  "/options": needing(
    "OptionsExchange",
    lazy(() => import("../options/OptionsPage")),
  ),
  "/bets": lazy(() => import("../bets/MyBetsPage")),
  "/grading": needing(
    "SportsResolver",
    lazy(() => import("../grading/GradingPage")),
  ),
};

const root = createRootRoute({ component: Shell });
const routes: AnyRoute[] = Object.entries(PAGES).map(([path, component]) =>
  createRoute({ getParentRoute: () => root, path, component }),
);

export const router = createRouter({
  routeTree: root.addChildren(routes),
  history: createHashHistory(),
  scrollRestoration: true,
  // Filters are text. The default would read "1860" as a number.
  parseSearch: (text) => Object.fromEntries(new URLSearchParams(text)),
  stringifySearch: (search) => {
    const text = `${new URLSearchParams(Object.entries(search).filter(([, value]) => value !== undefined))}`;
    return text && `?${text}`;
  },
  defaultPendingComponent: Loading,
  defaultNotFoundComponent: NotFound,
  defaultErrorComponent: () => (
    <Empty title="This page could not be shown">
      <p>Check your connection. Your bets are not affected.</p>
      <button onClick={() => location.reload()}>Reload</button>
    </Empty>
  ),
});

function NotFound(): ReactNode {
  return (
    <Page title="Not found">
      <Empty title="There is no such page">Check the link that brought you here.</Empty>
    </Page>
  );
}

/** A page that only a deployment with this part has. */
function needing(part: Part, Wanted: RouteComponent, Otherwise: RouteComponent = NotFound): RouteComponent {
  const IfDeployed = (): ReactNode => (useHas()(part) ? <Wanted /> : <Otherwise />);
  return Object.assign(IfDeployed, { preload: Wanted.preload });
}
