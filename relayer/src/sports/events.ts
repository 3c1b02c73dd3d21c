import type { ListedEvent, Prices } from "../../../sdk/relayer";
import { asOf, readEvent, type Sports, type SportsEvent } from "../../../sdk/sports";
import type { Sources } from "../bets/depth";
import { firstToken } from "../bets/listing";
import { readPrices } from "../bets/prices";
import type { View } from "../chain/view";
import { BoundedMap } from "../core/boundedMap";
import { Refusal } from "../core/refusal";
import { type EventRow, findEvent } from "./queries";

const MAX_REMEMBERED = 10_000;

/** Reads the published events. The node is asked about one only when its logs have changed it. */
export class Events {
  private readonly known = new BoundedMap<string, { version: EventRow["version"]; event: SportsEvent }>(MAX_REMEMBERED);

  constructor(private readonly sources: Sources) {}

  /** Refuses if the deployment has no SportsResolver. */
  get sports(): Sports {
    const { sports } = this.sources.chain;
    if (sports) return sports;
    throw new Refusal("NOT_FOUND", "This deployment has no SportsResolver, so it has no sports events.");
  }

  /** Published or not. */
  onChain(view: View, eventId: string): Promise<SportsEvent> {
    return view.ask(`event ${eventId}`, () =>
      readEvent(this.sports.contract, eventId, { blockTag: view.block.number }),
    );
  }

  async get(view: View, eventId: string): Promise<SportsEvent> {
    const { address: resolver } = this.sports;
    const row = await findEvent(this.sources.db, eventId);
    if (row) return this.read(view, row);
    throw new Refusal("UNKNOWN_EVENT", "The event is not in /v1/events.", { eventId, resolver });
  }

  async read(view: View, { eventId, changedAt, version }: EventRow): Promise<SportsEvent> {
    const known = this.known.get(eventId);
    if (known?.version === version) return asOf(known.event, view.now);

    const event = await this.onChain(view, eventId);
    // The store can be a block ahead of the view.
    if (changedAt !== null && changedAt <= view.block.number) this.known.set(eventId, { version, event });
    return asOf(event, view.now);
  }

  async withPrices(view: View, events: SportsEvent[], asked?: string): Promise<ListedEvent[]> {
    const token = asked ?? (await firstToken(view));
    const [all, open] = [events, events.filter(({ status }) => status === "open")].map((some) =>
      some.flatMap(({ lines }) => lines.map(({ matchId }) => matchId)),
    );
    const prices = await readPrices(this.sources, view, token, all, open);
    return events.map((event) => ({
      ...{ ...event, token },
      lines: event.lines.map((line) => ({ ...line, ...(prices.get(line.matchId) as Prices) })),
    }));
  }
}
