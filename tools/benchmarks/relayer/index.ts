// npm run bench:relayer [-- events | notices | quotes | orders]. docs/gas.md describes the method.
import { benchEvents } from "./events";
import { benchNotices } from "./notices";
import { benchOrders } from "./orders";
import { runParts } from "./parts";
import { benchQuotes } from "./quotes";

runParts({ events: benchEvents, notices: benchNotices, quotes: benchQuotes, orders: benchOrders });
