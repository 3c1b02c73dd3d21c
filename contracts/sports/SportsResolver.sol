// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {Quorum} from "../common/Quorum.sol";
import {ISportsRulings} from "./ISportsRulings.sol";
import {Lines} from "./Lines.sol";
import {SportsEvents} from "./SportsEvents.sol";
import {EventProgress, EventState, Line} from "./SportsTypes.sol";

/// @title Sports events, whose lines all follow from one score
/// @notice It has no owner and holds no funds: the stakes are the exchange's.
/// @dev It calls only the exchange's functions for resolvers, which call nothing, so it cannot be re-entered.
contract SportsResolver is ISportsRulings, SportsEvents, EIP712 {
    using Lines for Line;

    bytes32 private constant SCORE_TYPEHASH = keccak256(
        "EventScore(bytes32 eventId,uint16 homeScore,uint16 awayScore,uint32 revision)"
    );
    bytes32 private constant VOID_TYPEHASH = keccak256("EventVoid(bytes32 eventId,uint32 revision)");
    bytes32 private constant SCHEDULE_TYPEHASH = keccak256(
        "EventSchedule(bytes32 eventId,uint40 startsAt,uint40 deadline,uint32 revision)"
    );

    // solhint-disable-next-line no-empty-blocks
    constructor(address exchangeAddress) SportsEvents(exchangeAddress) EIP712("SBET SportsResolver", "1") {}

    /// @inheritdoc ISportsRulings
    function submitScore(bytes32 eventId, uint16 homeScore, uint16 awayScore, uint256[2][] calldata sigs) external {
        Listing storage listing = _rule(eventId, abi.encode(SCORE_TYPEHASH, eventId, homeScore, awayScore), sigs);
        if (block.timestamp < listing.progress.startsAt) revert EventNotStarted();

        uint40 settlesAt = _startWindow(listing, EventState.Scored, homeScore, awayScore);

        emit EventScored(eventId, homeScore, awayScore, settlesAt);
    }

    /// @inheritdoc ISportsRulings
    function submitVoid(bytes32 eventId, uint256[2][] calldata sigs) external {
        Listing storage listing = _rule(eventId, abi.encode(VOID_TYPEHASH, eventId), sigs);
        bool wasTrading = _isTrading(listing);

        uint40 settlesAt = _startWindow(listing, EventState.Voided, 0, 0);

        emit EventVoided(eventId, settlesAt);

        if (wasTrading) _closeLinesAt(eventId, listing, block.timestamp);
    }

    /// @inheritdoc ISportsRulings
    function reschedule(bytes32 eventId, uint40 startsAt, uint40 deadline, uint256[2][] calldata sigs) external {
        Listing storage listing = _rule(eventId, abi.encode(SCHEDULE_TYPEHASH, eventId, startsAt, deadline), sigs);

        _schedule(listing, startsAt, deadline);

        emit EventRescheduled(eventId, startsAt, deadline);

        _closeLinesAt(eventId, listing, startsAt);
    }

    /// @inheritdoc ISportsRulings
    function settle(bytes32 eventId) external {
        Listing storage listing = _listed(eventId);
        EventProgress memory progress = listing.progress;
        if (progress.state >= EventState.Settled) revert EventAlreadySettled();
        if (_awaitsRuling(listing.progress)) revert EventNotDue();

        bool refunded = progress.state != EventState.Scored;
        listing.progress.state = refunded ? EventState.Refunded : EventState.Settled;

        emit EventSettled(eventId, refunded);

        for (uint256 i; i < listing.lines.length; ++i) {
            Line memory line = Lines.unpack(listing.lines[i]);
            (uint32 price, uint32 share) = refunded
                ? (Lines.HALF, Lines.WHOLE)
                : line.settlement(progress.homeScore, progress.awayScore);
            EXCHANGE.finalizeWithRefund(line.keyOf(eventId), price, share);
        }
    }

    /// @dev Checks that a ruling is in time and has a quorum, and uses up its revision.
    /// @param fields The ruling's EIP-712 encoding, but for the revision at its end.
    function _rule(
        bytes32 eventId,
        bytes memory fields,
        uint256[2][] calldata sigs
    ) private returns (Listing storage listing) {
        listing = _listed(eventId);
        if (!_awaitsRuling(listing.progress) || block.timestamp > listing.firstStartsAt + MAX_DELAY)
            revert RulingTooLate();

        bytes32 digest = _hashTypedDataV4(keccak256(bytes.concat(fields, abi.encode(listing.progress.revision++))));
        Quorum.verify(_panels[listing.panel], listing.quorum, digest, sigs);
    }

    function _startWindow(
        Listing storage listing,
        EventState state,
        uint16 home,
        uint16 away
    ) private returns (uint40 settlesAt) {
        settlesAt = uint40(block.timestamp + listing.window);
        EventProgress storage progress = listing.progress;
        (progress.state, progress.settlesAt) = (state, settlesAt);
        (progress.homeScore, progress.awayScore) = (home, away);
    }

    /// @dev Exactly when it cannot be settled, so that a ruling and a settlement never race. It stays false for good.
    function _awaitsRuling(EventProgress storage progress) private view returns (bool) {
        return progress.settlesAt == 0 ? block.timestamp <= progress.deadline : block.timestamp < progress.settlesAt;
    }
}
