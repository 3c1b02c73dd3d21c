// What the WebSocket routes share.
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { WebSocket } from "ws";
import { type ErrorMessage, toWire } from "../../../sdk/relayer";
import { Refusal, toRefusal } from "../core/refusal";
import { callerOf } from "./caller";
import type { Metrics } from "./metrics";

export interface Connection<Message extends object> {
  socket: WebSocket;
  request: FastifyRequest;
  /** A reader that is too far behind is dropped. */
  send(message: string | Message): void;
  /** Sends the refusal, and closes. */
  refuse(error: unknown): void;
  /** Counts a message against the caller's rate limit, and throws if that is passed. */
  countRequest(): Promise<void>;
  /** Calls `beat` at each heartbeat, and drops a peer that has gone. */
  keepAlive(beat: () => void): void;
}

export type AddSocket = <Message extends object>(
  path: string,
  summary: string,
  serve: (connection: Connection<Message>) => Promise<void> | void,
  /** Whether it stays open when the readers have taken every place. */
  isReserved?: boolean,
) => void;

type SocketMetrics = Pick<Metrics, "streams" | "slowReaders">;

const MAX_BUFFERED_BYTES = 1 << 20;
const MAX_CONNECTIONS = 10_000;
const [MAX_PER_ADDRESS, MAX_PER_KEY] = [100, 1_000];
const POLICY_VIOLATION = 1008;

/** Gives the function that adds a WebSocket route. All such routes share one count of connections. */
export function socketRoutes(server: FastifyInstance, heartbeatMs: number, metrics: SocketMetrics): AddSocket {
  const open = new Map<string, number>();
  const track = (caller: string, change: number): void => {
    const count = (open.get(caller) ?? 0) + change;
    if (count === 0) open.delete(caller);
    else open.set(caller, count);
    metrics.streams.set(server.websocketServer.clients.size);
  };

  return (path, summary, serve, isReserved = false) => {
    const config = { swaggerTransform: () => ({ url: path, schema: { summary } }) };
    server.get(path, { websocket: true, config }, async (socket, request) => {
      const { apiKey } = request;
      const caller = `${isReserved} ${callerOf(request)}`;
      track(caller, 1);
      socket.once("close", () => track(caller, -1));
      const connection = connectionOf(heartbeatMs, metrics, socket, request);
      try {
        const isCrowded = (open.get(caller) ?? 0) > (apiKey ? MAX_PER_KEY : MAX_PER_ADDRESS);
        if (isCrowded || (!isReserved && server.websocketServer.clients.size > MAX_CONNECTIONS))
          throw new Refusal("RATE_LIMITED", "Too many streams are open.");
        await serve(connection);
      } catch (error) {
        connection.refuse(error);
      }
    });
  };
}

function connectionOf(
  heartbeatMs: number,
  metrics: SocketMetrics,
  socket: WebSocket,
  request: FastifyRequest,
): Connection<object> {
  const drop = (): void => {
    metrics.slowReaders.inc();
    socket.terminate();
  };
  const send: Connection<object>["send"] = (message) => {
    if (socket.readyState !== socket.OPEN) return;
    if (socket.bufferedAmount > MAX_BUFFERED_BYTES) return drop();
    socket.send(typeof message === "string" ? message : toWire(message));
  };
  return {
    ...{ socket, request, send },
    countRequest: () => request.server.countRequest(request),
    refuse(error) {
      send({ type: "error", error: toRefusal(error) } satisfies ErrorMessage);
      socket.close(POLICY_VIOLATION);
    },
    // A ping waits behind every message, so a reader that leaves two unanswered has fallen behind or gone.
    keepAlive(beat) {
      let unanswered = 0;
      const timer = setInterval(() => {
        if (unanswered++ >= 2) return drop();
        beat();
        socket.ping();
      }, heartbeatMs);
      socket.on("pong", () => (unanswered = 0)).once("close", () => clearInterval(timer));
    },
  };
}
