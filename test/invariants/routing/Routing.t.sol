// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {RoutingHandler} from "./RoutingHandler.sol";

/// @title The invariants of the routers, venues, SubContracts and Affiliates
/// @notice Whatever the order of calls, and whatever one venue does:
/// - the routers, venues, filler, gateway and SubContracts end every call empty, with no allowance left (`World`);
/// - a bystander with unlimited approvals loses nothing (`World`);
/// - a failed order or optional trade moves nothing, and uses up no quote or token order (`Routes`);
/// - a trade stands only at its rate and minimum fill, and a required one that fails undoes all (`Rebalancing`);
/// - a swap and its bet stand or fall together, and the user gets the position and the change (`Betting`);
/// - a plain swap pays all that it brought, and an auction's filler all above the order's price (`Swapping`);
/// - an Affiliate holds exactly its fees and unpaid sums, and all of it goes to the beneficiaries (`Affiliates`).
contract RoutingInvariants is Suite {
    function setUp() external {
        RoutingHandler handler = new RoutingHandler();
        _handler = handler;

        _action(handler.rebalance, 4);
        _action(handler.swapAndTrade, 2);
        _action(handler.swapAndBuy, 1);
        _action(handler.swapExactIn, 1);
        _action(handler.swapExactOut, 1);
        _action(handler.fillAuction, 1);
        _action(handler.fillTokenOrder, 1);
        _action(handler.fillBetOrder, 1);
        _action(handler.payOut, 4);
        _action(handler.withdrawUnpaid, 7);
        _action(handler.changeBeneficiary, 8);

        _setFloors();
    }

    /// @dev Each is at most half of what the actions reach, which `forge test -vv` prints.
    function _setFloors() private {
        _floor("sale", 110);
        _floor("buy", 65);
        _floor("optional trade undone", 75);
        _floor("quote", 150);
        _floor("token order", 160);
        _floor("buy scaled down", 50);
        _floor("rogue's fill", 45);
        _floor("order passed over", 200);
        _floor("bet with change", 60);
        _floor("bet without change", 22);
        _floor("shares bought", 39);
        _floor("exact input", 50);
        _floor("exact output", 40);
        _floor("auction filled", 60);
        _floor("bet order", 50);
        _floor("direct fill", 60);
        _floor("fill through the gateway", 60);
        _floor("further fill", 22);
        _floor("failed participation", 50);
        _floor("share paid", 32);
        _floor("share held", 21);
        _floor("protocol's arrears paid", 27);
        _floor("held share withdrawn", 17);
        _floor("FillTooSmall(uint256,uint256,bytes)", 90);
        _floor("RateTooLow(uint256,uint256)", 9);
        _floor("TooFewShares(uint256,uint256)", 7);
        _floor("TradeNotOK()", 10);
    }
}
