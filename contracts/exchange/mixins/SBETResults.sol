// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Quorum} from "../../common/Quorum.sol";
import {MAX_PRICE} from "../../common/Units.sol";
import {IPriceFeed} from "../interfaces/IPriceFeed.sol";
import {ISBETResults} from "../interfaces/ISBETResults.sol";
import {MatchIds} from "../libraries/MatchIds.sol";
import {MatchState, MatchStatus} from "../SBETTypes.sol";
import {SBETTerms} from "./SBETTerms.sol";

/// @title Settling a match by graders, by a feed, or by recovery
abstract contract SBETResults is ISBETResults, SBETTerms {
    uint256 private constant FINALIZATION_DELAY = 24 hours;
    bytes32 private constant RESULT_TYPEHASH = keccak256(
        "MatchResult(uint256 matchId,uint32 finalPrice,uint32 revision)"
    );

    /// @inheritdoc ISBETResults
    mapping(uint256 matchId => bool) public wasRecovered;

    /// @inheritdoc ISBETResults
    function finalizeWithGraders(
        bytes32 witness,
        uint256 graderQuorum,
        uint256 graderFee,
        address[] calldata graders,
        uint32 finalPrice,
        uint256[2][] calldata sigs
    ) external {
        address[] memory members = graders;
        uint256 matchId = _gradedMatchId(witness, graderQuorum, graderFee, members);
        MatchState storage state = _unfinalized(matchId);
        if (finalPrice > MAX_PRICE) revert BadFinalPrice();
        bytes32 digest = _hashTypedDataV4(
            keccak256(abi.encode(RESULT_TYPEHASH, matchId, finalPrice, state.nextRevision))
        );
        address[] memory signers = Quorum.verify(members, graderQuorum, digest, sigs);

        (state.price, state.graderFee) = (finalPrice, uint16(graderFee));
        ++state.nextRevision;
        if (graderFee != 0) _signers[matchId] = signers;

        emit GraderFinalized(matchId, finalPrice, graderFee, signers.length);
        _startDelay(matchId, state, MatchStatus.GradedPending);
    }

    /// @inheritdoc ISBETResults
    function requestFinalization(uint256 matchId) external onlyOwner {
        MatchState storage state = _unfinalized(matchId);
        if (matchOracle[matchId] == address(0)) revert OracleNotSet();
        if (state.status != MatchStatus.Open) revert ResultPending();

        _startDelay(matchId, state, MatchStatus.FeedPending);
    }

    /// @inheritdoc ISBETResults
    function executeFinalization(uint256 matchId) external {
        MatchState storage state = _unfinalized(matchId);
        if (state.status == MatchStatus.Open || block.timestamp < state.unlockTime) revert NotReady();

        _finalize(matchId, state, state.status == MatchStatus.GradedPending ? state.price : readFeed(matchId));
    }

    /// @inheritdoc ISBETResults
    function recoverFunds(uint256 matchId) external {
        MatchState storage state = _unfinalized(matchId);
        (uint256 deadline, uint32 cancelPrice, bool canRecover) = getRecoveryConfig(matchId);
        if (deadline == 0) revert RecoveryNotConfigured();
        if (!canRecover) revert RecoveryNotReady();

        // Only a graded result sets a grader fee, and none is pending.
        _finalize(matchId, state, cancelPrice);
        wasRecovered[matchId] = true;

        emit FundsRecovered(matchId, cancelPrice, msg.sender);
    }

    /// @inheritdoc ISBETResults
    function finalizationUnlockTime(uint256 matchId) external view returns (uint256) {
        return _matches[matchId].unlockTime;
    }

    /// @inheritdoc ISBETResults
    function getRecoveryConfig(
        uint256 matchId
    ) public view returns (uint256 deadline, uint32 cancelPrice, bool canRecover) {
        MatchState storage state = _matches[matchId];
        if (state.closesAt == 0 || MatchIds.belongsToResolver(matchId)) return (0, 0, false);

        deadline = state.closesAt;
        cancelPrice = state.recoveryPrice;
        canRecover =
            block.timestamp > deadline &&
            (state.status == MatchStatus.Open ||
                (state.status == MatchStatus.FeedPending &&
                    block.timestamp >= state.unlockTime &&
                    _hasFailed(matchId)));
    }

    /// @inheritdoc ISBETResults
    function readFeed(uint256 matchId) public view returns (uint32 price) {
        IPriceFeed feed = IPriceFeed(matchOracle[matchId]);
        if (address(feed) == address(0)) revert OracleNotSet();
        uint256 deadline = _matches[matchId].closesAt;
        uint256 maxAge = deadline != 0 && block.timestamp > deadline ? MAX_STALENESS : stalenessThreshold;

        (, int256 answer, , uint256 updatedAt, ) = feed.latestRoundData();
        if (updatedAt > block.timestamp || block.timestamp - updatedAt > maxAge) revert StaleOracleData();

        uint256 one = 10 ** feed.decimals();
        if (answer < 0 || uint256(answer) > one) revert InvalidRange();
        return uint32((uint256(answer) * MAX_PRICE) / one);
    }

    function _startDelay(uint256 matchId, MatchState storage state, MatchStatus pending) private {
        uint256 unlockTime = block.timestamp + FINALIZATION_DELAY;
        (state.status, state.unlockTime) = (pending, uint40(unlockTime));

        emit FinalizationRequested(matchId, unlockTime);
    }

    /// @dev A caller who starves the read keeps a 64th of too little, which cannot pay for a recovery.
    function _hasFailed(uint256 matchId) private view returns (bool) {
        return !LowLevelCall.staticcallNoReturn(address(this), abi.encodeCall(this.readFeed, (matchId)));
    }
}
