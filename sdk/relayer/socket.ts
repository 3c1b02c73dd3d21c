import { InvalidInputError } from "../core/errors";
import { backoffMs, fromWire, type Refusal, RelayerError, toWire } from "./wire";

/** The part of a WebSocket that is used. */
export type SocketClass = new (url: string) => {
  addEventListener(type: "message", listener: (event: { data: unknown }) => void): void;
  addEventListener(type: "open" | "close" | "error", listener: () => void): void;
  send(data: string): void;
  close(): void;
};

export interface Watch {
  /** What was last received may be stale from now until the next message. */
  onDisconnect?(): void;
  /** After any refusal but `RATE_LIMITED` and `UNAVAILABLE`, the connection has ended for good. */
  onError?(error: RelayerError): void;
  /** How long a silent connection is trusted. 45,000 by default, which is three heartbeats. */
  silenceMs?: number;
}

export interface Link {
  /** False if the connection is not open. */
  send(message: object): boolean;
  reconnect(): void;
  stop(): void;
}

const PASSING = ["RATE_LIMITED", "UNAVAILABLE", "INTERNAL_ERROR"];

export function socketClass(given?: SocketClass): SocketClass {
  const Socket = given ?? (globalThis as { WebSocket?: SocketClass }).WebSocket;
  if (!Socket) throw new InvalidInputError("WebSocket", "must be given where there is no global one");
  return Socket;
}

export function isPassing({ code }: { code: string }): boolean {
  return PASSING.includes(code);
}

/** A connection that comes back after it is lost or falls silent. */
export function keepConnected<Message extends { type: string }>(
  Socket: SocketClass,
  watch: Watch & { url(): string; onOpen?(): void; onMessage(message: Message): void },
): Link {
  const { silenceMs = 45_000 } = watch;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let socket: InstanceType<SocketClass> | undefined;
  let [attempt, isOpen] = [0, false];

  const stop = (): void => {
    clearTimeout(timer);
    const old = socket;
    [socket, isOpen] = [undefined, false];
    old?.close();
  };
  const reconnect = (): void => {
    stop();
    timer = setTimeout(connect, backoffMs(attempt++));
    watch.onDisconnect?.();
  };
  const receive = (data: unknown): void => {
    clearTimeout(timer);
    timer = setTimeout(reconnect, silenceMs);
    let message: Message & { error: Refusal };
    try {
      message = fromWire(String(data));
      if (["error", "refused"].includes(message.type) && !message.error.code) return reconnect();
    } catch {
      return reconnect();
    }
    if (message.type !== "error") {
      attempt = 0;
      return watch.onMessage(message);
    }
    (isPassing(message.error) ? reconnect : stop)();
    watch.onError?.(new RelayerError(message.error));
  };
  const connect = (): void => {
    const own = (socket = new Socket(watch.url()));
    timer = setTimeout(reconnect, silenceMs);
    for (const type of ["close", "error"] as const)
      own.addEventListener(type, () => void (socket === own && reconnect()));
    own.addEventListener("message", ({ data }) => void (socket === own && receive(data)));
    own.addEventListener("open", () => {
      if (socket !== own) return;
      isOpen = true;
      watch.onOpen?.();
    });
  };
  const send = (message: object): boolean => {
    if (isOpen) socket?.send(toWire(message));
    return isOpen;
  };

  connect();
  return { send, reconnect, stop };
}
