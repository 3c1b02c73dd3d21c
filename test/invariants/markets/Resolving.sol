// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MarketStatus} from "../../../contracts/markets/MarketTypes.sol";
import {max, min} from "../support/Arithmetic.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {Hold} from "../support/Hold.sol";
import {ETH} from "../support/Wallets.sol";
import {Ledger, Market} from "./Ledger.sol";
import {VERDICT_TIME} from "./World.sol";

/// @title From the graders' answer to a final market, and what PredictionMarket owes on the way
abstract contract Resolving is Ledger {
    uint256 internal _fees;
    uint256 internal _pausedAt;
    uint256 internal _timePaused;
    Hold internal _hold;
    /// @dev Whether the latest pause was one that started a hold.
    bool internal _stopsRulings;
    mapping(address asset => mapping(address account => uint256)) internal _unpaid;

    function resolve(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Market storage market = _pick(dice, _awaitsAnswer, false);
        if (!_paused) _waitUntil(market.closesAt - (dice.oneIn(6) ? 1 : 0));
        uint256 outcome = dice.below(dice.oneIn(4) ? market.outcomes : 2);
        uint256[2][] memory signatures = new uint256[2][](dice.between(2, 3));
        for (uint256 i; i < signatures.length; ++i) {
            signatures[i] = _sign(
                _actors[i],
                "MarketResult(uint256 marketId,uint256 winningOutcome)",
                market.id,
                outcome
            );
        }

        _refuseIfRulingsStopped();
        _mustRefuse(!_isUnanswered(market), "MarketNotActive()");
        _mustRefuse(_now < market.closesAt, "ResolutionTooEarly()");
        _mustRefuse(_now > _deadline(market), "MarketExpired()");
        if (!_call(dice.pick(_actors), 0, abi.encodeCall(_registry.resolveMarket, (market.id, outcome, signatures))))
            return;

        (market.signers, market.outcome) = (signatures.length, outcome);
        if (_isDisputed(market)) {
            _payOrHold(ETH, market.disputer, market.bond);
            _count("answer after a referral");
        }
        (market.status, market.deadline) = (MarketStatus.ResolutionPending, _clock() + market.window);
        _checkMarket(market);
    }

    /// @notice Disputes a pending answer, or makes it final.
    function disputeOrFinalize(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Market storage market = _pick(dice, _isPending, true);
        bool disputes = !dice.oneIn(3);
        if (!disputes || dice.oneIn(6)) _waitForDeadline(dice, market);

        if (disputes) _dispute(dice, market);
        else _finalize(market, dice.pick(_actors));
    }

    /// @notice Sends a market with no answer to the council.
    function refer(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Market storage market = _pick(dice, _awaitsAnswer, false);
        _waitUntil(market.closesAt - (dice.oneIn(6) ? 1 : 0));
        _dispute(dice, market);
    }

    function giveVerdict(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Market storage market = _pick(dice, _isDisputed, true);
        bool upheld = dice.oneIn(2);
        uint256 outcome =
            upheld ? market.outcome : (market.outcome + dice.between(1, market.outcomes - 1)) % market.outcomes;
        uint256[2][] memory signatures = new uint256[2][](dice.below(2));
        address caller = _council;
        if (signatures.length != 0) {
            signatures[0] = _sign(
                _council,
                "DisputeVerdict(uint256 marketId,uint256 finalOutcome)",
                market.id,
                outcome
            );
            caller = dice.pick(_actors);
        }

        _refuseIfRulingsStopped();
        _mustRefuse(!_isDisputed(market), "MarketNotDisputed()");
        if (!_call(caller, 0, abi.encodeCall(_registry.resolveDispute, (market.id, outcome, signatures)))) return;

        market.outcome = outcome;
        upheld = upheld && market.signers != 0;
        if (upheld) _fees += market.bond;
        else _payOrHold(ETH, market.disputer, market.bond);
        _close(market, MarketStatus.Resolved, upheld);
        if (market.signers == 0) _count("verdict: referred");
        else _count(upheld ? "verdict: upheld" : "verdict: overturned");
    }

    function voidMarket(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 way = dice.below(7);
        if (way > 4) return _void(_pick(dice, _isUnsettled, true), address(this));
        if (way == 0)
            return _voidByCouncil(_pick(dice, _isUnsettled, true), dice.oneIn(2) ? _council : dice.pick(_actors));

        Market storage market = _pick(dice, way < 3 ? _isActive : _isDisputed, false);
        _waitForDeadline(dice, market);
        _void(market, dice.pick(_actors));
    }

    function _finalize(Market storage market, address caller) internal {
        _mustRefuse(!_isPending(market), "MarketNotResolutionPending()");
        _mustRefuse(_now <= _deadline(market), "DisputeWindowNotPassed()");
        if (!_call(caller, 0, abi.encodeCall(_registry.finalizeResolution, (market.id)))) return;

        _close(market, MarketStatus.Resolved, true);
        _count("undisputed result");
    }

    /// @dev Any caller but the council brings its signature.
    function _voidByCouncil(Market storage market, address caller) internal {
        uint256[2][] memory signatures = new uint256[2][](caller == _council ? 0 : 1);
        if (caller != _council)
            signatures[0] = _sign(_council, abi.encode(keccak256("MarketVoid(uint256 marketId)"), market.id));

        _refuseUnlessVoidable(market, caller);
        if (_call(caller, 0, abi.encodeCall(_registry.voidByCouncil, (market.id, signatures))))
            _noteVoid(market, "void: council");
    }

    function _call(address caller, uint256 value, bytes memory data) internal returns (bool ok) {
        (ok, ) = _attempt(caller, address(_registry), value, data);
    }

    /// @dev Sometimes more than `price`, unless the payer would refuse the change.
    function _offer(Dice memory dice, address payer, uint256 price) internal view returns (uint256) {
        return price + (payer == _blocked ? 0 : dice.below(3));
    }

    function _void(Market storage market, address caller) private {
        bool early = _now <= _deadline(market);
        bool movesMoney =
            market.isEven || _now >= market.closesAt ? market.traded : market.held != market.seed + _owedOnVoid(market);

        _refuseUnlessVoidable(market, caller);
        _mustRefuse(early && caller != address(this), "MarketNotExpired()");
        _mustRefuse(early && caller == address(this) && (!_isActive(market) || movesMoney), "VoidNeedsCouncil()");
        if (!_call(caller, 0, abi.encodeCall(_registry.voidMarket, (market.id)))) return;

        if (early) _noteVoid(market, "void: owner");
        else _noteVoid(market, _isActive(market) ? "void: expired" : "void: no verdict");
    }

    function _refuseUnlessVoidable(Market storage market, address caller) private {
        _mustRefuse(_isFinal(market), "MarketAlreadyResolved()");
        _mustRefuse(_answerStands(market), caller == address(this) ? "MarketAlreadyResolved()" : "MarketNotExpired()");
    }

    function _noteVoid(Market storage market, string memory outcome) private {
        if (_isDisputed(market)) _payOrHold(ETH, market.disputer, market.bond);
        _close(market, MarketStatus.Voided, false);
        _count(outcome);
        if (_owedOnWin(market, 0) != 0) _count("deferred profit lost");
    }

    function _dispute(Dice memory dice, Market storage market) private {
        address disputer = _blocked != address(0) && dice.oneIn(2) ? _blocked : dice.pick(_actors);
        bool refers = _isActive(market) && _now >= market.closesAt;
        _refuseIfRulingsStopped();
        _mustRefuse(!_isPending(market) && !refers, "MarketNotResolutionPending()");
        _mustRefuse(_now > _deadline(market), "DisputeWindowPassed()");
        if (
            !_call(
                disputer,
                _offer(dice, disputer, market.bond),
                abi.encodeCall(_registry.disputeResolution, (market.id, "Wrong"))
            )
        ) return;

        _expectMove(ETH, disputer, address(_registry), market.bond);
        market.deadline = _clock() + max(_deadline(market) - _now, VERDICT_TIME);
        (market.status, market.disputer) = (MarketStatus.Disputed, disputer);
        _checkMarket(market);
        _count(refers ? "referral" : "dispute");
    }

    function _close(Market storage market, MarketStatus status, bool gradersEarned) private {
        market.status = status;
        if (gradersEarned) {
            for (uint256 i; i < market.signers; ++i)
                _payOrHold(market.token, _actors[i], (market.graderFee + i) / market.signers);
        } else {
            _payOrHold(market.token, market.creator, market.graderFee);
        }
        _checkMarket(market);
    }

    function _payOrHold(address asset, address account, uint256 amount) private {
        if (!_isBlocked(asset, account)) return _expectMove(asset, address(_registry), account, amount);

        _unpaid[asset][account] += amount;
        if (amount != 0) _count(asset == ETH ? "bond held" : "grader fee held");
    }

    function _refuseIfRulingsStopped() private {
        bool stopped = _stopsRulings && _hold.holdsAt(_now);
        _mustRefuse(stopped, "EnforcedPause()");
        if (_paused && !stopped) _count("pause outlasted");
    }

    /// @dev Until the deadline's last second, or more often the one after.
    function _waitForDeadline(Dice memory dice, Market storage market) private {
        if (!_isFinal(market)) _waitUntil(_deadline(market) + (dice.oneIn(4) ? 0 : 1));
    }

    function _clock() internal view returns (uint256) {
        uint256 stopped = _paused ? max(min(_now, _hold.endsAt), _pausedAt) - _pausedAt : 0;
        return _now - _timePaused - stopped;
    }

    /// @dev As a timestamp. All pauses together put an expiry off by 30 days at most.
    function _deadline(Market storage market) private view returns (uint256 deadline) {
        deadline = market.deadline + _now - _clock();
        if (_isActive(market)) deadline = min(deadline, max(market.expiry, market.closesAt + 1 days) + 30 days);
    }

    function _answerStands(Market storage market) internal view returns (bool) {
        return _isPending(market) && _now > _deadline(market);
    }

    function _sign(
        address signer,
        bytes memory kind,
        uint256 id,
        uint256 outcome
    ) private view returns (uint256[2] memory) {
        return _sign(signer, abi.encode(keccak256(kind), id, outcome));
    }

    function _sign(address signer, bytes memory encoded) private view returns (uint256[2] memory) {
        bytes32 domain = Eip712.domain("SBET PredictionMarket", "1", address(_registry));
        return Eip712.sign(_keyOf[signer], domain, keccak256(encoded));
    }

    function _isActive(Market storage market) private view returns (bool) {
        return market.status == MarketStatus.Active;
    }

    function _awaitsAnswer(Market storage market) private view returns (bool) {
        return _isUnanswered(market) && _now <= _deadline(market);
    }

    function _isUnanswered(Market storage market) private view returns (bool) {
        return _isActive(market) || (_isDisputed(market) && market.signers == 0);
    }

    function _isPending(Market storage market) private view returns (bool) {
        return market.status == MarketStatus.ResolutionPending;
    }

    function _isDisputed(Market storage market) private view returns (bool) {
        return market.status == MarketStatus.Disputed;
    }

    function _isUnsettled(Market storage market) private view returns (bool) {
        return !_isFinal(market);
    }
}
