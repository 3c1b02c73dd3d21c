// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MAX_PRICE} from "../../common/Units.sol";
import {ISBETMatches} from "../interfaces/ISBETMatches.sol";
import {MatchIds} from "../libraries/MatchIds.sol";
import {Holding} from "../libraries/Positions.sol";
import {Refunds} from "../libraries/Refunds.sol";
import {BetSide, MatchState, MatchStatus} from "../SBETTypes.sol";
import {SBETAdmin} from "./SBETAdmin.sol";

/// @title The state of matches and positions, which the other mixins share
abstract contract SBETMatches is ISBETMatches, SBETAdmin {
    uint256 internal constant MAX_BATCH_SIZE = 100;

    /// @inheritdoc ISBETMatches
    mapping(uint256 matchId => address feed) public matchOracle;
    mapping(uint256 matchId => MatchState) internal _matches;
    /// @dev Who signed the latest graded result. Kept only where there is a fee to share.
    mapping(uint256 matchId => address[]) internal _signers;
    /// @dev Until a match is final, its positions in one token sum to zero. Its escrow is the sum of the longs, or
    /// if it is refundable of the positive nets.
    mapping(uint256 matchId => mapping(address token => mapping(address account => Holding))) internal _positions;

    /// @inheritdoc ISBETMatches
    function markStaked(uint256 matchId) external returns (uint256 termsSetAt) {
        _requireRunning();
        termsSetAt = _requireTrading(matchId);
        if (_matches[matchId].staked) return termsSetAt;

        if (!holdsStakes[msg.sender]) revert HoldsNoStakes();
        _markStaked(matchId);
    }

    /// @inheritdoc ISBETMatches
    function getMatchState(uint256 matchId) external view returns (MatchState memory) {
        return _matches[matchId];
    }

    /// @inheritdoc ISBETMatches
    function areMatchesFinalized(uint256[] calldata matchIds) external view returns (bool[] memory finalized) {
        if (matchIds.length > MAX_BATCH_SIZE) revert InvalidBatchSize();

        finalized = new bool[](matchIds.length);
        for (uint256 i; i < matchIds.length; ++i) finalized[i] = isMatchFinalized(matchIds[i]);
    }

    /// @inheritdoc ISBETMatches
    function getFinalPrice(uint256 matchId) external view returns (uint32) {
        return _finalized(matchId).price;
    }

    /// @inheritdoc ISBETMatches
    function getMatchWinner(uint256 matchId) external view returns (BetSide) {
        MatchState storage state = _finalized(matchId);
        uint256 price = state.price;
        if (price == MAX_PRICE / 2 || Refunds.shareOf(state, matchId) == MAX_PRICE) return BetSide.None;
        return price > MAX_PRICE / 2 ? BetSide.SideA : BetSide.SideB;
    }

    /// @inheritdoc ISBETMatches
    function getPositionDirect(uint256 matchId, address token, address user) external view returns (int256) {
        return _positions[matchId][token][user].position();
    }

    /// @inheritdoc ISBETMatches
    function netPaid(uint256 matchId, address token, address account) external view returns (int256) {
        return _positions[matchId][token][account].net();
    }

    /// @inheritdoc ISBETMatches
    function hasOpenPosition(uint256 matchId, address user, address token) external view returns (bool) {
        return !_positions[matchId][token][user].isEmpty();
    }

    /// @inheritdoc ISBETMatches
    function isMatchFinalized(uint256 matchId) public view returns (bool) {
        return _matches[matchId].status == MatchStatus.Finalized;
    }

    /// @dev The first stake takes the match's terms out of the owner's hands.
    function _markStaked(uint256 matchId) internal {
        MatchState storage state = _matches[matchId];
        if (state.staked) return;

        state.staked = true;

        if (!MatchIds.belongsToResolver(matchId)) emit MatchCreated(matchId, msg.sender, matchOracle[matchId]);
    }

    /// @dev Trading stops at a registered recovery deadline too: past it, anyone could take a resting order and settle
    /// it at the recovery price in one transaction. Shortly before it, only an order's expiry protects its maker.
    function _requireTrading(uint256 matchId) internal view returns (uint256 termsSetAt) {
        MatchState storage state = _matches[matchId];
        termsSetAt = state.termsSetAt;
        MatchStatus status = state.status;
        uint256 closesAt = state.closesAt;

        if (status != MatchStatus.Open) {
            if (status == MatchStatus.Finalized) revert MatchIsFinalized();
            revert MatchClosed();
        }
        if (closesAt == 0) {
            if (matchId == 0 || MatchIds.belongsToResolver(matchId)) revert InvalidMatchId();
        } else if (block.timestamp >= closesAt) {
            revert MatchClosed();
        }
    }

    function _finalize(uint256 matchId, MatchState storage state, uint32 price) internal {
        (state.status, state.price, state.unlockTime) = (MatchStatus.Finalized, price, 0);

        emit LogFinalizeMatch(matchId, price);
    }

    function _unfinalized(uint256 matchId) internal view returns (MatchState storage state) {
        state = _matches[matchId];
        if (state.status == MatchStatus.Finalized) revert MatchAlreadyFinalized(matchId);
    }

    function _finalized(uint256 matchId) internal view returns (MatchState storage state) {
        state = _matches[matchId];
        if (state.status != MatchStatus.Finalized) revert MatchNotFinalized();
    }
}
