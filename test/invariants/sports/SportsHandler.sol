// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {EventState, LineKind} from "../../../contracts/sports/SportsTypes.sol";
import {abs} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {IToken} from "../support/IToken.sol";
import {Betting} from "./Betting.sol";
import {Book, Fixture, LINES} from "./Ledger.sol";
import {Ruling} from "./Ruling.sol";

/// @title Claims, and the checks on the whole state
contract SportsHandler is Betting, Ruling {
    constructor() {
        Dice memory dice;
        for (uint256 i; i < CURRENT; ++i) _list(dice);
    }

    function claim(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _books[dice.oneIn(4) ? dice.below(_books.length) : _settledBook + dice.below(LINES)];
        for (uint256 i; i < _actors.length; ++i) _claim(book, _actors[i], dice.oneIn(2));
    }

    function windDown() external override {
        _waitUntil(_now + 3 days);
        _setPaused(false);
        for (uint256 i; i < _fixtures.length; ++i) _settle(_fixtures[i]);

        for (uint256 i; i < _books.length; ++i) {
            Book storage book = _books[i];
            require(_sbet.isMatchFinalized(book.matchId), "a line cannot be settled");
            for (uint256 a; a < _actors.length; ++a) _claim(book, _actors[a], false);
            // Only a half refund rounds, by half a unit at most.
            Check.atMost(2 * book.escrow, book.claims, "more than dust is left");
        }
        checkInvariants();
    }

    function checkInvariants() public view override {
        for (uint256 t; t < _tokens.length; ++t) {
            uint256 escrow;
            for (uint256 i; i < _books.length; ++i) if (_books[i].token == _tokens[t]) escrow += _books[i].escrow;
            Check.equal(_escrow(_tokens[t]), escrow, "balance is not escrow plus fees");
        }
        for (uint256 i; i < _books.length; ++i) _checkBook(_books[i]);
    }

    function _claim(Book storage book, address account, bool pushed) private {
        (int256 position, int256 net) = _holding(book, account);
        uint256 due = _due(book, account, position, net);
        uint256 balance = IToken(book.token).balanceOf(account);
        address[] memory accounts = new address[](1);
        accounts[0] = account;
        bytes memory data =
            pushed
                ? abi.encodeCall(_sbet.claimFor, (book.matchId, book.token, accounts))
                : abi.encodeCall(_sbet.claim, (book.matchId, book.token));

        _refuseIfHeld();
        _mustRefuse(_fixtures[book.fixture].state < EventState.Settled, "MatchNotFinalized()");
        _mustRefuse(!pushed && position == 0 && net == 0, "NoPositionToClaim()");
        if (!_try(pushed ? address(this) : account, address(_sbet), data, "claim")) return;

        Check.equal(IToken(book.token).balanceOf(account) - balance, due, "wrong payout");
        require(!_sbet.hasOpenPosition(book.matchId, account, book.token), "a claim left something");
        book.escrow -= due;
        book.owed[account] = 0;
        // Half of one unit rounds to nothing, and that claim leaves dust too.
        if (position != 0 || net != 0) ++book.claims;
        if (due != 0 && _fixtures[book.fixture].state == EventState.Refunded) _count("refund");
    }

    /// @dev As a bookmaker does it: half of the bet on each side of a quarter line, and both halves on any other.
    function _due(Book storage book, address account, int256 position, int256 net) private returns (uint256 due) {
        Fixture storage fixture = _fixtures[book.fixture];
        if (fixture.state != EventState.Settled) return uint256(book.owed[account]);

        int256 step = book.line.quarters % 2 == 0 ? int256(0) : int256(1);
        int256[2] memory leads = [_lead(book, fixture) - step, _lead(book, fixture) + step];
        for (uint256 i; i < 2; ++i) {
            if (leads[i] == 0) due += uint256(book.owed[account]);
            else due += (net < 0 ? abs(net) : 0) + ((leads[i] > 0) == (position > 0) ? abs(position) : 0);
        }
        if (due != 0 && (leads[0] == 0) != (leads[1] == 0)) _count("half refund");
        return due / 2;
    }

    /// @dev By how many quarters the long side is ahead.
    function _lead(Book storage book, Fixture storage fixture) private view returns (int256) {
        (int256 home, int256 away) = (int256(uint256(fixture.home)), int256(uint256(fixture.away)));
        LineKind kind = book.line.kind;
        if (kind == LineKind.Over) return 4 * (home + away) - book.line.quarters;
        if (kind == LineKind.Handicap) return 4 * (home - away) + book.line.quarters;

        bool[4] memory wins = [home > away, home == away, home < away, home * away != 0];
        return wins[uint256(kind)] ? int256(4) : -4;
    }
}
