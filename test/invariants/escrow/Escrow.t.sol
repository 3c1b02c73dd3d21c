// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {EscrowHandler} from "./EscrowHandler.sol";

/// @title The invariants of TokenSale and FiatEscrow
/// @notice Whatever the order of calls:
/// - the receipts for a token equal what is held of it, and a bystander's approvals are never used (`Desks`);
/// - the deposit stays for its window, and what is under exchange cannot be withdrawn or transferred (`Desks`);
/// - a request id is used once, a request is paid at most once, and deadlines hold to the second (`Requests`);
/// - the deposit under exchange equals the open requests (`EscrowHandler`);
/// - a buyer gets the ratio, rounded down, and at least its minimum (`EscrowHandler`);
/// - a locked deposit's ratio stays within ten times the one at which it was locked (`EscrowHandler`);
/// - in the end everyone is paid without a resolver, and nothing is left (`EscrowHandler`).
contract EscrowInvariants is Suite {
    function setUp() external {
        EscrowHandler handler = new EscrowHandler();
        _handler = handler;

        _action(handler.deposit, 8);
        _action(handler.moveReceipts, 18);
        _action(handler.setWindow, 18);
        _action(handler.awaitWindow, 1);
        _action(handler.buy, 12);
        _action(handler.setRatio, 4);
        _action(handler.initiate, 18);
        _action(handler.revoke, 1);
        _action(handler.refute, 7);
        _action(handler.rule, 6);
        _action(handler.cancel, 2);
        _action(handler.complete, 6);
        _action(handler.release, 4);

        _setFloors();
    }

    /// @dev Each is at most half of what the actions reach, which `forge test -vv` prints.
    function _setFloors() private {
        _floor("deposit", 140);
        _floor("withdrawal", 30);
        _floor("transfer", 35);
        _floor("locked deposit asked for", 14);
        _floor("purchase", 75);
        _floor("request", 120);
        _floor("revocation", 18);
        _floor("id offered again", 45);
        _floor("refutation", 30);
        _floor("request upheld", 7);
        _floor("request nullified", 3);
        _floor("request lapsed", 5);
        _floor("cancellation", 14);
        _floor("completion", 34);
        _floor("release", 20);
        _floor("release in receipts", 8);
        _floor("TokenSaleRatioTooHigh(uint256,uint256)", 20);
        _floor("TokenSaleBelowMinimum(uint256,uint256)", 10);
        _floor("TokenExchangeActiveExchangeWindow(uint256,uint256)", 100);
        _floor("TokenExchangeActiveRefutationWindow(uint256,uint256)", 22);
        _floor("TokenExchangeInactiveRefutationWindow(uint256,uint256)", 44);
        _floor("TokenExchangeRulingOverdue(uint256)", 2);
    }
}
