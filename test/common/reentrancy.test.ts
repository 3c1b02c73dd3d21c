// Each area's tests show a real callback meeting the lock. These show that each listed function takes it.
import { setCode } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { concat, Contract, ZeroAddress, ZeroHash } from "ethers";
import hre from "hardhat";
import { deployLocally } from "../../scripts/local/deployment";
import { addressFor, times } from "../support/chain";
import { openEscrow } from "../support/escrow";

const PAYOUTS = "withdrawUnpaid pushUnpaid";

/** The guarded functions of each deployed contract. */
const GUARDED = {
  SBET: `trade tradeWith matchOrders claim batchClaimPositions claimMulti claimFor claimGraderFees sweepFees setOracle
    configureRecovery`,
  PredictionAMM: "seedLiquidity removeLiquidity redeemFor buy sell",
  PredictionMarket: `createMarket resolveMarket disputeResolution resolveDispute finalizeResolution voidMarket
    withdrawFees ${PAYOUTS}`,
  SBETPool: "joinPoolBet claimPoolWinnings batchClaimPools",
  SBETNFT: `tradeNFT claimNFT releaseOwed createBetWithNFT createBetWithTerms joinBetWithNFT joinBetAgainst cancelNFTBet
    finalizeMatchNFTsBatch`,
  NFTVault: "deposit batchDeposit withdraw batchWithdraw emergencyTransfer",
  OptionsExchange: "deposit fundInsurance withdraw trade liquidate settleExpiry settleAccount",
  SBETTreasury: `deposit batchDeposit receiveFunds withdraw batchWithdraw emergencyWithdraw sweepToken accrueFeeFor
    payoutIntegrator batchPayoutIntegrators executeMigration forwardToSuccessor fundModule`,
  TreasuryBudgets: "deposit createBudget spend reactivateBudget emergencyWithdraw",
  TreasuryFeeManager: `executeQueuedFeeOp distributeFees emergencyWithdraw ${PAYOUTS}`,
  TreasuryMultiSig: "executeProposal emergencyWithdraw",
  TreasuryNFTFees: "collectNFTFee withdrawFees distributeFees emergencyWithdraw",
  TreasuryNFTManager: "depositNFT withdrawNFT batchDepositNFTs batchWithdrawNFTs",
  TreasuryVesting: "createVesting release batchRelease revoke emergencyWithdraw",
  TreasuryYield: `depositToStrategy withdrawFromStrategy rebalance returnToTreasury harvest harvestAll removeStrategy
    emergencyWithdraw`,
  IntegratorHub: "accrue",
  DonationManager: "donate donateETH donateByCause payUnpaid donateFromWinnings",
  AuctionSettlement: "fillOrder cancelOrder depositForOrder refundOrder",
  AuctionFiller: "fill",
  BatchSettlement: "settle",
  OrderGateway: "participateOrRevert",
  Rebalancer: "performRebalance",
  SwapAndBet: "swapAndTrade swapAndBuy swapExactIn swapExactOut",
};

/** The transient slot of OpenZeppelin's `ReentrancyGuardTransient`. */
const LOCK = "0x9b779b17422d0df92223018b32b4d1fa46e071723d6817e2486d003becc55f00";

/** Makes every call to a contract find its lock taken, as a callback would. Its code and storage stay in use. */
async function holdLock(address) {
  const original = addressFor(`code of ${address}`);
  await setCode(original, await hre.ethers.provider.getCode(address));
  await setCode(
    address,
    concat([
      ...["0x60017f", LOCK, "0x5d"], // tstore(LOCK, 1)
      ...["0x365f5f375f5f365f73", original, "0x5af4"], // delegatecall(original, calldata)
      "0x3d5f5f3e3d5ffd", // revert(returndata)
    ]),
  );
}

/** Any value of an ABI type. A whole word is far enough ahead to serve as a deadline. */
function anyValue(type) {
  if (type.isArray()) return times(Math.max(type.arrayLength, 0), () => anyValue(type.arrayChildren));
  if (type.isTuple()) return type.components.map(anyValue);
  return { address: ZeroAddress, bytes: "0x", bytes32: ZeroHash, string: "", uint256: 2n ** 40n }[type.type] ?? 0;
}

async function refusesAll(contract, functions) {
  await holdLock(contract.target);
  for (const method of functions.split(/\s+/)) {
    const overloads = contract.interface.fragments.filter(({ type, name }) => type === "function" && name === method);
    expect(overloads, method).to.not.be.empty;
    for (const fragment of overloads) {
      const call = contract.getFunction(fragment)(...fragment.inputs.map(anyValue));
      await expect(call, method).to.be.revertedWithCustomError(contract, "ReentrancyGuardReentrantCall");
    }
  }
}

describe("In the middle of a guarded call", () => {
  for (const [name, functions] of Object.entries(GUARDED)) {
    it(`${name} refuses every guarded function, even to its admin`, async () => {
      const { accounts } = await deployLocally(hre);
      const { address, abi } = await hre.deployments.get(name);
      const contract = new Contract(address, abi, accounts[0]);
      // The one role that is checked before the lock, and that the admin does not start with.
      if (name === "TreasuryNFTFees") await contract.grantRole(await contract.FEE_COLLECTOR_ROLE(), accounts[0]);
      await refusesAll(contract, functions);
    });
  }

  it("FiatEscrow refuses every guarded function, even to its depositor", async () => {
    const { accounts, token6 } = await deployLocally(hre);
    const { escrow } = await openEscrow(token6, ...accounts.slice(0, 3));
    await refusesAll(escrow, "deposit withdraw initiateExchange completeExchange");
  });
});
