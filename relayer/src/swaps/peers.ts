// Makes the makers of every instance known to all, and passes requests to the instance that has the connection.
import { type QuoteRequest, toWire } from "../../../sdk/relayer";
import type { Shared } from "../store/redis";
import { type ConnectedMaker, disconnect, type Ending, type MakerHub } from "./hub";

type Presence = Pick<ConnectedMaker, "name" | "account" | "ladders" | "updatedAt" | "crossChain">;

type PeerMessage =
  | { type: "hello" }
  /** All the sender's makers, or with `only` the one of that name, if it is still there. */
  | { type: "makers"; makers: Presence[]; only?: string }
  | { type: "ask"; name: string; request: QuoteRequest; waitMs: number }
  | { type: "answer"; name: string; id: string; ending: Ending }
  | { type: "tell"; name: string; text: string };

interface Peer {
  heardAt: number;
  makers: Map<string, ConnectedMaker>;
}

export const BEAT_MS = 1_000;
/** An instance that has been silent for this long has died. */
const SILENCE_MS = 3 * BEAT_MS;

export class Peers {
  private readonly peers = new Map<string, Peer>();

  constructor(
    private readonly shared: Shared,
    private readonly hub: MakerHub,
  ) {
    shared.listen<PeerMessage>("makers", (message, from) => this.receive(message, from));
    hub.onChange = (name) => this.announce(name);
    this.send({ type: "hello" });
  }

  /** Says again who is here, which also mends any message that was lost, and forgets the instances that are silent. */
  beat(): void {
    this.announce();
    for (const [instance, { heardAt }] of this.peers) {
      if (Date.now() - heardAt < SILENCE_MS) continue;
      this.update(instance, []);
      this.peers.delete(instance);
    }
  }

  private announce(only?: string): void {
    const own = [...this.hub.connected.values()].filter(({ name }) => only === undefined || name === only);
    const makers = own.map(({ name, account, ladders, updatedAt, crossChain }) => ({
      name,
      account,
      ladders,
      updatedAt,
      crossChain,
    }));
    this.send({ type: "makers", makers, only });
  }

  private receive(message: PeerMessage, from: string): void {
    if (message.type === "hello") return this.announce();
    if (message.type === "makers") return this.update(from, message.makers, message.only);

    const { name } = message;
    if (message.type === "answer")
      return this.peers.get(from)?.makers.get(name)?.waiting.get(message.id)?.(message.ending);
    const maker = this.hub.connected.get(name);
    if (message.type === "tell") return maker?.send(message.text);

    const { request, waitMs } = message;
    const asking = maker ? this.hub.ask([maker], request, waitMs)[0] : Promise.resolve<Ending>("disconnected");
    void asking.then((ending) => this.send({ type: "answer", name, id: request.id, ending }, from));
  }

  private update(instance: string, present: Presence[], only?: string): void {
    const makers = this.peers.get(instance)?.makers ?? new Map<string, ConnectedMaker>();
    this.peers.set(instance, { heardAt: Date.now(), makers });

    for (const [name, maker] of makers) {
      if ((only !== undefined && name !== only) || present.some((each) => each.name === name)) continue;
      makers.delete(name);
      disconnect(maker);
      this.choose(name);
    }
    for (const presence of present) {
      const known = makers.get(presence.name);
      const isSame = known?.updatedAt === presence.updatedAt && known.crossChain?.until === presence.crossChain?.until;
      if (isSame && only === undefined) continue;
      makers.set(presence.name, Object.assign(known ?? this.standIn(instance, presence), presence));
      this.choose(presence.name);
    }
  }

  /** Of a maker's connections to other instances, one with levels comes first, and then the one with the latest. */
  private choose(name: string): void {
    const [best] = [...this.peers.values()]
      .flatMap(({ makers }) => makers.get(name) ?? [])
      .sort((a, b) => Math.sign(b.ladders.length) - Math.sign(a.ladders.length) || b.updatedAt - a.updatedAt);
    this.hub.setElsewhere(name, best);
  }

  /** Its own instance checks its key and ends its connection. */
  private standIn(instance: string, presence: Presence): ConnectedMaker {
    const { name } = presence;
    return {
      ...presence,
      waiting: new Map(),
      forward: (request, waitMs) => this.send({ type: "ask", name, request, waitMs }, instance),
      send: (text) => this.send({ type: "tell", name, text: typeof text === "string" ? text : toWire(text) }, instance),
      drop: () => undefined,
      isAuthorized: () => true,
    };
  }

  private send(message: PeerMessage, to?: string): void {
    this.shared.publish("makers", message, to);
  }
}
