// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Assets, ETH} from "../../common/Assets.sol";
import {VenueSwap} from "../interfaces/IVenue.sol";
import {Router, VenueOrder} from "./Router.sol";

/// @title One swap of its caller's, with no fee
abstract contract Swapper is Router {
    /// @param tokenIn What the caller pays with: the zero address for the ETH sent, or a token through the proxy. If
    /// it is the token wanted already, or ETH for WETH, no order is run.
    /// @param minAmountOut The least that the swap must bring.
    /// @param deadline The last second in which the call succeeds.
    /// @param permit The caller's signed approval of the proxy, or nothing.
    struct Swap {
        address tokenIn;
        uint256 amountIn;
        uint256 minAmountOut;
        VenueOrder[] orders;
        uint256 deadline;
        bytes permit;
    }

    /// @param tokenOut WETH, where ETH was asked for.
    event Swapped(address indexed user, address tokenIn, address tokenOut, uint256 spent, uint256 received);

    /// @notice The recipient is the zero address, or this contract.
    error InvalidRecipient();

    /// @notice Sells `amountIn`. What no order takes comes back.
    /// @param tokenOut The zero address for ETH.
    function swapExactIn(
        Swap calldata swap,
        address tokenOut
    ) external payable nonReentrant returns (uint256 spent, uint256 received) {
        return _swapFor(swap, tokenOut, 0, msg.sender);
    }

    /// @notice Buys `minAmountOut`. It takes all of `amountIn`, and returns the change. Between ETH and WETH
    /// there is none: all of it is converted.
    /// @param tokenOut The zero address for ETH.
    function swapExactOut(
        Swap calldata swap,
        address tokenOut
    ) external payable nonReentrant returns (uint256 spent, uint256 received) {
        return _swapFor(swap, tokenOut, Math.max(swap.minAmountOut, 1), msg.sender);
    }

    /// @notice `swapExactIn`, or with `isExactOut` `swapExactOut`, but what it buys goes to `recipient`. The caller
    /// pays, and gets the change.
    function swapTo(
        Swap calldata swap,
        address tokenOut,
        bool isExactOut,
        address recipient
    ) external payable nonReentrant returns (uint256 spent, uint256 received) {
        if (recipient == address(0) || recipient == address(this)) revert InvalidRecipient();
        return _swapFor(swap, tokenOut, isExactOut ? Math.max(swap.minAmountOut, 1) : 0, recipient);
    }

    /// @dev Leaves what it bought, and the change, in this contract.
    /// @param exactOut Zero to sell all of `amountIn`.
    function _swapInto(
        Swap calldata swap,
        address token,
        uint256 exactOut
    ) internal notAfter(swap.deadline) returns (Routed memory routed) {
        address tokenIn = _collect(swap);
        routed =
            tokenIn == token
                ? Routed(swap.amountIn, swap.amountIn, "")
                : _route(swap.orders, VenueSwap(msg.sender, tokenIn, token, swap.amountIn, exactOut));
        uint256 minimum = Math.max(swap.minAmountOut, 1);
        if (routed.received < minimum) revert FillTooSmall(routed.received, minimum, routed.lastFailure);

        emit Swapped(msg.sender, swap.tokenIn, token, routed.spent, routed.received);
    }

    function _swapFor(
        Swap calldata swap,
        address tokenOut,
        uint256 exactOut,
        address recipient
    ) private returns (uint256, uint256) {
        Routed memory routed = _swapInto(swap, tokenOut == ETH ? address(WETH) : tokenOut, exactOut);

        // In this order, so that between ETH and WETH the recipient gets the form that was asked for.
        if (tokenOut == ETH) WETH.withdraw(Assets.held(address(WETH)));
        Assets.send(tokenOut, recipient, Assets.held(tokenOut));
        _returnAll(swap.tokenIn);
        return (routed.spent, routed.received);
    }

    /// @return token What this contract now holds of the caller's: WETH in place of ETH.
    function _collect(Swap calldata swap) private returns (address token) {
        token = swap.tokenIn;
        if (msg.value != (token == ETH ? swap.amountIn : 0)) revert Assets.IncorrectETHValue();
        if (token == ETH) {
            WETH.deposit{value: msg.value}();
            return address(WETH);
        }

        if (swap.permit.length != 0) PROXY.permit(token, msg.sender, swap.permit);
        _take(token, msg.sender, swap.amountIn);
    }
}
