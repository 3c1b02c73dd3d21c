// The makers' WebSocket. docs/quotes.md describes its messages.
import { z } from "zod";
import type { CrossChainLadder, MakerMessage } from "../../../../sdk/relayer";
import type { Ladder } from "../../../../sdk/swap";
import type { TokenInfo } from "../../chain/view";
import { LIMITS } from "../../core/limits";
import { Refusal, toRefusal } from "../../core/refusal";
import { parse } from "../../http/route";
import { account, bytes, keyName, uint } from "../../http/schemas";
import type { AddSocket, Connection } from "../../http/sockets";
import type { Keys } from "../../store/keys";
import type { Engine, EngineOf } from "../engine";
import type { ConnectedMaker } from "../hub";
import { batched } from "./batching";
import { amount, crossChainLadder, ladder, MAX_SIGNATURE_BYTES } from "./schemas";

type Message = Record<string, unknown>;
type AnyLadder = Ladder & { dstChainId?: number };

/** Throws unless the relayer quotes this token on that chain. */
export type TokenOn = (chainId: number, address: string) => Promise<TokenInfo>;

const HELLO_MS = 5_000;
/** Answers that come in time are not counted. */
const MESSAGES_PER_SECOND = 1_000;

const MAX_QUEUED = 100;

const hello = z.object({
  type: z.literal("hello"),
  apiKey: z.string().max(200).default(""),
  account,
  name: keyName.optional(),
});
const answer = z.object({
  baseTokenAmount: amount,
  quoteTokenAmount: amount,
  quoteExpiry: uint(64),
  signature: bytes(32 + MAX_SIGNATURE_BYTES).refine((hex) => hex.length >= 66, "Expected the least fill first"),
});
const levels = z.object({ ladders: z.array(ladder).max(LIMITS.maxLadders) });
const crossChainLevels = z.object({ ladders: z.array(crossChainLadder).max(LIMITS.maxLadders) });
const restriction = z.object({ trader: account, seconds: z.int().min(0).max(LIMITS.maxRestrictionSeconds) });

/** What a maker sends, by `type`. All but hello also have an `id`. */
export const FROM_MAKER = {
  hello,
  quote: answer,
  decline: z.object({}),
  levels,
  crossChainLevels,
  restrict: restriction,
};

export function makerRoute(add: AddSocket, engineOf: EngineOf, keys: Keys, tokenOn: TokenOn): void {
  add<MakerMessage>(
    "/v1/makers",
    "A WebSocket on which a maker publishes levels and answers requests",
    (connection) => {
      const { socket, refuse } = connection;
      const engine = engineOf();
      const timer = setTimeout(() => refuse(new Refusal("UNAUTHORIZED", "Send hello first.")), HELLO_MS);
      let session: MakerSession | undefined;

      socket.once("close", () => clearTimeout(timer));
      socket.on("message", (data) => {
        if (socket.readyState !== socket.OPEN) return;
        clearTimeout(timer);
        try {
          const message = readMessage(String(data));
          if (session) session.receive(message);
          else session = new MakerSession(keys, engine, tokenOn, connection, parse(hello, message));
        } catch (error) {
          session?.leave();
          refuse(error);
        }
      });
    },
    true,
  );
}

class MakerSession {
  private readonly maker: ConnectedMaker;
  private second = { endsAt: 0, messages: 0 };
  /** Levels take effect in the order in which they came, though checking them takes time. */
  private updating: Promise<unknown> = Promise.resolve();
  private queued = 0;

  constructor(
    keys: Keys,
    private readonly engine: Engine,
    private readonly tokenOn: TokenOn,
    { socket, request, send, refuse, keepAlive }: Connection<MakerMessage>,
    { apiKey, ...greeting }: z.output<typeof hello>,
  ) {
    const key = keys.find(apiKey);
    if (!key) throw new Refusal("UNAUTHORIZED", "The apiKey is not known.");
    if (key.role === "client") throw new Refusal("FORBIDDEN", "This needs a key with the role maker.");
    const name = (key.role === "operator" && greeting.name) || key.name;

    this.maker = engine.rfq.hub.join({
      name,
      account: greeting.account,
      send: batched(request.raw.socket, send),
      drop: refuse,
      isAuthorized: () => !!keys.find(apiKey),
    });
    socket.once("close", () => this.leave());
    send({ type: "welcome", name });
    keepAlive(() => send({ type: "heartbeat" }));
  }

  leave(): void {
    this.engine.rfq.hub.leave(this.maker);
  }

  /** A fault in one message is answered, and the connection goes on. */
  receive(message: Message): void {
    const id = typeof message.id === "string" ? message.id.slice(0, 66) : "";
    const refuse = (error: unknown): void => this.maker.send({ type: "refused", id, error: toRefusal(error) });
    const done = (): void => this.maker.send({ type: "done", id });
    const end = message.type === "quote" || message.type === "decline" ? this.maker.waiting.get(id) : undefined;
    if (!end) this.count();

    try {
      if (end) end(message.type === "decline" ? "declined" : parse(answer, message));
      else if (message.type === "levels" || message.type === "crossChainLevels")
        this.enqueue(message).then(done, refuse);
      else if (message.type === "restrict") this.restrict(message).then(done, refuse);
      else if (message.type === "quote") throw new Refusal("NOT_FOUND", "The quote came late, or answers no request.");
      else if (message.type !== "decline")
        throw new Refusal("INVALID_REQUEST", "type: Expected levels, crossChainLevels, quote, decline or restrict.");
    } catch (error) {
      end?.("malformed");
      refuse(error);
    }
  }

  private async restrict(message: Message): Promise<void> {
    const { trader, seconds } = parse(restriction, message);
    await this.engine.rfq.restrictions.set(this.maker.name, trader, seconds);
  }

  private enqueue(message: Message): Promise<void> {
    if (this.queued >= MAX_QUEUED) {
      this.engine.rfq.hub.setLevels(this.maker, []);
      this.engine.rfq.hub.setCrossChainLevels(this.maker, []);
      throw new Refusal("UNAVAILABLE", "Too many levels are waiting for the chain's node. Try again.");
    }
    this.queued++;
    const update = this.updating.then(() => this.publish(message)).finally(() => this.queued--);
    this.updating = update.catch(() => undefined);
    return update;
  }

  /** Levels that are refused still end the earlier ones, which the maker has moved on from. */
  private async publish(message: Message): Promise<void> {
    const { hub } = this.engine.rfq;
    const isLocal = message.type === "levels";
    let ladders: AnyLadder[] = [];
    try {
      const given = parse<{ ladders: AnyLadder[] }>(isLocal ? levels : crossChainLevels, message).ladders;
      ladders = await checkLadders(this.engine, this.tokenOn, given);
    } finally {
      if (isLocal) hub.setLevels(this.maker, ladders);
      else hub.setCrossChainLevels(this.maker, ladders as CrossChainLadder[]);
    }
  }

  private count(): void {
    if (Date.now() >= this.second.endsAt) this.second = { endsAt: Date.now() + 1_000, messages: 0 };
    if (++this.second.messages > MESSAGES_PER_SECOND)
      throw new Refusal("RATE_LIMITED", `A maker can send ${MESSAGES_PER_SECOND} messages a second.`);
  }
}

async function checkLadders({ tokens }: Engine, tokenOn: TokenOn, ladders: AnyLadder[]): Promise<AnyLadder[]> {
  const pairs = ladders.map(({ baseToken, quoteToken, dstChainId }) => `${baseToken} ${quoteToken} ${dstChainId}`);
  for (const [index, each] of ladders.entries()) {
    const base = await tokens.get(each.baseToken);
    const paid = await (each.dstChainId ? tokenOn(each.dstChainId, each.quoteToken) : tokens.get(each.quoteToken));
    const fault = [
      !each.dstChainId && base.address === paid.address && "its two tokens are the same",
      pairs.indexOf(pairs[index]) < index && "its pair is repeated",
      (each.baseDecimals !== base.decimals || each.quoteDecimals !== paid.decimals) &&
        `its tokens have ${base.decimals} and ${paid.decimals} decimals`,
      each.minBaseTokenAmount > each.levels[0].amount && "its minimum is above its first level's amount",
    ].find(Boolean);
    if (fault) throw new Refusal("INVALID_REQUEST", `ladders.${index}: ${fault}.`);
  }
  return ladders;
}

function readMessage(text: string): Message {
  try {
    return Object(JSON.parse(text));
  } catch {
    throw new Refusal("INVALID_REQUEST", "A message is not JSON.");
  }
}
