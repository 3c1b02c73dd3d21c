// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {FixedPointMathLib as Fixed} from "solady/src/utils/FixedPointMathLib.sol";
import {Assets} from "../../common/Assets.sol";
import {IOptionAccounts} from "../interfaces/IOptionAccounts.sol";

/// @title Cash, kept as shares of what the exchange holds
/// @dev A share is worth a dollar until a loss is shared, which lowers the worth of all at once. Trades and settlements
/// only move shares, so the tokens always cover `_totalShares` at `_rate`.
abstract contract OptionCash is IOptionAccounts, ReentrancyGuardTransient {
    using SafeCast for uint256;

    uint256 private constant PAR = 1e36;

    /// @dev Turns the token's base units into 18 decimals.
    uint256 internal immutable SCALE;
    address internal immutable TOKEN;

    /// @dev A share's worth, out of `PAR`.
    uint256 internal _rate = PAR;
    /// @dev Those of accounts above zero, of the insurance fund, and of options that are priced but not settled.
    uint256 internal _totalShares;
    mapping(address account => int256) internal _shares;
    uint256 private _insuranceShares;

    constructor(address dollarToken) {
        uint256 decimals = IERC20Metadata(dollarToken).decimals();
        if (decimals > 18) revert InvalidDollarToken();
        (TOKEN, SCALE) = (dollarToken, 10 ** (18 - decimals));
    }

    /// @inheritdoc IOptionAccounts
    function deposit(address account, uint256 amount) external nonReentrant {
        _requireTransfer(account, amount);

        emit Deposited(account, msg.sender, amount);

        _move(account, int256(_takeIn(amount)));
    }

    /// @inheritdoc IOptionAccounts
    function fundInsurance(uint256 amount) external nonReentrant {
        _requireTransfer(msg.sender, amount);

        emit InsuranceFunded(msg.sender, amount);

        _insuranceShares += _takeIn(amount);
    }

    /// @inheritdoc IOptionAccounts
    function token() external view returns (address) {
        return TOKEN;
    }

    /// @inheritdoc IOptionAccounts
    function insuranceFund() external view returns (uint256) {
        return uint256(_toCashDown(int256(_insuranceShares)));
    }

    /// @dev Changes an account's shares. A debt is covered as soon as it arises, so that nobody can withdraw ahead of
    /// it. It stays on the account, and what is later repaid of it goes to the insurance fund.
    function _move(address account, int256 change) internal {
        int256 before = _shares[account];
        _shares[account] = before + change;

        int256 newDebt = Fixed.min(before, 0) - Fixed.min(before + change, 0);
        if (newDebt < 0) _insuranceShares += uint256(-newDebt);
        else if (newDebt > 0) _cover(account, uint256(newDebt));
    }

    /// @dev `_move`, for a payment that the account chooses to make, which can never be a debt.
    function _pay(address account, int256 shares) internal {
        if (shares > 0 && shares > _shares[account]) revert InsufficientCash(account);
        _move(account, -shares);
    }

    /// @dev Called just before a loss is shared.
    function _priceWhatIsDue() internal virtual;

    function _toSharesDown(int256 cash, uint256 rate) internal pure returns (int256) {
        return _scaleDown(cash, PAR, rate);
    }

    function _toCashDown(int256 shares) internal view returns (int256) {
        return _scaleDown(shares, _rate, PAR);
    }

    function _requireTransfer(address account, uint256 amount) internal view {
        if (amount == 0 || account == address(0) || account == address(this)) revert InvalidTransfer();
    }

    /// @dev Rounds towards minus infinity.
    function _scaleDown(int256 value, uint256 times, uint256 over) internal pure returns (int256) {
        if (value >= 0) return Fixed.fullMulDiv(uint256(value), times, over).toInt256();
        return -Fixed.fullMulDivUp(uint256(-value), times, over).toInt256();
    }

    function _takeIn(uint256 amount) private returns (uint256 shares) {
        Assets.pull(TOKEN, msg.sender, amount);
        shares = uint256(_toSharesDown((amount * SCALE).toInt256(), _rate));
        _totalShares += shares;
    }

    function _cover(address account, uint256 debt) private {
        uint256 insured = Fixed.min(debt, _insuranceShares);
        uint256 total = _totalShares;

        emit DebtCovered(account, uint256(_toCashDown(int256(insured))), uint256(_toCashDown(int256(debt - insured))));

        _insuranceShares -= insured;
        _totalShares = total + debt - insured;
        if (debt == insured) return;

        _priceWhatIsDue();
        _rate = Fixed.max(1, Fixed.fullMulDiv(_rate, total, _totalShares));
    }
}
