// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {TreasuryHandler} from "./TreasuryHandler.sol";

/// @title The invariants of the treasury, its modules and its partners
/// @notice Whatever the order of calls:
/// - each contract's balance covers what it owes, and nothing is created or lost (`Ledger`);
/// - no withdrawal exceeds what is free or the day's limits, and a migration leaves the debts covered (`Funds`);
/// - an integrator is owed its share of each fee, less what it has been paid (`Integrators`);
/// - vested amounts never fall (`Vesting`), and allocations stay within their budgets (`Budgets`);
/// - what went into vaults, plus yield, is what came out, plus losses and principal (`Yield`);
/// - in the end every integrator, beneficiary and held payee is paid in full (`TreasuryHandler`).
contract TreasuryInvariants is Suite {
    function setUp() external {
        TreasuryHandler handler = new TreasuryHandler();
        _handler = handler;

        _action(handler.payIn, 20);
        _action(handler.withdraw, 5);
        _action(handler.batchWithdraw, 5);
        _action(handler.fundModule, 16);
        _action(handler.emergencyWithdraw, 4);
        _action(handler.sweep, 1);
        _action(handler.setLimit, 5);
        _action(handler.migrate, 1);
        _action(handler.accrue, 14);
        _action(handler.payIntegrator, 9);
        _action(handler.setTerms, 4);
        _action(handler.createVesting, 6);
        _action(handler.tendVesting, 14);
        _action(handler.createBudget, 5);
        _action(handler.tendBudget, 16);
        _action(handler.moveVault, 7);
        _action(handler.tendYield, 16);
        _action(handler.tendFees, 8);
        _action(handler.tendMultiSig, 7);
        _action(handler.tendNFTFees, 8);
        _action(handler.donate, 6);
        _action(handler.withdrawUnpaid, 5);
        _action(handler.setRefusing, 3);
        _action(handler.lockOrPause, 6);
        _action(handler.passTime, 6);

        _setFloors();
    }

    /// @dev Each is at most half of what the actions reach, which `forge test -vv` prints.
    function _setFloors() private {
        _floor("fee", 120);
        _floor("payout in full", 20);
        _floor("payout carried forward", 7);
        _floor("payout by a former treasury", 7);
        _floor("overdue payout", 4);
        _floor("withdrawal", 25);
        _floor("batch withdrawal", 25);
        _floor("emergency withdrawal", 30);
        _floor("module funded", 75);
        _floor("migration", 9);
        _floor("returned to the treasury", 55);
        _floor("schedule", 40);
        _floor("release", 19);
        _floor("release after revoking", 2);
        _floor("release through a pause", 2);
        _floor("revocation", 10);
        _floor("extension", 4);
        _floor("budget", 25);
        _floor("allocation", 25);
        _floor("spending", 15);
        _floor("reactivation", 8);
        _floor("investment", 20);
        _floor("rebalancing", 15);
        _floor("exit from a vault", 45);
        _floor("yield harvested", 5);
        _floor("loss recognized", 4);
        _floor("fees shared", 10);
        _floor("transfer by vote", 15);
        _floor("NFT fees withdrawn", 9);
        _floor("NFT fees shared", 10);
        _floor("donation to one", 10);
        _floor("donation to a cause", 20);
        _floor("payment held", 70);
        _floor("unpaid sum withdrawn", 10);
        _floor("InsufficientFunds(address,uint256,uint256)", 45);
        _floor("DailyLimitExceeded(uint256,uint256)", 30);
        _floor("InsufficientVestingBalance(address,uint256,uint256)", 35);
        _floor("InsufficientBudgetBalance(address,uint256,uint256)", 35);
        _floor("AllocationExceedsBudget()", 13);
        _floor("InsufficientBalance()", 85);
        _floor("ContractPaused()", 90);
        _floor("ContractIsLocked()", 16);
    }
}
