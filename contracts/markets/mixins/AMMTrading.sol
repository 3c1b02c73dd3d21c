// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Assets} from "../../common/Assets.sol";
import {IPredictionAMM} from "../interfaces/IPredictionAMM.sol";
import {Holding, Holdings} from "../libraries/Holdings.sol";
import {LMSR} from "../libraries/LMSR.sol";
import {Pool, Pools, PoolState} from "../libraries/Pools.sol";
import {AMMPools} from "./AMMPools.sol";

/// @title Buying and selling shares
/// @dev Every trade rounds towards the pool, so its collateral is at least C(q), which exceeds every quantity.
abstract contract AMMTrading is AMMPools {
    using Holdings for Holding;
    using Pools for Pool;

    uint256 internal constant MAX_QUANTITY = 2 ** 112;

    /// @inheritdoc IPredictionAMM
    function buy(
        uint256 marketId,
        uint256 outcomeIndex,
        uint256 shares,
        uint256 maxCost
    ) external returns (uint256 cost) {
        return _buy(marketId, outcomeIndex, shares, maxCost, msg.sender);
    }

    /// @inheritdoc IPredictionAMM
    function buyFor(
        uint256 marketId,
        uint256 outcomeIndex,
        uint256 shares,
        uint256 maxCost,
        address recipient
    ) external returns (uint256 cost) {
        if (recipient == address(0) || recipient == address(this)) revert InvalidRecipient();
        return _buy(marketId, outcomeIndex, shares, maxCost, recipient);
    }

    /// @inheritdoc IPredictionAMM
    function sell(
        uint256 marketId,
        uint256 outcomeIndex,
        uint256 shares,
        uint256 minPayout
    ) external returns (uint256 paid) {
        (paid, ) = _sell(marketId, outcomeIndex, shares);
        if (paid < minPayout) revert PayoutBelowMinPayout();
    }

    /// @inheritdoc IPredictionAMM
    function sellDeferring(
        uint256 marketId,
        uint256 outcomeIndex,
        uint256 shares,
        uint256 minPayout,
        uint256 maxDeferred
    ) external returns (uint256 paid) {
        uint256 payout;
        (paid, payout) = _sell(marketId, outcomeIndex, shares);
        _requireSaleWithin(paid, payout, minPayout, maxDeferred);
    }

    /// @dev Takes the seller's shares. The caller then sends out `paid`.
    function _bookSale(
        uint256 marketId,
        uint256 outcome,
        uint256 shares,
        address seller
    ) internal returns (uint256 paid, uint256 payout) {
        Pool storage pool = _trading(marketId, outcome);
        Holding storage holding = pool.holdings[seller];
        uint256 owned = holding.shares(outcome);
        if (shares > owned) revert InsufficientShares();
        (uint256 proceeds, uint256 fee) = _quoteSell(pool, outcome, shares);
        payout = proceeds - fee;
        paid = Math.min(payout, pool.payableNow(holding));

        holding.setShares(outcome, owned - shares);
        pool.quantities[outcome] -= uint128(shares);
        pool.bookTrade(proceeds, fee);
        pool.bookPayout(holding, paid);

        emit SharesSold(marketId, outcome, seller, shares, payout);
        if (paid < payout) _defer(marketId, pool, seller, payout - paid);
    }

    /// @dev The pool, if the outcome can be traded now.
    function _trading(uint256 marketId, uint256 outcome) internal view returns (Pool storage pool) {
        pool = _pools[marketId];
        if (!_isOpen(pool, PoolState.Trading)) revert PoolNotActive();
        if (outcome >= pool.outcomes) revert InvalidOutcomeIndex();
    }

    /// @return cost Before the fee.
    function _quoteBuy(
        Pool storage pool,
        uint256 outcome,
        uint256 shares
    ) internal view returns (uint256 cost, uint256 fee) {
        (LMSR.Curve memory curve, uint256 quantity) = pool.curve(outcome);
        if (shares == 0 || shares > MAX_QUANTITY - quantity) revert InvalidShares();
        return pool.priceBuy(curve, quantity, shares);
    }

    /// @return proceeds Before the fee.
    function _quoteSell(
        Pool storage pool,
        uint256 outcome,
        uint256 shares
    ) internal view returns (uint256 proceeds, uint256 fee) {
        (LMSR.Curve memory curve, uint256 quantity) = pool.curve(outcome);
        if (shares == 0) revert InvalidShares();
        if (shares >= quantity) revert InsufficientShares();
        return pool.priceSell(curve, quantity, shares);
    }

    function _requireSaleWithin(uint256 paid, uint256 payout, uint256 minPayout, uint256 maxDeferred) internal pure {
        if (payout < minPayout) revert PayoutBelowMinPayout();
        if (payout - paid > maxDeferred) revert TooMuchDeferred();
    }

    function _buy(
        uint256 marketId,
        uint256 outcome,
        uint256 shares,
        uint256 maxCost,
        address recipient
    ) private nonReentrant returns (uint256 total) {
        Pool storage pool = _trading(marketId, outcome);
        (uint256 cost, uint256 fee) = _quoteBuy(pool, outcome, shares);
        total = cost + fee;
        if (total > maxCost) revert CostExceedsMaxCost();

        Holding storage holding = pool.holdings[recipient];
        holding.setShares(outcome, holding.shares(outcome) + shares);
        pool.quantities[outcome] += uint128(shares);
        pool.bookTrade(cost, fee);
        pool.bookPayment(holding, total);

        emit SharesBought(marketId, outcome, recipient, shares, total);

        Assets.pull(pool.token, msg.sender, total);
    }

    function _sell(
        uint256 marketId,
        uint256 outcome,
        uint256 shares
    ) private nonReentrant returns (uint256 paid, uint256 payout) {
        (paid, payout) = _bookSale(marketId, outcome, shares, msg.sender);

        Assets.send(_pools[marketId].token, msg.sender, paid);
    }

    function _defer(uint256 marketId, Pool storage pool, address seller, uint256 amount) private {
        pool.holdings[seller].deferred += amount;
        pool.deferred += uint128(amount);

        emit ProfitDeferred(marketId, seller, amount);
    }
}
