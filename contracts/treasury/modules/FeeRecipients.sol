// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {BPS} from "../../common/Units.sol";
import {FeeOp, FeeOpType, FeeRecipient, ITreasuryFeeManager} from "../interfaces/ITreasuryFeeManager.sol";
import {TreasuryModule} from "./TreasuryModule.sol";

/// @title The fee manager's list of recipients, and the timelock on it
/// @dev An operation is checked when it is queued, and again when it is executed, as the list may have changed.
abstract contract FeeRecipients is ITreasuryFeeManager, TreasuryModule {
    bytes32 public constant FEE_ADMIN_ROLE = keccak256("FEE_ADMIN_ROLE");
    bytes32 public constant FEE_MANAGER_ROLE = keccak256("FEE_MANAGER_ROLE");
    uint256 public constant MAX_FEE_RECIPIENTS = 10;
    uint256 public constant MIN_TIMELOCK_DELAY = 12 hours;
    uint256 public constant MAX_TIMELOCK_DELAY = 30 days;
    uint256 public constant OP_EXPIRY_WINDOW = 14 days;
    uint256 private constant MAX_DESCRIPTION_LENGTH = 128;

    /// @inheritdoc ITreasuryFeeManager
    uint256 public totalFeeBps;
    /// @inheritdoc ITreasuryFeeManager
    uint256 public timelockDelay = 1 days;
    /// @inheritdoc ITreasuryFeeManager
    bool public feeRecipientsFrozen;
    FeeRecipient[] internal _recipients;
    mapping(bytes32 id => FeeOp) private _ops;
    /// @dev The recipient that an update or a removal is for. Its index changes when an earlier one is removed.
    mapping(bytes32 id => address) private _subjects;
    /// @dev How many freezes had begun when each operation was queued. An unfreeze is only for the one then in force.
    mapping(bytes32 id => uint256) private _freezesBefore;
    uint256 private _freezes;
    uint256 private _opCount;

    /// @inheritdoc ITreasuryFeeManager
    function queueAddFeeRecipient(
        address recipient,
        uint256 percentage,
        string calldata description
    ) external onlyRole(FEE_MANAGER_ROLE) returns (bytes32 id) {
        if (bytes(description).length > MAX_DESCRIPTION_LENGTH) revert BadFeeArgs();
        _checkShare(_recipients.length, recipient, percentage);

        id = _queue(FeeOpType.Add, recipient, percentage);
        _ops[id].description = description;
    }

    /// @inheritdoc ITreasuryFeeManager
    function queueUpdateFeeRecipient(
        uint256 index,
        address newRecipient,
        uint256 newPercentage
    ) external onlyRole(FEE_MANAGER_ROLE) returns (bytes32 id) {
        address subject = _changeable(index).recipient;
        _checkShare(index, newRecipient, newPercentage);

        id = _queue(FeeOpType.Update, newRecipient, newPercentage);
        (_ops[id].index, _subjects[id]) = (index, subject);
    }

    /// @inheritdoc ITreasuryFeeManager
    function queueRemoveFeeRecipient(uint256 index) external onlyRole(FEE_MANAGER_ROLE) returns (bytes32 id) {
        address subject = _changeable(index).recipient;

        id = _queue(FeeOpType.Remove, subject, 0);
        (_ops[id].index, _subjects[id]) = (index, subject);
    }

    /// @inheritdoc ITreasuryFeeManager
    function queueFreeze(bool freeze) external onlyRole(FEE_ADMIN_ROLE) returns (bytes32 id) {
        // An unfreeze that was queued in advance could end a freeze the moment it began.
        if (freeze == feeRecipientsFrozen) revert BadFeeArgs();

        id = _queue(freeze ? FeeOpType.Freeze : FeeOpType.Unfreeze, address(0), 0);
        _ops[id].freeze = freeze;
    }

    /// @inheritdoc ITreasuryFeeManager
    function setTimelockDelay(uint256 newDelay) external onlyRole(FEE_ADMIN_ROLE) returns (bytes32 id) {
        if (newDelay < MIN_TIMELOCK_DELAY || newDelay > MAX_TIMELOCK_DELAY) revert BadDelay();

        if (newDelay < timelockDelay) return _queue(FeeOpType.UpdateTimelock, address(0), newDelay);
        _setDelay(newDelay);
    }

    /// @inheritdoc ITreasuryFeeManager
    function executeQueuedFeeOp(bytes32 id) external onlyRole(FEE_MANAGER_ROLE) nonReentrant {
        FeeOp storage op = _waiting(id);
        if (block.timestamp < op.eta) revert NotReady(op.eta, block.timestamp);
        if (block.timestamp > op.eta + OP_EXPIRY_WINDOW) revert OpExpired(id);
        if (_hasLapsed(id, op)) revert OpLapsed(id);

        op.executed = true;
        if (op.op == FeeOpType.Add) _add(op);
        else if (op.op == FeeOpType.Update) _update(_subjectOf(id), op);
        else if (op.op == FeeOpType.Remove) _remove(_subjectOf(id));
        else if (op.op == FeeOpType.UpdateTimelock) _setDelay(op.percentage);
        else _setFrozen(op.freeze);

        emit FeeOpExecuted(id, op.op);
    }

    /// @inheritdoc ITreasuryFeeManager
    function cancelQueuedFeeOp(bytes32 id) external onlyRole(FEE_ADMIN_ROLE) {
        _waiting(id);

        delete _ops[id];

        emit FeeOpCancelled(id);
    }

    /// @inheritdoc ITreasuryFeeManager
    function toggleFeeRecipient(uint256 index) external onlyRole(FEE_MANAGER_ROLE) {
        FeeRecipient storage entry = _changeable(index);

        entry.active = !entry.active;

        emit FeeRecipientStatusChanged(index, entry.active);
    }

    /// @inheritdoc ITreasuryFeeManager
    function getFeeOp(bytes32 id) external view returns (FeeOp memory) {
        if (_ops[id].eta == 0) revert OpDoesNotExist();
        return _ops[id];
    }

    /// @inheritdoc ITreasuryFeeManager
    function getFeeRecipientCount() external view returns (uint256) {
        return _recipients.length;
    }

    /// @inheritdoc ITreasuryFeeManager
    function getAllFeeRecipients() external view returns (FeeRecipient[] memory) {
        return _recipients;
    }

    /// @inheritdoc ITreasuryFeeManager
    function getActiveFeeRecipients() public view returns (FeeRecipient[] memory active) {
        uint256 count;
        for (uint256 i; i < _recipients.length; ++i) count += _recipients[i].active ? 1 : 0;

        active = new FeeRecipient[](count);
        for (uint256 i = _recipients.length; count != 0; --i) {
            if (_recipients[i - 1].active) active[--count] = _recipients[i - 1];
        }
    }

    function _queue(FeeOpType kind, address recipient, uint256 percentage) private returns (bytes32 id) {
        id = keccak256(abi.encode(_opCount++, keccak256(msg.data)));
        FeeOp storage op = _ops[id];
        (op.op, op.recipient, op.percentage) = (kind, recipient, percentage);
        (op.eta, op.proposer) = (block.timestamp + timelockDelay, msg.sender);
        _freezesBefore[id] = _freezes;

        emit FeeOpQueued(id, kind, op.eta, msg.sender);
    }

    function _add(FeeOp storage op) private {
        totalFeeBps = _checkShare(_recipients.length, op.recipient, op.percentage);
        _recipients.push(FeeRecipient(op.recipient, op.percentage, op.description, true));

        emit FeeRecipientAdded(_recipients.length - 1, op.recipient, op.percentage, op.description);
    }

    function _update(uint256 index, FeeOp storage op) private {
        totalFeeBps = _checkShare(index, op.recipient, op.percentage);
        FeeRecipient storage entry = _recipients[index];

        emit FeeRecipientUpdated(index, entry.recipient, op.recipient, entry.percentage, op.percentage);

        (entry.recipient, entry.percentage) = (op.recipient, op.percentage);
    }

    function _remove(uint256 index) private {
        FeeRecipient storage entry = _changeable(index);

        emit FeeRecipientRemoved(index, entry.recipient, entry.percentage);

        totalFeeBps -= entry.percentage;
        for (uint256 i = index + 1; i < _recipients.length; ++i) _recipients[i - 1] = _recipients[i];
        _recipients.pop();
    }

    function _setDelay(uint256 newDelay) private {
        emit TimelockDelayUpdated(timelockDelay, newDelay);

        timelockDelay = newDelay;
    }

    function _setFrozen(bool frozen) private {
        if (frozen && !feeRecipientsFrozen) ++_freezes;
        feeRecipientsFrozen = frozen;

        emit FeeRecipientsFrozenStateChanged(frozen);
    }

    /// @dev Checks putting a share at `index`, which for a new recipient is the end of the list.
    /// @return total The sum of the shares after it.
    function _checkShare(uint256 index, address recipient, uint256 percentage) private view returns (uint256 total) {
        if (feeRecipientsFrozen) revert FeeRecipientsFrozen();
        if (!_isRecipient(recipient)) revert InvalidRecipient();
        if (percentage == 0 || percentage > BPS) revert InvalidPercentage();
        if (index == MAX_FEE_RECIPIENTS) revert RecipientLimitReached();
        uint256 place = _indexOf(recipient);
        if (place != index && place != _recipients.length) revert RecipientAlreadyExists();

        total = totalFeeBps + percentage - (index < _recipients.length ? _recipients[index].percentage : 0);
        if (total > BPS) revert FeeCapExceeded(total);
    }

    function _changeable(uint256 index) private view returns (FeeRecipient storage) {
        if (feeRecipientsFrozen) revert FeeRecipientsFrozen();
        if (index >= _recipients.length) revert IndexOutOfBounds();
        return _recipients[index];
    }

    function _hasLapsed(bytes32 id, FeeOp storage op) private view returns (bool) {
        if (op.op == FeeOpType.Unfreeze && _freezesBefore[id] != _freezes) return true;

        bool isAboutRecipient = op.recipient != address(0);
        return !hasRole(isAboutRecipient ? FEE_MANAGER_ROLE : FEE_ADMIN_ROLE, op.proposer);
    }

    function _waiting(bytes32 id) private view returns (FeeOp storage op) {
        op = _ops[id];
        if (op.eta == 0) revert OpDoesNotExist();
        if (op.executed) revert AlreadyExecuted();
    }

    function _subjectOf(bytes32 id) private view returns (uint256 index) {
        index = _indexOf(_subjects[id]);
        if (index == _recipients.length) revert BadFeeArgs();
    }

    function _indexOf(address recipient) private view returns (uint256 index) {
        while (index < _recipients.length && _recipients[index].recipient != recipient) ++index;
    }
}
