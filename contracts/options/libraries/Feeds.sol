// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IPriceFeed} from "../../exchange/interfaces/IPriceFeed.sol";

/// @notice One answer of a feed. `updatedAt` is zero if there is none.
struct Round {
    uint256 id;
    int256 answer;
    uint256 startedAt;
    uint256 updatedAt;
}

/// @title What a Chainlink feed says now, and what it said at an earlier time
/// @dev A round's id is `phase << 64 | number`. Each phase is one aggregator, whose rounds count from 1 and are in
/// order of time. A missing round reverts on some feeds, and is all zeros on others.
library Feeds {
    /// @dev A read takes about 20,000. One that fails with all of this has failed on the feed's account.
    uint256 private constant READ_GAS = 1_000_000;
    uint256 private constant MAX_PHASES = 8;
    bytes4 private constant GET_ROUND_DATA = bytes4(keccak256("getRoundData(uint80)"));

    /// @notice A read that may fail ran out of the transaction's gas. Send it with more.
    error InsufficientGas();

    function latest(address feed) internal view returns (Round memory) {
        return _read(feed, abi.encodeCall(IPriceFeed.latestRoundData, ()));
    }

    /// @notice The round that was in force at `time`, which must have passed. The caller has no say in it.
    /// @dev Nothing on chain says when a phase began, and two aggregators can report side by side. So it is the last
    /// round by then in the newest phase that was fresh then, or if none was, the last in any.
    function inForceAt(address feed, uint256 time, uint256 maxAge) internal view returns (Round memory best) {
        Round memory last = latest(feed);
        if (last.updatedAt == 0) return best;

        best = last.updatedAt <= time ? last : _searchDown(feed, last.id, time);
        uint256 phase = last.id >> 64;
        for (uint256 i = 1; i < MAX_PHASES && i < phase && !isFresh(best, time, maxAge); ++i) {
            Round memory earlier = _searchUp(feed, (phase - i) << 64, time);
            if (earlier.updatedAt > best.updatedAt) best = earlier;
        }
    }

    function isFresh(Round memory round, uint256 time, uint256 maxAge) internal pure returns (bool) {
        return round.updatedAt != 0 && round.updatedAt <= time && time - round.updatedAt <= maxAge;
    }

    /// @dev From a round that came after `time`, in steps that double. At most 128 reads.
    function _searchDown(address feed, uint256 later, uint256 time) private view returns (Round memory found) {
        uint256 base = (later >> 64) << 64;
        for (uint256 step = 1; later - base > step; step *= 2) {
            found = _round(feed, later - step);
            if (_isBy(found, time)) return _bisect(feed, found, later, time);
            later -= step;
        }
        return _bisect(feed, Round(base, 0, 0, 0), later, time);
    }

    /// @dev From the start of a phase whose end is not known. At most 128 reads.
    function _searchUp(address feed, uint256 base, uint256 time) private view returns (Round memory found) {
        found.id = base;
        uint256 number = 1;
        for (; number < 2 ** 64; number *= 2) {
            Round memory next = _round(feed, base + number);
            if (!_isBy(next, time)) break;
            found = next;
        }
        return _bisect(feed, found, base + number, time);
    }

    /// @dev The last round by `time`, given one that is, and the id of one that is later or missing.
    function _bisect(
        address feed,
        Round memory found,
        uint256 later,
        uint256 time
    ) private view returns (Round memory) {
        while (later - found.id > 1) {
            Round memory middle = _round(feed, (found.id + later) / 2);
            if (_isBy(middle, time)) found = middle;
            else later = middle.id;
        }
        return found;
    }

    function _isBy(Round memory round, uint256 time) private pure returns (bool) {
        return round.updatedAt != 0 && round.updatedAt <= time;
    }

    function _round(address feed, uint256 id) private view returns (Round memory round) {
        round = _read(feed, abi.encodeWithSelector(GET_ROUND_DATA, id));
        round.id = id;
    }

    function _read(address feed, bytes memory question) private view returns (Round memory round) {
        uint256 gasBefore = gasleft();
        (bool answered, bytes memory answer) = feed.staticcall{gas: READ_GAS}(question);
        if (answered && answer.length >= 160) return abi.decode(answer, (Round));

        // Or a caller could make a round seem missing by starving its read, and so choose the one before.
        if (gasBefore < 2 * READ_GAS && gasleft() < gasBefore / 4) revert InsufficientGas();
    }
}
