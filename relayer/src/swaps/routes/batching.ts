import type { Writable } from "node:stream";

/** More would save little, and would keep the maker from starting on the first. */
const MAX_HELD = 10;

/**
 * `send`, with the messages of one turn of the event loop joined into few writes. A write for each message took a
 * quarter of the relayer's time in a burst of requests.
 */
export function batched<Message>(stream: Writable, send: (message: Message) => void): (message: Message) => void {
  let held = 0;
  const flush = (): void => {
    if (held > 0) stream.uncork();
    held = 0;
  };
  return (message) => {
    if (held++ === 0) {
      stream.cork();
      setImmediate(flush);
    }
    send(message);
    if (held === MAX_HELD) flush();
  };
}
