import { useSite } from "./context";

/** The contract of each way to bet that an operator may have left out. */
export type Part = "SportsResolver" | "PredictionMarket" | "SBETPool" | "OptionsExchange" | "PriceResolver";

/** Says whether this site's deployment has a part. */
export function useHas(): (part: Part) => boolean {
  const { contracts } = useSite().deployment;
  return (part) => part in contracts;
}
