import {
  type CrossChainLadder,
  LEVELS_LIFE_MS,
  type LevelsMessage,
  type MakerLevels,
  type MakerMessage,
  type QuoteRequest,
  toWire,
} from "../../../sdk/relayer";
import type { Ladder } from "../../../sdk/swap";
import { Refusal } from "../core/refusal";

/** What a maker signed. The rest of its quote is the request's. */
export interface Answer {
  baseTokenAmount: bigint;
  quoteTokenAmount: bigint;
  quoteExpiry: bigint;
  signature: string;
}

export type Ending = Answer | "declined" | "malformed" | "disconnected" | "late";

export interface MakerSocket {
  name: string;
  account: string;
  /** A string is a message that is JSON already. */
  send(message: MakerMessage | string): void;
  /** Set if it is connected to another instance, to which this passes a request. */
  forward?(request: QuoteRequest, waitMs: number): void;
  /** Ends the connection, and says why. */
  drop(refusal: Refusal): void;
  /** False once its key is revoked. */
  isAuthorized(): boolean;
}

export interface ConnectedMaker extends MakerSocket {
  ladders: Ladder[];
  updatedAt: number;
  lapse?: NodeJS.Timeout;
  /** Its levels for other chains, and when they lapse. */
  crossChain?: { ladders: CrossChainLadder[]; until: number };
  waiting: Map<string, (ending: Ending) => void>;
}

/** However often a maker publishes, subscribers hear of it at most this often. */
const ANNOUNCE_MS = 100;

/** The makers that are connected, their levels, and the requests that they have yet to answer. */
export class MakerHub {
  /** Called when one of this instance's own makers comes, goes or changes its levels. */
  onChange?: (name: string) => void;
  /** To this instance, and to others. A maker that is in both is asked here. */
  readonly connected = new Map<string, ConnectedMaker>();
  private readonly elsewhere = new Map<string, ConnectedMaker>();
  private readonly listeners = new Set<(update: string) => void>();
  /** The makers that were announced a moment ago, each with the update that has come since, if any. */
  private readonly resting = new Map<string, MakerLevels | undefined>();

  /** By name. */
  get makers(): ConnectedMaker[] {
    return [...new Map([...this.elsewhere, ...this.connected]).values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  get levels(): MakerLevels[] {
    return this.makers.filter(({ ladders }) => ladders.length > 0).map(levelsOf);
  }

  /** A second connection takes the place of the first, which may be dead without anyone knowing yet. */
  join(socket: MakerSocket): ConnectedMaker {
    const earlier = this.connected.get(socket.name);
    if (earlier)
      this.expel(earlier, new Refusal("FORBIDDEN", "Another connection has joined under this maker's name."));
    const maker = { ...socket, ladders: [], updatedAt: Date.now(), waiting: new Map() };
    this.connected.set(maker.name, maker);
    if (this.elsewhere.get(maker.name)?.ladders.length) this.announce(levelsOf(maker));
    this.onChange?.(maker.name);
    return maker;
  }

  leave(maker: ConnectedMaker): void {
    if (this.connected.get(maker.name) !== maker) return;
    this.setLevels(maker, []);
    this.connected.delete(maker.name);
    disconnect(maker);
    const other = this.elsewhere.get(maker.name);
    if (other?.ladders.length) this.announce(levelsOf(other));
    this.onChange?.(maker.name);
  }

  /** Sets the connection that another instance has under a name, or that none has. Call it again for new levels. */
  setElsewhere(name: string, maker?: ConnectedMaker): void {
    const earlier = this.elsewhere.get(name);
    if (maker) this.elsewhere.set(name, maker);
    else this.elsewhere.delete(name);
    if (this.connected.has(name) || !(maker ?? earlier)) return;
    this.announce(maker ? levelsOf(maker) : { maker: name, updatedAt: Date.now(), ladders: [] });
  }

  expelRevoked(): void {
    for (const maker of [...this.connected.values()])
      if (!maker.isAuthorized()) this.expel(maker, new Refusal("UNAUTHORIZED", "The maker's key is revoked."));
  }

  setLevels(maker: ConnectedMaker, ladders: Ladder[]): void {
    if (this.connected.get(maker.name) !== maker || ladders.length + maker.ladders.length === 0) return;
    clearTimeout(maker.lapse);
    [maker.ladders, maker.updatedAt] = [ladders, Date.now()];
    if (ladders.length > 0) maker.lapse = setTimeout(() => this.setLevels(maker, []), LEVELS_LIFE_MS).unref();
    this.announce(levelsOf(maker));
    this.onChange?.(maker.name);
  }

  setCrossChainLevels(maker: ConnectedMaker, ladders: CrossChainLadder[]): void {
    if (this.connected.get(maker.name) !== maker) return;
    maker.crossChain = { ladders, until: Date.now() + LEVELS_LIFE_MS };
    this.onChange?.(maker.name);
  }

  /** The listener gets each update as JSON. Returns a function that ends the subscription. */
  subscribe(listener: (update: string) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  /** Asks them all at once. Each promise resolves when its maker has answered or gone, or the time is up. */
  ask(makers: ConnectedMaker[], request: QuoteRequest, waitMs: number): Promise<Ending>[] {
    const { id } = request;
    const message = toWire({ type: "request", ...request } satisfies MakerMessage);
    const timer = setTimeout(() => makers.forEach(({ waiting }) => waiting.get(id)?.("late")), waitMs);
    const endings = makers.map(
      (maker) =>
        new Promise<Ending>((resolve) => {
          maker.waiting.set(id, (ending) => {
            maker.waiting.delete(id);
            resolve(ending);
          });
          if (maker.forward) maker.forward(request, waitMs);
          else maker.send(message);
        }),
    );
    void Promise.all(endings).then(() => clearTimeout(timer));
    return endings;
  }

  private announce(update: MakerLevels): void {
    const { maker } = update;
    if (this.resting.has(maker)) return void this.resting.set(maker, update);

    this.resting.set(maker, undefined);
    setTimeout(() => {
      const later = this.resting.get(maker);
      this.resting.delete(maker);
      if (later) this.announce(later);
    }, ANNOUNCE_MS).unref();
    const message = toWire({ type: "update", ...update } satisfies LevelsMessage);
    for (const listener of this.listeners) listener(message);
  }

  private expel(maker: ConnectedMaker, refusal: Refusal): void {
    this.leave(maker);
    maker.drop(refusal);
  }
}

/** Ends the requests that it has yet to answer. */
export function disconnect({ waiting }: ConnectedMaker): void {
  for (const end of [...waiting.values()]) end("disconnected");
}

function levelsOf({ name, updatedAt, ladders }: ConnectedMaker): MakerLevels {
  return { maker: name, updatedAt, ladders };
}
