// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Arrays} from "@openzeppelin/contracts/utils/Arrays.sol";
import {SignedMath} from "@openzeppelin/contracts/utils/math/SignedMath.sol";
import {FillMath} from "../libraries/FillMath.sol";
import {Refunds} from "../libraries/Refunds.sol";
import {MatchState, MatchStatus} from "../SBETTypes.sol";
import {QueryBase} from "./QueryBase.sol";

/// @title An account's positions on the order book
abstract contract QueryPositions is QueryBase {
    function getUserPositions(
        uint256[] calldata matchIds,
        address token,
        address user
    ) external view returns (int256[] memory positions) {
        positions = new int256[](_bounded(matchIds.length));
        for (uint256 i; i < positions.length; ++i) positions[i] = getUserPosition(matchIds[i], token, user);
    }

    /// @notice The finalized matches in which a claim would pay the user something, and what each would pay.
    function getClaimableMatches(
        uint256[] calldata matchIds,
        address token,
        address user
    ) external view returns (uint256[] memory ids, uint256[] memory payoffs) {
        (ids, payoffs) = (new uint256[](_bounded(matchIds.length)), new uint256[](matchIds.length));
        uint256 count;
        for (uint256 i; i < matchIds.length; ++i) {
            (uint256 payoff, ) = getPotentialPayoff(matchIds[i], token, user);
            if (payoff == 0) continue;
            (ids[count], payoffs[count]) = (matchIds[i], payoff);
            ++count;
        }
        return (Arrays.slice(ids, 0, count), Arrays.slice(payoffs, 0, count));
    }

    /// @notice The signed payout that the user holds: positive is long, negative is short.
    function getUserPosition(uint256 matchId, address token, address user) public view returns (int256) {
        return EXCHANGE.getPositionDirect(matchId, token, user);
    }

    /// @return payoff What a claim would pay, after the grader fee. Zero until the match is final.
    /// @return isFinalized Whether it is.
    function getPotentialPayoff(
        uint256 matchId,
        address token,
        address user
    ) public view returns (uint256 payoff, bool isFinalized) {
        MatchState memory state = EXCHANGE.getMatchState(matchId);
        if (state.status != MatchStatus.Finalized) return (0, false);

        (, uint256 share) = Refunds.termsOf(state, matchId);
        payoff = Refunds.payoutDown(
            getUserPosition(matchId, token, user),
            _netOf(matchId, token, user),
            state.price,
            share
        );
        return (payoff - FillMath.feeUp(payoff, state.graderFee), true);
    }

    /// @notice The matches that are not final and in which the user has a position, or a net that waits.
    function getOpenMatches(
        uint256[] calldata matchIds,
        address token,
        address user
    ) public view returns (uint256[] memory) {
        uint256[] memory ids = new uint256[](_bounded(matchIds.length));
        uint256 count;
        for (uint256 i; i < ids.length; ++i) {
            if (EXCHANGE.hasOpenPosition(matchIds[i], user, token) && !EXCHANGE.isMatchFinalized(matchIds[i]))
                ids[count++] = matchIds[i];
        }
        return Arrays.slice(ids, 0, count);
    }

    /// @notice The payout that rides on the user's open matches: the sum of its positions' sizes.
    function getTotalExposure(
        uint256[] calldata matchIds,
        address token,
        address user
    ) public view returns (uint256 exposure) {
        uint256[] memory open = getOpenMatches(matchIds, token, user);
        for (uint256 i; i < open.length; ++i) exposure += SignedMath.abs(getUserPosition(open[i], token, user));
    }
}
