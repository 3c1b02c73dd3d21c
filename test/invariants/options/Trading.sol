// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {OptionPosition, OptionQuote} from "../../../contracts/options/OptionTypes.sol";
import {abs} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {vm} from "../support/Vm.sol";
import {World} from "./World.sol";

/// @title Trades at any premium, and liquidations
abstract contract Trading is World {
    uint256 private _nonce;

    function trade(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickBook(dice);
        (address taker, address maker) = _pickTwo(dice, book);
        int256[2] memory equities = [_equity(book, taker), _equity(book, maker)];
        int256 savings = book.options.cashOf(_bystander);

        if (!_fill(book, _quote(dice, book, taker, maker))) return;
        _count(_isStill(book) ? "collusive trade" : "trade");
        Check.equal(book.options.cashOf(_bystander), savings, "a trade cost a bystander");
        _checkSide(book, taker, equities[0]);
        _checkSide(book, maker, equities[1]);
    }

    function liquidate(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickBook(dice);
        (address liquidator, address account) = _pickTwo(dice, book);
        for (uint256 i; i < 3 && _isHealthy(book, account); ++i) (liquidator, account) = _pickTwo(dice, book);
        bool isHealthy = _isHealthy(book, account);
        if (!isHealthy && dice.oneIn(2)) _deposit(book, liquidator, 5_000e18);
        uint256 most = dice.oneIn(3) ? dice.between(1, 1e18) : 1e18;
        int256 savings = book.options.cashOf(_bystander);

        (, , uint256 maintenance, ) = book.options.getAccount(account);
        _mustRefuse(isHealthy, "NotLiquidatable(address)");
        _mayRefuse(maintenance == 0, "NotLiquidatable(address)");
        _mayLackRoom();
        (bool ok, bytes memory result) = _attempt(
            liquidator,
            address(book.options),
            abi.encodeCall(book.options.liquidate, (account, most, type(int256).min))
        );
        if (!ok) return;

        _count("liquidation");
        if (book.options.cashOf(_bystander) < savings) _count("loss shared by a liquidation");
        _checkRestored(book, account, abi.decode(result, (uint256)) < most);
    }

    function _fill(Book storage book, OptionQuote memory quote) private returns (bool ok) {
        (bytes32 r, bytes32 yParityAndS) = vm.signCompact(_keyOf[quote.maker], book.options.hashQuote(quote));
        _mayLackRoom();
        bytes memory data = abi.encodeCall(book.options.trade, (quote, abi.encode(r, yParityAndS)));
        (ok, ) = _attempt(quote.taker, address(book.options), data);
    }

    function _mayLackRoom() private {
        _mayRefuse(true, "InsufficientCash(address)");
        _mayRefuse(true, "InsufficientMargin(address,int256,uint256)");
        _mayRefuse(true, "TooManyPositions(address)");
    }

    /// @dev Settles both, so that what follows is the doing of the action alone.
    function _pickTwo(Dice memory dice, Book storage book) private returns (address one, address other) {
        (uint256 count, uint256 first) = (book.traders.length, dice.below(book.traders.length));
        (one, other) = (book.traders[first], book.traders[(first + dice.between(1, count - 1)) % count]);
        book.options.settleAccount(one);
        book.options.settleAccount(other);
    }

    /// @dev A third are in an instrument that the taker holds, and half are at about the mark.
    function _quote(
        Dice memory dice,
        Book storage book,
        address taker,
        address maker
    ) private returns (OptionQuote memory quote) {
        OptionPosition memory position = _pickInstrument(dice, book, taker);
        (quote.maker, quote.taker, quote.nonce, quote.deadline) = (maker, taker, ++_nonce, _now);
        (quote.marketId, quote.expiry) = (position.marketId, position.expiry);
        (quote.strike, quote.isCall) = (position.strike, position.isCall);
        quote.size = int256(dice.between(1, dice.oneIn(2) ? 50 : 600)) * (dice.oneIn(2) ? int256(1e16) : -1e16);

        uint256 fair = (_mark(book, position) * abs(quote.size)) / 1e18;
        quote.premium = dice.oneIn(2) ? (fair * dice.between(95, 105)) / 100 : dice.below(dice.oneIn(2) ? 2 : 3_000e18);
    }

    function _checkSide(Book storage book, address account, int256 equityBefore) private {
        (int256 cash, uint256 initial, , ) = book.options.getAccount(account);
        if (cash < int256(initial)) _count("trade that lowers risk");
        if (_isHealthy(book, account)) return;

        _count("trade while liquidatable");
        require(_equity(book, account) + int256(DUST) >= equityBefore, "a failing account gave value away");
    }

    /// @param wasCutShort Whether the exchange gave the liquidator less than it asked for.
    function _checkRestored(Book storage book, address account, bool wasCutShort) private {
        (int256 cash, , uint256 maintenance, ) = book.options.getAccount(account);
        if (book.options.getPositions(account).length != 0)
            require(cash < int256(maintenance) + 2e12, "a liquidation took more than restores the account");
        if (!wasCutShort) return;

        _count("restored");
        require(cash > int256(maintenance), "a liquidation stopped before it restored the account");
    }

    function _pickInstrument(
        Dice memory dice,
        Book storage book,
        address taker
    ) private view returns (OptionPosition memory position) {
        OptionPosition[] memory held = book.options.getPositions(taker);
        if (held.length != 0 && dice.oneIn(3)) position = held[dice.below(held.length)];
        if (position.expiry > _now) return position;

        position.marketId = uint8(dice.below(2));
        position.expiry = uint32((_now / 1 days + [1, 1, 2, 9][dice.below(4)]) * 1 days + 8 hours);
        position.strike = uint96(((book.spots[position.marketId] * dice.between(3, 7)) / 500 + 1) * 100e18);
        position.isCall = dice.oneIn(2);
    }
}
