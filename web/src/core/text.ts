/** Controls that reorder or break what follows them. The plain direction marks are harmless once text is isolated. */
const LAYOUT_CONTROLS = /[\u202a-\u202e\u2066-\u2069]/g;
const BREAKS = /[\p{Cc}\u2028\u2029]/gu;

/** Anyone's text, without the characters that could reach out of their place. */
export function plain(text: string): string {
  return text.replace(LAYOUT_CONTROLS, "").replace(BREAKS, " ");
}

/** Anyone's text for a sentence of ours. Whichever way it runs, it does not move the words and figures beside it. */
export function isolated(text: string): string {
  return `\u2068${plain(text)}\u2069`;
}

export function shortAddress(address: string): string {
  return `${address.slice(0, 6)}…${address.slice(-4)}`;
}

export function counted(count: number | bigint, noun: string): string {
  return `${count} ${noun}${Number(count) === 1 ? "" : "s"}`;
}
