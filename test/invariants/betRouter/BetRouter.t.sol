// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {BetRouterHandler} from "./BetRouterHandler.sol";

/// @title The invariants of the BetRouter, and of sales by signature
/// @notice Whatever the order of calls:
/// - the router keeps no tokens, approvals or position, and spends none that were sent to it by mistake;
/// - a bet is on its own side, within its cost, payout and deadline, and its bettor pays exactly that cost;
/// - a sender gains exactly the relay fee, whether or not it advanced the stake;
/// - a signature works once, for one sender and one route;
/// - a cash-out closes exactly its size, and never reverses a position.
/// forge-config: default.invariant.runs = 5
/// forge-config: deep.invariant.runs = 100
contract BetRouterInvariants is Suite {
    function setUp() external {
        BetRouterHandler handler = new BetRouterHandler();
        _handler = handler;

        _action(handler.placeBet, 5);
        _action(handler.placeSignedBet, 7);
        _action(handler.cashOut, 4);
        _action(handler.sellSigned, 3);
        _action(handler.replay, 2);
        _action(handler.donate, 1);
        _action(handler.setFee, 1);

        // Each is at most half of what the actions reach, which `forge test -vv` prints.
        _floor("own bet", 230);
        _floor("signed bet", 475);
        _floor("split", 255);
        _floor("whole cash-out", 65);
        _floor("partial cash-out", 125);
        _floor("signed sale", 210);
        _floor("WouldOpenPosition()", 80);
        _floor("OrderOnWrongSide(uint256)", 35);
        _floor("OutcomeNotTheBet()", 45);
        _floor("PayoutTooLow(uint256,uint256)", 195);
        _floor("NotSignedByAccount()", 70);
        _floor("RelayNonceUsed()", 80);
        _floor("RelayFeeAboveProceeds()", 40);
    }
}
