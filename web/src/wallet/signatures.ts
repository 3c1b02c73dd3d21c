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
  terms?: string;
}

const KEY = "sbet.signatures";
const KINDS = ["Order", "Bet", "Sale"];
/** How long the relayer has before its silence is a cause for concern. */
const PATIENCE_MS = 20_000;
const listeners = new Set<() => void>();
/** Those that it has only just been given. */
const inFlight = new Set<string>();
let shown: LooseSignature[] | undefined;

export const idOf = ({ account, contract, nonce }: LooseSignature): string => `${account} ${contract} ${nonce}`;

/**
 * Runs a step that signs once and then hands the signature to the relayer.
 * @param terms Names what is signed, for `nonceOfLoose`.
 */
export async function whileLoose<T>(session: Session, work: () => Promise<T>, terms?: string): Promise<T> {
  let made: LooseSignature | undefined;
  const reveal = (): void => void (made && inFlight.delete(idOf(made)) && changed());
  const listener = ({ primaryType: kind, domain, message }: SignedData): void => {
    if (!KINDS.includes(kind)) return;
    session.signatureListeners.delete(listener);
    const { nonce, expiry, deadline = expiry } = message;
    const signature = {
      account: session.account,
      kind,
      contract: domain.verifyingContract,
      nonce,
      terms,
    } as LooseSignature;
    // An earlier try with this nonce may last longer.
    const earlier = load().find((each) => idOf(each) === idOf(signature));
    made = { ...signature, until: Math.max(Number(deadline), earlier?.until ?? 0) };
    inFlight.add(idOf(made));
    save([...without(made), made]);
    setTimeout(reveal, PATIENCE_MS);
  };
  session.signatureListeners.add(listener);
  try {
    const result = await work();
    if (made) forget(made);
    return result;
  } finally {
    session.signatureListeners.delete(listener);
    reveal();
  }
}

/** That of a loose signature of these terms, if it ends no later than `until`. */
export function nonceOfLoose(account: string, terms: string, until: number): string | undefined {
  return load().find((each) => each.account === account && each.terms === terms && each.until <= until)?.nonce;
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
