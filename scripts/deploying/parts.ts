// The parts of a deployment, of which an operator takes those that it wants.
import { TREASURY_MODULES } from "./modules";

export interface Part {
  contracts: readonly string[];
  /** The parts that it cannot be built or wired without. Every part needs the exchange. */
  needs?: readonly string[];
}

/** Each comes after those that it needs. */
export const PARTS = {
  exchange: { contracts: ["SBETTreasury", "SBET"] },
  sports: { contracts: ["SportsResolver"] },
  markets: { contracts: ["PredictionMarket", "PredictionAMM", "BetRouter"] },
  "treasury-modules": { contracts: Object.values(TREASURY_MODULES).map(({ name }) => name) },
  partners: { contracts: ["IntegratorHub", "DonationManager"] },
  pools: { contracts: ["SBETPool"] },
  nfts: { contracts: ["NFTVault", "SBETNFT", "TreasuryNFTManager"], needs: ["treasury-modules"] },
  query: { contracts: ["SBETQuery"], needs: ["pools", "nfts"] },
  swaps: {
    contracts: [
      ...["ProxyDeployer", "TokenTransferProxy", "RfqSettlement", "AuctionSettlement", "BatchSettlement"],
      ...["OrderGateway", "TokenOrders", "BetOrders", "AffiliateRegistry", "Rebalancer", "SwapAndBet"],
      ...["UniswapVenue", "RfqVenue", "SubContractVenue", "AuctionFiller"],
    ],
    needs: ["markets", "query"],
  },
  options: { contracts: ["OptionsExchange"] },
  "price-bets": { contracts: ["PriceResolver"] },
  "cross-chain": { contracts: ["CrossChainSettlement"] },
} satisfies Record<string, Part>;

export type PartName = keyof typeof PARTS;

export const PART_NAMES = Object.keys(PARTS) as PartName[];

export function partOf(contract: string): PartName | undefined {
  return PART_NAMES.find((part) => (PARTS[part] as Part).contracts.includes(contract));
}

/** These parts, the exchange, and all that they need, in the table's order. */
export function withNeeds(parts: readonly PartName[]): PartName[] {
  const all = new Set<string>(["exchange", ...parts]);
  for (const part of all) for (const need of (PARTS[part as PartName] as Part).needs ?? []) all.add(need);
  return PART_NAMES.filter((part) => all.has(part));
}

/** The parts that have a contract among these records. */
export function partsIn(records: Record<string, unknown>): PartName[] {
  return PART_NAMES.filter((part) => PARTS[part].contracts.some((name) => records[name]));
}

export function howToAdd(part: PartName): string {
  if (part === "options")
    return `It comes with the part "options": fill in "options" in the network's file, add it to "parts" if the file has that list, and run "hardhat deploy".`;
  if (part === "cross-chain")
    return `It comes with the part "cross-chain": add that to "parts" in the network's file, or "crossChain": {} if it has no such list, and run "hardhat deploy".`;
  if (part === "price-bets")
    return `It comes with the part "price-bets": add that to "parts" if the network's file has that list, and run "hardhat deploy".`;
  return `It comes with the part "${part}": add that to "parts" in the network's file, and run "hardhat deploy".`;
}
