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
        _floor("trade", 1);
        _floor("fill", 1);
        _floor("fill at the deadline", 1);
        _floor("unfilled", 1);
        _floor("repeated report", 1);
        _floor("released", 1);
        _floor("refunded", 1);
        _floor("reclaimed", 1);
        _floor("reclaimed after a fill", 1);
        _floor("held", 1);
        _floor("FillDeadlinePassed()", 1);
        _floor("TooEarlyToReport(uint256)", 1);
        _floor("TooEarlyToReclaim(uint256)", 1);
        _floor("NoEscrow(uint8)", 1);
        _floor("WrongTrade()", 1);
    }
}
