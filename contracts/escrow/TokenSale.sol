// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {AbstractTokenExchange} from "./AbstractTokenExchange.sol";
import {DepositorDesk} from "./DepositorDesk.sol";
import {ExchangeType} from "./ITokenExchange.sol";

/// @title A deposit for sale at a ratio that its depositor sets
/// @notice Anyone can deploy one. Buyers approve the sale itself.
contract TokenSale is DepositorDesk {
    uint256 private constant MAX_RATIO_RISE = 10;

    /// @dev The ratio at which the deposit was locked, or zero if `setRatio` has not been called since.
    uint256 private _lockedAtRatio;

    error TokenSaleBelowMinimum(uint256 baseValue, uint256 minimum);
    /// @notice The ratio is more than ten times the one at which the deposit was locked.
    error TokenSaleRatioTooHigh(uint256 ratio, uint256 maximum);

    constructor(
        address depositor,
        address baseToken,
        address quoteToken,
        uint256 ratio,
        uint256 exchangeWindow,
        string memory receiptUri
    )
        AbstractTokenExchange(receiptUri)
        DepositorDesk(ExchangeType.TOKEN_FOR_TOKEN, depositor, baseToken, exchangeWindow)
    {
        _setQuoteToken(quoteToken);
        _setRatio(ratio);
    }

    /// @param minBaseValue The least to get, as the ratio can change ahead of this call.
    function exchange(uint256 quoteValue, uint256 minBaseValue) external nonReentrant returns (uint256 baseValue) {
        baseValue = _exchange(quoteValue);
        if (baseValue < minBaseValue) revert TokenSaleBelowMinimum(baseValue, minBaseValue);
    }

    /// @notice Takes up to `getMaxRatio()`. Depositor only.
    function setRatio(uint256 ratio) external onlyDepositor {
        _lockedAtRatio = _ratioAtLock();
        _setRatio(ratio);
        if (ratio > getMaxRatio()) revert TokenSaleRatioTooHigh(ratio, getMaxRatio());
    }

    /// @notice What `quoteValue` buys at the present ratio, rounded down.
    function previewExchange(uint256 quoteValue) external view returns (uint256) {
        return _baseValueOf(quoteValue);
    }

    /// @inheritdoc DepositorDesk
    function setExchangeWindow(uint256 exchangeWindow) public override {
        _forgetEndedLock();
        super.setExchangeWindow(exchangeWindow);
    }

    /// @notice The highest ratio that the depositor can set now, and so the cheapest that it can buy its deposit back.
    /// While a deposit is locked, that is ten times the ratio at which it was first locked. It is never above 1e36.
    function getMaxRatio() public view returns (uint256) {
        uint256 ratio = _ratioAtLock();
        return ratio == 0 ? MAX_RATIO : Math.min(ratio * MAX_RATIO_RISE, MAX_RATIO);
    }

    /// @dev Receipts that reach the depositor can start a lock, whether by a deposit or by a transfer.
    function _update(address from, address to, uint256[] memory ids, uint256[] memory values) internal override {
        if (to == getDepositor()) _forgetEndedLock();
        super._update(from, to, ids, values);
    }

    /// @dev A lock ends when its window does, or its deposit sells out. The next one starts from its own ratio.
    function _forgetEndedLock() private {
        if (!_isDepositLocked()) delete _lockedAtRatio;
    }

    /// @dev Zero if nothing is locked.
    function _ratioAtLock() private view returns (uint256) {
        if (!_isDepositLocked()) return 0;
        return _lockedAtRatio == 0 ? getRatio() : _lockedAtRatio;
    }
}
