// A signature stays good even if the relayer refuses it or goes silent. Each is kept here until it is seen to be used.
import { recall, remember } from "../core/preferences";
import { DAY, nowSeconds } from "../core/time";
import type { Session, SignedData } from "./session";

export interface LooseSignature {
  account: string;
  kind: "Order" | "Bet" | "Sale";
  contract: string;
  nonce: string;
  /** In Unix seconds. */
  until: number;
}

const KEY = "sbet.signatures";
const KINDS = ["Order", "Bet", "Sale"];
const listeners = new Set<() => void>();
/** Those whose step is still running, which are no cause for concern yet. */
const inFlight = new Set<string>();
let shown: LooseSignature[] | undefined;

export const idOf = ({ account, contract, nonce }: LooseSignature): string => `${account} ${contract} ${nonce}`;

/** Runs a step that signs and then hands the signature to the relayer. */
export async function whileLoose<T>(session: Session, work: () => Promise<T>): Promise<T> {
  const made: LooseSignature[] = [];
  const listener = ({ primaryType: kind, domain, message }: SignedData): void => {
    if (!KINDS.includes(kind)) return;
    const { nonce, expiry, deadline = expiry } = message;
    const signature = {
      account: session.account,
      kind,
      contract: domain.verifyingContract,
      nonce,
      until: Number(deadline),
    } as LooseSignature;
    made.push(signature);
    inFlight.add(idOf(signature));
    save([...without(signature), signature]);
  };
  session.signatureListeners.add(listener);
  try {
    const result = await work();
    made.forEach(forget);
    return result;
  } finally {
    session.signatureListeners.delete(listener);
    for (const signature of made) inFlight.delete(idOf(signature));
    changed();
  }
}

export function forget(signature: LooseSignature): void {
  save(without(signature));
}

export function looseSignatures(): LooseSignature[] {
  return (shown ??= load().filter((each) => !inFlight.has(idOf(each))));
}

export function watchSignatures(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

function without(signature: LooseSignature): LooseSignature[] {
  return load().filter((each) => idOf(each) !== idOf(signature) && each.until > nowSeconds() - DAY);
}

function load(): LooseSignature[] {
  try {
    return [...JSON.parse(recall(KEY) ?? "[]")];
  } catch {
    return [];
  }
}

function save(all: LooseSignature[]): void {
  remember(KEY, JSON.stringify(all));
  changed();
}

function changed(): void {
  shown = undefined;
  for (const listener of listeners) listener();
}
