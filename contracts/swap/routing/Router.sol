// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {Assets, ETH} from "../../common/Assets.sol";
import {Attempt, Attempts} from "../../common/Attempts.sol";
import {Owned} from "../../common/Owned.sol";
import {IVenue, VenueSwap} from "../interfaces/IVenue.sol";
import {SwapBase} from "../SwapBase.sol";

/// @notice One venue's part in a swap. If it fails, the next order takes up what is left.
/// @param exchangeHandler A venue that the router's owner has allowed.
/// @param amount The most that it handles: of what is sold, or in a buy of what is bought.
/// @param genericPayload As that venue documents it.
struct VenueOrder {
    address exchangeHandler;
    uint256 amount;
    bytes genericPayload;
}

/// @title Swaps its caller's tokens over a list of venues
/// @dev It calls only allowed venues, pulls only from its caller, and believes only its own balances.
abstract contract Router is SwapBase, Owned, ReentrancyGuardTransient {
    /// @param lastFailure What the last order that failed reverted with.
    struct Routed {
        uint256 spent;
        uint256 received;
        bytes lastFailure;
    }

    uint256 private constant MAX_ORDERS = 5;
    uint256 private constant ORDER_GAS = 2_000_000;
    uint256 private constant ORDER_SLOTS = 12;

    mapping(address handler => bool) public isHandler;

    event HandlerSet(address indexed handler, bool allowed);

    error HandlerNotAllowed(address handler);
    /// @notice A swap has more than 5 orders, or a rebalance none or more than 10 trades.
    error InvalidBatchSize();
    error DeadlinePassed();
    /// @param lastFailure What the last order that failed reverted with, if any did.
    error FillTooSmall(uint256 filled, uint256 minimum, bytes lastFailure);
    /// @notice The venue delivered nothing.
    error NothingReceived();
    error NotSelf();

    modifier onlySelf() {
        if (msg.sender != address(this)) revert NotSelf();
        _;
    }

    modifier notAfter(uint256 deadline) {
        if (block.timestamp > deadline) revert DeadlinePassed();
        _;
    }

    constructor(
        address initialOwner,
        address proxyAddress,
        address wethAddress
    ) Ownable(initialOwner) SwapBase(proxyAddress, wethAddress) {}

    /// @notice Owner only. A venue gets tokens only from a swap that names it.
    function setHandler(address handler, bool allowed) external onlyOwner {
        if (allowed && handler.code.length == 0) revert HandlerNotAllowed(handler);

        isHandler[handler] = allowed;

        emit HandlerSet(handler, allowed);
    }

    /// @notice Only for this contract, which calls it so that one order can be undone alone.
    function runOrder(
        VenueOrder calldata order,
        VenueSwap calldata request
    ) external onlySelf returns (uint256 spent, uint256 received) {
        if (!isHandler[order.exchangeHandler]) revert HandlerNotAllowed(order.exchangeHandler);
        (uint256 inBefore, uint256 outBefore) = (Assets.held(request.tokenIn), Assets.held(request.tokenOut));

        Assets.offer(request.tokenIn, order.exchangeHandler, request.amountIn);
        IVenue(order.exchangeHandler).swap(request, order.genericPayload);
        Assets.offer(request.tokenIn, order.exchangeHandler, 0);

        // A venue could return more than it took.
        spent = Math.saturatingSub(inBefore, Assets.held(request.tokenIn));
        received = Assets.held(request.tokenOut) - outBefore;
        if (received == 0) revert NothingReceived();
    }

    /// @dev Runs the orders until `whole.amountIn` is spent, or `whole.amountOut` is bought.
    function _route(VenueOrder[] calldata orders, VenueSwap memory whole) internal returns (Routed memory routed) {
        if (orders.length > MAX_ORDERS) revert InvalidBatchSize();

        for (uint256 i; i < orders.length; ++i) {
            VenueSwap memory part = VenueSwap(whole.user, whole.tokenIn, whole.tokenOut, 0, 0);
            part.amountIn = whole.amountIn - routed.spent;
            if (whole.amountOut == 0) part.amountIn = Math.min(part.amountIn, orders[i].amount);
            else part.amountOut = Math.min(Math.saturatingSub(whole.amountOut, routed.received), orders[i].amount);
            if (part.amountIn != 0 && (whole.amountOut == 0 || part.amountOut != 0)) _tryOrder(orders[i], part, routed);
        }
    }

    /// @dev Sends the caller all that this contract has of a token. For ETH, that includes its WETH.
    function _returnAll(address asset) internal {
        if (asset == ETH) WETH.withdraw(Assets.held(address(WETH)));
        Assets.send(asset, msg.sender, Assets.held(asset));
    }

    /// @dev Takes a token from the user, and reverts unless all of it arrives.
    function _take(address token, address user, uint256 amount) internal {
        uint256 before = Assets.held(token);
        PROXY.transferFrom(token, user, address(this), amount);
        uint256 received = Assets.held(token) - before;
        if (received != amount) revert Assets.InexactTransfer(token, amount, received);
    }

    function _tryOrder(VenueOrder calldata order, VenueSwap memory part, Routed memory routed) private {
        Attempt memory attempt = Attempts.begin(ORDER_GAS, ORDER_SLOTS);
        try this.runOrder{gas: attempt.limit}(order, part) returns (uint256 spent, uint256 received) {
            routed.spent += spent;
            routed.received += received;
        } catch (bytes memory reason) {
            Attempts.requireNotStarved(attempt, reason);
            routed.lastFailure = reason;
        }
    }
}
