// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {CrossChainHandler} from "./CrossChainHandler.sol";

/// @title The invariants of trades across chains
/// @notice Two contracts on one chain are each other's peers, so each is a source and a destination. Whatever the
/// order of calls, and however late or often a message comes:
/// - each contract holds exactly its open escrows, their fees, and the payouts that wait;
/// - a maker gets an escrow only if the trader was paid, and a trader who was paid gets it only after the silence;
/// - no trade is reported both ways, and no escrow is paid twice;
/// - in the end every escrow can be paid out, and both contracts are empty.
contract CrossChainInvariants is Suite {
    function setUp() external {
        CrossChainHandler handler = new CrossChainHandler();
        _handler = handler;

        _action(handler.trade, 20);
        _action(handler.fill, 20);
        _action(handler.report, 18);
        _action(handler.deliver, 22);
        _action(handler.reclaim, 8);
        _action(handler.passTime, 8);
        _action(handler.setBlocked, 2);
        _action(handler.withdrawUnpaid, 2);

        // Each is at most half of what the actions reach, which `forge test -vv` prints.
        _floor("trade", 340);
        _floor("fill", 100);
        _floor("fill at the deadline", 6);
        _floor("unfilled", 110);
        _floor("repeated report", 60);
        _floor("released", 50);
        _floor("refunded", 50);
        _floor("reclaimed", 20);
        _floor("reclaimed after a fill", 9);
        _floor("held", 4);
        _floor("FillDeadlinePassed()", 200);
        _floor("TooEarlyToReport(uint256)", 180);
        _floor("TooEarlyToReclaim(uint256)", 60);
        _floor("NoEscrow(uint8)", 120);
        _floor("WrongTrade()", 14);
    }
}
