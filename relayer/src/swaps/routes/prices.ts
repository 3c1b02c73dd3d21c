import type { LevelsMessage } from "../../../../sdk/relayer";
import type { AddSocket } from "../../http/sockets";
import type { EngineOf } from "../engine";

/** docs/quotes.md describes its messages. */
export function pricesRoute(add: AddSocket, engineOf: EngineOf): void {
  add<LevelsMessage>(
    "/v1/prices",
    "A WebSocket with every maker's levels, and each change to them",
    ({ socket, send, keepAlive }) => {
      const { hub } = engineOf().rfq;
      send({ type: "snapshot", makers: hub.levels });
      socket.once("close", hub.subscribe(send));
      keepAlive(() => send({ type: "heartbeat" }));
    },
  );
}
