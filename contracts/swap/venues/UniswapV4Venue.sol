// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {Assets, ETH} from "../../common/Assets.sol";
import {Owned} from "../../common/Owned.sol";
import {IUniversalRouter} from "../interfaces/IUniversalRouter.sol";
import {VenueSwap} from "../interfaces/IVenue.sol";
import {V4Actions, V4Tier} from "./V4Actions.sol";
import {Venue} from "./Venue.sol";

/// @title Uniswap v4, through the Universal Router
/// @notice The payload is `abi.encode(address[] path, V4Tier[] tiers)`: 2 to 4 currencies, input first, and each hop's
/// tier. The zero address is a pool's own ETH, which at either end stands for the swap's WETH. A pool with a hook is
/// refused unless the owner has listed its tier.
/// @dev The Universal Router wraps and unwraps, so this contract never holds ETH.
contract UniswapV4Venue is Venue, Owned {
    uint256 private constant MAX_PATH = 4;
    uint256 private constant MAX_TIERS = 16;
    bytes1 private constant SWEEP = 0x04;
    bytes1 private constant WRAP_ETH = 0x0b;
    bytes1 private constant UNWRAP_WETH = 0x0c;
    bytes1 private constant V4_SWAP = 0x10;
    /// @dev As an amount: all that the Universal Router has.
    uint256 private constant CONTRACT_BALANCE = 1 << 255;

    address private immutable UNIVERSAL_ROUTER;
    address private immutable WETH;

    V4Tier[] private _tiers;

    event TiersSet(V4Tier[] tiers);

    /// @notice The owner has not listed this hook with the pool's fee and tick spacing.
    error HookNotAllowed(address hooks);
    /// @notice The list has more than 16.
    error TooManyTiers();

    constructor(
        address initialOwner,
        address rebalancer,
        address swapAndBet,
        address universalRouter,
        address weth
    ) Ownable(initialOwner) Venue(rebalancer, swapAndBet) {
        (UNIVERSAL_ROUTER, WETH) = (universalRouter, weth);
    }

    /// @notice Owner only. Replaces the list. A hook can change what a swap brings, but not past the swap's own limits.
    function setTiers(V4Tier[] calldata tiers) external onlyOwner {
        if (tiers.length > MAX_TIERS) revert TooManyTiers();

        delete _tiers;
        for (uint256 i; i < tiers.length; ++i) _tiers.push(tiers[i]);

        emit TiersSet(tiers);
    }

    /// @notice The tiers whose hooks are allowed. One without a hook only tells relayers to look for such pools.
    function getTiers() external view returns (V4Tier[] memory) {
        return _tiers;
    }

    function _swap(VenueSwap calldata request, bytes calldata payload) internal override {
        (address[] memory path, V4Tier[] memory tiers) = abi.decode(payload, (address[], V4Tier[]));
        if (path.length < 2 || path.length > MAX_PATH || tiers.length != path.length - 1) revert InvalidPayload();
        (address first, address last) = (path[0], path[tiers.length]);
        if (_wrapped(first) != request.tokenIn || _wrapped(last) != request.tokenOut) revert InvalidPayload();
        for (uint256 i; i < tiers.length; ++i) _requireAllowed(tiers[i]);

        _clearRouter(request, first == ETH);
        // The Universal Router pays from its own balance, and what it did not need comes back in the same call.
        Assets.send(request.tokenIn, UNIVERSAL_ROUTER, request.amountIn);
        _execute(_actions(request, path, tiers), first, last);
    }

    /// @dev What others left in the Universal Router would come back with the change. ETH goes to the user as WETH,
    /// which it cannot refuse.
    function _clearRouter(VenueSwap calldata request, bool sellsEth) private {
        bool hasEth = sellsEth && UNIVERSAL_ROUTER.balance != 0;
        if (!hasEth && IERC20(request.tokenIn).balanceOf(UNIVERSAL_ROUTER) == 0) return;

        bytes[] memory inputs = new bytes[](hasEth ? 2 : 1);
        inputs[0] = abi.encode(request.tokenIn, request.user, 0);
        if (hasEth) inputs[1] = abi.encode(request.user, CONTRACT_BALANCE);
        _run(hasEth ? bytes.concat(SWEEP, WRAP_ETH) : bytes.concat(SWEEP), inputs);
    }

    function _execute(bytes memory actions, address first, address last) private {
        bytes[] memory inputs = new bytes[](first == ETH || last == ETH ? 3 : 2);
        bytes memory wrapAll = abi.encode(address(this), CONTRACT_BALANCE);
        if (first == ETH) {
            (inputs[0], inputs[1], inputs[2]) = (abi.encode(UNIVERSAL_ROUTER, 0), actions, wrapAll);
            return _run(bytes.concat(UNWRAP_WETH, V4_SWAP, WRAP_ETH), inputs);
        }

        (inputs[0], inputs[1]) = (actions, abi.encode(first, address(this), 0));
        if (last == ETH) inputs[2] = wrapAll;
        _run(last == ETH ? bytes.concat(V4_SWAP, SWEEP, WRAP_ETH) : bytes.concat(V4_SWAP, SWEEP), inputs);
    }

    function _run(bytes memory commands, bytes[] memory inputs) private {
        IUniversalRouter(UNIVERSAL_ROUTER).execute(commands, inputs, block.timestamp);
    }

    /// @dev An exact input needs no minimum here: the router checks the whole trade.
    function _actions(
        VenueSwap calldata request,
        address[] memory path,
        V4Tier[] memory tiers
    ) private view returns (bytes memory) {
        bool isExactOut = request.amountOut != 0;
        address recipient = path[tiers.length] == ETH ? UNIVERSAL_ROUTER : address(this);
        return V4Actions.encode(path, tiers, isExactOut, isExactOut ? request.amountOut : request.amountIn, recipient);
    }

    function _requireAllowed(V4Tier memory tier) private view {
        if (tier.hooks == address(0)) return;

        for (uint256 i; i < _tiers.length; ++i) {
            V4Tier memory listed = _tiers[i];
            if (listed.hooks == tier.hooks && listed.fee == tier.fee && listed.tickSpacing == tier.tickSpacing) return;
        }
        revert HookNotAllowed(tier.hooks);
    }

    function _wrapped(address currency) private view returns (address) {
        return currency == ETH ? WETH : currency;
    }
}
