// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @title The graders' rulings, and settlement
/// @notice Anyone can submit a ruling, with ERC-2098 signatures from a quorum, in any order, over the event's present
/// revision. A first ruling must come by the deadline, and a correction within the window. None is accepted over 365
/// days after the first kick-off, so no quorum can hold the stakes for longer.
interface ISportsRulings {
    event EventScored(bytes32 indexed eventId, uint16 homeScore, uint16 awayScore, uint40 settlesAt);
    event EventVoided(bytes32 indexed eventId, uint40 settlesAt);
    event EventRescheduled(bytes32 indexed eventId, uint40 startsAt, uint40 deadline);
    event EventSettled(bytes32 indexed eventId, bool refunded);

    error EventNotStarted();
    /// @notice The deadline or the window has passed, or the event is final.
    error RulingTooLate();
    /// @notice The window is not over, or there is no score and the deadline has not passed.
    error EventNotDue();
    error EventAlreadySettled();

    /// @notice Records the score and starts the window, or starts it again.
    /// @param sigs Over `EventScore(bytes32 eventId,uint16 homeScore,uint16 awayScore,uint32 revision)`.
    function submitScore(bytes32 eventId, uint16 homeScore, uint16 awayScore, uint256[2][] calldata sigs) external;

    /// @notice Stops trading and starts the window, after which every stake is refunded.
    /// @param sigs Over `EventVoid(bytes32 eventId,uint32 revision)`.
    function submitVoid(bytes32 eventId, uint256[2][] calldata sigs) external;

    /// @notice Moves the kick-off and the deadline, and voids the lines' orders. Stakes stand. It ends a suspension,
    /// and takes back a score or a void that is pending. A kick-off in the past closes the lines now.
    /// @param sigs Over `EventSchedule(bytes32 eventId,uint40 startsAt,uint40 deadline,uint32 revision)`.
    function reschedule(bytes32 eventId, uint40 startsAt, uint40 deadline, uint256[2][] calldata sigs) external;

    /// @notice Settles every line, once the window is over. Past the deadline with no score, it refunds them. Anyone
    /// can call it.
    function settle(bytes32 eventId) external;
}
