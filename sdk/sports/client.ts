import type { BigNumberish, ContractRunner, TypedDataDomain } from "ethers";
import type { SportsResolver } from "../../typechain-types";
import { SportsResolver__abi } from "../../typechain-types/abis/SportsResolver";
import { bind } from "../core/bind";
import { Client, type Done, type Sent } from "../core/client";
import {
  connectTo,
  type Deployment,
  latestBlock,
  type Location,
  type Runner,
  runnerOn,
  signerOf,
} from "../core/connection";
import { domainOf } from "../core/domain";
import { InvalidInputError, SbetError } from "../core/errors";
import { bytes32, fields, uint, unixTime } from "../core/input";
import { withTypedErrors } from "../core/reverts";
import { toCompactList } from "../core/signature";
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
import { encodeLine, type Line, lineMatchId, MAX_LINES, nameOfLine } from "./lines";
import { checkRuling, type Ruling, typedRuling } from "./rulings";

const RESULT_LINES: Line[] = [{ kind: "home" }, { kind: "draw" }, { kind: "away" }];

/** A connection to the SportsResolver. Bets on a line's `matchId` go through `Exchange`. */
export class Sports extends Client {
  readonly domain: TypedDataDomain;
  readonly contract: SportsResolver;

  private constructor(location: Location, runner: ContractRunner) {
    super(location, runner);
    this.domain = domainOf("SBET SportsResolver", location.chainId, location.address);
    this.contract = bind(SportsResolver__abi, location.address, runner);
  }

  /** @param deployment The SportsResolver's address, or a deployment that has one. */
  static connect(deployment: string | Deployment, runner: ContractRunner): Promise<Sports>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Sports>;
  static connect(deployment: string | Deployment, runner: Runner): Promise<Sports> {
    return withTypedErrors(async () => {
      if (typeof deployment === "object" && deployment?.contracts && !deployment.contracts.SportsResolver)
        throw new SbetError("NOT_DEPLOYED", "This deployment has no SportsResolver, so it has no sports events.");
      return connectTo("SportsResolver", deployment, runner, (location, ready) => new Sports(location, ready));
    });
  }

  withRunner(runner: ContractRunner): Sports;
  withRunner(runner: Runner): Sports;
  withRunner(runner: Runner): Sports {
    return new Sports(this.location, runnerOn(this.location.chainId, runner));
  }

  /** Lists an event as the signer, and opens its lines until kick-off. */
  async list(params: EventParams): Done<{ eventId: string }> {
    fields("params", params, "deadline", "window", "lines");
    const terms = eventTerms(await this.account(), params);
    const start = terms.firstStartsAt;
    const deadline = unixTime("deadline", params.deadline ?? start + 14n * DAY, start + DAY, start + MAX_EVENT_DELAY);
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
      return asOf(event, unixTime("now", now ?? (await latestBlock(this.provider)).timestamp + 1));
    });
  }

  /** Signs as a grader, for the event's `revision`. Sends nothing. */
  sign(event: Pick<SportsEvent, "eventId" | "revision" | "graders">, ruling: Ruling): Promise<string> {
    return withTypedErrors(async () => {
      const account = await this.account();
      if (!event.graders.includes(account))
        throw new InvalidInputError("signer", `${account} is not one of the event's graders`);
      const [line] = (event as Partial<SportsEvent>).lines ?? [];
      if (line && uint("matchId", line.matchId) !== lineMatchId(this.address, event.eventId, line))
        throw new InvalidInputError("event", `is from another SportsResolver than ${this.address}`);
      return signerOf(this.runner).signTypedData(this.domain, ...typedRuling(event, ruling));
    });
  }

  /** Submits a quorum's ruling. A score or a void starts the correction window. */
  submit(eventId: string, given: Ruling, signatures: readonly string[]): Sent {
    return this.send(() => {
      const [id, ruling, sigs] = [bytes32("eventId", eventId), checkRuling(given), toCompactList(signatures)];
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
