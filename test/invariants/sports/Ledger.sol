// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {ISportsEvents} from "../../../contracts/sports/ISportsEvents.sol";
import {EventState, Line} from "../../../contracts/sports/SportsTypes.sol";
import {abs} from "../support/Arithmetic.sol";
import {Artifacts} from "../support/Artifacts.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {IToken} from "../support/IToken.sol";
import {Sibling} from "../support/Sibling.sol";

uint256 constant MAX_PRICE = 1e9;
/// @dev Of each event.
uint256 constant LINES = 2;

/// @param movedAt When its lines' close last changed, or zero.
/// @param firstBook Its lines are this book and those after it.
struct Fixture {
    bytes32 id;
    EventState state;
    uint40 startsAt;
    uint40 deadline;
    uint256 settlesAt;
    uint256 movedAt;
    uint32 revision;
    uint16 home;
    uint16 away;
    uint256 firstBook;
}

/// @notice One line. Nothing here is computed as the exchange does: it is read from wallets.
/// @param escrow What the exchange's balance has gained by it, fees aside.
/// @param owed What a void must return to each account: all that its wallet lost, but for fees and gifts.
struct Book {
    uint256 fixture;
    Line line;
    uint256 matchId;
    address token;
    uint256 escrow;
    uint256 claims;
    mapping(address account => int256) owed;
}

/// @title What each line has taken from whom
abstract contract Ledger is Sibling {
    /// @dev Only the latest few events are acted on, so that traders meet.
    uint256 internal constant CURRENT = 2;

    ISportsEvents internal _sports;
    Fixture[] internal _fixtures;
    Book[] internal _books;
    /// @dev The first book of the event that was settled last.
    uint256 internal _settledBook;

    constructor() {
        _sports = ISportsEvents(Artifacts.deploy("sports/SportsResolver.sol", "SportsResolver", abi.encode(_sbet)));
        _approveTokens(address(_sbet));
    }

    function _checkBook(Book storage book) internal view {
        if (_fixtures[book.fixture].state >= EventState.Settled) return;
        (int256 positions, uint256 onVoid, uint256 onWin, uint256 onLoss) = (0, 0, 0, 0);

        for (uint256 i; i < _actors.length; ++i) {
            (int256 position, int256 net) = _holding(book, _actors[i]);
            Check.equal(net > 0 ? net : int256(0), book.owed[_actors[i]], "a void would not leave it where it began");

            uint256 waiting = net < 0 ? abs(net) : 0;
            positions += position;
            onVoid += net > 0 ? abs(net) : 0;
            onWin += waiting + (position > 0 ? abs(position) : 0);
            onLoss += waiting + (position < 0 ? abs(position) : 0);
        }

        Check.equal(positions, 0, "positions do not sum to zero");
        Check.equal(onVoid, book.escrow, "a void would not pay out the escrow");
        Check.equal(onWin, book.escrow, "a win would not pay out the escrow");
        Check.equal(onLoss, book.escrow, "a loss would not pay out the escrow");
    }

    function _holding(Book storage book, address account) internal view returns (int256 position, int256 net) {
        position = _sbet.getPositionDirect(book.matchId, book.token, account);
        net = _sbet.netPaid(book.matchId, book.token, account);
    }

    /// @dev The exchange's balance, without its fees.
    function _escrow(address token) internal view returns (uint256) {
        return IToken(token).balanceOf(address(_sbet)) - _sbet.accruedFees(token);
    }

    function _pickFixture(Dice memory dice) internal view returns (Fixture storage) {
        return _fixtures[_fixtures.length - 1 - dice.below(CURRENT)];
    }

    function _isTrading(Fixture storage fixture) internal view returns (bool) {
        return fixture.state == EventState.Scheduled && _now < fixture.startsAt;
    }
}
