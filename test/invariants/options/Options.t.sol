// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {OptionsHandler} from "./OptionsHandler.sol";

/// @title The invariants of options
/// @notice Whatever the order of calls, the premiums, and price jumps of up to 80%:
/// - the positions in each instrument sum to zero;
/// - the tokens cover all cash, and in the end everyone withdraws all of theirs;
/// - a healthy account cannot be liquidated, and a liquidation takes no more than restores the account;
/// - two accounts take nothing from others while prices stand still, and a failing one gives nothing away;
/// - the order of withdrawals changes nobody's share of a loss at an expiry.
contract OptionsInvariants is Suite {
    function setUp() external {
        OptionsHandler handler = new OptionsHandler();
        _handler = handler;

        _action(handler.deposit, 9);
        _action(handler.insure, 2);
        _action(handler.withdraw, 14);
        _action(handler.trade, 36);
        _action(handler.liquidate, 11);
        _action(handler.movePrice, 8);
        _action(handler.passTime, 10);
        _action(handler.settle, 10);

        // Each is at most half of what the actions reach, which `forge test -vv` prints.
        _floor("trade", 200);
        _floor("collusive trade", 70);
        _floor("trade that lowers risk", 15);
        _floor("trade while liquidatable", 11);
        _floor("withdrawal", 110);
        _floor("liquidation", 19);
        _floor("restored", 6);
        _floor("expiry", 70);
        _floor("debt repaid", 6);
        _floor("loss shared by a liquidation", 4);
        _floor("loss insured at an expiry", 2);
        _floor("loss shared at an expiry", 2);
        _floor("run ahead of a loss", 5);
        _floor("NotLiquidatable(address)", 180);
        _floor("WithdrawalsHeld(uint8,uint256)", 110);
    }
}
