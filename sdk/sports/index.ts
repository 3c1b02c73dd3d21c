export { Sports } from "./client";
export {
  asOf,
  computeEventId,
  DAY,
  type EventLine,
  type EventParams,
  type EventStatus,
  type EventTerms,
  MAX_EVENT_DELAY,
  readEvent,
  type SportsEvent,
} from "./event";
export { decodeLine, type Line, LINE_KINDS, type LineKind, nameOfLine, type Score, settleLine } from "./lines";
export {
  checkRuling,
  EVENT_SCHEDULE_TYPES,
  EVENT_SCORE_TYPES,
  EVENT_VOID_TYPES,
  type Ruling,
  rulingSigner,
  scheduleRuling,
} from "./rulings";
