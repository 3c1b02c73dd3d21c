// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ISBETPool} from "../../../contracts/pools/ISBETPool.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {World} from "./World.sol";

/// @title Parimutuel pools of three outcomes
abstract contract Pools is World {
    struct Pool {
        address token;
        uint40 closesAt;
        /// @dev `VOID` if there is none.
        uint8 winner;
        uint256 paid;
        uint256[4] backing;
        mapping(address actor => uint256[4]) stakes;
    }

    /// @dev Every stake also counts on this outcome, so that a refund is worked out like winnings.
    uint8 private constant VOID = 3;

    ISBETPool private _pools;
    Pool[] private _opened;
    /// @dev Pools end in order. These are the first with no result, and the first that is not paid out.
    uint256 private _nextToEnd;
    uint256 private _nextToClaim;

    constructor() {
        _pools = ISBETPool(_at["SBETPool"]);
        _approveFromAll(address(_pools));
    }

    function joinPool(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (_nextToEnd == _opened.length || dice.oneIn(8)) return _open(dice);
        uint256 id = dice.between(_nextToEnd, _opened.length - 1);
        Pool storage pool = _opened[id];
        (address actor, uint256 outcome, uint256 amount) = (
            dice.pick(_actors),
            dice.below(3),
            _amount(dice, pool.token)
        );

        _refuseIfStopped();
        _refuseIfBlocked(pool.token, actor);
        _mustRefuse(_now >= pool.closesAt, "PoolClosed()");
        if (!_try(actor, address(_pools), abi.encodeCall(_pools.joinPoolBet, (id, outcome, amount)), "pool bet"))
            return;
        pool.backing[outcome] += amount;
        pool.backing[VOID] += amount;
        pool.stakes[actor][outcome] += amount;
        pool.stakes[actor][VOID] += amount;
    }

    function endOrClaimPool(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (_nextToClaim < _nextToEnd && !dice.oneIn(4)) _claimNext();
        else if (_nextToEnd < _opened.length) _end(uint8(dice.below(4)));
    }

    function _closePools() internal {
        while (_nextToEnd < _opened.length) _end(VOID);
        while (_nextToClaim < _opened.length) require(_claimNext(), "a pool's claim is stuck");
    }

    function _checkPools(address asset) internal view {
        uint256 held;
        for (uint256 id; id < _opened.length; ++id) {
            if (_opened[id].token == asset) held += _opened[id].backing[VOID] - _opened[id].paid;
        }
        Check.equal(_balance(asset, address(_pools)), held, "the pools do not hold their stakes");
    }

    function _open(Dice memory dice) private {
        (address token, uint40 closesAt) = (dice.pick(_tokens), uint40(_now + dice.between(5 days, 30 days)));
        _refuseIfStopped();
        bytes memory data = abi.encodeCall(_pools.createTimedPool, (token, 3, closesAt));
        if (!_try(dice.pick(_actors), address(_pools), data, "pool")) return;
        Pool storage pool = _opened.push();
        (pool.token, pool.closesAt) = (token, closesAt);
    }

    function _end(uint8 winner) private {
        uint256 id = _nextToEnd++;
        Pool storage pool = _opened[id];
        pool.winner = pool.backing[winner] == 0 ? VOID : winner;
        if (_now < pool.closesAt) _asAdmin(address(_pools), abi.encodeCall(_pools.closePool, (id)));
        if (winner == VOID) _asAdmin(address(_pools), abi.encodeCall(_pools.voidPool, (id)));
        else _asAdmin(address(_pools), abi.encodeCall(_pools.finalizePool, (id, winner)));
    }

    function _claimNext() private returns (bool done) {
        done = true;
        for (uint256 i; i < _actors.length; ++i) done = _claimFrom(_opened[_nextToClaim], _actors[i]) && done;
        if (done) ++_nextToClaim;
    }

    function _claimFrom(Pool storage pool, address actor) private returns (bool) {
        uint256 stake = pool.stakes[actor][pool.winner];
        if (stake == 0) return true;
        (uint256 due, uint256 before) = (
            (pool.backing[VOID] * stake) / pool.backing[pool.winner],
            _balance(pool.token, actor)
        );

        _refuseIfHeld();
        _refuseIfBlocked(pool.token, actor);
        bytes memory data = abi.encodeCall(_pools.claimPoolWinnings, (_nextToClaim));
        if (!_try(actor, address(_pools), data, pool.winner == VOID ? "pool refund" : "pool winnings")) return false;
        Check.equal(_balance(pool.token, actor) - before, due, "wrong share of a pool");
        pool.paid += due;
        delete pool.stakes[actor];
        return true;
    }
}
