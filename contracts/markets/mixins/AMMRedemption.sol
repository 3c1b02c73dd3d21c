// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Assets} from "../../common/Assets.sol";
import {IPredictionAMM} from "../interfaces/IPredictionAMM.sol";
import {Holding, Holdings} from "../libraries/Holdings.sol";
import {Pool, Pools, PoolState} from "../libraries/Pools.sol";
import {VoidRule} from "../MarketTypes.sol";
import {AMMPools} from "./AMMPools.sol";

/// @title Paying traders and the provider once a market is final
abstract contract AMMRedemption is AMMPools {
    using Holdings for Holding;
    using Pools for Pool;

    /// @inheritdoc IPredictionAMM
    function redeem(uint256 marketId) external returns (uint256 payout) {
        return redeemFor(marketId, msg.sender);
    }

    /// @inheritdoc IPredictionAMM
    function removeLiquidity(uint256 marketId) external nonReentrant returns (uint256 amount) {
        Pool storage pool = _pools[marketId];
        if (msg.sender != pool.provider) revert NotPoolProvider();
        if (pool.state < PoolState.Resolved) revert PoolNotResolved();
        amount = removableLiquidity(marketId);
        if (amount == 0) revert NothingToRemove();

        pool.held -= uint128(amount);

        emit LiquidityRemoved(marketId, msg.sender, amount);

        Assets.send(pool.token, msg.sender, amount);
    }

    /// @inheritdoc IPredictionAMM
    function redeemFor(uint256 marketId, address account) public nonReentrant returns (uint256 payout) {
        Pool storage pool = _pools[marketId];
        if (pool.state < PoolState.Resolved) revert MarketNotResolved();
        payout = redeemable(marketId, account);
        if (payout == 0) revert NoWinningShares();

        Holding storage holding = pool.holdings[account];
        if (pool.state == PoolState.Voided) {
            pool.bookPayout(holding, payout);
            if (pool.voidRule == VoidRule.Even) _burnShares(pool, holding);
        } else {
            pool.quantities[pool.winner] -= uint128(holding.shares(pool.winner));
            pool.deferred -= uint128(holding.deferred);
            pool.held -= uint128(payout);
            holding.setShares(pool.winner, 0);
            delete holding.deferred;
        }

        emit SharesRedeemed(marketId, account, payout);

        Assets.send(pool.token, account, payout);
    }

    /// @inheritdoc IPredictionAMM
    function redeemable(uint256 marketId, address account) public view returns (uint256) {
        Pool storage pool = _pools[marketId];
        Holding storage holding = pool.holdings[account];
        if (pool.state == PoolState.Voided) return _paidOnVoid(pool, holding);
        if (pool.state != PoolState.Resolved) return 0;
        return holding.shares(pool.winner) / pool.sharesPerUnit() + holding.deferred;
    }

    /// @inheritdoc IPredictionAMM
    function removableLiquidity(uint256 marketId) public view returns (uint256) {
        Pool storage pool = _pools[marketId];
        if (pool.state < PoolState.Resolved || pool.b == 0) return 0;
        if (pool.state == PoolState.Voided)
            return
                pool.held - (pool.voidRule == VoidRule.Even ? pool.evenValueDown(pool.totalShares()) : pool.refundable);
        // Rounding the winners' total down still covers their payouts, each of which rounds down.
        return pool.held - pool.deferred - (pool.quantities[pool.winner] - 1) / pool.sharesPerUnit();
    }

    function _burnShares(Pool storage pool, Holding storage holding) private {
        for (uint256 i; i < pool.outcomes; ++i) {
            uint256 shares = holding.shares(i);
            if (shares == 0) continue;
            pool.quantities[i] -= uint128(shares);
            holding.setShares(i, 0);
        }
    }

    function _paidOnVoid(Pool storage pool, Holding storage holding) private view returns (uint256) {
        if (pool.voidRule == VoidRule.Refund) return holding.refund();

        uint256 shares;
        for (uint256 i; i < pool.outcomes; ++i) shares += holding.shares(i);
        return pool.evenValueDown(shares);
    }
}
