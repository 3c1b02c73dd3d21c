// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {Assets} from "../../common/Assets.sol";
import {IPoolRegistry} from "../interfaces/IPoolRegistry.sol";
import {IPredictionAMM} from "../interfaces/IPredictionAMM.sol";
import {LMSR} from "../libraries/LMSR.sol";
import {Pool, Pools, PoolState} from "../libraries/Pools.sol";
import {VoidRule} from "../MarketTypes.sol";

/// @title A pool's life: opened, seeded, then resolved or voided
abstract contract AMMPools is IPredictionAMM, IPoolRegistry, ReentrancyGuardTransient {
    using Pools for Pool;

    address internal immutable MARKET;

    bool private _paused;
    mapping(uint256 marketId => Pool) internal _pools;

    modifier onlyMarket() {
        if (msg.sender != MARKET) revert OnlyPredictionMarket();
        _;
    }

    constructor(address market) {
        if (market == address(0)) revert ZeroAddress();
        MARKET = market;
    }

    /// @inheritdoc IPoolRegistry
    function openPool(
        uint256 marketId,
        address creator,
        address token,
        uint8 decimals,
        uint8 outcomes,
        uint40 closesAt,
        uint8 feeBps,
        uint256 seed
    ) external onlyMarket nonReentrant {
        Pool storage pool = _pools[marketId];
        (pool.token, pool.closesAt, pool.feeBps, pool.outcomes) = (token, closesAt, feeBps, outcomes);
        (pool.missingDecimals, pool.state, pool.provider) = (18 - decimals, PoolState.Unseeded, creator);

        if (seed != 0) _seed(marketId, pool, seed, _maxLiquidity(pool, seed));
    }

    /// @inheritdoc IPredictionAMM
    function seedLiquidity(uint256 marketId, uint256 amount, uint256 b) external nonReentrant {
        Pool storage pool = _pools[marketId];
        if (msg.sender != pool.provider) revert NotPoolProvider();
        if (pool.b != 0) revert PoolAlreadySeeded();
        if (!_isOpen(pool, PoolState.Unseeded)) revert PoolNotActive();

        _seed(marketId, pool, amount, b);
    }

    /// @inheritdoc IPoolRegistry
    function setVoidRule(uint256 marketId, VoidRule rule) external onlyMarket {
        _pools[marketId].voidRule = rule;
    }

    /// @inheritdoc IPoolRegistry
    function resolvePool(uint256 marketId, uint8 winner) external onlyMarket {
        (_pools[marketId].state, _pools[marketId].winner) = (PoolState.Resolved, winner);
    }

    /// @inheritdoc IPoolRegistry
    function voidPool(uint256 marketId) external onlyMarket {
        _pools[marketId].state = PoolState.Voided;
    }

    /// @inheritdoc IPoolRegistry
    function setPaused(bool isPaused) external onlyMarket {
        _paused = isPaused;
    }

    /// @inheritdoc IPoolRegistry
    function predictionMarket() external view returns (address) {
        return MARKET;
    }

    function _isOpen(Pool storage pool, PoolState state) internal view returns (bool) {
        return pool.state == state && block.timestamp < pool.closesAt && !_paused;
    }

    function _seed(uint256 marketId, Pool storage pool, uint256 amount, uint256 b) private {
        if (b == 0 || b > type(uint96).max) revert InvalidLiquidityParam();
        if (b > _maxLiquidity(pool, amount)) revert InsufficientLiquidity();

        (pool.state, pool.b, pool.held) = (PoolState.Trading, uint96(b), uint128(amount));
        pool.seed = uint128(amount);
        for (uint256 i; i < pool.outcomes; ++i) pool.quantities[i] = 1;

        emit LiquiditySeeded(marketId, pool.provider, amount, b);

        Assets.pull(pool.token, msg.sender, amount);
    }

    function _maxLiquidity(Pool storage pool, uint256 seed) private view returns (uint256) {
        return LMSR.maxLiquidityDown(SafeCast.toUint128(seed) * pool.sharesPerUnit(), pool.outcomes);
    }
}
