// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IOptionAccounts} from "../../../contracts/options/interfaces/IOptionAccounts.sol";
import {IOptionTrading} from "../../../contracts/options/interfaces/IOptionTrading.sol";
import {Leg, MarketTerms, OptionPosition} from "../../../contracts/options/OptionTypes.sol";
import {Artifacts} from "../support/Artifacts.sol";
import {Dice} from "../support/Dice.sol";
import {Handler} from "../support/Handler.sol";
import {IToken} from "../support/IToken.sol";
import {vm} from "../support/Vm.sol";
import {Wallets} from "../support/Wallets.sol";

// solhint-disable-next-line no-empty-blocks
interface IOptions is IOptionAccounts, IOptionTrading {}

interface IFeed {
    function report(int192 answer) external;
}

/// @title Two exchanges of two markets each: one whose prices move, and one whose prices stand still
/// @dev The token has 18 decimals, so that no rounding hides below a base unit.
abstract contract World is Handler, Wallets {
    /// @param spots In whole dollars.
    struct Book {
        IOptions options;
        address[] traders;
        IFeed[2] feeds;
        uint256[2] spots;
    }

    uint256 internal constant DUST = 1e6;
    uint64 internal constant VOL = 0.6e18;
    /// @dev What the bystander deposits on each exchange. It never trades.
    uint256 internal constant SAVINGS = 50_000e18;

    address internal _token;
    address internal _bystander;
    Book internal _moving;
    /// @dev Its two traders collude.
    Book internal _still;

    constructor() {
        vm.warp(_now);
        _token = Artifacts.deploy("test/TestToken.sol", "TestToken18", "");
        _bystander = _newAccount();
        _open(_moving, 5);
        _open(_still, 2);
    }

    function _deposit(Book storage book, address account, uint256 amount) internal {
        _mint(_token, address(this), amount);
        book.options.deposit(account, amount);
        _expectMove(_token, address(this), address(book.options), amount);
    }

    /// @dev Whatever `withdrawable` says must come out.
    function _withdrawAll(Book storage book, address account) internal returns (uint256 amount) {
        amount = book.options.withdrawable(account);
        if (amount == 0) return 0;

        vm.prank(account);
        book.options.withdraw(amount, account);
        _expectMove(_token, address(book.options), account, amount);
    }

    function _settleDue(Book storage book) internal {
        for (uint256 market; market < 2; ++market) {
            for (uint256 due = book.options.dueExpiry(market); due != 0; due = book.options.dueExpiry(market))
                book.options.settleExpiry(market, due, 100);
        }
    }

    function _report(Book storage book, uint256 market) internal {
        book.feeds[market].report(int192(int256(book.spots[market] * 1e8)));
    }

    function _wait(uint256 duration) internal {
        _waitUntil(_now + duration);
        for (uint256 market; market < 2; ++market) {
            _report(_moving, market);
            _report(_still, market);
        }
    }

    function _pickBook(Dice memory dice) internal view returns (Book storage) {
        return dice.oneIn(4) ? _still : _moving;
    }

    function _isStill(Book storage book) internal view returns (bool) {
        return address(book.options) == address(_still.options);
    }

    function _isHealthy(Book storage book, address account) internal view returns (bool) {
        (int256 cash, , uint256 maintenance, ) = book.options.getAccount(account);
        return cash > int256(maintenance) || (cash == 0 && maintenance == 0);
    }

    /// @dev The cash and the marks of an account that is settled.
    function _equity(Book storage book, address account) internal view returns (int256 equity) {
        equity = book.options.cashOf(account);
        OptionPosition[] memory positions = book.options.getPositions(account);
        for (uint256 i; i < positions.length; ++i)
            equity += (int256(_mark(book, positions[i])) * positions[i].size) / 1e18;
    }

    function _mark(Book storage book, OptionPosition memory position) internal view returns (uint256) {
        Leg memory leg = Leg(position.expiry - _now, position.strike, position.isCall, 0, VOL);
        return book.options.previewMark(book.spots[position.marketId] * 1e18, leg);
    }

    function _open(Book storage book, uint256 traders) private {
        MarketTerms[] memory markets = new MarketTerms[](2);
        for (uint256 i; i < 2; ++i) {
            book.spots[i] = 2_000;
            book.feeds[i] = IFeed(Artifacts.deploy("test/TestFeed.sol", "TestFeed", abi.encode("", 2_000e8)));
            markets[i] = MarketTerms(i == 0 ? "ETH" : "BTC", address(book.feeds[i]), 1 days, VOL);
        }
        bytes memory args = abi.encode(this, _token, address(0), markets);
        book.options = IOptions(_watch(Artifacts.deploy("options/OptionsExchange.sol", "OptionsExchange", args)));
        IToken(_token).approve(address(book.options), type(uint256).max);

        _deposit(book, _bystander, SAVINGS);
        for (uint256 i; i < traders; ++i) {
            book.traders.push(_newAccount());
            _deposit(book, book.traders[i], 2_000e18);
        }
    }
}
