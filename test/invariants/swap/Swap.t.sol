// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Suite} from "../support/Suite.sol";
import {SwapHandler} from "./SwapHandler.sol";

/// @title The invariants of swaps
/// @notice Whatever the order of calls:
/// - nobody gets less than their limit or gives more than they signed (`Quoting`, `Auctioning`, `Batching`);
/// - nothing is filled twice, in a later call, in the same batch or from a callback (the same three);
/// - an auction's price lies between its floor and its start, plus any priority fee's bump (`Pricing`);
/// - no trader, solver or resolver can move the tokens of a bystander with unlimited approvals (`SwapHandler`);
/// - AuctionSettlement's ETH is its deposits plus its held refunds, and in the end all of it leaves (`Auctioning`);
/// - a solver reaches no other's executor, and once removed can withdraw but not settle (`SwapHandler`, `Batching`);
/// - BatchSettlement holds nothing and refuses ETH (`Batching`);
/// - a batch moves the Balancer balances that were signed, and their relayer keeps nothing (`Batching`);
/// - RfqSettlement and the proxy are empty after every swap (`World`).
contract SwapInvariants is Suite {
    function setUp() external {
        SwapHandler handler = new SwapHandler();
        _handler = handler;

        _action(handler.fillQuote, 14);
        _action(handler.cancelQuotes, 2);
        _action(handler.openAuction, 10);
        _action(handler.depositAgain, 3);
        _action(handler.priceAuction, 10);
        _action(handler.fillAuction, 22);
        _action(handler.cancelAuction, 3);
        _action(handler.refundAuction, 6);
        _action(handler.withdrawHeld, 3);
        _action(handler.settleBatch, 14);
        _action(handler.endOrder, 2);
        _action(handler.removeSolver, 1);
        _action(handler.sendEthToBatch, 1);
        _action(handler.stealDirectly, 3);
        _action(handler.stealAsSolver, 4);
        _action(handler.stealAsResolver, 2);

        _setFloors();
    }

    /// @dev Each is at most half of what the actions reach, which `forge test -vv` prints.
    function _setFloors() private {
        _floor("quote in ETH", 55);
        _floor("quote in tokens", 65);
        _floor("quotes cancelled", 20);
        _floor("nested quote", 13);
        _floor("price", 200);
        _floor("deposit", 75);
        _floor("first fill", 90);
        _floor("later fill", 24);
        _floor("fill from a deposit", 45);
        _floor("fill paid in ETH", 13);
        _floor("fill with fees", 55);
        _floor("nested fill", 30);
        _floor("refund paid", 13);
        _floor("refund held", 7);
        _floor("refund by anyone", 9);
        _floor("held refund withdrawn", 5);
        _floor("buy order", 120);
        _floor("sell order", 105);
        _floor("later trade", 35);
        _floor("external sale", 20);
        _floor("internal sale", 17);
        _floor("internal purchase", 33);
        _floor("batch of several", 70);
        _floor("batch order ended", 27);
        _floor("nested settlement", 8);
        _floor("withdrawal after removal", 15);
        _floor("ETH refused", 15);
        _floor("direct theft", 60);
        _floor("solver's theft", 70);
        _floor("resolver's theft", 40);
        _floor("QuoteAlreadyUsed()", 25);
        _floor("InvalidFillAmount(uint256,uint256)", 25);
        _floor("OrderClosed()", 110);
        _floor("TakingAmountTooHigh(uint256)", 16);
        _floor("OrderFilled()", 20);
        _floor("LimitPriceNotRespected()", 16);
        _floor("ERC20InsufficientAllowance(address,uint256,uint256)", 10);
        _floor("NotACaller()", 16);
        _floor("NotSettlement()", 15);
        _floor("BalancerRoleNotGranted()", 10);
        _floor("BalancerRelayerNotApproved(address)", 28);
        _floor("CannotBuyInternalETH()", 18);
    }
}
