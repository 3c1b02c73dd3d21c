// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MatchState, MatchStatus} from "../../../contracts/exchange/SBETTypes.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {Kind, Match} from "./Ledger.sol";
import {Listing} from "./Listing.sol";

/// @title The four ways to a result
abstract contract Resolving is Listing {
    bytes32 private constant RESULT_TYPEHASH = keccak256(
        "MatchResult(uint256 matchId,uint32 finalPrice,uint32 revision)"
    );

    /// @notice Takes a match one step towards its result, and replaces it once it is final.
    function resolve(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 index = _pickMatch(dice);
        // A match that no longer trades goes first, or most trades would only be refused.
        for (uint256 i; i < KINDS; ++i) {
            if (_matches[_current[i]].unlockTime != 0 && dice.oneIn(2)) index = _current[i];
        }
        Match storage game = _matches[index];
        bool wasFinal = game.status == MatchStatus.Finalized;

        if (game.kind == Kind.Resolver || !dice.oneIn(3)) _nextStep(dice, game, !dice.oneIn(8));
        else _strayStep(dice, game);

        _checkMatch(game);
        if (wasFinal || game.status != MatchStatus.Finalized) return;
        _ended.push(index);
        _list(dice, game.kind);
    }

    /// @param patient Whether to wait until the step is due. If not, it is tried a second too soon at best.
    function _nextStep(Dice memory dice, Match storage game, bool patient) internal {
        if (game.unlockTime != 0) {
            _waitUntil(patient ? game.unlockTime : game.unlockTime - 1);
            _execute(dice, game, true);
        } else if (game.kind == Kind.Recovery) {
            _waitUntil(patient ? game.closesAt + 1 : game.closesAt);
            _recover(dice, game);
        } else if (game.kind == Kind.Resolver) {
            _settleAsResolver(game, _pickResult(dice));
        } else if (game.kind == Kind.Feed) {
            _requestFeed(game);
        } else {
            _grade(dice, game, game.revision);
        }
    }

    function _checkMatch(Match storage game) internal view {
        MatchState memory state = _sbet.getMatchState(game.id);
        Check.equal(uint256(state.status), uint256(game.status), "wrong match status");
        if (game.status != MatchStatus.Finalized) return;
        Check.equal(uint256(_sbet.getFinalPrice(game.id)), game.price, "a final price is wrong or has changed");
    }

    /// @dev A step off the usual path: a faulty feed, a correction, a replay, or another way to a result.
    function _strayStep(Dice memory dice, Match storage game) private {
        uint256 roll = dice.below(8);
        if (game.status == MatchStatus.FeedPending && dice.oneIn(2)) {
            _waitUntil(game.unlockTime);
            _execute(dice, game, false);
        } else if (game.status == MatchStatus.FeedPending && game.closesAt != 0) {
            _waitUntil(game.closesAt + 1);
            _recover(dice, game);
        } else if (roll == 0) _requestFeed(game);
        else if (roll == 1) _execute(dice, game, true);
        else if (roll < 4) _recover(dice, game);
        else _grade(dice, game, roll == 4 ? 0 : game.revision);
    }

    function _grade(Dice memory dice, Match storage game, uint32 revision) private {
        uint32 price = _pickResult(dice);
        bytes32 result = keccak256(abi.encode(RESULT_TYPEHASH, game.id, price, revision));
        address[] memory signers = new address[](dice.between(QUORUM, _graders.length));
        uint256[2][] memory sigs = new uint256[2][](signers.length);
        uint256 first = dice.below(_graders.length);
        for (uint256 i; i < signers.length; ++i) {
            signers[i] = _graders[(first + i) % _graders.length];
            sigs[i] = Eip712.sign(_keyOf[signers[i]], _domain, result);
        }

        _mustRefuse(revision != game.revision, "UnknownSigner(uint256)");
        bytes memory data = abi.encodeCall(
            _sbet.finalizeWithGraders,
            (game.key, QUORUM, game.graderFee, _graders, price, sigs)
        );
        if (!_step(game, dice.pick(_actors), data)) return;

        if (game.revision++ != 0) _count("correction");
        (game.status, game.unlockTime) = (MatchStatus.GradedPending, _now + 24 hours);
        (game.price, game.signers) = (price, signers);
    }

    function _requestFeed(Match storage game) private {
        _mustRefuse(game.kind != Kind.Feed, "OracleNotSet()");
        _mustRefuse(game.unlockTime != 0, "ResultPending()");
        if (!_step(game, address(this), abi.encodeCall(_sbet.requestFinalization, (game.id)))) return;

        (game.status, game.unlockTime) = (MatchStatus.FeedPending, _now + 24 hours);
    }

    /// @param sound If false, the answer is stale or out of range.
    function _setFeed(Dice memory dice, Match storage game, bool sound) private returns (int256 answer, bool stale) {
        // The feed has one decimal fewer than a price.
        answer = int256(uint256(_pickResult(dice) / 10));
        stale = !sound && dice.oneIn(2);
        if (!sound && !stale) answer = dice.oneIn(2) ? -1 : int256(1e8 + 1);
        uint256 maxAge = game.closesAt != 0 && _now > game.closesAt ? 24 hours : 1 hours;
        _feed.set(answer, _now - maxAge - (stale ? 1 : 0));
    }

    function _execute(Dice memory dice, Match storage game, bool soundFeed) private {
        bool byFeed = game.status == MatchStatus.FeedPending;
        (int256 answer, bool stale) = _setFeed(dice, game, soundFeed);

        _mustRefuse(game.unlockTime == 0 || _now < game.unlockTime, "NotReady()");
        _mustRefuse(byFeed && !soundFeed, stale ? "StaleOracleData()" : "InvalidRange()");
        if (!_step(game, dice.pick(_actors), abi.encodeCall(_sbet.executeFinalization, (game.id)))) return;

        if (byFeed) _end(game, uint32(uint256(answer) * 10), "result: feed");
        else _end(game, game.price, "result: graders");
    }

    function _recover(Dice memory dice, Match storage game) private {
        if (game.status == MatchStatus.FeedPending) {
            bool sound = dice.oneIn(2);
            _setFeed(dice, game, sound);
            _mustRefuse(sound || _now < game.unlockTime, "RecoveryNotReady()");
            if (game.closesAt != 0 && _now > game.closesAt) _count("recovery tried against a feed");
        }

        _mustRefuse(game.closesAt == 0, "RecoveryNotConfigured()");
        _mustRefuse(_now <= game.closesAt || game.status == MatchStatus.GradedPending, "RecoveryNotReady()");
        if (!_step(game, dice.pick(_actors), abi.encodeCall(_sbet.recoverFunds, (game.id)))) return;

        _end(game, game.recoveryPrice, "result: recovery");
    }

    function _settleAsResolver(Match storage game, uint32 price) private {
        if (!_step(game, address(this), abi.encodeCall(_sbet.finalizeAsResolver, (game.key, price)))) return;

        _end(game, price, "result: resolver");
    }

    function _step(Match storage game, address caller, bytes memory data) private returns (bool ok) {
        _mustRefuse(game.status == MatchStatus.Finalized, "MatchAlreadyFinalized(uint256)");
        return _call(caller, data);
    }

    function _end(Match storage game, uint32 price, string memory outcome) private {
        (game.status, game.price, game.unlockTime) = (MatchStatus.Finalized, price, 0);
        _count(outcome);
    }
}
