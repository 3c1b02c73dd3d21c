// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {abs, divUp} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {BPS} from "../treasury/World.sol";
import {World} from "./World.sol";

uint32 constant MAX_PRICE = 1e9;

/// @title The exchange's matches, from listing to the last claim
abstract contract Matches is World {
    /// @dev A match trades in one token. `grader` is zero for a market's outcome. `held` is what the exchange's
    /// balance, less its fees, gained in the match's trades and lost in its payouts.
    struct Match {
        uint256 id;
        address token;
        uint40 closesAt;
        uint40 unlockTime;
        bool isFinal;
        bool isVoid;
        address grader;
        uint32 price;
        uint16 graderBps;
        bytes32 witness;
        uint256 held;
        uint256 graderFees;
    }

    bytes32 private constant RESULT_TYPEHASH = keccak256(
        "MatchResult(uint256 matchId,uint32 finalPrice,uint32 revision)"
    );

    Match[] internal _matches;
    /// @dev The places of the matches that are final and may still owe something.
    uint256[] private _payable;
    /// @dev No graded match before this place waits for its result.
    uint256 private _nextToGrade;

    /// @dev Takes the oldest graded match one step towards its result.
    function gradeOrRecover(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (!_findUngraded()) return;
        Match storage m = _matches[_nextToGrade];
        if (m.unlockTime != 0 || _now >= m.closesAt || dice.oneIn(8)) return _conclude(_nextToGrade);

        m.price = uint32(dice.oneIn(3) ? dice.below(MAX_PRICE) : dice.below(2) * MAX_PRICE);
        uint256[2][] memory signatures = new uint256[2][](1);
        signatures[0] = _sign(m.grader, "SBET", address(_sbet), abi.encode(RESULT_TYPEHASH, m.id, m.price, 0));
        _sbet.finalizeWithGraders(m.witness, 1, m.graderBps, _listOf(m.grader), m.price, signatures);
        m.unlockTime = uint40(_now + 1 days);
    }

    function claim(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        if (_payable.length == 0) return;
        uint256 place = dice.below(_payable.length);
        if (!_payOut(_matches[_payable[place]], dice.oneIn(2))) return;
        _payable[place] = _payable[_payable.length - 1];
        _payable.pop();
    }

    /// @dev Seven times in eight, it is one that still trades.
    function _pickMatch(Dice memory dice) internal returns (uint256 index) {
        for (uint256 tries; tries < 4 && _matches.length != 0; ++tries) {
            index = _recent(dice, _matches.length, 8);
            if (_isOpen(_matches[index]) || dice.oneIn(8)) return index;
        }

        Match storage m = _matches.push();
        (m.token, m.closesAt) = (dice.pick(_tokens), uint40(_now + dice.between(2 days, 12 days)));
        (m.grader, m.graderBps, m.price) = (dice.pick(_actors), uint16(dice.below(100)), uint32(dice.below(MAX_PRICE)));
        bytes32 details = bytes32(++_serial);
        m.witness = keccak256(abi.encode(details, m.closesAt, m.price));
        m.id = _sbet.commitRecovery(details, m.closesAt, m.price, 1, m.graderBps, _listOf(m.grader));
        return _matches.length - 1;
    }

    function _noteResult(uint256 index, uint32 price) internal {
        Match storage m = _matches[index];
        (m.isFinal, m.price) = (true, price);
        Check.equal(_sbet.getFinalPrice(m.id), uint256(price), "wrong final price");
        if (m.held != 0) _payable.push(index);
    }

    function _refuseUnlessTrading(Match storage m) internal {
        _refuseIfStopped();
        _mustRefuse(!_isOpen(m), m.isFinal ? "MatchIsFinalized()" : "MatchClosed()");
    }

    function _closeMatches() internal {
        while (_findUngraded()) _conclude(_nextToGrade);
        for (uint256 i; i < _payable.length; ++i) require(_payOut(_matches[_payable[i]], false), "a claim is stuck");
    }

    function _checkExchange(address token) internal view {
        uint256 held;
        for (uint256 i; i < _matches.length; ++i) {
            if (_matches[i].token != token) continue;
            if (!_matches[i].isFinal) _checkBook(_matches[i]);
            held += _matches[i].held;
        }
        Check.equal(_escrow(token), held, "the exchange does not hold its escrow and fees");
    }

    /// @dev For a match with no result. After one, `_payOut` takes each payment from `held`, which cannot go negative.
    function _checkBook(Match storage m) internal view {
        (int256 net, uint256 longs) = (0, 0);
        for (uint256 i; i < _actors.length; ++i) {
            int256 position = _sbet.getPositionDirect(m.id, m.token, _actors[i]);
            net += position;
            if (position > 0) longs += uint256(position);
        }
        Check.equal(net, 0, "the actors' positions do not sum to zero");
        Check.equal(m.held, longs, "escrow is not the sum of the longs");
    }

    function _escrow(address token) internal view returns (uint256) {
        return _balance(token, address(_sbet)) - _sbet.accruedFees(token);
    }

    function _listOf(address account) internal pure returns (address[] memory list) {
        list = new address[](1);
        list[0] = account;
    }

    function _findUngraded() private returns (bool) {
        for (; _nextToGrade < _matches.length; ++_nextToGrade) {
            if (_matches[_nextToGrade].grader != address(0) && !_matches[_nextToGrade].isFinal) return true;
        }
        return false;
    }

    function _conclude(uint256 index) private {
        Match storage m = _matches[index];
        if (m.unlockTime != 0) {
            _waitUntil(m.unlockTime);
            _sbet.executeFinalization(m.id);
            _count("graded result");
        } else {
            _waitUntil(m.closesAt + 1);
            _sbet.recoverFunds(m.id);
            (m.graderBps, m.isVoid) = (0, true);
            _count("recovery");
        }
        _noteResult(index, m.price);
    }

    /// @return done Whether every actor and the grader have been paid.
    function _payOut(Match storage m, bool pushed) private returns (bool done) {
        done = true;
        for (uint256 i; i < _actors.length; ++i) done = _claim(m, _actors[i], pushed) && done;
        if (m.graderFees != 0) done = _claimGraderFees(m) && done;
        if (done) Check.atMost(m.held, _actors.length - 1, "more than rounding is left in a match");
    }

    function _claim(Match storage m, address actor, bool pushed) private returns (bool) {
        int256 position = _sbet.getPositionDirect(m.id, m.token, actor);
        if (position == 0) return true;
        uint256 payoff = (abs(position) * (position > 0 ? m.price : MAX_PRICE - m.price)) / MAX_PRICE;
        uint256 due = payoff - divUp(payoff * m.graderBps, BPS);
        bool refused = due != 0 && _isBlocked(m.token, actor);
        uint256 before = _balance(m.token, actor);

        _refuseIfHeld();
        _mustRefuse(refused && !pushed, "Blocked(address)");
        if (!_sendClaim(m, actor, pushed) || refused) return false;

        Check.equal(_balance(m.token, actor) - before, due, "wrong payout");
        m.held -= due;
        m.graderFees += payoff - due;
        _count(m.grader == address(0) ? "claim on an outcome" : "claim on a graded match");
        return true;
    }

    function _sendClaim(Match storage m, address actor, bool pushed) private returns (bool ok) {
        (ok, ) = pushed
            ? _attempt(_admin, address(_sbet), abi.encodeCall(_sbet.claimFor, (m.id, m.token, _listOf(actor))))
            : _attempt(actor, address(_sbet), abi.encodeCall(_sbet.claim, (m.id, m.token)));
    }

    function _claimGraderFees(Match storage m) private returns (bool ok) {
        _refuseIfHeld();
        _refuseIfBlocked(m.token, m.grader);
        ok = _try(m.grader, address(_sbet), abi.encodeCall(_sbet.claimGraderFees, (m.id, m.token)), "grader's fees");
        if (ok) (m.held, m.graderFees) = (m.held - m.graderFees, 0);
    }

    function _isOpen(Match storage m) private view returns (bool) {
        return !m.isFinal && m.unlockTime == 0 && _now < m.closesAt;
    }
}
