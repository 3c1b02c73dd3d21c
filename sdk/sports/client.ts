import type { BigNumberish, ContractRunner, TypedDataDomain } from "ethers";
import { type SportsResolver, SportsResolver__factory } from "../../typechain-types";
import { bind } from "../core/bind";
import { Client, type Done, type Sent } from "../core/client";
import { type Deployment, latestBlock, locate, type Location, signerOf } from "../core/connection";
import { domainOf } from "../core/domain";
import { InvalidInputError, SbetError } from "../core/errors";
import { bytes32, integer, uint } from "../core/input";
import { withTypedErrors } from "../core/reverts";
import { toCompact } from "../core/signature";
import {
  asOf,
  computeEventId,
  DAY,
  type EventParams,
  eventTerms,
  MAX_EVENT_DELAY,
  readEvent,
  type SportsEvent,
} from "./event";
import { encodeLine, type Line, MAX_LINES, nameOfLine } from "./lines";
import { checkRuling, type Ruling, typedRuling } from "./rulings";

const RESULT_LINES: Line[] = [{ kind: "home" }, { kind: "draw" }, { kind: "away" }];

/** A connection to the SportsResolver. Bets on a line's `matchId` go through `Exchange`. */
export class Sports extends Client {
  readonly domain: TypedDataDomain;
  readonly contract: SportsResolver;

  private constructor(location: Location, runner: ContractRunner) {
    super(location, runner);
    this.domain = domainOf("SBET SportsResolver", location.chainId, location.address);
    this.contract = bind(SportsResolver__factory, location.address, runner);
  }

  /** @param deployment The SportsResolver's address, or a deployment that has one. */
  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<Sports> {
    return withTypedErrors(async () => {
      if (typeof deployment === "object" && deployment?.contracts && !deployment.contracts.SportsResolver)
        throw new SbetError("NOT_DEPLOYED", "This deployment has no SportsResolver, so it has no sports events.");
      return new Sports(await locate("SportsResolver", deployment, runner), runner);
    });
  }

  withRunner(runner: ContractRunner): Sports {
    return new Sports(this.location, runner);
  }

  /** Lists an event as the signer, and opens its lines until kick-off. */
  async list(params: EventParams): Done<{ eventId: string }> {
    const terms = eventTerms(await this.account(), params);
    const start = terms.firstStartsAt;
    const deadline = integer("deadline", params.deadline ?? start + 14n * DAY, start + DAY, start + MAX_EVENT_DELAY);
    const lines = encodeLines(params.lines ?? RESULT_LINES);
    return {
      eventId: computeEventId(terms),
      receipt: await this.send(() => this.contract.listEvent(terms, deadline, lines)),
    };
  }

  /** As its lister, before kick-off. */
  addLines(eventId: string, lines: readonly Line[]): Sent {
    return this.send(() => this.contract.addLines(bytes32("eventId", eventId), encodeLines(lines)));
  }

  /** Stops trading now, as its lister. Only a `schedule` ruling reopens it. */
  suspend(eventId: string): Sent {
    return this.send(() => this.contract.suspend(bytes32("eventId", eventId)));
  }

  /** @param now The time that its status is for. By default, the second after the latest block. */
  get(eventId: string, now?: BigNumberish): Promise<SportsEvent> {
    return withTypedErrors(async () => {
      const event = await readEvent(this.contract, eventId);
      return asOf(event, uint("now", now ?? (await latestBlock(this.provider)).timestamp + 1));
    });
  }

  /** Signs as a grader, for the event's `revision`. Sends nothing. */
  sign(event: Pick<SportsEvent, "eventId" | "revision" | "graders">, ruling: Ruling): Promise<string> {
    return withTypedErrors(async () => {
      const account = await this.account();
      if (!event.graders.includes(account))
        throw new InvalidInputError("signer", `${account} is not one of the event's graders`);
      return signerOf(this.runner).signTypedData(this.domain, ...typedRuling(event, ruling));
    });
  }

  /** Submits a quorum's ruling. A score or a void starts the correction window. */
  submit(eventId: string, given: Ruling, signatures: readonly string[]): Sent {
    return this.send(() => {
      const [id, ruling, sigs] = [bytes32("eventId", eventId), checkRuling(given), signatures.map(toCompact)];
      if (ruling.kind === "score") return this.contract.submitScore(id, ruling.home, ruling.away, sigs);
      if (ruling.kind === "void") return this.contract.submitVoid(id, sigs);
      return this.contract.reschedule(id, ruling.startsAt, ruling.deadline, sigs);
    });
  }

  /** Settles every line after the window, or refunds them after a missed deadline. Anyone can. */
  settle(eventId: string): Sent {
    return this.send(() => this.contract.settle(bytes32("eventId", eventId)));
  }
}

function encodeLines(lines: readonly Line[]): ReturnType<typeof encodeLine>[] {
  if (!Array.isArray(lines) || lines.length === 0 || lines.length > MAX_LINES)
    throw new InvalidInputError("lines", `must be a list of 1 to ${MAX_LINES}`);
  const names = lines.map(nameOfLine);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated) throw new InvalidInputError("lines", `has ${repeated} twice`);
  return lines.map(encodeLine);
}
