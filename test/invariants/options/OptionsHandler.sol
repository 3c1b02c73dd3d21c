// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {OptionPosition, WithdrawalHold} from "../../../contracts/options/OptionTypes.sol";
import {abs, max} from "../support/Arithmetic.sol";
import {Check} from "../support/Check.sol";
import {Dice} from "../support/Dice.sol";
import {Trading} from "./Trading.sol";

/// @title Random use of OptionsExchange: cash, prices, time and settlement
contract OptionsHandler is Trading {
    /// @notice How `rehearse` returns, so that nothing of it remains.
    error Rehearsed(int256[] wealth);

    uint256 private _stillInsurance;

    function deposit(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickBook(dice);
        address account = dice.pick(book.traders);
        int256 cash = book.options.cashOf(account);
        if (cash < 0) _count("debt repaid");
        _deposit(book, account, dice.between(1, 2_000e18) + (cash < 0 && dice.oneIn(2) ? abs(cash) : 0));
    }

    function insure(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickBook(dice);
        uint256 amount = dice.between(1, 300e18);
        _mint(_token, address(this), amount);
        book.options.fundInsurance(amount);
        _expectMove(_token, address(this), address(book.options), amount);
        if (_isStill(book)) _stillInsurance += amount;
    }

    function withdraw(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickBook(dice);
        address account = dice.pick(book.traders);
        if (_withdrawAll(book, account) != 0) _count("withdrawal");

        (WithdrawalHold hold, ) = book.options.withdrawalHold();
        _mustRefuse(hold != WithdrawalHold.None, "WithdrawalsHeld(uint8,uint256)");
        _mustRefuse(hold == WithdrawalHold.None, "InsufficientCash(address)");
        _mayRefuse(hold == WithdrawalHold.None, "InsufficientMargin(address,int256,uint256)");
        _attempt(account, address(book.options), abi.encodeCall(book.options.withdraw, (DUST, account)));
    }

    /// @dev By up to 80%, and back towards 2,000 from far away.
    function movePrice(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        uint256 market = dice.below(2);
        uint256 spot = _moving.spots[market];
        uint256 move = (spot * dice.between(0, dice.oneIn(2) ? 80 : 10)) / 100;
        _moving.spots[market] = spot < 1_000 || (spot < 4_000 && dice.oneIn(2)) ? spot + move : spot - move;
        _report(_moving, market);
    }

    function passTime(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        _wait(dice.between(15 minutes, dice.oneIn(2) ? 1 hours : 20 hours));
        if (_moving.options.dueExpiry(0) + _moving.options.dueExpiry(1) != 0 || dice.oneIn(4)) _compareOrders();
    }

    function settle(bytes32 seed) external {
        Dice memory dice = _begin(seed);
        Book storage book = _pickBook(dice);
        (int256 savings, uint256 fund) = (book.options.cashOf(_bystander), book.options.insuranceFund());
        for (uint256 market; market < 2; ++market) {
            uint256 due = book.options.dueExpiry(market);
            if (due != 0 && book.options.settleExpiry(market, due, dice.between(1, 12)) == 0) _count("expiry");
        }
        if (book.options.insuranceFund() < fund) _count("loss insured at an expiry");
        if (book.options.cashOf(_bystander) < savings) _count("loss shared at an expiry");
    }

    /// @notice Everyone withdraws what it can, in one order or the other. Halfway through, what is due is settled.
    function rehearse(bool backwards) external {
        uint256 count = _moving.traders.length + 1;
        for (uint256 i; i < count; ++i) {
            if (i == count / 2) _settleDue(_moving);
            _withdrawAll(_moving, _holder(_moving, backwards ? count - 1 - i : i));
        }

        int256[] memory wealth = new int256[](count);
        for (uint256 i; i < count; ++i) wealth[i] = _wealthOf(_holder(_moving, i));
        revert Rehearsed(wealth);
    }

    function windDown() external override {
        _waitUntil(_now);
        _wait(10 days);
        _wait(1 hours);
        _empty(_moving);
        _empty(_still);
        _checkWallets(_token);
    }

    function checkInvariants() external view override {
        _checkBook(_moving);
        _checkBook(_still);
        _checkWallets(_token);
        _checkNothingTaken();
    }

    /// @dev Most often while an expiry is due, when a loss may be about to be shared.
    function _compareOrders() private {
        (int256[] memory forwards, int256[] memory backwards) = (_rehearsal(false), _rehearsal(true));
        for (uint256 i; i < forwards.length; ++i)
            Check.atMost(abs(forwards[i] - backwards[i]), DUST, "the order of withdrawals changed a share");
        if (forwards[0] + int256(DUST) < _wealthOf(_bystander)) _count("run ahead of a loss");
    }

    function _rehearsal(bool backwards) private returns (int256[] memory) {
        (, bytes memory result) = address(this).call(abi.encodeCall(this.rehearse, (backwards)));
        bool isRehearsed = bytes4(result) == Rehearsed.selector;
        assembly ("memory-safe") {
            if iszero(isRehearsed) {
                revert(add(result, 0x20), mload(result))
            }
            // Drops the selector.
            mstore(add(result, 4), sub(mload(result), 4))
            result := add(result, 4)
        }
        return abi.decode(result, (int256[]));
    }

    function _empty(Book storage book) private {
        _settleDue(book);
        if (_isStill(book)) _checkNothingTaken();
        for (uint256 i; i <= book.traders.length; ++i) {
            _withdrawAll(book, _holder(book, i));
            require(book.options.cashOf(_holder(book, i)) <= 1, "cash could not be withdrawn");
        }
        uint256 held = _balance(_token, address(book.options));
        Check.atLeast(held, book.options.insuranceFund(), "the insurance fund is not covered");
        Check.atMost(held, book.options.insuranceFund() + DUST, "tokens are left that are nobody's");
    }

    function _checkNothingTaken() private view {
        Check.atLeast(uint256(_still.options.cashOf(_bystander)) + DUST, SAVINGS, "colluders took from a bystander");
        Check.atLeast(_still.options.insuranceFund() + DUST, _stillInsurance, "colluders took from the fund");
    }

    function _checkBook(Book storage book) private view {
        bool isSettled = book.options.dueExpiry(0) + book.options.dueExpiry(1) == 0;
        uint256 owed = isSettled ? book.options.insuranceFund() : 0;
        int256 weighted;
        for (uint256 i; i <= book.traders.length; ++i) {
            address account = _holder(book, i);
            int256 cash = book.options.cashOf(account);
            owed += max(book.options.withdrawable(account), isSettled && cash > 0 ? uint256(cash) : 0);
            weighted += _weightedSizes(book.options.getPositions(account));
        }
        Check.atMost(owed, _balance(_token, address(book.options)), "the tokens do not cover the cash");
        Check.equal(weighted, 0, "positions do not sum to zero");
    }

    /// @dev Each instrument has a weight from its hash, so the sum over all is zero only if each instrument's is.
    function _weightedSizes(OptionPosition[] memory positions) private view returns (int256 sum) {
        for (uint256 i; i < positions.length; ++i) {
            OptionPosition memory each = positions[i];
            bytes32 hash = keccak256(abi.encode(each.marketId, each.expiry, each.strike, each.isCall));
            if (each.expiry >= block.timestamp) sum += int256(uint256(hash) >> 128) * each.size;
        }
    }

    function _wealthOf(address account) private view returns (int256) {
        return _moving.options.cashOf(account) + int256(_balance(_token, account));
    }

    /// @dev The bystander, and then the traders.
    function _holder(Book storage book, uint256 index) private view returns (address) {
        return index == 0 ? _bystander : book.traders[index - 1];
    }
}
