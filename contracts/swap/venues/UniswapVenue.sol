// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {Assets} from "../../common/Assets.sol";
import {IUniversalRouter} from "../interfaces/IUniversalRouter.sol";
import {VenueSwap} from "../interfaces/IVenue.sol";
import {Venue} from "./Venue.sol";

/// @title Uniswap v2 and v3, through the Universal Router
/// @notice The payload is `abi.encode(address[] path, uint24[] fees)`: 2 to 4 tokens, input first, with each hop's fee
/// tier for v3, or no fees for v2.
contract UniswapVenue is Venue {
    uint256 private constant MAX_PATH = 4;
    bytes1 private constant V3_SWAP_EXACT_IN = 0x00;
    bytes1 private constant V3_SWAP_EXACT_OUT = 0x01;
    bytes1 private constant SWEEP = 0x04;
    bytes1 private constant V2_SWAP_EXACT_IN = 0x08;
    bytes1 private constant V2_SWAP_EXACT_OUT = 0x09;

    IUniversalRouter private immutable UNIVERSAL_ROUTER;

    constructor(address rebalancer, address swapAndBet, address universalRouter) Venue(rebalancer, swapAndBet) {
        UNIVERSAL_ROUTER = IUniversalRouter(universalRouter);
    }

    function _swap(VenueSwap calldata request, bytes calldata payload) internal override {
        (address[] memory path, uint24[] memory fees) = abi.decode(payload, (address[], uint24[]));
        if (path.length < 2 || path.length > MAX_PATH || (fees.length != 0 && fees.length != path.length - 1))
            revert InvalidPayload();
        if (path[0] != request.tokenIn || path[path.length - 1] != request.tokenOut) revert InvalidPayload();

        bytes1 command;
        bytes[] memory inputs = new bytes[](2);
        (command, inputs[0]) = _command(request, path, fees);
        inputs[1] = abi.encode(request.tokenIn, address(this), 0);

        _clearRouter(request);
        // The Universal Router pays from its own balance, and the sweep brings back what it did not need.
        Assets.send(request.tokenIn, address(UNIVERSAL_ROUTER), request.amountIn);
        UNIVERSAL_ROUTER.execute(bytes.concat(command, SWEEP), inputs, block.timestamp);
    }

    /// @dev What others left in the Universal Router would come back with the change.
    function _clearRouter(VenueSwap calldata request) private {
        if (IERC20(request.tokenIn).balanceOf(address(UNIVERSAL_ROUTER)) == 0) return;

        bytes[] memory inputs = new bytes[](1);
        inputs[0] = abi.encode(request.tokenIn, request.user, 0);
        UNIVERSAL_ROUTER.execute(bytes.concat(SWEEP), inputs, block.timestamp);
    }

    function _command(
        VenueSwap calldata request,
        address[] memory path,
        uint24[] memory fees
    ) private view returns (bytes1 command, bytes memory input) {
        bool isExactOut = request.amountOut != 0;
        // An exact input needs no minimum here: the router checks the whole trade.
        (uint256 exact, uint256 limit) = isExactOut ? (request.amountOut, request.amountIn) : (request.amountIn, 0);
        // The last argument is each hop's least price, which routers read from 2.1.1. Earlier ones never look at it.
        if (fees.length == 0) {
            command = isExactOut ? V2_SWAP_EXACT_OUT : V2_SWAP_EXACT_IN;
            input = abi.encode(address(this), exact, limit, path, false, new uint256[](0));
        } else {
            command = isExactOut ? V3_SWAP_EXACT_OUT : V3_SWAP_EXACT_IN;
            bytes memory packed = _packPath(path, fees, isExactOut);
            input = abi.encode(address(this), exact, limit, packed, false, new uint256[](0));
        }
    }

    /// @dev An exact output is routed from its end.
    function _packPath(
        address[] memory path,
        uint24[] memory fees,
        bool reversed
    ) private pure returns (bytes memory packed) {
        packed = abi.encodePacked(path[0]);
        for (uint256 i; i < fees.length; ++i) {
            packed =
                reversed
                    ? abi.encodePacked(path[i + 1], fees[i], packed)
                    : abi.encodePacked(packed, fees[i], path[i + 1]);
        }
    }
}
