// The contracts that hold or move funds, and the tests that answer for each.

export interface Target {
  contract: string;
  file: string;
  /** What the paths of its test files start with. */
  tests: string[];
  /** What the paths of the sources to change start with. By default, all of ours that it imports. */
  sources?: string[];
  /** It is too deep for the stack without the slower pipeline. */
  viaIR?: boolean;
}

function target(path: string, tests: string[], options: Partial<Target> = {}): Target {
  const contract = path.slice(path.lastIndexOf("/") + 1);
  return { contract, file: `contracts/${path}.sol`, tests: tests.map((prefix) => `test/${prefix}`), ...options };
}

/** A change to shared code is tried on each contract that has it, in this order. The harnesses are the quickest. */
export const TARGETS: readonly Target[] = [
  target("test/PayoutsHarness", ["common/"], { sources: ["contracts/common/"] }),
  target("test/TokenCallsHarness", ["common/"], { sources: ["contracts/common/"] }),
  target("test/SBETMathHarness", ["exchange/math"], { sources: ["contracts/exchange/"] }),
  target("exchange/SBET", ["exchange/", "common/"]),
  target("exchange/BetRouter", ["exchange/betRouter", "exchange/longSignatures"], {
    sources: ["contracts/exchange/BetRouter", "contracts/common/Relayed"],
  }),
  target("sports/SportsResolver", ["sports/"], { sources: ["contracts/sports/"] }),
  target("pools/SBETPool", ["pools/", "exchange/query/pools"]),
  target("nft/SBETNFT", ["nft/", "exchange/query/nfts"]),
  target("nft/NFTVault", ["nft/", "treasury/modules/nftManager"]),
  target("markets/PredictionMarket", ["markets/"]),
  target("markets/PredictionAMM", ["markets/"]),
  target("options/PriceResolver", ["options/priceResolver", "options/rounds"], { sources: ["contracts/options/"] }),
  target("options/OptionsExchange", ["options/"], { sources: ["contracts/options/"] }),
  target("crosschain/CrossChainSettlement", ["crosschain/"], { sources: ["contracts/crosschain/"] }),
  target("escrow/FiatEscrow", ["escrow/"]),
  target("escrow/TokenSale", ["escrow/"]),
  target("test/TokenExchangeHarness", ["escrow/internals"], { sources: ["contracts/escrow/"] }),
  target("swap/AuctionSettlement", ["swap/auction"], {
    // Where ETH is deposited, paid out and refunded. The pricing and parsing of orders hold nothing.
    sources: ["contracts/swap/AuctionSettlement", "contracts/swap/auction/AuctionBook", "contracts/common/"],
    viaIR: true,
  }),
  // It holds nothing, but its relayer moves what users keep in Balancer's Vault.
  target("swap/BatchSettlement", ["heavy/swap/balancer.contract", "swap/batchOrders"], {
    sources: ["contracts/swap/batch/BalancerRelayer", "contracts/swap/batch/BatchBalancer"],
    viaIR: true,
  }),
  target("swap/venues/UniswapV4Venue", ["heavy/swap/v4Venue.contract"], {
    sources: ["contracts/swap/venues/UniswapV4Venue", "contracts/swap/venues/V4Actions"],
  }),
];
