// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ITreasuryVesting} from "../../../contracts/treasury/interfaces/ITreasuryVesting.sol";
import {max, min} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Ledger} from "./Ledger.sol";

/// @title Vesting schedules
abstract contract Vesting is Ledger {
    struct Point {
        uint256 time;
        uint256 vested;
    }

    struct Schedule {
        address beneficiary;
        address asset;
        uint256 total;
        uint256 released;
        uint256 start;
        uint256 cliffEnd;
        uint256 end;
        bool revocable;
        bool revoked;
    }

    string private constant NOT_FREE = "InsufficientVestingBalance(address,uint256,uint256)";

    Schedule[] private _schedules;
    /// @dev Its start, extensions and revocation. It vests evenly from each to the next, and from the last to its end.
    mapping(uint256 id => Point[]) private _history;

    function createVesting(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Schedule memory s;
        (s.beneficiary, s.asset, s.revocable) = (dice.pick(_actors), dice.pick(_assets), !dice.oneIn(4));
        (s.start, s.end) = (_now, _now + dice.between(1 days, 40 days));
        s.cliffEnd = dice.oneIn(2) ? _now : dice.between(_now, s.end);
        if (!dice.oneIn(3)) _mint(s.asset, _vesting, _income(dice, s.asset));
        s.total = _around(dice, _free(_vesting, s.asset));
        _refuseIfPaused();
        _mustRefuse(s.total > _free(_vesting, s.asset), NOT_FREE);
        bytes memory data = abi.encodeCall(
            ITreasuryVesting.createVesting,
            (s.beneficiary, s.asset, s.total, s.end - _now, s.cliffEnd - _now, s.revocable)
        );
        if (!_try(_vesting, data, "schedule")) return;
        _history[_schedules.length].push(Point(_now, 0));
        _schedules.push(s);
        _promised[_vesting][s.asset] += s.total;
    }

    function tendVesting(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 job = dice.below(6);
        if (job == 0 || _schedules.length == 0)
            return _giveBack(dice, _vesting, ITreasuryVesting.emergencyWithdraw.selector, NOT_FREE);

        uint256 id = dice.below(_schedules.length);
        uint256 vested = ITreasuryVesting(_vesting).vestedAmount(id);
        if (job == 1) _revoke(id);
        else if (job == 2) _extend(id, dice.between(1, 10 days));
        else _release(id);
        Check.atLeast(ITreasuryVesting(_vesting).vestedAmount(id), vested, "a vested amount fell");
    }

    function _releaseAll() internal {
        for (uint256 id; id < _schedules.length; ++id) {
            _waitUntil(_schedules[id].end);
            _release(id);
        }
    }

    function _checkVesting() internal view {
        for (uint256 id; id < _schedules.length; ++id) {
            Check.equal(ITreasuryVesting(_vesting).vestedAmount(id), _vested(id), "wrong vested amount");
        }
    }

    function _release(uint256 id) private {
        Schedule storage s = _schedules[id];
        bool paused = _now < _pausedUntil;
        uint256 amount = max(paused ? _vestedAt(id, _now - 90 days) : _vested(id), s.released) - s.released;

        if (amount == 0) _refuseIfPaused();
        _mustRefuse(amount == 0, _now < s.cliffEnd ? "CliffNotReached(uint256,uint256)" : "NothingToRelease()");
        (bool ok, ) = _attempt(s.beneficiary, _vesting, abi.encodeCall(ITreasuryVesting.release, (id)));
        if (!ok) return;
        s.released += amount;
        _promised[_vesting][s.asset] -= amount;
        _expectPayment(s.asset, _vesting, s.beneficiary, amount);
        _count(s.revoked ? "release after revoking" : "release");
        if (paused) _count("release through a pause");
    }

    function _revoke(uint256 id) private {
        Schedule storage s = _schedules[id];
        _refuseUnlessRevocable(s);
        if (!_try(_vesting, abi.encodeCall(ITreasuryVesting.revoke, (id)), "revocation")) return;
        uint256 unvested = s.total - _vested(id);
        (s.total, s.revoked) = (s.total - unvested, true);
        _history[id].push(Point(min(_now, s.end), s.total));
        _promised[_vesting][s.asset] -= unvested;
        _expectMove(s.asset, _vesting, address(_treasury), unvested);
    }

    function _extend(uint256 id, uint256 time) private {
        Schedule storage s = _schedules[id];
        _refuseUnlessRevocable(s);
        _mustRefuse(_now >= s.end, "InvalidDuration()");
        if (!_try(_vesting, abi.encodeCall(ITreasuryVesting.extendVesting, (id, s.end + time - s.start)), "extension"))
            return;
        uint256 vested = _vested(id);
        if (vested != 0) _history[id].push(Point(_now, vested));
        s.end += time;
    }

    function _refuseUnlessRevocable(Schedule storage s) private {
        _mustRefuse(!s.revocable, "VestingNotRevocable()");
        _mustRefuse(s.revoked, "VestingAlreadyRevoked()");
    }

    function _vested(uint256 id) private view returns (uint256) {
        return _schedules[id].revoked ? _schedules[id].total : _vestedAt(id, _now);
    }

    function _vestedAt(uint256 id, uint256 time) private view returns (uint256) {
        Schedule storage s = _schedules[id];
        if (time < s.cliffEnd) return 0;
        if (time >= s.end) return s.total;

        (Point memory to, uint256 i) = (Point(s.end, s.total), _history[id].length - 1);
        for (; _history[id][i].time > time; --i) to = _history[id][i];
        Point storage from = _history[id][i];
        return from.vested + ((to.vested - from.vested) * (time - from.time)) / (to.time - from.time);
    }
}
