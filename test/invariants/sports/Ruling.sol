// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ISportsRulings} from "../../../contracts/sports/ISportsRulings.sol";
import {EventState, EventTerms, Line, LineKind} from "../../../contracts/sports/SportsTypes.sol";
import {Dice} from "../support/Dice.sol";
import {Eip712} from "../support/Eip712.sol";
import {Book, Fixture, Ledger, LINES} from "./Ledger.sol";

/// @title An event's life: listing, suspension, rulings and settlement
/// @dev The handler itself is the lister.
abstract contract Ruling is Ledger {
    uint32 private constant WINDOW = 10 minutes;

    address[] private _graders;

    constructor() {
        for (uint256 i; i < 3; ++i) _graders.push(_newAccount());
    }

    function list(bytes32 seed) external {
        _list(_begin(seed));
    }

    function suspend(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Fixture storage fixture = _pickFixture(dice);
        address caller = dice.oneIn(4) ? dice.pick(_actors) : address(this);

        _mustRefuse(caller != address(this), "NotLister()");
        _mustRefuse(!_isTrading(fixture), "EventNotTrading()");
        if (!_try(caller, address(_sports), abi.encodeCall(_sports.suspend, fixture.id), "suspension")) return;
        (fixture.state, fixture.movedAt) = (EventState.Suspended, _now);
        ++fixture.revision;
    }

    function score(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Fixture storage fixture = _pickFixture(dice);
        (uint16 home, uint16 away) = (uint16(dice.between(1, 2)), uint16(dice.below(3)));
        if (!dice.oneIn(4)) _waitUntil(fixture.startsAt - dice.below(2));
        bytes32 typehash = keccak256("EventScore(bytes32 eventId,uint16 homeScore,uint16 awayScore,uint32 revision)");
        uint256[2][] memory sigs = _signRuling(fixture, abi.encode(typehash, fixture.id, home, away, fixture.revision));

        _mustRefuse(_now < fixture.startsAt, "EventNotStarted()");
        if (!_rule(fixture, abi.encodeCall(ISportsRulings.submitScore, (fixture.id, home, away, sigs)), "score"))
            return;
        (fixture.state, fixture.settlesAt) = (EventState.Scored, _now + WINDOW);
        (fixture.home, fixture.away) = (home, away);
    }

    function voidEvent(bytes32 seed) external {
        Fixture storage fixture = _pickFixture(_begin(seed));
        bytes32 typehash = keccak256("EventVoid(bytes32 eventId,uint32 revision)");
        uint256[2][] memory sigs = _signRuling(fixture, abi.encode(typehash, fixture.id, fixture.revision));

        if (!_rule(fixture, abi.encodeCall(ISportsRulings.submitVoid, (fixture.id, sigs)), "void")) return;
        if (_isTrading(fixture)) fixture.movedAt = _now;
        (fixture.state, fixture.settlesAt) = (EventState.Voided, _now + WINDOW);
    }

    function reschedule(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Fixture storage fixture = _pickFixture(dice);
        (uint40 startsAt, uint40 deadline) = (uint40(_now - 50 + dice.below(500)), uint40(_now + 2 days));
        bytes32 typehash = keccak256("EventSchedule(bytes32 eventId,uint40 startsAt,uint40 deadline,uint32 revision)");
        uint256[2][] memory sigs = _signRuling(
            fixture,
            abi.encode(typehash, fixture.id, startsAt, deadline, fixture.revision)
        );

        if (
            !_rule(
                fixture,
                abi.encodeCall(ISportsRulings.reschedule, (fixture.id, startsAt, deadline, sigs)),
                "new date"
            )
        ) return;
        (fixture.state, fixture.settlesAt, fixture.movedAt) = (EventState.Scheduled, 0, _now);
        (fixture.startsAt, fixture.deadline) = (startsAt, deadline);
    }

    /// @dev Often near the second from which it is due.
    function settle(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Fixture storage fixture = !dice.oneIn(4) ? _pickFixture(dice) : _fixtures[dice.below(_fixtures.length)];
        if (fixture.settlesAt != 0 && !dice.oneIn(4)) _waitUntil(fixture.settlesAt - dice.below(2));
        else if (dice.oneIn(25)) _waitUntil(fixture.deadline + dice.below(2));
        _settle(fixture);
        if (!_isTrading(_fixtures[_fixtures.length - 1])) _list(dice);
    }

    function _list(Dice memory dice) internal {
        uint40 startsAt = uint40(_now + dice.between(100, 2_000));
        Line[] memory lines = new Line[](LINES);
        lines[0] = Line(LineKind(dice.below(4)), 0);
        lines[1] =
            dice.oneIn(2)
                ? Line(LineKind.Over, int16(uint16(dice.between(9, 15))))
                : Line(LineKind.Handicap, int16(uint16(dice.below(7))) - 3);
        string memory home = string(abi.encode(_fixtures.length));
        bytes32 id = _sports.listEvent(
            EventTerms("", "", home, "Away", startsAt, _graders, 2, WINDOW),
            startsAt + 1 days,
            lines
        );

        Fixture storage fixture = _fixtures.push();
        (fixture.id, fixture.state, fixture.firstBook) = (id, EventState.Scheduled, _books.length);
        (fixture.startsAt, fixture.deadline) = (startsAt, startsAt + 1 days);
        for (uint256 i; i < LINES; ++i) {
            Book storage book = _books.push();
            (book.fixture, book.line) = (_fixtures.length - 1, lines[i]);
            (book.matchId, book.token) = (_sports.lineMatchId(id, lines[i]), dice.pick(_tokens));
        }
    }

    function _settle(Fixture storage fixture) internal {
        _mustRefuse(fixture.state >= EventState.Settled, "EventAlreadySettled()");
        _mustRefuse(_isOpenToRulings(fixture), "EventNotDue()");
        string memory outcome = fixture.settlesAt == 0 ? "abandoned" : "settled";
        if (!_try(_actors[0], address(_sports), abi.encodeCall(ISportsRulings.settle, fixture.id), outcome)) return;
        fixture.state = fixture.state == EventState.Scored ? EventState.Settled : EventState.Refunded;
        _settledBook = fixture.firstBook;
    }

    function _rule(Fixture storage fixture, bytes memory data, string memory outcome) private returns (bool ok) {
        _mustRefuse(!_isOpenToRulings(fixture), "RulingTooLate()");
        ok = _try(_actors[0], address(_sports), data, outcome);
        if (ok && fixture.settlesAt != 0) _count("correction");
        if (ok) ++fixture.revision;
    }

    function _signRuling(
        Fixture storage fixture,
        bytes memory encoded
    ) private view returns (uint256[2][] memory sigs) {
        bytes32 domain = Eip712.domain("SBET SportsResolver", "1", address(_sports));
        sigs = new uint256[2][](2);
        for (uint256 i; i < 2; ++i)
            sigs[i] = Eip712.sign(_keyOf[_graders[(fixture.revision + i) % 3]], domain, keccak256(encoded));
    }

    function _isOpenToRulings(Fixture storage fixture) private view returns (bool) {
        if (fixture.state >= EventState.Settled) return false;
        return fixture.settlesAt == 0 ? _now <= fixture.deadline : _now < fixture.settlesAt;
    }
}
