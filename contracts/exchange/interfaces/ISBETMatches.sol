// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {BetSide, MatchState} from "../SBETTypes.sol";

/// @title Matches and the positions in them
interface ISBETMatches {
    /// @notice A resolver opened a match, or any other match had its first stake.
    /// @param oracle The resolver, the feed, or zero.
    event MatchCreated(uint256 indexed matchId, address creator, address oracle);
    event LogFinalizeMatch(uint256 indexed matchId, uint32 finalPrice);

    /// @notice The id is zero, is a resolver's and not open, or is of a kind that this call does not serve.
    error InvalidMatchId();
    /// @notice The match has its result and no longer trades.
    error MatchIsFinalized();
    /// @notice A result is pending, or the match's closing time or recovery deadline has come.
    error MatchClosed();
    error MatchNotFinalized();
    error MatchAlreadyFinalized(uint256 matchId);
    /// @notice The final price is above `MAX_PRICE`.
    error BadFinalPrice();
    /// @notice More than 50 orders, or more than 100 of anything else.
    error InvalidBatchSize();
    /// @notice The owner has not named the caller with `setHoldsStakes`.
    error HoldsNoStakes();

    /// @notice Counts as a first stake, for contracts that hold their own stakes on a match. Others can call it only
    /// once the match has a stake. It reverts where a trade would: in a pause, or on a match that is closed.
    /// @return termsSetAt The match's field of that name.
    function markStaked(uint256 matchId) external returns (uint256 termsSetAt);

    function getMatchState(uint256 matchId) external view returns (MatchState memory);

    /// @notice The match's feed, or zero.
    function matchOracle(uint256 matchId) external view returns (address);

    function isMatchFinalized(uint256 matchId) external view returns (bool);

    /// @notice `isMatchFinalized` for up to 100 matches.
    function areMatchesFinalized(uint256[] calldata matchIds) external view returns (bool[] memory finalized);

    /// @notice Reverts until the match is final.
    function getFinalPrice(uint256 matchId) external view returns (uint32);

    /// @notice Reverts until the match is final. A whole refund is a tie.
    function getMatchWinner(uint256 matchId) external view returns (BetSide);

    /// @notice The signed payout that `user` holds: positive is long, negative is short. Zero once claimed.
    function getPositionDirect(uint256 matchId, address token, address user) external view returns (int256);

    /// @notice On a refundable match, the account's stakes less what closing has freed and spreads have earned. A void
    /// returns it if it is positive. If it is negative, it is profit that a result pays. Zero once claimed.
    function netPaid(uint256 matchId, address token, address account) external view returns (int256);

    /// @notice Whether `user` has a position or a net to claim.
    function hasOpenPosition(uint256 matchId, address user, address token) external view returns (bool);
}
