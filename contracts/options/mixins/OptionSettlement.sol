// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {FixedPointMathLib as Fixed} from "solady/src/utils/FixedPointMathLib.sol";
import {LibBitmap} from "solady/src/utils/LibBitmap.sol";
import {IOptionAccounts} from "../interfaces/IOptionAccounts.sol";
import {BlackScholes} from "../libraries/BlackScholes.sol";
import {OptionMarket, OptionPosition} from "../OptionTypes.sol";
import {OptionMarkets} from "./OptionMarkets.sol";

/// @title Positions, and what becomes of them at expiry
abstract contract OptionSettlement is OptionMarkets {
    using LibBitmap for LibBitmap.Bitmap;

    /// @param rate A share's worth when the price was fixed. All its options turn into shares at that, so that it
    /// makes no difference who settles first.
    /// @param sellers Each account that has gone short in it and may be unsettled, perhaps more than once.
    struct Expiry {
        uint128 price;
        uint128 rate;
        address[] sellers;
    }

    uint256 internal constant MAX_POSITIONS = 32;
    uint256 internal constant MAX_TERM = 366 days;
    uint256 internal constant EXPIRY_HOUR = 8 hours;

    /// @dev 08:00 UTC, a day or two before the deployment. Days are counted from it.
    /// It is in storage, so that the code is the same whenever it is deployed.
    uint256 private _dayZero = (block.timestamp / 1 days - 1) * 1 days + EXPIRY_HOUR;

    mapping(address account => OptionPosition[]) internal _positions;
    mapping(uint256 marketId => mapping(uint256 expiry => Expiry)) private _expiries;
    /// @dev The days whose expiries have sellers.
    mapping(uint256 marketId => LibBitmap.Bitmap) private _openDays;

    /// @inheritdoc IOptionAccounts
    function settleExpiry(
        uint256 marketId,
        uint256 expiry,
        uint256 maxAccounts
    ) external nonReentrant returns (uint256 left) {
        if (expiry % 1 days != EXPIRY_HOUR || expiry < _dayZero || !_fixPrice(marketId, expiry))
            revert ExpiryNotPriced(marketId, expiry);

        address[] storage sellers = _expiries[marketId][expiry].sellers;
        for (left = sellers.length; left != 0 && maxAccounts != 0; --maxAccounts) {
            _settle(sellers[--left]);
            sellers.pop();
        }
        if (left == 0) _openDays[marketId].unset(_dayOf(expiry));
    }

    /// @inheritdoc IOptionAccounts
    function settleAccount(address account) external nonReentrant {
        _settle(account);
    }

    /// @inheritdoc IOptionAccounts
    function getPositions(address account) external view returns (OptionPosition[] memory) {
        return _positions[account];
    }

    /// @inheritdoc IOptionAccounts
    function cashOf(address account) external view returns (int256 cash) {
        (cash, ) = _asSettled(account);
    }

    /// @inheritdoc IOptionAccounts
    function dueExpiry(uint256 marketId) public view returns (uint256) {
        return _lastOpenExpiry(marketId, block.timestamp - 1 + (_market(marketId).closedAt == 0 ? 0 : MAX_TERM));
    }

    /// @inheritdoc IOptionAccounts
    function settlementPrice(uint256 marketId, uint256 expiry) public view returns (uint256 price) {
        OptionMarket storage market = _market(marketId);
        uint256 closedAt = market.closedAt;
        if (closedAt == 0 && block.timestamp <= expiry) return 0;

        price = _expiries[marketId][expiry].price;
        if (price == 0 && (closedAt == 0 || expiry < closedAt)) price = _priceAt(market, expiry);
        if (price == 0 && (closedAt != 0 || block.timestamp > expiry + 2 * DEAD_AFTER)) price = market.lastPrice;
    }

    /// @dev Adds to the account's position in an instrument.
    function _add(address account, OptionPosition memory change, int256 size) internal {
        OptionPosition[] storage positions = _positions[account];
        uint256 index;
        while (index < positions.length && !_isSameInstrument(positions[index], change)) ++index;
        if (index == MAX_POSITIONS) revert TooManyPositions(account);
        if (index == positions.length)
            positions.push(OptionPosition(change.marketId, change.expiry, change.strike, change.isCall, 0));

        int256 before = positions[index].size;
        positions[index].size = SafeCast.toInt96(before + size);
        if (before + size == 0) _remove(positions, index);
        if (before < 0 || before + size >= 0) return;

        _expiries[change.marketId][change.expiry].sellers.push(account);
        _openDays[change.marketId].set(_dayOf(change.expiry));
    }

    /// @dev The payoffs are added up first, so that a spread's long covers its short.
    function _settle(address account) internal {
        OptionPosition[] storage positions = _positions[account];
        int256 shares;
        for (uint256 i = positions.length; i != 0;) {
            OptionPosition memory position = positions[--i];
            if (!_fixPrice(position.marketId, position.expiry)) continue;

            Expiry storage expiry = _expiries[position.marketId][position.expiry];
            int256 payoff = _payoff(position, expiry.price);
            shares += _toSharesDown(payoff, expiry.rate);
            _remove(positions, i);

            emit PositionSettled(account, position, expiry.price, payoff);
        }
        if (shares != 0) _move(account, shares);
    }

    /// @dev Each market's latest expiry turns into shares before the loss. Or its winners could escape their part, by
    /// settling first the market in which the loss is.
    function _priceWhatIsDue() internal override {
        for (uint256 marketId; marketId < _markets.length; ++marketId) {
            uint256 expiry = dueExpiry(marketId);
            if (expiry != 0) _fixPrice(marketId, expiry);
        }
    }

    /// @dev What `_settle` would leave. A position that it would remove has size zero.
    function _asSettled(address account) internal view returns (int256 cash, OptionPosition[] memory positions) {
        int256 shares = _shares[account];
        positions = _positions[account];
        for (uint256 i; i < positions.length; ++i) {
            OptionPosition memory position = positions[i];
            uint256 price = settlementPrice(position.marketId, position.expiry);
            if (price == 0) continue;

            uint256 rate = _expiries[position.marketId][position.expiry].rate;
            shares += _toSharesDown(_payoff(position, price), rate == 0 ? _rate : rate);
            position.size = 0;
        }
        cash = _toCashDown(shares);
    }

    /// @dev The latest expiry up to `time` that has sellers, or zero. It reads one word for each 256 days since
    /// the deployment.
    function _lastOpenExpiry(uint256 marketId, uint256 time) internal view returns (uint256) {
        uint256 day = _openDays[marketId].findLastSet(_dayOf(time));
        return day == LibBitmap.NOT_FOUND ? 0 : _dayZero + day * 1 days;
    }

    function _fixPrice(uint256 marketId, uint256 time) private returns (bool isPriced) {
        uint256 price = settlementPrice(marketId, time);
        Expiry storage expiry = _expiries[marketId][time];
        if (price == 0 || expiry.price != 0) return price != 0;

        (expiry.price, expiry.rate) = (uint128(price), uint128(_rate));

        emit ExpiryPriced(marketId, time, price);
        return true;
    }

    function _remove(OptionPosition[] storage positions, uint256 index) private {
        positions[index] = positions[positions.length - 1];
        positions.pop();
    }

    /// @dev An option that is wound up early keeps the value of the time that it had left.
    function _payoff(OptionPosition memory position, uint256 price) private view returns (int256) {
        OptionMarket storage market = _markets[position.marketId];
        uint256 secondsLeft = market.closedAt == 0 ? 0 : Fixed.zeroFloorSub(position.expiry, market.closedAt);
        uint256 each = BlackScholes.mark(price, position.strike, position.isCall, secondsLeft, market.vol);
        return _scaleDown(position.size, each, 1e18);
    }

    function _dayOf(uint256 time) private view returns (uint256) {
        return (time - _dayZero) / 1 days;
    }

    function _isSameInstrument(OptionPosition storage a, OptionPosition memory b) private view returns (bool) {
        return a.strike == b.strike && a.expiry == b.expiry && a.isCall == b.isCall && a.marketId == b.marketId;
    }
}
