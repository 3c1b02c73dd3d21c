// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {ETH} from "../common/Assets.sol";
import {Owned} from "../common/Owned.sol";
import {Treasuries} from "../common/Treasuries.sol";
import {BPS} from "../common/Units.sol";
import {ITreasuryLink} from "../treasury/interfaces/ITreasuryLink.sol";
import {IIntegratorApps} from "./interfaces/IIntegratorApps.sol";
import {AppView, Period} from "./interfaces/IIntegratorLedger.sol";

/// @title The hub's register of apps
abstract contract IntegratorApps is IIntegratorApps, Owned {
    uint256 private constant MILLION = 1e6;

    /// @inheritdoc IIntegratorApps
    address public treasury;
    /// @inheritdoc IIntegratorApps
    uint16 public defaultBps = 9_500;
    /// @inheritdoc IIntegratorApps
    bool public accrualsEnabled = true;
    /// @dev Which of the hub's books the treasury backs. It is here to share the treasury's slot.
    uint8 internal _book;
    /// @inheritdoc IIntegratorApps
    uint256 public minAccrualAmount;
    /// @inheritdoc IIntegratorApps
    mapping(address router => uint256) public maxPayoutLimit;
    /// @inheritdoc IIntegratorApps
    mapping(address router => bool) public isBanned;

    mapping(address router => AppView) internal _apps;
    mapping(address account => bool) private _sources;
    mapping(address router => mapping(address token => uint256)) private _tokenLimits;
    mapping(address token => uint256) private _tokenMinimums;
    address private _feeToken;
    uint256 private _feeAmount;

    constructor(address initialOwner, address initialTreasury) Ownable(initialOwner) {
        if (!Treasuries.isTreasury(initialTreasury)) revert InvalidTreasury();
        treasury = initialTreasury;
    }

    receive() external payable {
        revert UnexpectedETH();
    }

    /// @inheritdoc IIntegratorApps
    function registerMyApp(address payout, uint8 period) external payable {
        (address token, uint256 fee) = (_feeToken, _feeAmount);
        if (msg.value != (token == ETH ? fee : 0)) revert RegistrationFeeMismatch();

        _register(msg.sender, payout, period);

        if (fee == 0) return;
        if (token != ETH) SafeERC20.safeTransferFrom(IERC20(token), msg.sender, treasury, fee);
        else if (!LowLevelCall.callNoReturn(treasury, fee, "")) revert ETHTransferFailed();
    }

    /// @inheritdoc IIntegratorApps
    function updateMyPayout(address payout) external {
        _checkPayout(payout);
        _registered(msg.sender).payout = payout;
        _logUpdate(msg.sender);
    }

    /// @inheritdoc IIntegratorApps
    function updateMyPeriod(uint8 period) external {
        _registered(msg.sender).period = _toPeriod(period);
        _logUpdate(msg.sender);
    }

    /// @inheritdoc IIntegratorApps
    function deactivateMyApp() external {
        if (!_registered(msg.sender).active) revert NotActive();
        _setActive(msg.sender, false);
    }

    /// @inheritdoc IIntegratorApps
    function reactivateMyApp() external {
        if (_registered(msg.sender).active) revert AlreadyActive();
        _setActive(msg.sender, true);
    }

    /// @inheritdoc IIntegratorApps
    function ownerRegister(address router, address payout, uint8 period) external onlyOwner {
        _register(router, payout, period);
    }

    /// @inheritdoc IIntegratorApps
    function setRegistrationFee(address feeToken, uint256 amount) external onlyOwner {
        if (feeToken != ETH) {
            if (feeToken.code.length == 0) revert FeeTokenNotERC20();
            if (!ITreasuryLink(treasury).isTokenAllowed(feeToken)) revert InvalidFeeToken();
        }

        (_feeToken, _feeAmount) = (feeToken, amount);

        emit RegistrationFeeSet(feeToken, amount);
    }

    /// @inheritdoc IIntegratorApps
    function setDefaultBps(uint16 bps) external onlyOwner {
        if (bps > BPS) revert FeeTooHigh();

        emit DefaultBpsSet(defaultBps, bps);

        defaultBps = bps;
    }

    /// @inheritdoc IIntegratorApps
    function setAppBps(address router, uint16 bps) external onlyOwner {
        if (bps > BPS) revert FeeTooHigh();
        _registered(router).bps = bps;
        _logUpdate(router);
    }

    /// @inheritdoc IIntegratorApps
    function setAppActive(address router, bool active) external onlyOwner {
        _setActive(router, active);
    }

    /// @inheritdoc IIntegratorApps
    function setAppBanned(address router, bool banned) external onlyOwner {
        isBanned[router] = banned;

        emit AppBanSet(router, banned);

        _setActive(router, !banned);
    }

    /// @inheritdoc IIntegratorApps
    function setTokenPayoutLimit(address router, address token, uint256 limit) external onlyOwner {
        _tokenLimits[router][token] = limit;

        emit TokenPayoutLimitSet(router, token, limit);
    }

    /// @inheritdoc IIntegratorApps
    function setTokenMinAccrual(address token, uint256 amount) external onlyOwner {
        _tokenMinimums[token] = amount;

        emit TokenMinAccrualSet(token, amount);
    }

    /// @inheritdoc IIntegratorApps
    function setMaxPayoutLimit(address router, uint256 limit) external onlyOwner {
        maxPayoutLimit[router] = limit;

        emit MaxPayoutLimitSet(router, limit);
    }

    /// @inheritdoc IIntegratorApps
    function setAccrualSource(address source, bool allowed) external onlyOwner {
        if (source == address(0)) revert ZeroAddress();

        _sources[source] = allowed;

        emit AccrualSourceSet(source, allowed);
    }

    /// @inheritdoc IIntegratorApps
    function setAccrualsEnabled(bool enabled) external onlyOwner {
        accrualsEnabled = enabled;

        emit AccrualsStatusChanged(enabled);
    }

    /// @inheritdoc IIntegratorApps
    function setMinAccrualAmount(uint256 amount) external onlyOwner {
        minAccrualAmount = amount;

        emit MinAccrualAmountSet(amount);
    }

    /// @inheritdoc IIntegratorApps
    function registrationFee() external view returns (address token, uint256 amount) {
        return (_feeToken, _feeAmount);
    }

    /// @inheritdoc IIntegratorApps
    function payoutOf(address router) external view returns (address) {
        return _apps[router].payout;
    }

    /// @inheritdoc IIntegratorApps
    function isAccrualSource(address account) public view returns (bool) {
        return account == treasury || _sources[account];
    }

    /// @inheritdoc IIntegratorApps
    function payoutLimitOf(address router, address token, uint256 owed) public view returns (uint256 limit) {
        if (_tokenLimits[router][token] != 0) return _tokenLimits[router][token];
        limit = maxPayoutLimit[router];
        if (limit == 0) return 0;

        uint256 speck = _wholeToken(token) / MILLION;
        return limit < speck && owed >= speck ? 0 : limit;
    }

    /// @inheritdoc IIntegratorApps
    function minAccrualOf(address token) public view returns (uint256 minimum) {
        if (_tokenMinimums[token] != 0) return _tokenMinimums[token];
        minimum = minAccrualAmount;
        return minimum != 0 && minimum / MILLION > _wholeToken(token) ? 0 : minimum;
    }

    function _registered(address router) internal view returns (AppView storage app) {
        app = _apps[router];
        if (app.payout == address(0)) revert NotRegistered();
    }

    function _register(address router, address payout, uint8 period) private {
        if (router == address(0)) revert ZeroAddress();
        _checkPayout(payout);
        AppView storage app = _apps[router];
        if (app.payout != address(0)) revert AlreadyRegistered();

        (app.payout, app.period, app.active) = (payout, _toPeriod(period), true);

        emit AppRegistered(router, payout, period);
    }

    function _setActive(address router, bool active) private {
        if (active && isBanned[router]) revert AppBanned();
        _registered(router).active = active;
        _logUpdate(router);
    }

    function _logUpdate(address router) private {
        AppView storage app = _apps[router];
        emit AppUpdated(router, app.payout, app.bps, uint8(app.period), app.active);
    }

    function _checkPayout(address payout) private view {
        if (payout == address(0)) revert ZeroAddress();
        if (payout == treasury || payout == address(this)) revert InvalidPayout();
    }

    /// @dev A token that does not say has 18 decimals.
    function _wholeToken(address token) private view returns (uint256) {
        (bool answers, uint8 decimals) = SafeERC20.tryGetDecimals(IERC20(token));
        return 10 ** (answers ? Math.min(decimals, 77) : 18);
    }

    function _toPeriod(uint8 period) private pure returns (Period) {
        if (period > uint8(type(Period).max)) revert UnsupportedPeriod();
        return Period(period);
    }
}
