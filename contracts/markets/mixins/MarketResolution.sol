// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Assets, ETH} from "../../common/Assets.sol";
import {Quorum} from "../../common/Quorum.sol";
import {MAX_PRICE} from "../../common/Units.sol";
import {ISBETMatches} from "../../exchange/interfaces/ISBETMatches.sol";
import {ISBETResolvers} from "../../exchange/interfaces/ISBETResolvers.sol";
import {MatchIds} from "../../exchange/libraries/MatchIds.sol";
import {IMarketResolution} from "../interfaces/IMarketResolution.sol";
import {IPoolRegistry} from "../interfaces/IPoolRegistry.sol";
import {IPredictionAMM} from "../interfaces/IPredictionAMM.sol";
import {MarketStatus} from "../MarketTypes.sol";
import {MarketRegistry} from "./MarketRegistry.sol";

/// @title From the graders' answer to a final market
abstract contract MarketResolution is IMarketResolution, MarketRegistry, EIP712 {
    uint256 private constant VERDICT_TIME = 30 days;
    bytes32 private constant RESULT_TYPEHASH = keccak256("MarketResult(uint256 marketId,uint256 winningOutcome)");
    bytes32 private constant VERDICT_TYPEHASH = keccak256("DisputeVerdict(uint256 marketId,uint256 finalOutcome)");
    bytes32 private constant VOID_TYPEHASH = keccak256("MarketVoid(uint256 marketId)");

    /// @inheritdoc IMarketResolution
    function resolveMarket(
        uint256 marketId,
        uint256 winningOutcome,
        uint256[2][] calldata graderSigs
    ) external nonReentrant whenRuling {
        Market storage market = _market(marketId);
        // An answer ends a referral, or anyone could take every market from its graders for nothing.
        bool referred = market.status == MarketStatus.Disputed && market.resolvedAt == 0;
        if (market.status != MarketStatus.Active && !referred) revert MarketNotActive();
        if (block.timestamp < market.resolutionTime) revert ResolutionTooEarly();
        if (block.timestamp > _deadline(market)) revert MarketExpired();
        bytes32 digest = _digest(RESULT_TYPEHASH, marketId, winningOutcome);

        market.signers = Quorum.verify(market.graders, market.graderQuorum, digest, graderSigs);
        (market.status, market.outcome) = (MarketStatus.ResolutionPending, uint8(winningOutcome));
        (market.resolvedAt, market.deadline) = (uint40(block.timestamp), _clock() + market.disputeWindow);
        address referrer = market.disputer;
        delete market.disputer;

        emit MarketResolved(marketId, winningOutcome);

        if (referred) _payOrHold(ETH, referrer, market.disputeBond);
    }

    /// @inheritdoc IMarketResolution
    function disputeResolution(uint256 marketId, string calldata reason) external payable nonReentrant whenRuling {
        Market storage market = _market(marketId);
        bool unanswered = market.status == MarketStatus.Active && block.timestamp >= market.resolutionTime;
        if (market.status != MarketStatus.ResolutionPending && !unanswered) revert MarketNotResolutionPending();
        if (block.timestamp > _deadline(market)) revert DisputeWindowPassed();
        if (msg.value < market.disputeBond) revert InsufficientDisputeBond();
        if (bytes(reason).length > MAX_TEXT_LENGTH) revert InvalidTextLength();

        // A referral must not bring forward the day on which silence voids the market.
        market.deadline = _clock() + Math.max(VERDICT_TIME, _deadline(market) - block.timestamp);
        (market.status, market.disputer) = (MarketStatus.Disputed, msg.sender);

        emit MarketDisputed(marketId, msg.sender, reason);

        Assets.send(ETH, msg.sender, msg.value - market.disputeBond);
    }

    /// @inheritdoc IMarketResolution
    function resolveDispute(
        uint256 marketId,
        uint256 finalOutcome,
        uint256[2][] calldata disputeCouncilSigs
    ) external nonReentrant whenRuling {
        Market storage market = _market(marketId);
        if (market.status != MarketStatus.Disputed) revert MarketNotDisputed();
        _checkVerdict(
            _councils[market.councilId],
            _digest(VERDICT_TYPEHASH, marketId, finalOutcome),
            disputeCouncilSigs
        );

        bool upheld = market.resolvedAt != 0 && finalOutcome == market.outcome;
        market.outcome = uint8(finalOutcome);
        if (upheld) accruedFees += market.disputeBond;

        emit DisputeResolved(marketId, finalOutcome);

        _finalize(marketId, market);
        _releaseGraderFee(market, upheld);
        if (!upheld) _payOrHold(ETH, market.disputer, market.disputeBond);
    }

    /// @inheritdoc IMarketResolution
    function finalizeResolution(uint256 marketId) external nonReentrant {
        Market storage market = _market(marketId);
        if (market.status != MarketStatus.ResolutionPending) revert MarketNotResolutionPending();
        if (block.timestamp <= _deadline(market)) revert DisputeWindowNotPassed();

        _finalize(marketId, market);
        _releaseGraderFee(market, true);
    }

    /// @inheritdoc IMarketResolution
    function voidMarket(uint256 marketId) external nonReentrant {
        Market storage market = _voidable(marketId);
        if (block.timestamp <= _deadline(market)) {
            if (msg.sender != owner()) revert MarketNotExpired();
            if (market.status != MarketStatus.Active || _hasStakes(marketId)) revert VoidNeedsCouncil();
            if (_couldGainAtAMM(marketId) && !_isCaller(_councils[market.councilId])) revert VoidNeedsCouncil();
        }

        _void(marketId, market);
    }

    /// @inheritdoc IMarketResolution
    function voidByCouncil(uint256 marketId, uint256[2][] calldata disputeCouncilSigs) external nonReentrant {
        Market storage market = _voidable(marketId);
        bytes32 digest = _hashTypedDataV4(keccak256(abi.encode(VOID_TYPEHASH, marketId)));
        _checkVerdict(_councils[market.councilId], digest, disputeCouncilSigs);

        _void(marketId, market);
    }

    function _void(uint256 marketId, Market storage market) private {
        MarketStatus status = market.status;
        market.status = MarketStatus.Voided;

        emit MarketVoided(marketId);

        uint256 outcomes = market.labels.length;
        for (uint256 i; i < outcomes; ++i) _settleMatch(marketId, i, MAX_PRICE / outcomes);
        IPoolRegistry(amm).voidPool(marketId);
        _releaseGraderFee(market, false);
        if (status == MarketStatus.Disputed) _payOrHold(ETH, market.disputer, market.disputeBond);
    }

    function _finalize(uint256 marketId, Market storage market) private {
        uint8 winner = market.outcome;
        market.status = MarketStatus.Resolved;

        emit MarketFinalized(marketId, winner);

        for (uint256 i; i < market.labels.length; ++i) _settleMatch(marketId, i, i == winner ? MAX_PRICE : 0);
        IPoolRegistry(amm).resolvePool(marketId, winner);
    }

    function _settleMatch(uint256 marketId, uint256 outcome, uint256 price) private {
        ISBETResolvers(EXCHANGE).finalizeAsResolver(_matchKey(marketId, outcome), uint32(price));
    }

    /// @dev The fee goes to the signers of an answer that stands, and otherwise back to the creator.
    function _releaseGraderFee(Market storage market, bool earned) private {
        if (!earned) return _payOrHold(market.token, market.creator, market.graderFee);

        uint256 count = market.signers.length;
        for (uint256 i; i < count; ++i) {
            _payOrHold(market.token, market.signers[i], Quorum.shareOf(market.graderFee, i, count));
        }
    }

    /// @dev An answer whose window has passed is as good as final.
    function _voidable(uint256 marketId) private view returns (Market storage market) {
        market = _market(marketId);
        MarketStatus status = market.status;
        if (status == MarketStatus.Resolved || status == MarketStatus.Voided) revert MarketAlreadyResolved();
        if (status == MarketStatus.ResolutionPending && block.timestamp > _deadline(market)) {
            if (msg.sender != owner()) revert MarketNotExpired();
            revert MarketAlreadyResolved();
        }
    }

    function _hasStakes(uint256 marketId) private view returns (bool) {
        for (uint256 i; i < _markets[marketId].labels.length; ++i) {
            uint256 matchId = MatchIds.ofResolver(address(this), _matchKey(marketId, i));
            if (ISBETMatches(EXCHANGE).getMatchState(matchId).staked) return true;
        }
        return false;
    }

    /// @dev By passing the seed to itself in a wash trade, by buying long shots, or by undoing a bet that it has lost.
    function _couldGainAtAMM(uint256 marketId) private view returns (bool) {
        IPredictionAMM pools = IPredictionAMM(amm);
        if (block.timestamp >= _markets[marketId].resolutionTime) return pools.volumeOf(marketId) != 0;
        return !pools.isVoidNeutral(marketId);
    }

    function _isCaller(Council storage council) private view returns (bool) {
        return council.members.length == 1 && council.members[0] == msg.sender;
    }

    function _checkVerdict(Council storage council, bytes32 digest, uint256[2][] calldata signatures) private view {
        if (signatures.length == 0 && _isCaller(council)) return;

        (, uint256 firstUnknown) = Quorum.tryVerify(council.members, council.quorum, digest, signatures);
        if (firstUnknown != signatures.length) revert InvalidDisputeCouncilSig();
    }

    function _digest(bytes32 typehash, uint256 marketId, uint256 outcome) private view returns (bytes32) {
        if (outcome >= _markets[marketId].labels.length) revert InvalidOutcomeIndex();
        return _hashTypedDataV4(keccak256(abi.encode(typehash, marketId, outcome)));
    }
}
