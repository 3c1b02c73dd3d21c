// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {FixedPointMathLib as Fixed} from "solady/src/utils/FixedPointMathLib.sol";
import {Assets} from "../../common/Assets.sol";
import {IOptionAccounts} from "../interfaces/IOptionAccounts.sol";
import {Margin} from "../libraries/Margin.sol";
import {Leg, OptionPosition, Standing, WithdrawalHold} from "../OptionTypes.sol";
import {OptionSettlement} from "./OptionSettlement.sol";

/// @title An account's margin, and what it can withdraw
abstract contract OptionAccounts is OptionSettlement {
    uint256 private constant MAX_HEALTH = 10e18;
    /// @dev A move of under 7.5% leaves every healthy account able to pay. After a larger one, liquidators go first.
    uint256 private constant JUMP = 0.05e18;
    uint256 private constant JUMP_WINDOW = 15 minutes;
    /// @dev A smaller loss than this part of all cash is not worth holding everyone's withdrawals for.
    uint256 private constant LEAST_LOSS = 10_000;

    /// @inheritdoc IOptionAccounts
    address public flaggedAccount;
    /// @dev For each flagged account, the one that was flagged before it, or for the first itself.
    mapping(address account => address) private _flaggedBefore;

    /// @inheritdoc IOptionAccounts
    function withdraw(uint256 amount, address to) external nonReentrant {
        _requireTransfer(to, amount);
        (WithdrawalHold hold, uint256 marketId) = withdrawalHold();
        if (hold != WithdrawalHold.None) revert WithdrawalsHeld(hold, marketId);

        _settle(msg.sender);
        int256 shares = -_toSharesDown(-SafeCast.toInt256(amount * SCALE), _rate);
        _pay(msg.sender, shares);
        _totalShares -= uint256(shares);
        Standing memory standing = _standingOf(msg.sender, false);
        if (!_isCovered(standing)) revert InsufficientMargin(msg.sender, standing.cash, standing.initial);

        emit Withdrawn(msg.sender, to, amount);

        Assets.send(TOKEN, to, amount);
    }

    /// @inheritdoc IOptionAccounts
    function checkSolvency(address account) external returns (bool isInsolvent) {
        Standing memory standing = _standingAsSettled(account, true);
        // A debt that it already has was shared when it arose.
        isInsolvent = Fixed.max(standing.cash, 0) + standing.value + _toCashDown(int256(_totalShares / LEAST_LOSS)) < 0;

        (address last, address before) = (flaggedAccount, _flaggedBefore[account]);
        if (isInsolvent && before == address(0)) {
            (flaggedAccount, _flaggedBefore[account]) = (account, last == address(0) ? account : last);
        } else if (!isInsolvent && account == last) {
            (flaggedAccount, _flaggedBefore[account]) = (before == account ? address(0) : before, address(0));
        }
    }

    /// @inheritdoc IOptionAccounts
    function getAccount(
        address account
    ) external view returns (int256 cash, uint256 initial, uint256 maintenance, uint256 healthFactor) {
        Standing memory standing = _standingAsSettled(account, false);
        (cash, initial, maintenance) = (standing.cash, standing.initial, standing.maintenance);
        if (cash >= 0)
            healthFactor =
                maintenance == 0 ? MAX_HEALTH : Fixed.min(MAX_HEALTH, Fixed.divWadUp(uint256(cash), maintenance));
    }

    /// @inheritdoc IOptionAccounts
    function withdrawable(address account) external view returns (uint256) {
        (WithdrawalHold hold, ) = withdrawalHold();
        if (hold != WithdrawalHold.None) return 0;

        Standing memory standing = _standingAsSettled(account, false);
        // Two more, for a health above 1 and for the rounding of shares.
        uint256 kept = standing.initial == 0 ? 0 : standing.initial + 2;
        return Fixed.zeroFloorSub(uint256(Fixed.max(standing.cash, 0)), kept) / SCALE;
    }

    /// @inheritdoc IOptionAccounts
    function previewMargin(
        uint256 spot,
        Leg[] memory legs
    ) external pure returns (uint256 initial, uint256 maintenance) {
        if (legs.length > MAX_POSITIONS) revert InvalidLegs();
        for (uint256 i; i < legs.length; ++i) _checkLeg(spot, legs[i]);
        return Margin.required(spot, legs);
    }

    /// @inheritdoc IOptionAccounts
    function previewMark(uint256 spot, Leg memory leg) external pure returns (uint256) {
        _checkLeg(spot, leg);
        return Margin.markOf(spot, leg);
    }

    /// @inheritdoc IOptionAccounts
    function withdrawalHold() public view returns (WithdrawalHold hold, uint256 marketId) {
        for (; marketId < _markets.length; ++marketId) {
            if (_lastOpenExpiry(marketId, block.timestamp + MAX_TERM) == 0) continue;
            if (dueExpiry(marketId) != 0) return (WithdrawalHold.UnsettledExpiry, marketId);

            uint256 spot = spotOf(marketId);
            if (spot == 0) return (WithdrawalHold.NoPrice, marketId);
            uint256 earlier = _priceAt(_markets[marketId], block.timestamp - JUMP_WINDOW);
            if (earlier != 0 && Fixed.dist(spot, earlier) > Fixed.mulWad(earlier, JUMP))
                return (WithdrawalHold.PriceJump, marketId);
        }
        return (flaggedAccount == address(0) ? WithdrawalHold.None : WithdrawalHold.Insolvency, 0);
    }

    /// @dev For an account that has just been settled.
    function _standingOf(address account, bool withValue) internal view returns (Standing memory) {
        return _standing(_toCashDown(_shares[account]), _positions[account], withValue);
    }

    function _standingAsSettled(address account, bool toLiquidate) internal view returns (Standing memory) {
        (int256 cash, OptionPosition[] memory positions) = _asSettled(account);
        if (toLiquidate) _emptyUnpriced(positions);
        return _standing(cash, positions, toLiquidate);
    }

    /// @dev Without this, the least option on a failing feed would shield all the others from liquidation. Leaving a
    /// market out can only lower the margin, so no healthy account looks unhealthy.
    function _emptyUnpriced(OptionPosition[] memory positions) internal view {
        for (uint256 i; i < positions.length; ++i) {
            OptionPosition memory position = positions[i];
            if (position.expiry < block.timestamp || spotOf(position.marketId) == 0) position.size = 0;
        }
    }

    /// @dev Without `withValue`, a market in which the account is only long needs no price.
    function _standing(
        int256 cash,
        OptionPosition[] memory positions,
        bool withValue
    ) internal view returns (Standing memory standing) {
        standing.cash = cash;
        uint256 counted;
        for (uint256 i; i < positions.length; ++i) {
            uint256 marketId = positions[i].marketId;
            if (positions[i].size == 0 || (positions[i].size > 0 && !withValue)) continue;
            if (positions[i].expiry < block.timestamp) revert ExpiryNotPriced(marketId, positions[i].expiry);
            if ((counted >> marketId) & 1 == 1) continue;

            counted |= 1 << marketId;
            _addMarketTo(standing, _usableSpot(marketId), _legsIn(marketId, positions), withValue);
        }
    }

    function _usableSpot(uint256 marketId) internal view returns (uint256 spot) {
        spot = spotOf(marketId);
        if (spot == 0) revert NoUsablePrice(marketId);
    }

    function _legOf(OptionPosition memory position) internal view returns (Leg memory) {
        uint256 secondsLeft = position.expiry - block.timestamp;
        return Leg(secondsLeft, position.strike, position.isCall, position.size, _markets[position.marketId].vol);
    }

    /// @dev A spread's two margins can be equal, and exactly that much cash could be liquidated at once.
    function _isCovered(Standing memory standing) internal pure returns (bool) {
        return standing.cash >= int256(standing.initial) && _isHealthy(standing);
    }

    function _isHealthy(Standing memory standing) internal pure returns (bool) {
        return standing.cash > int256(standing.maintenance) || (standing.cash == 0 && standing.maintenance == 0);
    }

    function _legsIn(uint256 marketId, OptionPosition[] memory positions) private view returns (Leg[] memory legs) {
        uint256 members;
        uint256 count;
        for (uint256 i; i < positions.length; ++i) {
            OptionPosition memory position = positions[i];
            if (position.marketId == marketId && position.size != 0 && position.expiry >= block.timestamp)
                (members, count) = (members | (1 << i), count + 1);
        }

        legs = new Leg[](count);
        for (uint256 i; count != 0; ++i) if ((members >> i) & 1 == 1) legs[--count] = _legOf(positions[i]);
    }

    function _addMarketTo(Standing memory standing, uint256 spot, Leg[] memory legs, bool withValue) private pure {
        (uint256 initial, uint256 maintenance) = Margin.required(spot, legs);
        standing.initial += initial;
        standing.maintenance += maintenance;
        for (uint256 i; withValue && i < legs.length; ++i)
            standing.value += _scaleDown(legs[i].size, Margin.markOf(spot, legs[i]), 1e18);
    }

    function _checkLeg(uint256 spot, Leg memory leg) private pure {
        if (
            Fixed.max(spot, leg.strike) > MAX_PRICE ||
            leg.size != int96(leg.size) ||
            leg.secondsLeft > MAX_TERM ||
            leg.vol > MAX_VOL
        ) revert InvalidLegs();
    }
}
