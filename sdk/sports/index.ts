export { Sports } from "./client";
export {
  asOf,
  computeEventId,
  type EventLine,
  type EventParams,
  type EventStatus,
  type EventTerms,
  readEvent,
  type SportsEvent,
} from "./event";
export { type Line, LINE_KINDS, type LineKind, type Score, settleLine } from "./lines";
export { EVENT_SCHEDULE_TYPES, EVENT_SCORE_TYPES, EVENT_VOID_TYPES, type Ruling, rulingSigner } from "./rulings";
