// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Assets, ETH} from "../../common/Assets.sol";
import {Payouts} from "../../common/Payouts.sol";
import {IIntegratorLedger} from "../../partners/interfaces/IIntegratorLedger.sol";
import {ITreasuryFunds, TokenMetrics} from "../interfaces/ITreasuryFunds.sol";
import {TreasuryControls} from "./TreasuryControls.sol";
import {TreasuryLimits} from "./TreasuryLimits.sol";
import {TreasuryTokens} from "./TreasuryTokens.sol";

/// @title Deposits, withdrawals and their books
abstract contract TreasuryFunds is ITreasuryFunds, TreasuryTokens, TreasuryControls, TreasuryLimits, Payouts {
    using Math for uint256;

    uint256 private constant MAX_BATCH_SIZE = 50;

    /// @notice The ledger of what integrators are owed.
    address public integratorHub;
    /// @dev False for the first release's hub, which cannot leave a debt with a former treasury or call one overdue.
    bool internal _hubKeepsBooks;
    mapping(address token => TokenMetrics) internal _metrics;

    receive() external payable whenOpen {
        _bookDeposit(ETH, msg.value);
    }

    /// @inheritdoc ITreasuryFunds
    function deposit(address token, uint256 amount) external payable onlyRole(ADMIN_ROLE) whenOpen nonReentrant {
        if (token == ETH) amount = msg.value;
        _requireDepositable(token, amount);

        _bookDeposit(token, amount);

        Assets.collect(token, amount);
    }

    /// @inheritdoc ITreasuryFunds
    function batchDeposit(
        address[] calldata tokens,
        uint256[] calldata amounts
    ) external payable onlyRole(ADMIN_ROLE) whenOpen nonReentrant {
        _requireBatch(tokens.length, amounts.length);

        uint256 value;
        for (uint256 i; i < tokens.length; ++i) {
            _requireDepositable(tokens[i], amounts[i]);
            _bookDeposit(tokens[i], amounts[i]);
            if (tokens[i] == ETH) value += amounts[i];
            else Assets.pull(tokens[i], msg.sender, amounts[i]);
        }
        if (value != msg.value) revert Assets.IncorrectETHValue();

        emit BatchDeposit(msg.sender, tokens.length, value);
    }

    /// @inheritdoc ITreasuryFunds
    function receiveFunds(address token, uint256 amount) external payable nonReentrant {
        _bookDeposit(token, amount);

        Assets.collect(token, amount);
    }

    /// @inheritdoc ITreasuryFunds
    function withdraw(address token, uint256 amount) external onlyRole(WITHDRAWER_ROLE) whenOpen nonReentrant {
        _bookLimitedWithdrawal(token, msg.sender, amount);

        Assets.send(token, msg.sender, amount);
    }

    /// @inheritdoc ITreasuryFunds
    function batchWithdraw(
        address[] calldata tokens,
        uint256[] calldata amounts,
        address[] calldata recipients
    ) external onlyRole(WITHDRAWER_ROLE) whenOpen nonReentrant {
        _requireBatch(tokens.length, amounts.length);
        _requireBatch(tokens.length, recipients.length);

        for (uint256 i; i < tokens.length; ++i) {
            _bookLimitedWithdrawal(tokens[i], recipients[i], amounts[i]);
            _payOrHold(tokens[i], recipients[i], amounts[i]);
        }
    }

    /// @inheritdoc ITreasuryFunds
    function emergencyWithdraw(address token, uint256 amount) external onlyRole(EMERGENCY_ADMIN_ROLE) nonReentrant {
        _requireNotMigrated();
        _bookWithdrawal(token, msg.sender, amount);

        emit EmergencyWithdraw(token, msg.sender, amount);

        Assets.send(token, msg.sender, amount);
    }

    /// @inheritdoc ITreasuryFunds
    function sweepToken(address token, address to, uint256 amount) external onlyRole(ADMIN_ROLE) whenOpen nonReentrant {
        if (_isManaged(token)) revert TokenIsManaged(token);
        _bookWithdrawal(token, to, amount);

        emit TokenSwept(token, to, amount);

        Assets.send(token, to, amount);
    }

    /// @inheritdoc ITreasuryFunds
    function getBalance(address token) external view returns (uint256) {
        return Assets.held(token);
    }

    /// @inheritdoc ITreasuryFunds
    function getTokenReport(address token) external view returns (TokenMetrics memory) {
        return _metrics[token];
    }

    /// @inheritdoc ITreasuryFunds
    function getMultipleTokenMetrics(address[] calldata tokens) external view returns (TokenMetrics[] memory metrics) {
        if (tokens.length > MAX_ALLOWED_TOKENS) revert BatchSizeTooLarge();

        metrics = new TokenMetrics[](tokens.length);
        for (uint256 i; i < tokens.length; ++i) metrics[i] = _metrics[tokens[i]];
    }

    /// @inheritdoc ITreasuryFunds
    function getAvailableBalance(address token) public view returns (uint256) {
        return Assets.held(token).saturatingSub(_reserved(token));
    }

    /// @dev What is here and is others': integrators' earnings, and payments that were refused.
    function _reserved(address token) internal view returns (uint256 reserved) {
        reserved = totalUnpaid[token];
        IIntegratorLedger hub = IIntegratorLedger(integratorHub);
        if (address(hub) != address(0))
            reserved += _hubKeepsBooks ? hub.owedBy(address(this), token) : hub.totalOwed(token);
    }

    function _bookDeposit(address token, uint256 amount) internal {
        // Statistics saturate, so that they can never be what stops a transfer.
        _metrics[token].totalDeposited = _metrics[token].totalDeposited.saturatingAdd(amount);
        _metrics[token].lastUpdated = block.timestamp;

        if (token == ETH) emit DepositETH(msg.sender, amount);
        else emit DepositERC20(token, msg.sender, amount);
    }

    function _bookLimitedWithdrawal(address token, address to, uint256 amount) internal {
        if (!_isManaged(token)) revert TokenNotAllowed(token);
        _useLimits(token, amount);
        _bookWithdrawal(token, to, amount);

        emit Withdraw(token, to, amount);
    }

    function _bookOutflow(address token, uint256 amount) internal {
        _metrics[token].totalWithdrawn = _metrics[token].totalWithdrawn.saturatingAdd(amount);
        _metrics[token].lastUpdated = block.timestamp;
    }

    function _requireBatch(uint256 length, uint256 otherLength) internal pure {
        if (length != otherLength) revert LengthMismatch();
        if (length > MAX_BATCH_SIZE) revert BatchSizeTooLarge();
    }

    /// @dev Every payment of the treasury's own money passes here, and so leaves the integrators' behind.
    function _bookWithdrawal(address token, address to, uint256 amount) private {
        if (to == address(0)) revert ZeroAddressNotAccepted();
        if (to == address(this)) revert CannotSendToSelf();
        uint256 available = getAvailableBalance(token);
        if (amount > available) revert InsufficientFunds(token, amount, available);

        _bookOutflow(token, amount);
    }

    function _requireDepositable(address token, uint256 amount) private view {
        if (amount == 0) revert DepositAmountMustBeGreaterThanZero();
        if (token != ETH && !isTokenAllowed(token)) revert TokenNotAllowed(token);
    }

    function _isManaged(address token) private view returns (bool) {
        return token == ETH || _everAllowed[token];
    }
}
