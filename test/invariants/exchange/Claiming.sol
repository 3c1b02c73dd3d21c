// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {MatchStatus} from "../../../contracts/exchange/SBETTypes.sol";
import {divUp, min} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {IToken} from "../support/IToken.sol";
import {Book, Ledger, Match} from "./Ledger.sol";
import {BPS} from "./World.sol";

/// @title Payouts to bettors and graders
abstract contract Claiming is Ledger {
    function claim(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickBook(dice, _pickEnded(dice));
        _claim(book, _pickHolder(dice, book));
    }

    /// @notice Claims in up to three matches, which may repeat.
    function batchClaim(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256[] memory books = new uint256[](dice.between(1, 3));
        uint256[] memory matchIds = new uint256[](books.length);
        address[] memory tokens = new address[](books.length);
        for (uint256 i; i < books.length; ++i) {
            books[i] = _indexOf(_pickBook(dice, _pickEnded(dice)));
            (matchIds[i], tokens[i]) = (_books[books[i]].matchId, _books[books[i]].token);
        }
        _claimAll(
            books,
            _pickHolder(dice, _books[books[0]]),
            abi.encodeCall(_sbet.batchClaimPositions, (matchIds, tokens))
        );
    }

    /// @notice Claims in up to three tokens, which may repeat.
    function claimMulti(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 matchIndex = _pickEnded(dice);
        uint256[] memory books = new uint256[](dice.between(1, 3));
        uint256[] memory targets = new uint256[](books.length);
        for (uint256 i; i < books.length; ++i) {
            books[i] = _indexOf(_pickBook(dice, matchIndex));
            targets[i] = uint160(_books[books[i]].token);
        }
        _claimAll(
            books,
            _pickHolder(dice, _books[books[0]]),
            abi.encodeCall(_sbet.claimMulti, (_matches[matchIndex].id, targets))
        );
    }

    function claimFor(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickBook(dice, _pickEnded(dice));
        address[] memory accounts = new address[](dice.between(1, 4));
        for (uint256 i; i < accounts.length; ++i) accounts[i] = dice.pick(_actors);
        if (book.token == _oddToken && _blocked != address(0)) accounts[0] = _blocked;

        _refuseIfHeld();
        _refuseUnlessFinal(book);
        if (!_call(dice.pick(_actors), abi.encodeCall(_sbet.claimFor, (book.matchId, book.token, accounts)))) return;

        for (uint256 i; i < accounts.length; ++i) {
            if (_cannotReceive(book, accounts[i])) _count("blocked account passed over");
            else _enterClaim(book, accounts[i]);
        }
        _checkBook(book);
        _checkWallets(book.token);
    }

    function claimGraderFees(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickBook(dice, _pickEnded(dice));
        // Few books have a fee to share, so look around for one.
        for (uint256 i; i < 8 && book.graderFees == 0; ++i) book = _pickBook(dice, _pickEnded(dice));
        _claimGraderFees(book, dice.pick(_graders));
    }

    function _claim(Book storage book, address account) internal {
        uint256[] memory books = new uint256[](1);
        books[0] = _indexOf(book);
        _claimAll(books, account, abi.encodeCall(_sbet.claim, (book.matchId, book.token)));
    }

    /// @dev The exchange chooses who gets the odd units, so the amount is read from the token and then bounded.
    function _claimGraderFees(Book storage book, address grader) internal {
        address[] storage signers = _matches[book.matchIndex].signers;
        bool signed;
        for (uint256 i; i < signers.length; ++i) signed = signed || signers[i] == grader;
        uint256 before = IToken(book.token).balanceOf(grader);

        _refuseIfHeld();
        _refuseUnlessFinal(book);
        _mustRefuse(book.graderFees == 0, "NoGraderFees()");
        _mustRefuse(!signed, "NotReportingGrader()");
        _mayRefuse(signed && book.withdrawn[grader] >= book.graderFees / signers.length, "GraderFeesAlreadyClaimed()");
        if (!_call(grader, abi.encodeCall(_sbet.claimGraderFees, (book.matchId, book.token)))) return;

        uint256 amount = IToken(book.token).balanceOf(grader) - before;
        _count(book.withdrawn[grader] == 0 ? "grader paid" : "grader paid again");
        book.withdrawn[grader] += amount;
        book.graderFeesPaid += amount;
        _payOut(book, grader, amount);

        Check.atLeast(book.withdrawn[grader], book.graderFees / signers.length, "a grader got less than its share");
        Check.atMost(
            book.withdrawn[grader],
            divUp(book.graderFees, signers.length),
            "a grader got more than its share"
        );
        Check.atMost(book.graderFeesPaid, book.graderFees, "graders got more than their fees");
        _checkWallets(book.token);
    }

    /// @param books Indexes into `_books` of what `data` claims.
    function _claimAll(uint256[] memory books, address account, bytes memory data) private {
        bool holdsAny;
        for (uint256 i; i < books.length; ++i) {
            Book storage book = _books[books[i]];
            holdsAny = holdsAny || book.positions[account] != 0;
            _refuseUnlessFinal(book);
            _mustRefuse(_cannotReceive(book, account), "Blocked(address)");
        }
        _refuseIfHeld();
        _mustRefuse(!holdsAny, "NoPositionToClaim()");
        if (!_call(account, data)) return;

        for (uint256 i; i < books.length; ++i) _enterClaim(_books[books[i]], account);
        for (uint256 i; i < books.length; ++i) {
            _checkBook(_books[books[i]]);
            _checkWallets(_books[books[i]].token);
        }
    }

    function _enterClaim(Book storage book, address account) private {
        if (book.positions[account] == 0) return;

        (uint256 amount, uint256 graderFee) = _due(book, account);
        book.claimed += book.positions[account];
        ++book.claims;
        book.graderFees += graderFee;
        delete book.positions[account];
        _payOut(book, account, amount);
        _count(amount == 0 ? "losing claim" : "paid claim");
    }

    function _refuseUnlessFinal(Book storage book) private {
        _mustRefuse(_matches[book.matchIndex].status != MatchStatus.Finalized, "MatchNotFinalized()");
    }

    function _due(Book storage book, address account) private view returns (uint256 amount, uint256 graderFee) {
        Match storage game = _matches[book.matchIndex];
        uint256 payoff = _payoff(book.positions[account], game.price);
        if (game.signers.length != 0) graderFee = divUp(payoff * game.graderFee, BPS);
        amount = payoff - graderFee;
    }

    function _cannotReceive(Book storage book, address account) private view returns (bool) {
        (uint256 amount, ) = _due(book, account);
        return amount != 0 && _isBlocked(book.token, account);
    }

    /// @dev Mostly a match that ended lately, but at times one that has not.
    function _pickEnded(Dice memory dice) private view returns (uint256 matchIndex) {
        if (_ended.length == 0 || dice.oneIn(15)) return _pickMatch(dice);
        return _ended[_ended.length - 1 - dice.below(min(_ended.length, 6))];
    }

    /// @dev Mostly an actor with a position in the book, if there is one.
    function _pickHolder(Dice memory dice, Book storage book) private view returns (address actor) {
        actor = dice.pick(_actors);
        for (uint256 i; i < 3 && book.positions[actor] == 0; ++i) actor = dice.pick(_actors);
    }

    function _indexOf(Book storage book) private view returns (uint256 index) {
        index = book.matchIndex * _tokens.length;
        while (_books[index].token != book.token) ++index;
    }
}
