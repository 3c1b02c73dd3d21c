// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {MAX_PRICE} from "../../common/Units.sol";
import {IPredictionAMM} from "../interfaces/IPredictionAMM.sol";
import {Holding, Holdings} from "../libraries/Holdings.sol";
import {LMSR} from "../libraries/LMSR.sol";
import {Pool, Pools, PoolState} from "../libraries/Pools.sol";
import {VoidRule} from "../MarketTypes.sol";
import {AMMTrading} from "./AMMTrading.sol";

/// @title Prices, quotes and holdings
/// @dev A quote reverts if the pool could not make the trade. It does not look at anyone's shares or funds.
abstract contract AMMViews is AMMTrading {
    using Holdings for Holding;
    using Pools for Pool;

    /// @inheritdoc IPredictionAMM
    function getOutcomePrices(uint256 marketId) external view returns (uint256[] memory prices) {
        Pool storage pool = _pools[marketId];
        if (pool.b == 0) revert PoolNotActive();
        if (pool.state != PoolState.Resolved) return LMSR.prices(pool.loadQuantities(), pool.b);

        prices = new uint256[](pool.outcomes);
        prices[pool.winner] = MAX_PRICE;
    }

    /// @inheritdoc IPredictionAMM
    function getCostToBuy(uint256 marketId, uint256 outcomeIndex, uint256 shares) external view returns (uint256) {
        (uint256 cost, uint256 fee) = _quoteBuy(_trading(marketId, outcomeIndex), outcomeIndex, shares);
        return cost + fee;
    }

    /// @inheritdoc IPredictionAMM
    function getPayoutToSell(uint256 marketId, uint256 outcomeIndex, uint256 shares) external view returns (uint256) {
        (uint256 proceeds, uint256 fee) = _quoteSell(_trading(marketId, outcomeIndex), outcomeIndex, shares);
        return proceeds - fee;
    }

    /// @inheritdoc IPredictionAMM
    function getSharesForBudget(
        uint256 marketId,
        uint256 outcomeIndex,
        uint256 budget
    ) external view returns (uint256 shares) {
        Pool storage pool = _trading(marketId, outcomeIndex);
        (LMSR.Curve memory curve, uint256 quantity) = pool.curve(outcomeIndex);

        // Bisecting the price that `buy` charges takes at most 112 steps, and cannot disagree with it.
        uint256 tooMany = MAX_QUANTITY - quantity + 1;
        while (tooMany - shares > 1) {
            uint256 middle = (shares + tooMany) / 2;
            (uint256 cost, uint256 fee) = pool.priceBuy(curve, quantity, middle);
            if (cost + fee <= budget) shares = middle;
            else tooMany = middle;
        }
    }

    /// @inheritdoc IPredictionAMM
    function previewBuy(
        uint256 marketId,
        uint256 outcomeIndex,
        uint256 shares
    ) external view returns (uint256 cost, uint256 fee, uint256 priceAfter) {
        Pool storage pool = _trading(marketId, outcomeIndex);
        (cost, fee) = _quoteBuy(pool, outcomeIndex, shares);
        return (cost + fee, fee, _priceAt(pool, outcomeIndex, pool.quantities[outcomeIndex] + shares));
    }

    /// @inheritdoc IPredictionAMM
    function previewSell(
        uint256 marketId,
        uint256 outcomeIndex,
        uint256 shares,
        address seller
    ) external view returns (uint256 payout, uint256 fee, uint256 priceAfter, uint256 deferred) {
        Pool storage pool = _trading(marketId, outcomeIndex);
        (payout, fee) = _quoteSell(pool, outcomeIndex, shares);
        payout -= fee;
        priceAfter = _priceAt(pool, outcomeIndex, pool.quantities[outcomeIndex] - shares);
        deferred = Math.saturatingSub(payout, pool.payableNow(pool.holdings[seller]));
    }

    /// @inheritdoc IPredictionAMM
    function getPool(
        uint256 marketId
    )
        external
        view
        returns (
            address token,
            uint256 b,
            uint256 collateral,
            address provider,
            bool active,
            int256[] memory quantities
        )
    {
        Pool storage pool = _pools[marketId];
        collateral = pool.state == PoolState.Trading ? pool.held - pool.fees - pool.deferred : pool.held;
        quantities = new int256[](pool.outcomes);
        for (uint256 i; i < quantities.length; ++i) quantities[i] = int256(Math.saturatingSub(pool.quantities[i], 1));
        return (pool.token, pool.b, collateral, pool.provider, _isOpen(pool, PoolState.Trading), quantities);
    }

    /// @inheritdoc IPredictionAMM
    function sharesOf(uint256 marketId, uint256 outcomeIndex, address account) external view returns (uint256) {
        return _pools[marketId].holdings[account].shares(outcomeIndex);
    }

    /// @inheritdoc IPredictionAMM
    function volumeOf(uint256 marketId) external view returns (uint256) {
        return _pools[marketId].volume;
    }

    /// @inheritdoc IPredictionAMM
    function voidRuleOf(uint256 marketId) external view returns (VoidRule) {
        return _pools[marketId].voidRule;
    }

    /// @inheritdoc IPredictionAMM
    function isVoidNeutral(uint256 marketId) external view returns (bool) {
        Pool storage pool = _pools[marketId];
        return pool.voidRule == VoidRule.Even ? pool.volume == 0 : pool.held - pool.refundable == pool.seed;
    }

    function _priceAt(Pool storage pool, uint256 outcome, uint256 quantity) private view returns (uint256) {
        uint256[] memory quantities = pool.loadQuantities();
        quantities[outcome] = quantity;
        return LMSR.prices(quantities, pool.b)[outcome];
    }
}
