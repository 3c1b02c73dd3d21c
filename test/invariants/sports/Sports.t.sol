// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {SportsHandler} from "./SportsHandler.sol";

/// @title The invariants of refundable matches and sports events
/// @notice Whatever the order of trades, closes, wash trades, fees, spreads, gifts and rulings:
/// - a line's escrow is exactly what a void would pay, and exactly what either result would (`Ledger`);
/// - a void leaves every account where it began, apart from fees and gifts (`Ledger`, `SportsHandler`);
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
        _floor("fill", 240);
        _floor("gift", 35);
        _floor("wash trade", 30);
        _floor("crossed fill", 45);
        _floor("fee", 180);
        _floor("profit that waits", 25);
        _floor("fill with no funds left", 15);
        _floor("old order", 15);
        _floor("suspension", 8);
        _floor("score", 50);
        _floor("void", 18);
        _floor("new date", 40);
        _floor("correction", 30);
        _floor("settled", 18);
        _floor("abandoned", 4);
        _floor("refund", 15);
        _floor("half refund", 3);
        _floor("MatchClosed()", 350);
        _floor("EventNotStarted()", 30);
        _floor("RulingTooLate()", 18);
        _floor("EventNotDue()", 85);
    }
}
