// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Quorum} from "../common/Quorum.sol";
import {ISBETMatches} from "../exchange/interfaces/ISBETMatches.sol";
import {ISBETResolvers} from "../exchange/interfaces/ISBETResolvers.sol";
import {MatchIds} from "../exchange/libraries/MatchIds.sol";
import {ISportsEvents} from "./ISportsEvents.sol";
import {Lines} from "./Lines.sol";
import {EventProgress, EventState, EventTerms, Line} from "./SportsTypes.sol";

/// @title Events, their lines, and the lister's powers
abstract contract SportsEvents is ISportsEvents {
    using Lines for Line;

    /// @param panel The hash of its graders, who are stored once however many events they grade.
    struct Listing {
        EventProgress progress;
        address lister;
        uint40 firstStartsAt;
        uint8 quorum;
        uint32 window;
        bytes32 panel;
        string sport;
        string league;
        string home;
        string away;
        uint24[] lines;
    }

    uint256 internal constant MAX_DELAY = 365 days;
    /// @dev Bounds every loop over an event's lines.
    uint256 private constant MAX_LINES = 40;
    uint256 private constant MAX_TEXT_BYTES = 128;
    uint256 private constant MIN_WINDOW = 10 minutes;
    uint256 private constant MAX_WINDOW = 7 days;
    /// @dev With less, a loser could have the stakes refunded before honest graders had answered.
    uint256 private constant MIN_GRADING_TIME = 1 days;

    ISBETResolvers internal immutable EXCHANGE;

    mapping(bytes32 panel => address[] graders) internal _panels;
    mapping(bytes32 eventId => Listing) private _listings;

    constructor(address exchangeAddress) {
        bytes memory probe = abi.encodeCall(ISBETMatches.netPaid, (0, address(0), address(0)));
        (bool answers, bytes memory answer) = exchangeAddress.staticcall(probe);
        if (!answers || answer.length != 32) revert InvalidSBETAddress();

        EXCHANGE = ISBETResolvers(exchangeAddress);
    }

    /// @inheritdoc ISportsEvents
    function listEvent(
        EventTerms calldata terms,
        uint40 deadline,
        Line[] calldata lines
    ) external returns (bytes32 eventId) {
        eventId = computeEventId(msg.sender, terms);
        Listing storage listing = _listings[eventId];
        if (listing.progress.state != EventState.Unlisted) revert EventAlreadyListed();
        _checkTerms(terms);

        _store(listing, terms);
        _schedule(listing, terms.firstStartsAt, deadline);

        emit EventListed(eventId, msg.sender, terms.firstStartsAt, deadline);

        addLines(eventId, lines);
    }

    /// @inheritdoc ISportsEvents
    function suspend(bytes32 eventId) external {
        Listing storage listing = _ownTrading(eventId);

        listing.progress.state = EventState.Suspended;
        ++listing.progress.revision;

        emit EventSuspended(eventId, listing.progress.deadline);

        _closeLinesAt(eventId, listing, block.timestamp);
    }

    /// @inheritdoc ISportsEvents
    function exchange() external view returns (address) {
        return address(EXCHANGE);
    }

    /// @inheritdoc ISportsEvents
    function readEvent(
        bytes32 eventId
    )
        external
        view
        returns (address lister, EventTerms memory terms, EventProgress memory progress, Line[] memory lines)
    {
        Listing storage listing = _listed(eventId);
        (lister, progress) = (listing.lister, listing.progress);

        (terms.sport, terms.league) = (listing.sport, listing.league);
        (terms.home, terms.away) = (listing.home, listing.away);
        (terms.firstStartsAt, terms.window) = (listing.firstStartsAt, listing.window);
        (terms.graders, terms.quorum) = (_panels[listing.panel], listing.quorum);

        lines = new Line[](listing.lines.length);
        for (uint256 i; i < lines.length; ++i) lines[i] = Lines.unpack(listing.lines[i]);
    }

    /// @inheritdoc ISportsEvents
    function lineMatchId(bytes32 eventId, Line calldata line) external view returns (uint256) {
        return MatchIds.ofResolver(address(this), line.keyOf(eventId));
    }

    /// @inheritdoc ISportsEvents
    function addLines(bytes32 eventId, Line[] calldata lines) public {
        Listing storage listing = _ownTrading(eventId);
        if (listing.lines.length + lines.length > MAX_LINES) revert TooManyLines();

        for (uint256 i; i < lines.length; ++i) {
            Line memory line = lines[i];
            if (!line.isValid()) revert InvalidLine();

            listing.lines.push(line.pack());
            uint256 matchId = EXCHANGE.openRefundable(line.keyOf(eventId), listing.progress.startsAt);

            emit LineOpened(eventId, matchId, line.kind, line.quarters);
        }
    }

    /// @inheritdoc ISportsEvents
    function computeEventId(address lister, EventTerms calldata terms) public pure returns (bytes32) {
        return keccak256(abi.encode(lister, terms));
    }

    function _schedule(Listing storage listing, uint40 startsAt, uint40 deadline) internal {
        uint256 earliest = Math.max(startsAt, block.timestamp) + MIN_GRADING_TIME;
        if (deadline < earliest || deadline > listing.firstStartsAt + MAX_DELAY) revert InvalidEventDeadline();

        listing.progress = EventProgress(EventState.Scheduled, startsAt, deadline, 0, listing.progress.revision, 0, 0);
    }

    function _closeLinesAt(bytes32 eventId, Listing storage listing, uint256 closesAt) internal {
        for (uint256 i; i < listing.lines.length; ++i)
            EXCHANGE.rescheduleAsResolver(Lines.unpack(listing.lines[i]).keyOf(eventId), closesAt);
    }

    function _listed(bytes32 eventId) internal view returns (Listing storage listing) {
        listing = _listings[eventId];
        if (listing.progress.state == EventState.Unlisted) revert UnknownEvent();
    }

    function _isTrading(Listing storage listing) internal view returns (bool) {
        return listing.progress.state == EventState.Scheduled && block.timestamp < listing.progress.startsAt;
    }

    function _store(Listing storage listing, EventTerms calldata terms) private {
        bytes32 panel = keccak256(abi.encode(terms.graders));
        if (_panels[panel].length == 0) _panels[panel] = terms.graders;

        (listing.lister, listing.firstStartsAt, listing.panel) = (msg.sender, terms.firstStartsAt, panel);
        (listing.quorum, listing.window) = (terms.quorum, terms.window);
        listing.sport = terms.sport;
        listing.league = terms.league;
        listing.home = terms.home;
        listing.away = terms.away;
    }

    /// @dev The caller's event, while it trades.
    function _ownTrading(bytes32 eventId) private view returns (Listing storage listing) {
        listing = _listed(eventId);
        if (msg.sender != listing.lister) revert NotLister();
        if (!_isTrading(listing)) revert EventNotTrading();
    }

    function _checkTerms(EventTerms calldata terms) private pure {
        if (!_fits(terms.sport, 0) || !_fits(terms.league, 0) || !_fits(terms.home, 1) || !_fits(terms.away, 1))
            revert InvalidEventText();
        if (!Quorum.isReachable(terms.graders, terms.quorum)) revert InvalidGraderQuorum();
        if (terms.window < MIN_WINDOW || terms.window > MAX_WINDOW) revert InvalidCorrectionWindow();
    }

    function _fits(string calldata text, uint256 leastBytes) private pure returns (bool) {
        return bytes(text).length >= leastBytes && bytes(text).length <= MAX_TEXT_BYTES;
    }
}
