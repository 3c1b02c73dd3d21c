// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {Assets} from "../common/Assets.sol";
import {ExchangeSibling} from "../exchange/ExchangeSibling.sol";
import {MatchIds} from "../exchange/libraries/MatchIds.sol";
import {ISBETPool} from "./ISBETPool.sol";
import {PoolLedger} from "./PoolLedger.sol";
import {PoolMatches, Stage} from "./PoolMatches.sol";

/// @title Pool betting
/// @notice Holds the pools' stakes. `ISBETPool` documents every function.
contract SBETPool is PoolLedger, ReentrancyGuardTransient {
    uint256 private constant MAX_OUTCOMES = 64;
    uint256 private constant MAX_MATCHES = 20;
    uint256 private constant MAX_TITLE_LENGTH = 256;
    uint256 private constant MAX_LABEL_LENGTH = 128;
    uint256 private constant MIN_BET = 2;
    uint256 private constant MAX_BATCH_SIZE = 100;
    /// @dev Bounds how long an owner who vanishes can keep stakes locked.
    uint256 private constant MAX_OPEN_TIME = 730 days;

    constructor(address initialOwner, address exchangeAddress) ExchangeSibling(initialOwner, exchangeAddress) {}

    /// @inheritdoc ISBETPool
    function createMatchPool(
        address token,
        address resolver,
        bytes32[] calldata keys,
        string calldata title,
        string[] calldata labels
    ) external returns (uint256 poolId) {
        if (keys.length > MAX_MATCHES) revert TooManyOutcomes();
        if (labels.length != keys.length) revert InvalidPoolText();

        poolId = createPool(token, keys.length);
        _describe(_pools[poolId], title, labels);
        _follow(poolId, resolver, keys);
    }

    /// @inheritdoc ISBETPool
    function createTimedPool(address token, uint256 numOutcomes, uint256 closesAt) external returns (uint256 poolId) {
        _checkClosing(closesAt);

        poolId = createPool(token, numOutcomes);
        _setClosing(poolId, closesAt);
    }

    /// @inheritdoc ISBETPool
    function joinPoolBet(uint256 poolId, uint256 outcome, uint256 amount) external whenRunning nonReentrant {
        Pool storage pool = _undecided(poolId);
        if (_hasClosed(pool)) revert PoolClosed();
        if (outcome >= pool.outcomes) revert InvalidOutcome();
        if (amount < MIN_BET) revert BetTooSmall();
        _requireAllowed(pool.token);

        Bettor storage bettor = pool.bettors[msg.sender];
        bettor.total += amount;
        bettor.stakes[outcome] += amount;
        pool.total += amount;
        pool.stakes[outcome] += amount;

        emit PoolJoined(poolId, msg.sender, outcome, amount);

        // A market's owner cannot void it alone once it has a stake.
        if (pool.resolver != address(0)) EXCHANGE.markStaked(pool.matchIds[outcome]);
        Assets.pull(pool.token, msg.sender, amount);
    }

    /// @inheritdoc ISBETPool
    function closePool(uint256 poolId) external onlyOwner {
        if (_hasClosed(_ownersPool(poolId))) revert PoolClosed();
        _setClosing(poolId, block.timestamp);
    }

    /// @inheritdoc ISBETPool
    function finalizePool(uint256 poolId, uint256 winningOutcome) external onlyOwner {
        Pool storage pool = _ownersPool(poolId);
        if (block.timestamp < pool.closesAt) revert PoolStillOpen();
        if (winningOutcome >= pool.outcomes) revert InvalidOutcome();

        _decide(poolId, winningOutcome);
    }

    /// @inheritdoc ISBETPool
    function voidPool(uint256 poolId) external {
        _undecided(poolId);
        (, uint256 overdueAt) = getPoolTimes(poolId);
        if (block.timestamp < overdueAt) {
            if (msg.sender != owner()) revert PoolNotOverdue();
            _ownersPool(poolId);
        }

        _void(poolId);
    }

    /// @inheritdoc ISBETPool
    function claimPoolWinnings(uint256 poolId) external whenPaying nonReentrant {
        if (!_claim(poolId)) revert NoWinningStake();
    }

    /// @inheritdoc ISBETPool
    function batchClaimPools(uint256[] calldata poolIds) external whenPaying nonReentrant {
        if (poolIds.length > MAX_BATCH_SIZE) revert InvalidBatchSize();

        bool claimed;
        for (uint256 i; i < poolIds.length; ++i) claimed = _claim(poolIds[i]) || claimed;
        if (!claimed) revert NoWinningStake();
    }

    /// @inheritdoc ISBETPool
    function createPool(address token, uint256 numOutcomes) public whenRunning returns (uint256 poolId) {
        if (numOutcomes < 2) revert NeedAtLeastTwoOutcomes();
        if (numOutcomes > MAX_OUTCOMES) revert TooManyOutcomes();
        _requireAllowed(token);

        poolId = poolCount++;
        Pool storage pool = _pools[poolId];
        (pool.token, pool.outcomes, pool.createdAt) = (token, uint8(numOutcomes), uint40(block.timestamp));

        emit PoolCreated(poolId, token, numOutcomes);
    }

    function _claim(uint256 poolId) private returns (bool paid) {
        if (_pool(poolId).stage == Stage.Undecided) _record(poolId);
        uint256 share = getPoolUserShare(poolId, msg.sender);
        if (share == 0) return false;

        delete _pools[poolId].bettors[msg.sender].total;

        emit PoolClaimed(poolId, msg.sender, share);

        Assets.send(_pools[poolId].token, msg.sender, share);
        return true;
    }

    function _describe(Pool storage pool, string calldata title, string[] calldata labels) private {
        _checkText(title, MAX_TITLE_LENGTH);
        pool.title = title;
        for (uint256 i; i < labels.length; ++i) {
            _checkText(labels[i], MAX_LABEL_LENGTH);
            pool.labels.push(labels[i]);
        }
    }

    function _follow(uint256 poolId, address resolver, bytes32[] calldata keys) private {
        Pool storage pool = _pools[poolId];
        for (uint256 i; i < keys.length; ++i) {
            uint256 matchId = MatchIds.ofResolver(resolver, keys[i]);
            if (PoolMatches.closingOf(EXCHANGE, matchId) <= block.timestamp) revert InvalidPoolMatch(i);
            for (uint256 j; j < i; ++j) if (keys[j] == keys[i]) revert InvalidPoolMatch(i);
            pool.matchIds.push(matchId);
        }
        uint256 closesAt = PoolMatches.closing(EXCHANGE, pool.matchIds);
        _checkClosing(closesAt);

        (pool.resolver, pool.closesAt) = (resolver, uint40(closesAt));

        emit PoolMatchesSet(poolId, resolver, pool.matchIds);
    }

    /// @dev Stores what a match pool's matches have decided.
    function _record(uint256 poolId) private {
        (Stage stage, uint256 winner) = _result(_pools[poolId]);
        if (stage == Stage.Undecided) revert PoolNotFinalized();

        if (stage == Stage.Decided) _decide(poolId, winner);
        else _void(poolId);
    }

    function _decide(uint256 poolId, uint256 winner) private {
        Pool storage pool = _pools[poolId];
        (pool.stage, pool.winner) = (Stage.Decided, uint8(winner));

        emit PoolFinalized(poolId, winner);

        if (pool.stakes[winner] == 0) _void(poolId);
    }

    function _setClosing(uint256 poolId, uint256 closesAt) private {
        _pools[poolId].closesAt = uint40(closesAt);

        emit PoolClosingSet(poolId, closesAt);
    }

    function _void(uint256 poolId) private {
        _pools[poolId].stage = Stage.Void;

        emit PoolVoided(poolId);
    }

    function _undecided(uint256 poolId) private view returns (Pool storage pool) {
        pool = _pool(poolId);
        if (isPoolFinalized(poolId)) revert PoolIsFinalized();
    }

    function _ownersPool(uint256 poolId) private view returns (Pool storage pool) {
        pool = _undecided(poolId);
        if (pool.resolver != address(0)) revert PoolFollowsMatches();
    }

    function _checkClosing(uint256 closesAt) private view {
        if (closesAt <= block.timestamp || closesAt > block.timestamp + MAX_OPEN_TIME) revert InvalidClosingTime();
    }

    function _checkText(string calldata text, uint256 maxLength) private pure {
        if (bytes(text).length == 0 || bytes(text).length > maxLength) revert InvalidPoolText();
    }
}
