// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title Matches that belong to a resolver
/// @notice Any account can be one. It alone opens and settles its matches, also while the exchange is paused.
interface ISBETResolvers {
    /// @notice Follows the `MatchCreated` of a refundable match.
    event RefundableOpened(uint256 indexed matchId);
    /// @param voidedUpTo Orders dated at or before this second no longer fill.
    event MatchRescheduled(uint256 indexed matchId, uint256 closesAt, uint256 voidedUpTo);
    /// @notice Follows the `LogFinalizeMatch` of a match that refunds some or all of its stakes.
    event MatchRefunded(uint256 indexed matchId, uint32 refundShare);

    /// @notice The closing time is not in the future, or is past 2^40 - 1.
    error InvalidClosingTime();
    error MatchAlreadyOpen();
    /// @notice The match was opened with `openAsResolver`.
    error NotRefundable();
    /// @notice The share is above `MAX_PRICE`.
    error InvalidRefundShare();

    /// @notice Opens the match `resolverMatchId(msg.sender, key)` for trading until `closesAt`.
    function openAsResolver(bytes32 key, uint256 closesAt) external returns (uint256 matchId);

    /// @notice Settles the caller's match at once.
    function finalizeAsResolver(bytes32 key, uint32 finalPrice) external;

    /// @notice As `openAsResolver`, with the same id, for a match that can return its stakes. Closing a position in it
    /// gives back at most what was paid in, and the profit waits for the result.
    function openRefundable(bytes32 key, uint256 closesAt) external returns (uint256 matchId);

    /// @notice Settles the caller's refundable match at once, as a mix of a result and a void.
    /// @param refundShare How much of it is void, out of `MAX_PRICE`. One half settles a quarter line.
    function finalizeWithRefund(bytes32 key, uint32 finalPrice, uint32 refundShare) external;

    /// @notice Moves the close of the caller's match, and voids the orders dated so far. Stakes stand.
    /// @param closesAt A time that has passed closes it now. A later one reopens a match that had closed.
    function rescheduleAsResolver(bytes32 key, uint256 closesAt) external;

    /// @notice The id of `resolver`'s match named `key`. Its top 32 bits are all ones.
    function resolverMatchId(address resolver, bytes32 key) external pure returns (uint256);
}
