// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {SportsHandler} from "./SportsHandler.sol";

/// @title The invariants of refundable matches and sports events
/// @notice Whatever the order of trades, closes, wash trades, fees, spreads, gifts and rulings:
/// - a line's escrow is exactly what a void would pay, and exactly what either result would (`Ledger`);
/// - a void leaves every account where it began, apart from fees, spreads and gifts (`Ledger`, `SportsHandler`);
/// - nothing fills at or after kick-off, while suspended or voided, or from an order older than a move (`Betting`);
/// - no score comes before kick-off, and at any second an event can be ruled on or settled, never both (`Ruling`);
/// - in the end every line settles as a bookmaker's would, leaving only dust (`SportsHandler`).
contract SportsInvariants is Suite {
    function setUp() external {
        SportsHandler handler = new SportsHandler();
        _handler = handler;

        _action(handler.trade, 36);
        _action(handler.wash, 6);
        _action(handler.matchOrders, 14);
        _action(handler.takeOldOrder, 4);
        _action(handler.setFee, 3);
        _action(handler.changeFunds, 8);
        _action(handler.pauseOrResume, 3);
        _action(handler.list, 1);
        _action(handler.suspend, 1);
        _action(handler.score, 4);
        _action(handler.voidEvent, 1);
        _action(handler.reschedule, 3);
        _action(handler.settle, 6);
        _action(handler.claim, 7);

        // Each is at most half of what the actions reach, which `forge test -vv` prints.
        _floor("fill", 0);
        _floor("gift", 0);
        _floor("wash trade", 0);
        _floor("spread", 0);
        _floor("fee", 0);
        _floor("profit that waits", 0);
        _floor("fill with no funds left", 0);
        _floor("old order", 0);
        _floor("suspension", 0);
        _floor("score", 0);
        _floor("void", 0);
        _floor("new date", 0);
        _floor("correction", 0);
        _floor("settled", 0);
        _floor("abandoned", 0);
        _floor("refund", 0);
        _floor("half refund", 0);
        _floor("paid with no position", 0);
        _floor("MatchClosed()", 0);
        _floor("EventNotStarted()", 0);
        _floor("RulingTooLate()", 0);
        _floor("EventNotDue()", 0);
    }
}
