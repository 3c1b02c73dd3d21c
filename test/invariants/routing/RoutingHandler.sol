// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {min} from "../support/Arithmetic.sol";
import {Dice} from "../support/Dice.sol";
import {ETH} from "../support/Wallets.sol";
import {Betting} from "./Betting.sol";
import {IGateway, IOrders} from "./Interfaces.sol";
import {Rebalancing} from "./Rebalancing.sol";
import {Leg} from "./Routes.sol";
import {Swapping} from "./Swapping.sol";

/// @title Filling the SubContracts' orders without a router, and the checks of the whole state
contract RoutingHandler is Rebalancing, Betting, Swapping {
    /// @notice Offers to fill one token order twice.
    function fillTokenOrder(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 first = dice.below(3);
        (address tokenIn, address tokenOut) = (_tokens[first], _tokens[(first + dice.between(1, 2)) % 3]);
        Leg memory leg = _newLeg(dice, _amount(dice), _rate(dice));
        bytes32[] memory makerData = _tokenOrder(leg, tokenIn, tokenOut);

        uint256 filled;
        for (uint256 i; i < 2; ++i) {
            uint256 budget = dice.below(2 * leg.asked);
            _foreseeTokenOrder(leg, budget, leg.offered - filled);
            address user = _participate(dice, _tokenOrders, makerData, abi.encode(budget), leg.received != 0);
            _expectMove(tokenIn, user, _maker, leg.spent);
            _expectMove(tokenOut, _maker, user, leg.received);
            if (filled != 0 && leg.received != 0) _count("further fill");
            _checkFilled(leg, filled += leg.received);
        }
        _checkWallets(tokenIn);
        _checkWallets(tokenOut);
    }

    function fillBetOrder(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        address token = dice.pick(_tokens);
        (uint256 offered, uint256 budget) = (_amount(dice) + 1, _amount(dice) + 1);
        uint256 expiry = _now + dice.below(6) - 1;
        bytes32[] memory makerData = _words(abi.encode(_matchId, token, _betOrder(token, offered, expiry)));

        address user = _participate(dice, _betOrders, makerData, abi.encode(budget, 0), _now <= expiry);
        if (_now <= expiry) {
            _enterBet(token, user, user, min(offered, budget));
            _count("bet order");
        }
        _checkBets(token, user);
        _checkToken(token);
    }

    function windDown() external override {
        for (uint256 i; i < _affiliates.length; ++i) _emptyAffiliate(_affiliates[i]);
        checkInvariants();
    }

    function checkInvariants() public view override {
        _checkWallets(ETH);
        for (uint256 t; t < _tokens.length; ++t) {
            _checkToken(_tokens[t]);
            for (uint256 i; i < _users.length; ++i) _checkBets(_tokens[t], _users[i]);
        }
        for (uint256 i; i < _affiliates.length; ++i) _checkAffiliate(_affiliates[i]);
    }

    /// @dev Calls the SubContract itself or the gateway. Neither may revert.
    function _participate(
        Dice memory dice,
        address target,
        bytes32[] memory makerData,
        bytes memory takerData,
        bool fills
    ) private returns (address user) {
        user = dice.pick(_users);
        bytes memory data = abi.encodeCall(IOrders.participate, (makerData, _words(takerData)));
        if (dice.oneIn(2)) {
            data = abi.encodeCall(IGateway.participate, (target, makerData, _words(takerData)));
            target = _gateway;
        }
        (, data) = _attempt(user, target, data);
        require(abi.decode(data, (bool)) == fills, "wrong answer to a participation");
        _count(
            !fills
                ? "failed participation"
                : target == _gateway
                    ? "fill through the gateway"
                    : "direct fill"
        );
    }
}
