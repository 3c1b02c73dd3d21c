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
import { EventsPage } from "../events/EventsPage";
import { Page } from "../ui/Page";
import { Empty, Loading } from "../ui/States";
import { Shell } from "./Shell";

const PAGES: Record<string, RouteComponent> = {
  "/": EventsPage,
  "/events/$id": lazy(() => import("../events/EventPage")),
  "/markets": lazy(() => import("../markets/MarketsPage")),
  "/markets/new": lazy(() => import("../markets/NewMarketPage")),
  "/markets/$id": lazy(() => import("../markets/MarketPage")),
  "/matches/$id": lazy(() => import("../markets/MatchPage")),
  "/pools": lazy(() => import("../pools/PoolsPage")),
  "/pools/$id": lazy(() => import("../pools/PoolPage")),
  "/bets": lazy(() => import("../bets/MyBetsPage")),
  "/grading": lazy(() => import("../grading/GradingPage")),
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
  defaultNotFoundComponent: () => (
    <Page title="Not found">
      <Empty title="There is no such page">Check the link that brought you here.</Empty>
    </Page>
  ),
  defaultErrorComponent: () => (
    <Empty title="This page could not be shown">
      <p>Check your connection. Your bets are not affected.</p>
      <button onClick={() => location.reload()}>Reload</button>
    </Empty>
  ),
});
