// The outside contracts that swaps need, by chain.
export const OUTSIDE_CONTRACTS = ["weth", "permit2", "universalRouter"] as const;

/** Optional: where a relayer prices the Universal Router's pools, and the name of each one's record. */
export const POOL_SOURCES = { v2Factory: "UniswapV2Factory", v3Quoter: "UniswapV3Quoter" } as const;

export type OutsideContracts = Record<(typeof OUTSIDE_CONTRACTS)[number], string> &
  Partial<Record<keyof typeof POOL_SOURCES, string>>;

/** The same on every chain that has it. */
export const PERMIT2 = "0x000000000022D473030F116dDEE9F6B43aC78BA3";

/** Chains with a sequencer that can stop: Optimism, Base and Arbitrum, each with its testnet. */
export const ROLLUPS: readonly number[] = [10, 11_155_420, 8_453, 84_532, 42_161, 421_614];

/** networks/NAME.json overrides these, and supplies them for any other chain. */
export const CHAINS: Readonly<Record<number, OutsideContracts>> = {
  // Sepolia
  11155111: {
    weth: "0xfFf9976782d46CC05630D1f6eBAb18b2324d6B14",
    permit2: PERMIT2,
    universalRouter: "0x3A9D48AB9751398BbFa63ad67599Bb04e4BdF98b",
    v3Quoter: "0xEd1f6473345F45b75F8179591dd5bA1888cf2FB3",
  },
  // Base Sepolia
  84532: {
    weth: "0x4200000000000000000000000000000000000006",
    permit2: PERMIT2,
    universalRouter: "0x492e6456d9528771018deb9e87ef7750ef184104",
    v3Quoter: "0xC5290058841028F1614F3A6F0F5816cAd0df5E27",
  },
  // Arbitrum Sepolia
  421614: {
    weth: "0x980B62Da83eFf3D4576C647993b0c1D7faf17c73",
    permit2: PERMIT2,
    universalRouter: "0xeFd1D4bD4cf1e86Da286BB4CB1B8BcED9C10BA47",
    v3Quoter: "0x2779a0CC1c3e0E44D2542EC3e79e3864Ae93Ef0B",
  },
};
