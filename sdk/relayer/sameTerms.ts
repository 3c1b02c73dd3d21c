import { SbetError } from "../core/errors";

/** Throws `BAD_QUOTE` unless a relayer's answer has each of the wanted fields. */
export function requireSame<Terms extends object>(wanted: Terms, given: NoInfer<Terms>): void {
  const changed = (Object.keys(wanted) as (keyof Terms & string)[]).find((name) => given?.[name] !== wanted[name]);
  if (changed) throw new SbetError("BAD_QUOTE", `The relayer's answer has another \`${changed}\` than was asked for.`);
}
