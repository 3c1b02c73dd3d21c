// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Arrays} from "@openzeppelin/contracts/utils/Arrays.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {ExchangeSibling} from "../exchange/ExchangeSibling.sol";
import {ISBETPool} from "./ISBETPool.sol";
import {PoolMatches, Stage} from "./PoolMatches.sol";

/// @title The pools' state, and the views of it
abstract contract PoolLedger is ISBETPool, ExchangeSibling {
    /// @dev A claim clears `total` alone, so that its cost does not depend on how many outcomes were backed.
    struct Bettor {
        uint256 total;
        mapping(uint256 outcome => uint256) stakes;
    }

    /// @param closesAt For a match pool, when it was due to close at its creation.
    struct Pool {
        address token;
        uint8 outcomes;
        Stage stage;
        uint8 winner;
        uint40 closesAt;
        uint40 createdAt;
        address resolver;
        uint256[] matchIds;
        string title;
        string[] labels;
        uint256 total;
        mapping(uint256 outcome => uint256) stakes;
        mapping(address user => Bettor) bettors;
    }

    uint256 private constant MAX_SEARCH = 1000;
    uint256 private constant RESULT_TIME = 90 days;
    /// @dev Longer than a market or a sports event can take, so that no loser can void ahead of their result.
    uint256 private constant MATCH_RESULT_TIME = 730 days;
    uint256 private constant UNTIMED_LIFE = 365 days;

    /// @inheritdoc ISBETPool
    uint256 public poolCount;
    mapping(uint256 poolId => Pool) internal _pools;

    /// @inheritdoc ISBETPool
    function poolExists(uint256 poolId) external view returns (bool) {
        return poolId < poolCount;
    }

    /// @inheritdoc ISBETPool
    function getPoolInfo(
        uint256 poolId
    ) external view returns (bool finalized, address token, uint256 totalStaked, uint256 outcome, uint256 numOutcomes) {
        Pool storage pool = _pool(poolId);
        (Stage stage, uint256 winner) = _result(pool);
        return (stage != Stage.Undecided, pool.token, pool.total, winner, pool.outcomes);
    }

    /// @inheritdoc ISBETPool
    function getPoolMatches(
        uint256 poolId
    ) external view returns (address resolver, uint256[] memory matchIds, string memory title, string[] memory labels) {
        Pool storage pool = _pool(poolId);
        return (pool.resolver, pool.matchIds, pool.title, pool.labels);
    }

    /// @inheritdoc ISBETPool
    function getPoolOutcomeStake(uint256 poolId, uint256 outcome) external view returns (uint256) {
        return _pool(poolId).stakes[outcome];
    }

    /// @inheritdoc ISBETPool
    function getPoolUserStake(uint256 poolId, address user) external view returns (uint256) {
        return _pool(poolId).bettors[user].total;
    }

    /// @inheritdoc ISBETPool
    function getPoolUserOutcomeStake(uint256 poolId, address user, uint256 outcome) external view returns (uint256) {
        Bettor storage bettor = _pool(poolId).bettors[user];
        return bettor.total == 0 ? 0 : bettor.stakes[outcome];
    }

    /// @inheritdoc ISBETPool
    function getPoolToken(uint256 poolId) external view returns (address) {
        return _pool(poolId).token;
    }

    /// @inheritdoc ISBETPool
    function getPoolTotalStaked(uint256 poolId) external view returns (uint256) {
        return _pool(poolId).total;
    }

    /// @inheritdoc ISBETPool
    function getPoolNumOutcomes(uint256 poolId) external view returns (uint256) {
        return _pool(poolId).outcomes;
    }

    /// @inheritdoc ISBETPool
    function getPoolWinningOutcome(uint256 poolId) external view returns (uint256) {
        (Stage stage, uint256 winner) = _result(_pool(poolId));
        if (stage == Stage.Undecided) revert PoolNotFinalized();
        return winner;
    }

    /// @inheritdoc ISBETPool
    function isPoolVoided(uint256 poolId) external view returns (bool) {
        (Stage stage, ) = _result(_pool(poolId));
        return stage == Stage.Void;
    }

    /// @inheritdoc ISBETPool
    function getUserActivePools(address user, uint256 startId, uint256 endId) external view returns (uint256[] memory) {
        if (startId > endId) revert InvalidPoolId();
        if (endId > poolCount) revert EndExceedsPoolCount();
        if (endId - startId > MAX_SEARCH) revert InvalidBatchSize();

        uint256[] memory ids = new uint256[](endId - startId);
        uint256 count;
        for (uint256 id = startId; id < endId; ++id) {
            if (_pools[id].bettors[user].total == 0) continue;
            if (!isPoolFinalized(id) || getPoolUserShare(id, user) != 0) ids[count++] = id;
        }
        return Arrays.slice(ids, 0, count);
    }

    /// @inheritdoc ISBETPool
    function isPoolFinalized(uint256 poolId) public view returns (bool) {
        (Stage stage, ) = _result(_pool(poolId));
        return stage != Stage.Undecided;
    }

    /// @inheritdoc ISBETPool
    function getPoolTimes(uint256 poolId) public view returns (uint256 closesAt, uint256 overdueAt) {
        Pool storage pool = _pool(poolId);
        closesAt = pool.closesAt;
        if (pool.resolver != address(0))
            return (PoolMatches.closing(EXCHANGE, pool.matchIds), closesAt + MATCH_RESULT_TIME);
        overdueAt = closesAt == 0 ? pool.createdAt + UNTIMED_LIFE : closesAt + RESULT_TIME;
    }

    /// @inheritdoc ISBETPool
    function getPoolUserShare(uint256 poolId, address user) public view returns (uint256) {
        Pool storage pool = _pool(poolId);
        Bettor storage bettor = pool.bettors[user];
        if (bettor.total == 0) return 0;
        (Stage stage, uint256 winner) = _result(pool);
        if (stage != Stage.Decided) return stage == Stage.Void ? bettor.total : 0;

        // Rounding down keeps the sum of all shares within the pool.
        return Math.mulDiv(bettor.stakes[winner], pool.total, pool.stakes[winner]);
    }

    /// @dev What is recorded, or else what the pool's matches say. A winner that nobody backed voids the pool.
    function _result(Pool storage pool) internal view returns (Stage stage, uint256 winner) {
        if (pool.stage != Stage.Undecided || pool.resolver == address(0)) return (pool.stage, pool.winner);

        (stage, winner) = PoolMatches.result(EXCHANGE, pool.matchIds);
        if (stage == Stage.Decided && pool.stakes[winner] == 0) stage = Stage.Void;
    }

    function _hasClosed(Pool storage pool) internal view returns (bool) {
        if (pool.resolver != address(0)) return block.timestamp >= PoolMatches.closing(EXCHANGE, pool.matchIds);
        return block.timestamp >= (pool.closesAt == 0 ? pool.createdAt + UNTIMED_LIFE : pool.closesAt);
    }

    function _pool(uint256 poolId) internal view returns (Pool storage pool) {
        pool = _pools[poolId];
        if (pool.outcomes == 0) revert PoolDoesNotExist();
    }
}
