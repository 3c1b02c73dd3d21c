// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EventProgress, EventTerms, Line, LineKind} from "./SportsTypes.sol";

/// @title Listing events and their lines
/// @notice Anyone can list an event. Each line is a refundable match on the exchange, which closes at kick-off.
interface ISportsEvents {
    event EventListed(bytes32 indexed eventId, address indexed lister, uint40 startsAt, uint40 deadline);
    event LineOpened(bytes32 indexed eventId, uint256 indexed matchId, LineKind kind, int16 quarters);
    event EventSuspended(bytes32 indexed eventId, uint40 deadline);

    /// @notice The address is not an exchange that has refundable matches.
    error InvalidSBETAddress();
    error EventAlreadyListed();
    error UnknownEvent();
    /// @notice A team has no name, or a text has over 128 bytes.
    error InvalidEventText();
    /// @notice The quorum is zero or above the number of graders, or the graders are more than 32, or one of them
    /// is zero or repeated.
    error InvalidGraderQuorum();
    /// @notice The window is not from 10 minutes to 7 days.
    error InvalidCorrectionWindow();
    /// @notice The deadline is less than a day after the kick-off or after now, or over 365 days after the first
    /// kick-off.
    error InvalidEventDeadline();
    /// @notice The event has kicked off, is suspended, or has a score or a void.
    error EventNotTrading();
    error NotLister();
    /// @notice A total is not above zero, or a line that takes no number has one.
    error InvalidLine();
    /// @notice An event has at most 40 lines.
    error TooManyLines();

    /// @notice Lists an event whose kick-off is in the future, with the caller as its lister.
    function listEvent(
        EventTerms calldata terms,
        uint40 deadline,
        Line[] calldata lines
    ) external returns (bytes32 eventId);

    /// @notice Opens more lines while the event trades. Lister only. A line that is open already reverts.
    function addLines(bytes32 eventId, Line[] calldata lines) external;

    /// @notice Closes every line now, and voids their orders. Lister only. Stakes stand, and only the graders'
    /// `reschedule` reopens it.
    /// @dev It raises the revision, so that a new date which was signed before cannot undo it. It works only while the
    /// event trades, so once the kick-off has come the lister cannot spoil the graders' signatures.
    function suspend(bytes32 eventId) external;

    function exchange() external view returns (address);

    function readEvent(
        bytes32 eventId
    )
        external
        view
        returns (address lister, EventTerms memory terms, EventProgress memory progress, Line[] memory lines);

    /// @notice The match that a line has, or would have, on the exchange.
    function lineMatchId(bytes32 eventId, Line calldata line) external view returns (uint256);

    function computeEventId(address lister, EventTerms calldata terms) external pure returns (bytes32);
}
