// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ISBETPool} from "../../../contracts/pools/ISBETPool.sol";
import {min} from "../support/Arithmetic.sol";
import {Artifacts} from "../support/Artifacts.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Sibling} from "../support/Sibling.sol";

/// @title Random use of SBETPool, beside a model of each pool
/// @dev The handler is the resolver of every match.
contract PoolsHandler is Sibling {
    /// @notice How a match pool's matches end. All but the first void it.
    enum Ending {
        OneWinner,
        TwoWinners,
        Split,
        PartRefund
    }

    /// @param settled How many of a match pool's matches are final.
    struct Pool {
        address token;
        bool over;
        bool void;
        bool followsMatches;
        Ending ending;
        uint256 settled;
        uint256 outcomes;
        uint256 winner;
        uint256 closesAt;
        uint256 overdueAt;
        uint256 taken;
        uint256 paid;
        uint256 payees;
        mapping(uint256 outcome => uint256) backing;
        mapping(address user => uint256) staked;
        mapping(address user => mapping(uint256 outcome => uint256)) stakes;
        mapping(address user => bool) claimed;
    }

    ISBETPool private _product;
    Pool[] private _pools;

    constructor() {
        _product = ISBETPool(_watch(Artifacts.deploy("pools/SBETPool.sol", "SBETPool", abi.encode(this, _sbet))));
        _approveTokens(address(_product));
        _sbet.setHoldsStakes(address(_product), true);
        for (uint256 i; i < _tokens.length; ++i) _create(_actors[i], _tokens[i], 2, 0);
    }

    function create(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 closesAt = dice.oneIn(2) ? 0 : _now + dice.between(1, 30 days);
        _create(dice.pick(_actors), dice.pick(_tokens), dice.oneIn(8) ? 64 : dice.between(2, 3), closesAt);
    }

    function createMatchPool(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (_paused) return;

        Pool storage pool = _pools.push();
        (pool.token, pool.outcomes, pool.followsMatches) = (dice.pick(_tokens), dice.between(2, 3), true);
        (pool.winner, pool.closesAt) = (dice.below(pool.outcomes), type(uint256).max);
        if (dice.oneIn(3)) pool.ending = Ending(dice.between(1, 3));

        (bytes32[] memory keys, string[] memory labels) = (new bytes32[](pool.outcomes), new string[](pool.outcomes));
        for (uint256 i; i < keys.length; ++i) {
            uint256 closesAt = _now + dice.between(1, 60 days);
            (keys[i], labels[i]) = (_key(_pools.length - 1, i), "This");
            _sbet.openRefundable(keys[i], closesAt);
            pool.closesAt = min(pool.closesAt, closesAt);
        }
        pool.overdueAt = pool.closesAt + 730 days;
        bytes memory data = abi.encodeCall(
            _product.createMatchPool,
            (pool.token, address(this), keys, "Which?", labels)
        );
        _call(dice.pick(_actors), data, "match pool");
    }

    function join(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (uint256 id, Pool storage pool) = _pick(dice, false);
        (address user, uint256 outcome) = (dice.pick(_actors), _pickOutcome(dice, pool));
        uint256 amount = dice.between(1, [uint256(9), 1e9, 1e21, 1e45, 1e45][dice.below(5)]);

        _refuseIfPaused();
        _refuseIfBlocked(pool.token, user);
        _mustRefuse(pool.over, "PoolIsFinalized()");
        _mustRefuse(_hasClosed(pool), "PoolClosed()");
        _mustRefuse(outcome == pool.outcomes, "InvalidOutcome()");
        _mustRefuse(amount < 2, "BetTooSmall()");
        if (!_call(user, abi.encodeCall(_product.joinPoolBet, (id, outcome, amount)), "bet")) return;

        pool.taken += amount;
        pool.backing[outcome] += amount;
        pool.staked[user] += amount;
        pool.stakes[user][outcome] += amount;
        _expectMove(pool.token, user, address(_product), amount);
    }

    function close(bytes32 seed) external {
        (uint256 id, Pool storage pool) = _pick(_begin(seed), false);
        _mustRefuse(pool.over, "PoolIsFinalized()");
        _mustRefuse(_hasClosed(pool), "PoolClosed()");
        _mustRefuse(pool.followsMatches, "PoolFollowsMatches()");
        if (_call(address(this), abi.encodeCall(_product.closePool, (id)), "closed"))
            (pool.closesAt, pool.overdueAt) = (_now, _now + 90 days);
    }

    function finalize(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (uint256 id, Pool storage pool) = _pick(dice, false);
        if (dice.oneIn(2)) _waitUntil(pool.closesAt);
        _finalize(id, _pickOutcome(dice, pool));
        if (pool.followsMatches) _settleMatches(id, dice.oneIn(4) ? 1 : pool.outcomes);
    }

    function voidPool(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (uint256 id, Pool storage pool) = _pick(dice, false);
        bool byOwner = dice.oneIn(3);
        if (!byOwner) _waitUntil(pool.overdueAt - dice.below(2));

        _mustRefuse(pool.over, "PoolIsFinalized()");
        _mustRefuse(!byOwner && _now < pool.overdueAt, "PoolNotOverdue()");
        _mustRefuse(byOwner && pool.followsMatches && _now < pool.overdueAt, "PoolFollowsMatches()");
        bytes memory data = abi.encodeCall(_product.voidPool, (id));
        if (_call(byOwner ? address(this) : dice.pick(_actors), data, byOwner ? "void: owner" : "void: overdue"))
            pool.over = pool.void = true;
    }

    /// @notice Claims from one pool, or from a batch that may name a pool twice.
    function claim(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256[] memory ids = new uint256[](dice.oneIn(2) ? 1 : dice.between(2, 4));
        for (uint256 i; i < ids.length; ++i) (ids[i], ) = _pick(dice, true);
        _claim(dice.pick(_actors), ids);
    }

    /// @notice Goes to a pool's last open second, or its first closed one.
    function passTime(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        (, Pool storage pool) = _pick(dice, false);
        _waitUntil(pool.closesAt == 0 ? _now + 1 days : pool.closesAt - dice.below(2));
    }

    function windDown() external override {
        _setPaused(false);
        _block(address(0));
        _waitUntil(_now + 30 days);
        uint256[] memory ids = new uint256[](1);
        for (uint256 id; id < _pools.length; ++id) {
            Pool storage pool = _pools[ids[0] = id];
            if (pool.followsMatches) _settleMatches(id, pool.outcomes);
            else if (!pool.over) _finalize(id, 0);
            for (uint256 i; i < _actors.length; ++i) _claim(_actors[i], ids);
            Check.atMost(pool.taken - pool.paid, pool.void ? 0 : pool.payees, "too much is left in a pool");
        }
        checkInvariants();
    }

    function checkInvariants() public view override {
        for (uint256 t; t < _tokens.length; ++t) {
            uint256 held;
            for (uint256 id; id < _pools.length; ++id) {
                if (_pools[id].token == _tokens[t]) held += _checkPool(id);
            }
            Check.equal(_balance(_tokens[t], address(_product)), held, "the balance is not what the pools hold");
            _checkWallets(_tokens[t]);
        }
    }

    function _create(address user, address token, uint256 outcomes, uint256 closesAt) private {
        bytes memory data =
            closesAt == 0
                ? abi.encodeCall(_product.createPool, (token, outcomes))
                : abi.encodeCall(_product.createTimedPool, (token, outcomes, closesAt));
        _refuseIfPaused();
        if (!_call(user, data, "pool")) return;

        Pool storage pool = _pools.push();
        (pool.token, pool.outcomes, pool.closesAt) = (token, outcomes, closesAt);
        pool.overdueAt = closesAt == 0 ? _now + 365 days : closesAt + 90 days;
    }

    function _finalize(uint256 id, uint256 winner) private {
        Pool storage pool = _pools[id];
        bool void = pool.backing[winner] == 0;
        _mustRefuse(pool.over, "PoolIsFinalized()");
        _mustRefuse(_now < pool.closesAt, "PoolStillOpen()");
        _mustRefuse(pool.followsMatches, "PoolFollowsMatches()");
        _mustRefuse(winner == pool.outcomes, "InvalidOutcome()");
        if (
            _call(
                address(this),
                abi.encodeCall(_product.finalizePool, (id, winner)),
                void ? "void: no winner" : "decided"
            )
        ) (pool.over, pool.void, pool.winner) = (true, void, winner);
    }

    /// @dev The first result closes the pool, and the last decides it.
    function _settleMatches(uint256 id, uint256 most) private {
        Pool storage pool = _pools[id];
        for (uint256 end = min(pool.settled + most, pool.outcomes); pool.settled < end; ++pool.settled) {
            bool wins = pool.settled == pool.winner;
            uint32 price = wins || pool.ending == Ending.TwoWinners ? 1e9 : 0;
            if (!wins && pool.ending == Ending.Split) price = 1;
            _sbet.finalizeWithRefund(_key(id, pool.settled), price, wins && pool.ending == Ending.PartRefund ? 1 : 0);
        }
        pool.closesAt = min(pool.closesAt, _now);
        if (pool.over || pool.settled < pool.outcomes) return;

        (pool.over, pool.void) = (true, pool.ending != Ending.OneWinner || pool.backing[pool.winner] == 0);
        _count(pool.void ? "void: by matches" : "decided by matches");
    }

    function _claim(address user, uint256[] memory ids) private {
        bool due;
        _refuseIfHeld();
        for (uint256 i; i < ids.length; ++i) {
            Pool storage pool = _pools[ids[i]];
            _mustRefuse(!pool.over, "PoolNotFinalized()");
            if (!_isDue(pool, user)) continue;
            due = true;
            _refuseIfBlocked(pool.token, user);
        }
        _mustRefuse(!due, "NoWinningStake()");
        bytes memory data =
            ids.length == 1
                ? abi.encodeCall(_product.claimPoolWinnings, (ids[0]))
                : abi.encodeCall(_product.batchClaimPools, (ids));
        if (!_call(user, data, ids.length == 1 ? "single claim" : "batch claim")) return;

        for (uint256 i; i < ids.length; ++i) _notePayment(_pools[ids[i]], user);
        for (uint256 i; i < ids.length; ++i) _checkWallets(_pools[ids[i]].token);
    }

    function _notePayment(Pool storage pool, address user) private {
        if (!_isDue(pool, user)) return;
        uint256 share = _share(pool, user);
        pool.claimed[user] = true;
        pool.paid += share;
        ++pool.payees;
        if (pool.followsMatches) _count("paid by a match pool");
        _count(
            pool.void
                ? "refund"
                : pool.stakes[user][pool.winner] > 1e40
                    ? "huge winnings"
                    : "winnings"
        );
        _expectMove(pool.token, address(_product), user, share);
    }

    function _call(address caller, bytes memory data, string memory outcome) private returns (bool) {
        return _try(caller, address(_product), data, outcome);
    }

    function _checkPool(uint256 id) private view returns (uint256 held) {
        Pool storage pool = _pools[id];
        uint256 owed;
        for (uint256 i; i < _actors.length; ++i) {
            uint256 share = _product.getPoolUserShare(id, _actors[i]);
            Check.equal(share, _isDue(pool, _actors[i]) ? _share(pool, _actors[i]) : 0, "wrong share");
            owed += share;
        }
        Check.atMost(pool.paid + owed, pool.taken, "a pool pays more than it took");
        Check.equal(_product.getPoolTotalStaked(id), pool.taken, "wrong total");
        require(_product.isPoolFinalized(id) == pool.over && _product.isPoolVoided(id) == pool.void, "wrong stage");
        return pool.taken - pool.paid;
    }

    /// @dev Mostly one of the latest pools that are, or are not, over.
    function _pick(Dice memory dice, bool over) private view returns (uint256 id, Pool storage pool) {
        id = _pools.length - 1 - dice.below(min(_pools.length, 5));
        if (!dice.oneIn(15)) {
            while (id > 0 && _pools[id].over != over) --id;
            while (id < _pools.length - 1 && _pools[id].over != over) ++id;
        }
        pool = _pools[id];
    }

    /// @dev Now and then the last outcome, or the first that does not exist.
    function _pickOutcome(Dice memory dice, Pool storage pool) private view returns (uint256) {
        return dice.oneIn(10) ? pool.outcomes - dice.below(2) : dice.below(min(pool.outcomes, 3));
    }

    /// @dev A pool with no closing time closes as it falls overdue.
    function _hasClosed(Pool storage pool) private view returns (bool) {
        return _now >= (pool.closesAt == 0 ? pool.overdueAt : pool.closesAt);
    }

    function _isDue(Pool storage pool, address user) private view returns (bool) {
        return
            pool.over && !pool.claimed[user] && (pool.void ? pool.staked[user] : pool.stakes[user][pool.winner]) != 0;
    }

    /// @dev Stake times pot over backing, rounded down. The product can pass 256 bits, so this is long division,
    /// with the stake as two digits of base 2^80.
    function _share(Pool storage pool, address user) private view returns (uint256) {
        if (pool.void) return pool.staked[user];
        (uint256 stake, uint256 backing) = (pool.stakes[user][pool.winner], pool.backing[pool.winner]);
        uint256 high = (stake >> 80) * pool.taken;
        return ((high / backing) << 80) + (((high % backing) << 80) + uint80(stake) * pool.taken) / backing;
    }

    function _key(uint256 id, uint256 outcome) private pure returns (bytes32) {
        return keccak256(abi.encode(id, outcome));
    }
}
