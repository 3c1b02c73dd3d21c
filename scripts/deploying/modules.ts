/** The treasury's modules, by the word that the tasks use for each. */
export const TREASURY_MODULES = {
  vesting: { name: "TreasuryVesting", getter: "vestingManager", setter: "setVestingManager" },
  budgets: { name: "TreasuryBudgets", getter: "budgetManager", setter: "setBudgetManager" },
  yield: { name: "TreasuryYield", getter: "yieldManager", setter: "setYieldManager" },
  fees: { name: "TreasuryFeeManager", getter: "feeManager", setter: "setFeeManager" },
  multisig: { name: "TreasuryMultiSig", getter: "multiSigManager", setter: "setMultiSigManager" },
  "nft-fees": { name: "TreasuryNFTFees", getter: "nftFeeManager", setter: "setNFTFeeManager" },
} as const;

export type ModuleName = keyof typeof TREASURY_MODULES;
