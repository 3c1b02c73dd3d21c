// Graders' signatures: making them, passing them on in files, and counting them.
import { type Ruling, rulingSigner } from "../../../sdk";
import { bytes32, hex, uint } from "../../../sdk/core/input";
import { toWire } from "../../../sdk/relayer/wire";
import { checkRuling } from "../../../sdk/sports/rulings";
import { formatTime } from "../../time";
import { readRecords, readRecordsIfAny, type RecordFile, writeRecords } from "../common/records";
import type { EventListing, ListedEvent } from "./listing";
import { describeRuling } from "./names";

interface Ballot {
  eventId: string;
  revision: bigint;
  ruling: Ruling;
  signature: string;
}

export interface Count {
  /** For the ruling, one for each grader. */
  signatures: string[];
  hasQuorum: boolean;
  /** Whether a grader has signed something else in its place. */
  isDisputed: boolean;
  /** Who signed what, a line for each grader. */
  roll: string;
}

export class BallotBox {
  /** Those that this machine's keys have signed. */
  private readonly own: Ballot[] = [];
  private readonly received: Ballot[];

  /** @param paths Files that `save` wrote. */
  constructor(
    private readonly listing: EventListing,
    paths: readonly string[] = [],
  ) {
    this.received = paths.flatMap((path) => readRecords(this.fileAt(path), parseBallot));
  }

  get signed(): readonly Ballot[] {
    return this.own;
  }

  canSign(event: ListedEvent): boolean {
    return this.keysFor(event).length > 0;
  }

  /** Whether the keys that are here make a quorum by themselves. */
  canRule(event: ListedEvent): boolean {
    return this.keysFor(event).length >= event.quorum;
  }

  /** With each grader's key that is here, and only for the event's present revision. */
  async sign(event: ListedEvent, ruling: Ruling): Promise<void> {
    const { eventId, revision } = event;
    for (const account of this.keysFor(event)) {
      const signature = await this.listing.sports.withRunner(account).sign(event, ruling);
      this.own.push({ eventId, revision, ruling, signature });
    }
  }

  /** Signs, and counts that with what was received. */
  async count(event: ListedEvent, ruling: Ruling): Promise<Count> {
    const { sports } = this.listing;
    const { eventId, graders, quorum, revision } = event;
    const isSame = (ballot: Ballot): boolean => toWire(checkRuling(ballot.ruling)) === toWire(checkRuling(ruling));
    await this.sign(event, ruling);

    const signed = [...this.received, ...this.own]
      .filter((ballot) => ballot.eventId === eventId)
      .map((ballot) => ({ ...ballot, signer: rulingSigner(sports.domain, ballot, ballot.ruling, ballot.signature) }));
    const votes = graders.map((grader) => {
      const all = signed.filter(({ signer }) => signer === grader);
      const present = all.filter((ballot) => ballot.revision === revision);
      const vote = present.find(isSame) ?? present.at(-1);
      const agrees = vote !== undefined && isSame(vote);
      const silence = all.length > 0 ? "signed before the event last changed, and must sign again" : "has not signed";
      return { vote, agrees, line: `\n  ${grader} ${vote ? `signed ${inFull(vote.ruling)}` : silence}` };
    });

    const signatures = votes.flatMap(({ vote, agrees }) => (vote && agrees ? [vote.signature] : []));
    return {
      ...{ signatures, hasQuorum: signatures.length >= quorum },
      isDisputed: votes.some(({ vote, agrees }) => vote && !agrees),
      roll: votes.map(({ line }) => line).join(""),
    };
  }

  /** Adds this machine's signatures to a file, in place of all that its keys signed before for these events. */
  save(path: string, events: readonly ListedEvent[]): void {
    const { accounts, sports } = this.listing;
    const file = this.fileAt(path);
    const ids = new Set(events.map(({ eventId }) => eventId));
    const keys = new Set<string | undefined>(accounts.map(({ address }) => address));
    const isReplaced = (ballot: Ballot): boolean =>
      ids.has(ballot.eventId) && keys.has(rulingSigner(sports.domain, ballot, ballot.ruling, ballot.signature));
    writeRecords(file, [...readRecordsIfAny(file, parseBallot).filter((ballot) => !isReplaced(ballot)), ...this.own]);
  }

  private keysFor({ graders }: ListedEvent): EventListing["accounts"] {
    return this.listing.accounts.filter(({ address }) => graders.includes(address));
  }

  private fileAt(path: string): RecordFile {
    return { path, kind: "rulings", contract: this.listing.sports.address };
  }
}

function inFull(ruling: Ruling): string {
  return (
    describeRuling(ruling) + (ruling.kind === "schedule" ? `, with a deadline of ${formatTime(ruling.deadline)}` : "")
  );
}

function parseBallot({ eventId, revision, ruling, signature }: Ballot): Ballot {
  return {
    eventId: bytes32("eventId", eventId).toLowerCase(),
    revision: uint("revision", revision, 32),
    ruling: checkRuling(ruling),
    signature: hex("signature", signature),
  };
}
