// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {MarketsHandler} from "./MarketsHandler.sol";

/// @title The invariants of prediction markets
/// @notice Whatever the order of calls:
/// - a pool can pay whichever outcome wins, or either kind of void, so its provider loses at most the seed (`Ledger`);
/// - no market spends another's collateral, and one with no shares outstanding holds at least its seed (`Ledger`);
/// - prices sum to `MAX_PRICE`, and each outcome's match is final, at the right price, when the market is (`Ledger`);
/// - no round trip makes a profit, and a refund is what was paid in less what was taken out (`Trading`);
/// - deadlines hold to the second, and those of a dispute stand still while a pause holds (`Resolving`);
/// - the owner voids alone only a market with no answer, where that moves nobody's money (`Resolving`);
/// - PredictionMarket holds exactly the bonds, grader fees, own fees and unpaid sums that it owes (`MarketsHandler`);
/// - in the end everyone is paid, leaving at most one base unit for each winner (`MarketsHandler`).
contract MarketsInvariants is Suite {
    function setUp() external {
        MarketsHandler handler = new MarketsHandler();
        _handler = handler;

        _action(handler.create, 13);
        _action(handler.seedLater, 5);
        _action(handler.buy, 44);
        _action(handler.sell, 20);
        _action(handler.roundTrip, 6);
        _action(handler.passProfit, 8);
        _action(handler.sellOut, 4);
        _action(handler.resolve, 8);
        _action(handler.disputeOrFinalize, 12);
        _action(handler.giveVerdict, 5);
        _action(handler.refer, 2);
        _action(handler.voidMarket, 5);
        _action(handler.redeem, 8);
        _action(handler.removeLiquidity, 5);
        _action(handler.withdraw, 2);
        _action(handler.pauseOrResume, 6);
        _action(handler.setBlocked, 2);
        _action(handler.passTime, 2);

        _setFloors();
    }

    /// @dev Each is at most half of what the actions reach, which `forge test -vv` prints.
    function _setFloors() private {
        _floor("market of 20 outcomes", 15);
        _floor("smaller market", 75);
        _floor("late seed", 7);
        _floor("purchase", 445);
        _floor("purchase for another", 45);
        _floor("sale", 260);
        _floor("trade below one base unit", 105);
        _floor("trade above 1,000 b", 265);
        _floor("round trip", 40);
        _floor("sell-out", 5);
        _floor("deferred profit", 17);
        _floor("deferred profit paid", 3);
        _floor("deferred profit lost", 5);
        _floor("undisputed result", 15);
        _floor("dispute", 15);
        _floor("verdict: upheld", 3);
        _floor("verdict: overturned", 7);
        _floor("void: owner", 2);
        _floor("void: expired", 11);
        _floor("void: no verdict", 3);
        _floor("winnings", 12);
        _floor("refund", 20);
        _floor("even payout", 5);
        _floor("referral", 13);
        _floor("answer after a referral", 8);
        _floor("verdict: referred", 4);
        _floor("void: council", 7);
        _floor("pause outlasted", 15);
        _floor("VoidNeedsCouncil()", 2);
        _floor("provider's loss", 4);
        _floor("provider's gain", 20);
        _floor("bond held", 2);
        _floor("grader fee held", 2);
        _floor("unpaid sum withdrawn", 4);
        _floor("fees withdrawn", 10);
        _floor("PayoutBelowMinPayout()", 5);
        _floor("PoolNotActive()", 300);
        _floor("EnforcedPause()", 35);
        _floor("Blocked(address)", 45);
        _floor("DisputeWindowPassed()", 30);
        _floor("MarketNotExpired()", 7);
    }
}
