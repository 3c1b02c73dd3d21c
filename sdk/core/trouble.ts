// Tells the failures of a node that pass from those that stay. Hosts agree on few codes, so their words count too.
import { layersOf } from "./failures";

/** Too many calls in a batch, too many in a short time, or a block that the node does not have yet. */
export type Trouble = "batch" | "rate" | "behind";

const BATCH_CODE = -32014;
const BATCH_WORDS = /batch.*(limit|large|max|exceed|more than|too many)|(limit|max|exceed|too many).*batch/i;
const RATE_CODES = [429, -32007, -32016, -32029, -32090];
const RATE_WORDS =
  /rate.?limit|too many requests|request (rate|count|limit)|per (second|minute)|\/sec|throughput|capacity|compute units|quota/i;
/** EIP-1474's "limit exceeded", which hosts give for a rate and for a log query that is too large. */
const LIMIT_CODE = -32005;
const SIZE_WORDS = /range|result|block|size|logs/i;
const BEHIND_WORDS =
  /(header|block)\b.{0,70}not found|missing trie node|unknown block|invalid block tag|block ?(is )?out ?of ?range|beyond .{0,12}head/i;

const DOWN_WORDS = /timed? ?out|temporar|try again|unavailable|bad gateway|overloaded|upstream|no (healthy )?backend/i;

/** Whether a node's words say that it, or what is behind it, failed. It may have carried out the call even so. */
export function isDown(words: string): boolean {
  return !isContractsAnswer(words) && DOWN_WORDS.test(words);
}

export function troubleOf(error: unknown): Trouble | undefined {
  const layers = layersOf(error);
  const codes = layers.map(({ code }) => code);
  // ethers' long message repeats the request.
  const words = layers
    .flatMap(({ shortMessage, message, responseBody }) => [shortMessage ?? message, responseBody])
    .filter((each) => typeof each === "string" && each !== "missing revert data")
    .join("\n");

  if (isContractsAnswer(words)) return undefined;
  if (BATCH_WORDS.test(words) || (codes.includes(BATCH_CODE) && !RATE_WORDS.test(words))) return "batch";
  if (RATE_CODES.some((code) => codes.includes(code)) || RATE_WORDS.test(words)) return "rate";
  if (BEHIND_WORDS.test(words)) return "behind";
  return codes.includes(LIMIT_CODE) && !SIZE_WORDS.test(words) ? "rate" : undefined;
}

/** A contract's reason can say anything. */
function isContractsAnswer(words: string): boolean {
  return /revert/i.test(words);
}
