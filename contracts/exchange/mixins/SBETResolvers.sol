// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {MAX_PRICE} from "../../common/Units.sol";
import {ISBETResolvers} from "../interfaces/ISBETResolvers.sol";
import {MatchIds} from "../libraries/MatchIds.sol";
import {MatchState} from "../SBETTypes.sol";
import {SBETMatches} from "./SBETMatches.sol";

/// @title The matches that a resolver opens and settles
/// @dev `Refunds` says which fields of a match's state mark it as refundable.
abstract contract SBETResolvers is ISBETResolvers, SBETMatches {
    /// @inheritdoc ISBETResolvers
    function openRefundable(bytes32 key, uint256 closesAt) external returns (uint256 matchId) {
        matchId = openAsResolver(key, closesAt);
        _matches[matchId].committed = true;

        emit RefundableOpened(matchId);
    }

    /// @inheritdoc ISBETResolvers
    function rescheduleAsResolver(bytes32 key, uint256 closesAt) external {
        (uint256 matchId, MatchState storage state) = _opened(key);
        if (closesAt > type(uint40).max) revert InvalidClosingTime();

        closesAt = Math.max(closesAt, block.timestamp);
        (state.closesAt, state.termsSetAt) = (uint40(closesAt), uint40(block.timestamp));

        emit MatchRescheduled(matchId, closesAt, block.timestamp);
    }

    /// @inheritdoc ISBETResolvers
    function finalizeWithRefund(bytes32 key, uint32 finalPrice, uint32 refundShare) external {
        (uint256 matchId, MatchState storage state) = _opened(key);
        if (!state.committed) revert NotRefundable();
        if (refundShare > MAX_PRICE) revert InvalidRefundShare();

        state.recoveryPrice = refundShare;
        finalizeAsResolver(key, finalPrice);

        if (refundShare != 0) emit MatchRefunded(matchId, refundShare);
    }

    /// @inheritdoc ISBETResolvers
    function resolverMatchId(address resolver, bytes32 key) external pure returns (uint256) {
        return MatchIds.ofResolver(resolver, key);
    }

    /// @inheritdoc ISBETResolvers
    function openAsResolver(bytes32 key, uint256 closesAt) public returns (uint256 matchId) {
        matchId = MatchIds.ofResolver(msg.sender, key);
        MatchState storage state = _matches[matchId];
        if (state.closesAt != 0) revert MatchAlreadyOpen();
        if (closesAt <= block.timestamp || closesAt > type(uint40).max) revert InvalidClosingTime();

        state.closesAt = uint40(closesAt);

        emit MatchCreated(matchId, msg.sender, msg.sender);
    }

    /// @inheritdoc ISBETResolvers
    function finalizeAsResolver(bytes32 key, uint32 finalPrice) public {
        (uint256 matchId, MatchState storage state) = _opened(key);
        if (finalPrice > MAX_PRICE) revert BadFinalPrice();

        _finalize(matchId, state, finalPrice);
    }

    /// @dev The caller's match, which must have been opened and not be final.
    function _opened(bytes32 key) private view returns (uint256 matchId, MatchState storage state) {
        matchId = MatchIds.ofResolver(msg.sender, key);
        state = _unfinalized(matchId);
        if (state.closesAt == 0) revert InvalidMatchId();
    }
}
