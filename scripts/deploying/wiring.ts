// How the contracts must point at each other.
import { TREASURY_MODULES } from "./modules";

type Pair = { from: string; to: string };

/**
 * `from`'s getter gives the address of `to`, or with `asks` says yes when asked about it. With neither, the link is
 * fixed in `from`'s code, and both need only exist.
 */
export type Link = Pair | (Pair & { getter: string }) | (Pair & { asks: string; role?: string });

/** Every contract that may move approved tokens. The list is fixed for the proxy's life. */
export const PROXY_CALLERS = [
  "RfqSettlement",
  "AuctionSettlement",
  "BatchSettlement",
  "TokenOrders",
  "BetOrders",
  "Rebalancer",
  "SwapAndBet",
];

const ROUTERS = ["Rebalancer", "SwapAndBet"];
const VENUES = ["UniswapVenue", "RfqVenue", "SubContractVenue"];
const link = (from: string, getter: string, to: string): Link => ({ from, getter, to });

export const LINKS: Link[] = [
  link("SBET", "treasury", "SBETTreasury"),
  link("SBETTreasury", "exchange", "SBET"),
  { from: "SBETTreasury", asks: "isAccruer", to: "SBET" },
  ...[...Object.values(TREASURY_MODULES), { name: "IntegratorHub", getter: "integratorHub" }].flatMap(
    ({ name, getter }) => [link("SBETTreasury", getter, name), link(name, "treasury", "SBETTreasury")],
  ),
  link("PredictionMarket", "exchange", "SBET"),
  link("PredictionMarket", "amm", "PredictionAMM"),
  link("PredictionMarket", "feeRecipient", "SBETTreasury"),
  link("SBETPool", "exchange", "SBET"),
  link("SBETNFT", "exchange", "SBET"),
  link("NFTVault", "betting", "SBETNFT"),
  link("NFTVault", "treasury", "TreasuryNFTManager"),
  link("TreasuryNFTManager", "nftVault", "NFTVault"),
  link("TreasuryNFTManager", "treasury", "SBETTreasury"),
  { from: "TreasuryNFTFees", asks: "hasRole", role: "FEE_COLLECTOR_ROLE", to: "SBETNFT" },
  { from: "SBETQuery", to: "SBET" },
  { from: "DonationManager", to: "SBETTreasury" },
];

/** Each is checked only if `from` has the function that reads it, which the first release lacks. */
export const LATER_LINKS: (Pair & ({ getter: string } | { asks: string }))[] = [
  { from: "SBET", asks: "holdsStakes", to: "SBETPool" },
  { from: "SBET", asks: "holdsStakes", to: "SBETNFT" },
  { from: "DonationManager", getter: "treasury", to: "SBETTreasury" },
  { from: "BetRouter", getter: "exchange", to: "SBET" },
  { from: "BetRouter", getter: "amm", to: "PredictionAMM" },
];

export const SPORTS_LINKS: Link[] = [link("SportsResolver", "exchange", "SBET")];

export const PRICE_BET_LINKS: Link[] = [link("PriceResolver", "exchange", "SBET")];

export const SWAP_LINKS: Link[] = [
  ...PROXY_CALLERS.map((to) => ({ from: "TokenTransferProxy", asks: "isCaller", to })),
  ...["RfqSettlement", "AuctionSettlement", "BatchSettlement", ...ROUTERS].map((from) =>
    link(from, "proxy", "TokenTransferProxy"),
  ),
  ...ROUTERS.flatMap((from) => VENUES.map((to) => ({ from, asks: "isHandler", to }))),
  { from: "AuctionFiller", to: "SwapAndBet" },
  { from: "TokenOrders", to: "OrderGateway" },
  link("Rebalancer", "registry", "AffiliateRegistry"),
  link("AffiliateRegistry", "protocolBeneficiary", "SBETTreasury"),
  link("BatchSettlement", "feeRecipient", "SBETTreasury"),
];
