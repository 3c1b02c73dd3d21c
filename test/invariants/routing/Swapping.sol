// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {AuctionOrder} from "../../../contracts/swap/interfaces/IAuctionSettlement.sol";
import {VenueSwap} from "../../../contracts/swap/interfaces/IVenue.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {ETH} from "../support/Wallets.sol";
import {IFiller, IRouters, Swap} from "./Interfaces.sol";
import {Route, Routes} from "./Routes.sol";
import {ONE} from "./World.sol";

/// @title Plain swaps, and auctions filled through them
abstract contract Swapping is Routes {
    bytes32 private constant AUCTION_TYPEHASH = keccak256(
        "Order(uint256 salt,address maker,address receiver,address makerAsset,address takerAsset,"
        "uint256 makingAmount,uint256 takingAmount,uint256 makerTraits)"
    );
    uint256 private constant MULTIPLE_FILLS = 1 << 254;

    function swapExactIn(bytes32 seed) external {
        _swapPlainly(_begin(seed), false);
    }

    function swapExactOut(bytes32 seed) external {
        _swapPlainly(_begin(seed), true);
    }

    /// @notice One user fills the other's order, whose price does not move.
    function fillAuction(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (uint256 first, uint256 side) = (dice.below(3), dice.below(2));
        AuctionOrder memory order;
        (order.maker, order.makingAmount, order.makerTraits) = (_users[side], _amount(dice), MULTIPLE_FILLS);
        (order.makerAsset, order.takerAsset) = (_tokens[first], _tokens[(first + dice.between(1, 2)) % 3]);
        VenueSwap memory whole = VenueSwap(_filler, order.makerAsset, order.takerAsset, order.makingAmount, 0);
        Route memory route = _plan(dice, whole, order.makingAmount, _rate(dice));
        order.takingAmount = _minimum(dice, route);

        bool ok = _fill(_users[1 - side], order, route);
        _enter(route, ok, _filler, _filler);
        if (ok) {
            _expectMove(order.makerAsset, order.maker, _filler, order.makingAmount);
            _expectMove(order.makerAsset, _filler, _users[1 - side], order.makingAmount - route.spent);
            _expectMove(order.takerAsset, _filler, order.maker, order.takingAmount);
            _expectMove(order.takerAsset, _filler, _users[1 - side], route.received - order.takingAmount);
            _count("auction filled");
        }
        _checkRoute(route);
    }

    function _swapPlainly(Dice memory dice, bool isExactOut) private {
        Swap memory swap;
        (swap.tokenIn, swap.amountIn, swap.deadline) = (_asset(dice), _amount(dice), _now);
        (address user, address tokenOut, uint256 rate) = (dice.pick(_users), _asset(dice), _rate(dice));
        uint256 wanted = isExactOut ? 1 + (swap.amountIn * rate * dice.between(10, 90)) / (100 * ONE) : 0;
        Route memory route;
        route.whole = VenueSwap(user, _wrapped(swap.tokenIn), _wrapped(tokenOut), swap.amountIn, wanted);
        if (route.whole.tokenIn == route.whole.tokenOut) (route.spent, route.received) = (swap.amountIn, swap.amountIn);
        else route = _plan(dice, route.whole, swap.amountIn, rate);
        (swap.orders, swap.minAmountOut) = (route.orders, isExactOut ? wanted : _minimum(dice, route));

        if (_send(swap, tokenOut, route)) {
            if (swap.tokenIn == ETH) _expectWrap(user, _weth, route.spent);
            if (tokenOut == ETH) _expectWrap(_weth, user, route.received);
            _count(isExactOut ? "exact output" : "exact input");
        }
        _checkRoute(route);
    }

    function _send(Swap memory swap, address tokenOut, Route memory route) private returns (bool ok) {
        bytes memory data =
            route.whole.amountOut == 0
                ? abi.encodeCall(IRouters.swapExactIn, (swap, tokenOut))
                : abi.encodeCall(IRouters.swapExactOut, (swap, tokenOut));
        _mustRefuse(route.received < swap.minAmountOut, "FillTooSmall(uint256,uint256,bytes)");
        (ok, data) = _attempt(route.whole.user, _swapAndBet, swap.tokenIn == ETH ? swap.amountIn : 0, data);
        _enter(route, ok, route.whole.user, route.whole.user);
        if (ok) require(keccak256(data) == keccak256(abi.encode(route.spent, route.received)), "wrong swap result");
    }

    function _fill(address caller, AuctionOrder memory order, Route memory route) private returns (bool ok) {
        bytes memory extension = new bytes(24);
        order.salt = (++_serial << 160) | uint160(uint256(keccak256(extension)));
        bytes32 domain = Eip712.domain("SBET AuctionSettlement", "1", _auctions);
        bytes memory data = abi.encode(
            Eip712.sign(_keyOf[order.maker], domain, keccak256(abi.encode(AUCTION_TYPEHASH, order)))
        );
        data = abi.encodeCall(IFiller.fill, (order, extension, data, type(uint256).max, route.orders));

        _mustRefuse(route.received < order.takingAmount, "FillTooSmall(uint256,uint256,bytes)");
        (ok, data) = _attempt(caller, _filler, data);
        if (ok) Check.equal(abi.decode(data, (uint256)), route.received - order.takingAmount, "wrong surplus");
    }

    /// @dev ETH goes one way, and WETH the other.
    function _expectWrap(address from, address to, uint256 amount) private {
        _expectMove(ETH, from, to, amount);
        _expectMove(_weth, to, from, amount);
    }

    function _checkRoute(Route memory route) private view {
        _checkNonce(route.whole.user);
        _checkWallets(ETH);
        _checkToken(route.whole.tokenIn);
        _checkToken(route.whole.tokenOut);
    }

    function _asset(Dice memory dice) private view returns (address) {
        return dice.oneIn(4) ? ETH : dice.pick(_tokens);
    }

    function _wrapped(address asset) private view returns (address) {
        return asset == ETH ? _weth : asset;
    }

    /// @dev At least 1: what the route brings, half of it, or now and then a unit too much.
    function _minimum(Dice memory dice, Route memory route) private pure returns (uint256) {
        if (route.received == 0 || dice.oneIn(8)) return route.received + 1;
        return dice.oneIn(2) ? route.received : (route.received + 1) / 2;
    }
}
