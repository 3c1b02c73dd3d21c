// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {ExchangeHandler} from "./ExchangeHandler.sol";

/// @title The exchange's invariants
/// @notice Whatever the order of calls:
/// - each match's positions, with those claimed, sum to zero, and it pays out no more than it took in;
/// - until its result a match holds exactly the sum of its longs, and afterwards enough for every payout and
///   grader fee (`Ledger`);
/// - the exchange's balance is what its matches hold plus the protocol fees, and every other balance is as the ledger
///   says (`ExchangeHandler`);
/// - no order or group fills past its amount (`Making`), and no taker pays more than its own (`Trading`);
/// - a maker pays its signed price or less; a left order pays less than one base unit more per fill (`Filling`);
/// - a cancelled or invalid order never fills, and a valid one is skipped only for size or funds (`Filling`);
/// - nothing trades during a pause, or once a result is pending or the match has closed (`Trading`);
/// - a final price never changes (`Resolving`);
/// - in the end every match settles and everyone is paid, leaving only rounding dust (`ExchangeHandler`).
contract ExchangeInvariants is Suite {
    function setUp() external {
        ExchangeHandler handler = new ExchangeHandler();
        _handler = handler;

        _action(handler.trade, 22);
        _action(handler.tradeWith, 12);
        _action(handler.matchOrders, 12);
        _action(handler.cancel, 7);
        _action(handler.addLateRecovery, 1);
        _action(handler.resolve, 10);
        _action(handler.claim, 4);
        _action(handler.batchClaim, 3);
        _action(handler.claimMulti, 3);
        _action(handler.claimFor, 3);
        _action(handler.claimGraderFees, 5);
        _action(handler.setFee, 2);
        _action(handler.sweepFees, 2);
        _action(handler.stopOrResume, 7);
        _action(handler.setBlocked, 2);
        _action(handler.changeFunds, 4);
        _action(handler.passTime, 2);

        _setFloors();
    }

    /// @dev Each is at most half of what the actions reach, which `forge test -vv` prints.
    function _setFloors() private {
        _floor("fill", 350);
        _floor("netting", 150);
        _floor("further fill of an order", 15);
        _floor("further fill of a group", 30);
        _floor("trade for a recipient", 50);
        _floor("exact trade", 10);
        _floor("matched orders", 50);
        _floor("fee", 200);
        _floor("sweep", 30);
        _floor("skip: cancelled", 55);
        _floor("skip: invalid", 340);
        _floor("skip: too small", 100);
        _floor("skip: taker's funds", 200);
        _floor("skip: maker's funds", 190);
        _floor("result: graders", 35);
        _floor("result: feed", 10);
        _floor("result: resolver", 20);
        _floor("result: recovery", 15);
        _floor("correction", 9);
        _floor("recovery tried against a feed", 2);
        _floor("pause outlasted", 1);
        _floor("paid claim", 70);
        _floor("losing claim", 15);
        _floor("blocked account passed over", 1);
        _floor("grader paid", 8);
        _floor("EnforcedPause()", 60);
        _floor("EmergencyActive()", 30);
        _floor("MatchClosed()", 75);
        _floor("MatchIsFinalized()", 10);
        _floor("MatchAlreadyFinalized(uint256)", 7);
        _floor("OrderCancelled()", 8);
        _floor("Blocked(address)", 20);
        _floor("NotReady()", 9);
        _floor("RecoveryNotReady()", 9);
    }
}
